-- Runs only our side of one row, for a profiler: lua bench/profile.lua ID CALLS
local probe = require "probe"
local race = require "bench.harness.race"
local rows = require "bench.harness.rows"

local row = rows.find(arg[1]) --[[@as Race]]
local columns = assert(row.inputs, "this row has no loop to profile")()
local pass = race.our_side(row, columns).new_pass()
local calls_a_pass = #columns.s * (row.calls or 1)
local passes = tonumber(arg[2] or "")
passes = passes and math.ceil(passes / calls_a_pass) or 10

for _ = 1, passes do
  local before = collectgarbage("count")
  probe.bench_pass(pass)
  if collectgarbage("count") ~= before then collectgarbage() end
end
print(("%s: %d calls"):format(row.id, passes * calls_a_pass))
