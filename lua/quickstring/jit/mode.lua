-- Whether the JIT is on. What is fastest in compiled code is slowest in the interpreter, and a
-- debugger may turn the JIT off at any time. Asking is slow too, so the wrappers spend credit as
-- they work, and ask again when it is gone.

---@class quickstring.JitMode
---@field compiles boolean
---@field spend fun(cost: integer): boolean Tells whether the JIT is on.
---@field on_change? fun()

local CREDIT = 8192

---@param status function? The host's `jit.status`.
---@return quickstring.JitMode
return function(status)
  local mode = { compiles = false }
  -- While the JIT is off, this stays below zero.
  ---@type integer
  local credit = -1

  ---@return boolean
  local function ask()
    local compiles = status ~= nil and status() == true
    credit = compiles and CREDIT or -1
    if compiles ~= mode.compiles then
      mode.compiles = compiles
      if mode.on_change then mode.on_change() end
    end
    return compiles
  end

  ---@param cost integer
  function mode.spend(cost)
    credit = credit - cost
    return credit >= 0 or (mode.compiles or credit < -CREDIT) and ask()
  end

  ask()
  return mode --[[@as quickstring.JitMode]]
end
