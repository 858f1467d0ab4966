-- Measures one row and prints its figures: lua bench/row.lua ID
local figure = require "bench.harness.figure"
local rows = require "bench.harness.rows"

local row = rows.find(arg[1])
local finished, outcome = pcall(row.measure, row)
if finished then
  for _, f in ipairs(outcome) do io.write(figure.encode(f)) end
elseif type(outcome) == "table" then
  io.write(figure.encode(outcome))
else
  io.stderr:write(row.id, ": ", tostring(outcome), "\n")
  os.exit(1)
end
