-- A seeded Lehmer generator. Its products fit in a double, so every host draws the same numbers.
local host = require "spec.support.host"
local stock = host.string

local Random = {}
Random.__index = Random

-- A whole number from `low` to `high`, which are less than 2^31 apart.
function Random:int(low, high)
  local state = self.state * 48271 % 2147483647
  self.state = state
  return low + state % (high - low + 1)
end

function Random:one_in(count)
  return self:int(1, count) == 1
end

function Random:pick(list)
  return list[self:int(1, list.n or #list)]
end

-- `count` picks from a list of strings, joined.
function Random:join(list, count)
  local parts, size = {}, #list
  for i = 1, count do parts[i] = list[self:int(1, size)] end
  return table.concat(parts)
end

local single_bytes = {}
for byte = 0, 255 do single_bytes[byte + 1] = stock.char(byte) end

-- Any bytes. A long result repeats a block of prime length, which no vector width divides.
function Random:bytes(length)
  local block = 4099
  if length <= block then return self:join(single_bytes, length) end
  return stock.sub(stock.rep(self:bytes(block), math.ceil(length / block)), 1, length)
end

-- Usually short, sometimes past every vector width.
function Random:length()
  return self:int(0, self:pick { 3, 8, 20, 40, 150 })
end

-- A position in or just outside a string of that length, from either end.
function Random:position(length)
  return self:int(-length - 2, length + 2)
end

-- A finite float with 53 random bits, times 2^`low` to 2^`high`.
function Random:float(low, high)
  local fraction = self:int(0, 67108863) / 2 ^ 26 + self:int(0, 67108863) / 2 ^ 52
  return (1 + fraction) * 2 ^ self:int(low, high) * self:pick { 1, -1 }
end

-- `s` with one byte dropped, or one of `insertions` put in, or its end cut off.
function Random:damage(s, insertions)
  local at, kind = self:int(0, #s), self:int(1, 4)
  local head = stock.sub(s, 1, at)
  if kind == 1 then return head end
  if kind == 2 then return head .. stock.sub(s, at + 2) end
  return head .. self:pick(insertions) .. stock.sub(s, at + 1)
end

return function(seed)
  local random = setmetatable({ state = seed + tonumber(os.getenv("SPEC_SEED") or 0) }, Random)
  for _ = 1, 3 do random:int(0, 1) end -- small seeds start alike
  return random
end
