-- Raises an error, worded as a call to try, when quickstring and the host disagree.

local core = require "quickstring.core"

local number_type = rawget(math, "type") or type

local function show(value)
  if type(value) == "string" then
    local function escape(byte) return ("\\%03d"):format(byte:byte()) end
    return '"' .. value:gsub('[%c"\\\128-\255]', escape) .. '"'
  elseif type(value) == "number" and number_type(value) ~= "integer" then
    return value ~= value and "0/0" or ("%.17e"):format(value)
  end
  return tostring(value)
end

local function show_all(...)
  local shown = { ... }
  for i = 1, select("#", ...) do
    shown[i] = show(shown[i])
  end
  return table.concat(shown, ", ")
end

local function drain(iterator)
  local steps = {}
  repeat
    steps[#steps + 1] = show_all(iterator())
  until steps[#steps] == ""
  return table.concat(steps, "; ")
end

local function show_results(...)
  return type((...)) == "function" and drain((...)) or show_all(...)
end

-- Both sides are called from this line, so their errors have the same position.
local function call(tested, ...)
  local results = show_results(tested(...))
  return results
end

local function outcome(tested, ...)
  local ok, text = pcall(call, tested, ...)
  -- Only the function's own name may differ.
  return ok and text or "error " .. show((text:gsub(" to '%w+'", "", 1)))
end

---@param name string
---@param ... any the arguments
return function(name, ...)
  local expected, got = outcome(string[name], ...), outcome(core[name], ...)
  if got ~= expected then
    error(("%s(%s)\nhost: %s\nours: %s"):format(name, show_all(...), expected, got), 0)
  end
end
