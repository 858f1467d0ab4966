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
      local a, b = bound(iteration, 0), bound(iteration, 1)
      if count == 1 then
        return (result(subject, a, b))
      elseif count > 1 then
        -- All are read first: making a string may run a finalizer that takes the next step.
        local c, d = bound(iteration, 2), bound(iteration, 3)
        if count == 2 then
          return result(subject, a, b), (result(subject, c, d))
        end
        local e, f = bound(iteration, 4), bound(iteration, 5)
        return result(subject, a, b), result(subject, c, d), (result(subject, e, f))
      elseif count == 0 then
        return
      elseif count == NIL then
        return nil
      end
      return native()
    end
  end

  core.luajit.wrap_iterators(wrap)
end
