-- The usual kind of row: quickstring, its rivals and the floor, on the same inputs.
local host = require "bench.harness.host"
local probe = require "probe"
local side = require "bench.harness.side"
local text = require "bench.harness.text"
local timing = require "bench.harness.timing"

---@class Rival
---@field [1] string its name
---@field [2] string its source
---@field target? number the least that its time over ours should be
---@field decode? fun(...): ... makes its answer comparable, where it differs from ours by design
---@field tolerance? number the share by which a number in its answer may differ from ours

---@class Race: Row
---@field inputs fun(): Columns
---@field stock? string source for the rival "stock"; with `qs` for `string`, the default of `ours`
---@field target? number the target against stock
---@field ours? string
---@field rivals? Rival[] the first that the host has is the main one, unless there is `stock`
---@field decode? fun(...): ... makes our answer comparable, and that of a rival with no `decode`
---@field floor? "call"|"string"|"array"|"tree"|string an empty C call, making the result, or source
---@field floor_limit? number the most that our time over the floor should be
---@field calls? integer the calls made for one input
---@field budget? number seconds

local race = {}

--- How far above its floor bulk work should stay.
race.BULK_LIMIT = 1.3

local SECONDS_A_SIDE = 0.1
local JIT_HEATS = 4

local function all(...)
  return { select("#", ...), ... }
end

local function same(a, b, tolerance)
  if tolerance and type(a) == "number" and type(b) == "number" then
    return math.abs(a - b) <= tolerance * math.abs(a)
  end
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for key, value in pairs(a) do
    if not same(value, b[key], tolerance) then return false end
  end
  for key in pairs(b) do
    if a[key] == nil then return false end
  end
  return true
end

local function unchanged(...) return ... end

local function check(row, ours, rival, count)
  local ours_decoded = row.decode or unchanged
  local theirs_decoded = rival.decode or ours_decoded
  for i = 1, count do
    local theirs = all(theirs_decoded(rival.side.answer(i)))
    if not same(all(ours_decoded(ours.answer(i))), theirs, rival.tolerance) then
      error(("the answer for input %d differs from %s's"):format(i, rival.name), 0)
    end
  end
end

---@param row Race
---@param columns Columns
---@return Side
function race.our_side(row, columns)
  local source = row.ours or row.stock:gsub("%f[%w_]string%.", "qs.")
  return (assert(side.compile(source, columns), "quickstring lacks a function in: " .. source))
end

local function rivals_here(row, columns)
  local listed = { host.unpack(row.rivals or {}) }
  if row.stock then table.insert(listed, 1, { "stock", row.stock, target = row.target }) end
  local present = {}
  for _, rival in ipairs(listed) do
    local compiled = side.compile(rival[2], columns)
    if compiled then
      present[#present + 1] = {
        name = rival[1], target = rival.target, decode = rival.decode, tolerance = rival.tolerance,
        side = compiled,
      }
    end
  end
  return present
end

local function floor_side(kind, ours, columns)
  if kind == "call" then return side.compile("probe.empty(s)", columns) end
  if kind:find("(", 1, true) then return side.compile(kind, columns) end
  local stashes = text.list(#columns.s, function(i)
    if kind == "tree" then return probe.stash_tree((ours.answer(i))) end
    local strings = kind == "array" and ours.answer(i) or { (ours.answer(i)) }
    return probe.stash(strings, #strings)
  end)
  return side.compile("probe.make_" .. kind .. "(s)", { s = stashes })
end

-- LuaJIT's traces for one loop differ by chance, by up to half of its time.
local function time(sides, budget, inputs)
  local heats, best = host.jit and inputs > 1 and JIT_HEATS or 1, {}
  for _ = 1, heats do
    if host.jit then host.jit.flush() end
    local passes = text.list(#sides, function(i) return sides[i].new_pass() end)
    for i, seconds in ipairs(timing.interleave(passes, budget / heats)) do
      best[i] = math.min(best[i] or seconds, seconds)
    end
  end
  return best
end

---@param row Race
---@return Figure[]
function race.measure(row)
  local columns = row.inputs()
  local ours, rivals = race.our_side(row, columns), rivals_here(row, columns)
  if #rivals == 0 then host.leave_out("no rival on this host") end
  local sides = { ours }
  for i, rival in ipairs(rivals) do
    check(row, ours, rival, #columns.s)
    sides[i + 1] = rival.side
  end
  if row.floor then sides[#sides + 1] = floor_side(row.floor, ours, columns) end

  local seconds = time(sides, row.budget or SECONDS_A_SIDE * #sides, #columns.s)
  for i = 1, #seconds do seconds[i] = seconds[i] / #columns.s / (row.calls or 1) end
  local figures = {}
  for i, rival in ipairs(rivals) do
    figures[i] = {
      kind = i == 1 and "speed" or "rival", label = rival.name, ours = seconds[1],
      theirs = seconds[i + 1], value = seconds[i + 1] / seconds[1], least = rival.target,
    }
  end
  if row.floor then
    figures[#figures + 1] = {
      kind = "floor", label = "over the floor", ours = seconds[1], theirs = seconds[#seconds],
      value = seconds[1] / seconds[#seconds], most = row.floor_limit,
    }
  end
  return figures
end

--- Makes rows of a list of races.
---@param rows Race[]
---@return Race[]
function race.rows(rows)
  for _, row in ipairs(rows) do row.measure = race.measure end
  return rows
end

return race
