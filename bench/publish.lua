-- Writes the chart and the performance page: lua bench/publish.lua DIRECTORY RESULTS...
local chart = require "bench.report.chart"
local figure = require "bench.harness.figure"
local tables = require "bench.report.tables"
local text = require "bench.harness.text"

---@class Run one host's results
---@field setting table the host and the machine
---@field figures Figure[]

local directory = arg[1]
local runs = text.list(#arg - 1, function(i)
  local figures = figure.decode(text.read(arg[i + 1]))
  return { setting = table.remove(figures, 1), figures = figures }
end)

local MARKED = "(<!%-%- bench: (%a+) %-%->\n).-(<!%-%- end %-%->)"
local page = text.read("docs/performance.md"):gsub(MARKED, function(opening, name, closing)
  return opening .. tables.render(name, runs) .. closing
end)
text.write(directory .. "/performance.md", page)
text.write(directory .. "/speedup.svg", chart.draw(runs))
print(("\nWrote %s/performance.md and %s/speedup.svg"):format(directory, directory))
