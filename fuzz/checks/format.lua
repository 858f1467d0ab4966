-- Fields: a format, then its arguments.

local compare = require "compare"
local input = require "input"

return function(bytes)
  local fields = input.fields(bytes)
  compare("format", fields[1], input.values(fields, 2))
end
