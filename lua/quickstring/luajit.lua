-- The drop-in functions on LuaJIT. A C call ends a trace, so whatever the JIT compiles stays with
-- the built-in until the input is long enough to pay for that. Both are reached by tail calls, so
-- errors name the caller's line.

local calls = require "quickstring.ffi_calls"

local type = type

-- From this length on, the native `upper`, `lower` and `reverse` win.
local LONG = 96

-- Up to this many bytes, the built-in's plain search wins, and cannot take long.
local NEAR = 64

-- How many patterns `find` remembers as plain text or not, and how long they may be.
local KNOWN_COUNT, KNOWN_LENGTH = 256, 64

---@param builtin function
---@param native function
---@return function
local function by_length(builtin, native)
  return function(...)
    local text = ...
    if type(text) == "string" and #text >= LONG then
      return native(text)
    end
    return builtin(...)
  end
end

---@param host table<string, any>
---@param native function
---@return function
local function compiled_find(host, native)
  local builtin, byte = host.find, host.byte
  ---@type function?
  local ffi_find = calls and calls.find or nil

  ---@type table<integer, boolean>
  local special = {}
  for code = 0, 255 do
    special[code] = builtin("^$*+?.([%-", host.char(code), 1, true) ~= nil
  end

  ---@type table<string, boolean>, integer
  local known, known_count = {}, 0

  ---@param pattern string
  ---@return boolean
  local function learn(pattern)
    if known_count == KNOWN_COUNT then
      known, known_count = {}, 0
    end
    local is_plain = not native(pattern, "[%^$*+?.([%%-]")
    known[pattern], known_count = is_plain, known_count + 1
    return is_plain
  end

  return function(...)
    local subject, pattern, init, plain = ...
    if type(subject) ~= "string" or type(pattern) ~= "string" then
      return native(...)
    end
    if not plain and #pattern <= KNOWN_LENGTH and not special[byte(pattern) or 0] then
      plain = known[pattern]
      if plain == nil then
        plain = learn(pattern)
      end
    end
    if not plain then
      return native(...)
    elseif #pattern <= 1 or #subject <= NEAR then
      return builtin(...)
    end
    if init == nil then
      init = 1
    end
    if ffi_find and type(init) == "number" and init >= 1 and init <= #subject then
      local first = ffi_find(subject, #subject, pattern, #pattern, init - 1)
      if first > 0 then
        return first, first + #pattern - 1
      elseif first == 0 then
        return nil
      end
    end
    return native(...)
  end
end

---@param core table<string, any>
---@param host table<string, any>
---@return table<string, function>
return function(core, host)
  local has_jit, jit = pcall(require, "jit")
  return {
    byte = host.byte,
    char = host.char,
    format = host.format,
    rep = host.rep,
    sub = host.sub,
    lower = by_length(host.lower, core.lower),
    reverse = by_length(host.reverse, core.reverse),
    upper = by_length(host.upper, core.upper),
    find = has_jit and jit.status() and compiled_find(host, core.find) or nil,
  }
end
