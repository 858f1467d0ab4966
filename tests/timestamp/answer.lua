-- Makes the calls on standard input, for compare.py: a function, a value, a format and an offset.
local timestamp = require "quickstring.timestamp"

for line in io.lines() do
  local name, value, format, offset = line:match("^(%a+)|([^|]*)|([^|]*)|([^|]*)$")
  local options = { offset = tonumber(offset) }
  if format == "" then format = nil end
  if name == "format" then
    print(timestamp.format(assert(tonumber(value)), format, options))
  else
    local seconds, zone = timestamp.parse(value, format, options)
    print(seconds and ("%.17g %s"):format(seconds, tostring(zone)) or "refused")
  end
end
