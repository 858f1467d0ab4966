-- Summarises each column of a delimited file twice, with stock Lua and with quickstring, checks
-- that the two reports are equal, and compares their times.
--
--   lua examples/report.lua [file [delimiter [charset]]]
package.path = (arg[0] or ""):gsub("[^/]*$", "") .. "?.lua;" .. package.path

local quickstring = require "quickstring"
local Summary = require "report.summary"
local input = require "report.input"
local stock = require "report.stock"

local DEFAULT_FILE = "/usr/share/unicode/UnicodeData.txt"
local ROUNDS, SECONDS_IN_ALL, SECONDS_PER_SAMPLE = 7, 2, 0.002

---@param file report.File
---@return string
local function with_stock(file)
  return Summary.of(file, stock.records(file.text, file.delimiter, true)):render(string)
end

---@param file report.File
---@return string
local function with_quickstring(file)
  local options = { sep = file.delimiter, trim = true, maxrecord = math.huge }
  return Summary.of(file, quickstring.csv.records(file.text, options)):render(quickstring)
end

---Seconds per report. A small file is repeated until the clock can measure it.
---@param report fun(file: report.File): string
---@param file report.File
---@return number
local function time(report, file)
  collectgarbage()
  local start, runs = os.clock(), 0
  repeat
    report(file)
    runs = runs + 1
  until os.clock() - start >= SECONDS_PER_SAMPLE
  return (os.clock() - start) / runs
end

---@param file report.File
local function print_times(file)
  local plain, quick, rounds, start = math.huge, math.huge, 0, os.clock()
  repeat
    plain = math.min(plain, time(with_stock, file))
    quick = math.min(quick, time(with_quickstring, file))
    rounds = rounds + 1
  until rounds == ROUNDS or os.clock() - start > SECONDS_IN_ALL
  local jit = package.loaded.jit
  print(("Best of %d interleaved runs on %s:"):format(rounds, jit and jit.version or _VERSION))
  print(("  stock Lua    %9.3f ms"):format(plain * 1000))
  print(("  quickstring  %9.3f ms   %.2fx the speed of stock"):format(quick * 1000, plain / quick))
end

---@param path string
---@param delimiter? string
---@param charset? string
local function main(path, delimiter, charset)
  local file = input.read(path, delimiter, charset)
  if not file.text:find("%S") then
    print(path .. " is empty: there is nothing to report.")
    return
  end
  local report = with_quickstring(file)
  if report ~= with_stock(file) then
    error("stock Lua and quickstring gave different reports", 0)
  end
  print(path .. "\n" .. report)
  print("Stock Lua and quickstring gave the same report.")
  print_times(file)
end

local path = arg[1] or DEFAULT_FILE
local ok, message = pcall(main, path, arg[2], arg[3])
if not ok then
  io.stderr:write("report: ", path, ": ", (tostring(message):gsub("^.-%.lua:%d+: ", "")), "\n")
  if not arg[1] then
    io.stderr:write("The default file comes from Debian's unicode-data package.\n")
  end
  os.exit(1)
end
