-- Iterators for LuaJIT. A trace that called a C iterator would serve that one alone, and keep its
-- subject alive for good. So each is wrapped in a Lua function, and called through one C function,
-- by a tail call so that errors name the caller's line.

-- As a count of results, and as the end of one.
local NIL, FALSE = -2, -2

---@alias quickstring.Wrapper fun(iteration: userdata, native: function, subject: string): function

---@param relay function
---@return quickstring.Wrapper
local function relayed(relay)
  return function(_, native)
    return function() return relay(native) end
  end
end

---The FFI finds each result, and `sub` makes it. Only a step that raises or allocates is relayed.
---@param relay function
---@param sub fun(s: string, first: integer, last: integer): string
---@param ffi_calls quickstring.FfiCalls
---@return quickstring.Wrapper
local function compiled(relay, sub, ffi_calls)
  local step, bound = ffi_calls.step, ffi_calls.bound

  ---@param subject string
  ---@param first integer
  ---@param last integer
  ---@return string|integer|false
  local function result(subject, first, last)
    if last < 0 then
      return last ~= FALSE and first
    end
    return sub(subject, first, last)
  end

  return function(iteration, native, subject)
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
      return relay(native)
    end
  end
end

---@param parts quickstring.JitParts
---@return quickstring.Wrapper
return function(parts)
  local relay, calls, sub = parts.secrets.relay, parts.calls, parts.builtins.sub
  local wrap = calls and sub and compiled(relay, sub, calls) or relayed(relay)
  -- A function's first three closures are built into traces too.
  for _ = 1, 3 do
    wrap(parts.secrets.pointers, relay, "")
  end
  return wrap
end
