-- Iterators that LuaJIT can compile: the FFI finds each result, and `sub` makes it. A step that
-- raises or allocates goes to the C iterator, by a tail call so that errors name the caller's line.

local calls = require "quickstring.ffi_calls"

local NIL = -2

---@param core table<string, any>
---@param sub fun(s: string, first: integer, last: integer): string
return function(core, sub)
  if not calls then
    return
  end
  local step, bound = calls.step, calls.bound

  ---@param subject string
  ---@param first integer
  ---@param last integer
  ---@return string|integer
  local function result(subject, first, last)
    if last < 0 then
      return first
    end
    return sub(subject, first, last)
  end

  ---@param iteration userdata
  ---@param native function
  ---@param subject string
  ---@return function
  local function wrap(iteration, native, subject)
    return function()
      local count = step(iteration)
      -- All are read before any branch: leaving a trace, like making a string, may run a finalizer
      -- that takes the next step.
      local a, b, c = bound(iteration, 0), bound(iteration, 1), bound(iteration, 2)
      local d, e, f = bound(iteration, 3), bound(iteration, 4), bound(iteration, 5)
      if count == 1 then
        return (result(subject, a, b))
      elseif count == 2 then
        return result(subject, a, b), (result(subject, c, d))
      elseif count == 3 then
        return result(subject, a, b), result(subject, c, d), (result(subject, e, f))
      elseif count == 0 then
        return
      elseif count == NIL then
        return nil
      end
      return native()
    end
  end

-- LuaJIT builds a function's first three closures into its traces, which would keep their
  -- subjects alive for good.
  for _ = 1, 3 do
    wrap(core.luajit.ffi_calls, wrap, "")
  end
  core.luajit.wrap_iterators(wrap)
end
