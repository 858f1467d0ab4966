-- Rows that time one call on a text, and on a tenth of it.
local figure = require "bench.harness.figure"
local race = require "bench.harness.race"
local text = require "bench.harness.text"
local timing = require "bench.harness.timing"

local growth = {}

-- Ten times the text costs 10 times as much in linear time, and 100 times in quadratic time.
local LIMIT = 20
-- A result of megabytes takes fresh pages, which cost the host's own functions as much.
local SIZE = 100 * text.KB

---@param row Race its `inputs` takes a size
---@return Figure[]
function growth.measure(row)
  local passes = {}
  for i, bytes in ipairs { SIZE / 10, SIZE } do
    passes[i] = race.our_side(row, row.inputs(bytes)).new_pass()
  end
  local seconds = timing.interleave(passes, 0.15)
  return { {
    kind = "growth", label = "tenfold growth", most = LIMIT, ours = seconds[2],
    value = seconds[2] / seconds[1], note = "a tenth: " .. figure.duration(seconds[1]),
  } }
end

---@param id string
---@param title string
---@param unit string what the text repeats
---@param call string
---@return Race
function growth.row(id, title, unit, call)
  local function inputs(bytes) return { s = { unit:rep(math.floor((bytes or SIZE) / #unit)) } } end
  return {
    id = "growth-" .. id, title = title .. ", " .. text.size_name(SIZE), ours = call,
    inputs = inputs, measure = growth.measure,
  }
end

return growth
