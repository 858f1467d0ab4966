-- Runs the rows on this host, each in a fresh process: lua bench/run.lua RESULTS [ONLY]
local figure = require "bench.harness.figure"
local host = require "bench.harness.host"
local rows = require "bench.harness.rows"
local terminal = require "bench.report.terminal"
local text = require "bench.harness.text"

local function first_line(command)
  return (host.capture(command):match("[^\n]*"))
end

local setting = {
  host = host.name,
  release = first_line(host.command .. " -v 2>&1"):match("^%S+ %S+"),
  cpu = first_line("sed -n 's/^model name[^:]*: //p' /proc/cpuinfo"),
  cores = first_line("nproc"),
  architecture = first_line("uname -m"),
  avx2 = first_line("grep -ow avx2 /proc/cpuinfo") ~= "",
  system = first_line(". /etc/os-release && echo $PRETTY_NAME"),
}

local chosen = rows.select(arg[2] or "")
local screen = terminal.new(setting.release)
local measured, failures = {}, 0

local function figures_of(row)
  if row.summarise then return row.summarise(measured) end
  local output, status = host.capture(host.command .. " bench/row.lua " .. row.id)
  return status == 0 and figure.decode(output)
end

for i, row in ipairs(chosen) do
  screen:progress(i, #chosen, row.id)
  local figures = figures_of(row)
  if not figures then
    failures = failures + 1
    screen:remark(row, "FAILED")
  elseif figures[1].left_out then
    screen:remark(row, "left out: " .. figures[1].left_out)
  else
    for _, f in ipairs(figures) do
      f.id, f.title, f.column = row.id, row.title, row.column
      measured[#measured + 1] = f
    end
    screen:add(figures)
  end
end

screen:finish(failures)
local lines = text.list(#measured, function(i) return figure.encode(measured[i]) end)
text.write(arg[1], figure.encode(setting) .. table.concat(lines))
os.exit(failures == 0 and 0 or 1)
