-- Reads a fuzzer's bytes as Lua values.

local core = require "quickstring.core"

local input = {}

-- The byte 255 separates the fields. Inside one, 254 followed by `!` stands for it.
---@param bytes string
---@return string[]
function input.fields(bytes)
  local fields = {}
  for field in (bytes .. "\255"):gmatch("([^\255]*)\255") do
    fields[#fields + 1] = field:gsub("\254!", "\255")
  end
  return fields
end

local integer = rawget(math, "type") and "<i8" or "<i6"
local object = setmetatable({}, { __tostring = function() return "an object" end })
local constants = { true, false, object, 1 / 0, -1 / 0, 0 / 0, 2 ^ 31, 2 ^ 53, 2 ^ 63, -2 ^ 63 }

local function padded(bytes)
  return bytes .. ("\0"):rep(8)
end

local readers = {
  function(bytes) return bytes end,
  function(bytes) return bytes:rep(20) end,
  function(bytes) return tonumber(bytes) end,
  function(bytes) return (core.unpack(integer, padded(bytes))) end,
  function(bytes) return (core.unpack(">d", padded(bytes))) end,
  -- Short decimals, which is where rounding has its ties.
  function(bytes) return core.unpack("<i3", padded(bytes)) / 10 ^ (#bytes % 8) end,
  function(bytes) return constants[(bytes:byte() or 0) % #constants + 1] end,
}

-- The values of the fields from `first` on. The first byte of each picks its type.
---@param fields string[]
---@param first integer
---@return any ...
function input.values(fields, first)
  local field = fields[first]
  if field then
    local read = readers[(field:byte() or 0) % #readers + 1]
    return read(field:sub(2)), input.values(fields, first + 1)
  end
end

return input
