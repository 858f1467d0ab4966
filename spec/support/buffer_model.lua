-- A buffer as a plain string, and random calls to make on one.
local host = require "spec.support.host"
local values = require "spec.support.values"
local quickstring = require "quickstring"
local stock = host.string

host.interpret()

local Model = {}
Model.__index = Model

function Model:__tostring()
  return self.content
end

Model.tostring = Model.__tostring

function Model:set(text)
  self.content = text .. ""
  return self
end

function Model:reset()
  return self:set("")
end

Model.free = Model.reset

function Model:put(...)
  for _, value in ipairs { ... } do self:set(self.content .. tostring(value)) end
  return self
end

for method, f in pairs {
  putf = stock.format, putchar = stock.char, putsub = stock.sub, pack = quickstring.pack,
} do
  Model[method] = function(self, ...) return self:put((f(...))) end
end

function Model:find(text, init)
  return stock.find(self.content, text, init, true)
end

function Model:sub(...)
  return stock.sub(self.content, ...)
end

function Model:skip(count)
  return self:set(stock.sub(self.content, math.floor(count) + 1))
end

function Model:get(...)
  local pieces = values.list(...)
  pieces.n = math.max(pieces.n, 1)
  for i = 1, pieces.n do
    pieces[i] = stock.sub(self.content, 1, math.floor(pieces[i] or -1))
    self:skip(#pieces[i])
  end
  return values.spread(pieces)
end

local buffer_model = {}

function buffer_model.new()
  return setmetatable({ content = "" }, Model)
end

local printable = setmetatable({}, { __tostring = function() return "<object>" end })

local function random_text(random)
  if random:one_in(20) then return stock.rep(random:bytes(7), random:int(100, 900)) end
  return random:bytes(random:int(0, random:pick { 1, 8, 40 }))
end

local function random_value(random)
  if random:one_in(2) then return random_text(random) end
  return random:pick {
    random:int(-9, 120), random:int(-1000000000, 1000000000), random:float(-20, 70), 1e15, 3.0,
    2 ^ 53, -2 ^ 31, 1 / 0, printable,
  }
end

local function random_count(random)
  return random:pick { 0, random:int(0, 10), random:int(0, 100), random:int(0, 3000), 2.9 }
end

local function random_position(random)
  return random:position(random:pick { 0, 10, 100, 3000 })
end

local function count_or_nil(random)
  return not random:one_in(9) and random_count(random) or nil
end

local function several(random, most, make)
  local items = { n = random:int(0, most) }
  for i = 1, items.n do items[i] = make(random) end
  return values.spread(items)
end

local function nothing() end

-- For each method, a function that makes good arguments for it.
buffer_model.arguments = {
  put = function(random) return several(random, random:pick { 1, 3, 11 }, random_value) end,
  putf = function(random) return "%s|%5d|%.2f", random_text(random), random:int(0, 99), 0.125 end,
  putchar = function(random)
    return several(random, 10, function() return random:int(0, 255) end)
  end,
  putsub = function(random)
    local text = random_text(random)
    return text, random:position(#text), random:one_in(2) and random:position(#text) or nil
  end,
  pack = function(random) return "!4<bi4s2", 1, random:int(-9, 9), random_text(random) end,
  set = random_text,
  get = function(random) return several(random, 3, count_or_nil) end,
  find = function(random)
    return random:pick { "", "1", 0, "ect><", random:bytes(1), random:bytes(2) },
      not random:one_in(3) and random_position(random) or nil
  end,
  sub = function(random)
    return random_position(random), random:one_in(2) and random_position(random) or nil
  end,
  skip = random_count,
  reset = nothing,
  free = nothing,
  tostring = nothing,
}

return buffer_model
