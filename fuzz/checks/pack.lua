-- Fields: a format, data to unpack, then a position in it or the values to pack.

local compare = require "compare"
local input = require "input"

local host_pack = assert(rawget(string, "pack"), "this target needs Lua 5.3 or later")

return function(bytes)
  local fields = input.fields(bytes)
  local format = fields[1]
  compare("packsize", format)
  compare("unpack", format, fields[2], input.values(fields, 3))
  -- A large `c` is only padding, and slow.
  if not format:find("c%d%d%d%d%d") then
    compare("pack", format, input.values(fields, 3))
    local ok, packed = pcall(host_pack, format, input.values(fields, 3))
    if ok then
      compare("unpack", format, packed)
      compare("unpack", format, packed:sub(1, -2))
    end
  end
end
