-- Rows that time one call on a text, and on a tenth of it.
local figure = require "bench.harness.figure"
local race = require "bench.harness.race"
local text = require "bench.harness.text"
local timing = require "bench.harness.timing"

local growth = {}

local LIMIT = 20

---@param id string
---@param title string
---@param unit string what the text repeats
---@param call string
---@param size? integer
---@return Race
function growth.row(id, title, unit, call, size)
  size = size or 100 * text.KB
  local function inputs(bytes) return { s = { unit:rep(math.floor((bytes or size) / #unit)) } } end
  local function measure(row)
    local passes = {}
    for i, bytes in ipairs { size / 10, size } do
      passes[i] = race.our_side(row, inputs(bytes)).new_pass()
    end
    local seconds = timing.interleave(passes, 0.15)
    return { {
      kind = "growth", label = "tenfold growth", most = LIMIT, ours = seconds[2],
      value = seconds[2] / seconds[1], note = "a tenth: " .. figure.duration(seconds[1]),
    } }
  end
  return {
    id = "growth-" .. id, title = title .. ", " .. text.size_name(size), ours = call,
    inputs = inputs, measure = measure,
  }
end

return growth
