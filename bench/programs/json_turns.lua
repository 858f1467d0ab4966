-- Decodes and encodes a JSON file in turns with dkjson, and prints the seconds of one decoding.
local json = require "dkjson"

local TURNS = 10
local text = assert(io.open(assert(arg[1]), "rb")):read("*a")

local seconds = 0
for _ = 1, TURNS do
  local start = os.clock()
  local document = assert(json.decode(text))
  seconds = seconds + os.clock() - start
  assert(#json.encode(document) > 0)
end
print(seconds / TURNS)
