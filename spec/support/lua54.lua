-- A real Lua 5.4 process as the oracle for the functions that other hosts lack.
local check = require "spec.support.check"
local child = require "spec.support.child"
local host = require "spec.support.host"
local values = require "spec.support.values"
local stock = host.string

local lua54 = {}

local PROGRAM = [[
package.path = "./?.lua"
local values = require "spec.support.values"
local function answer(...)
  local results = table.pack(pcall(%s, ...))
  local exact = true
  for i = 2, results.n do
    local x = results[i]
    exact = exact and (math.type(x) ~= "integer" or x + 0.0 == x)
  end
  print("return " .. tostring(exact) .. ", " .. values.literals(results))
end
%s
]]

local function reason(message)
  return (stock.gsub(message, " to '[^']*'", "", 1))
end

-- Compares f with the 5.4 expression `source` on each list of arguments. Where 5.4 returns an
-- integer that this host cannot hold, f must raise. Returns how many calls succeeded.
function lua54.compare(source, f, calls)
  local lines, successes, index = {}, 0, 0
  for i, call in ipairs(calls) do lines[i] = "answer(" .. values.literals(call) .. ")" end
  local output = child.script("lua5.4", stock.format(PROGRAM, source, table.concat(lines, "\n")))
  for line in stock.gmatch(output, "[^\n]+") do
    index = index + 1
    local answer = values.list(assert(host.load(line))())
    local expected = values.list(values.spread(answer, 2))
    local actual = values.list(pcall(f, values.spread(calls[index])))
    if not actual[1] then actual[2] = reason(actual[2]) end
    if not expected[1] then expected[2] = reason(expected[2]) end
    if not host.has_integers and not actual[1] and stock.find(actual[2], "exact") then
      -- An inexact integer may also come before the place where 5.4 raises.
      check.same(false, answer[1] and expected[1], source, values.spread(calls[index]))
    else
      check.same(true, answer[1] or host.has_integers, source, values.spread(calls[index]))
      check.same(expected, actual, source, values.spread(calls[index]))
    end
    if actual[1] then successes = successes + 1 end
  end
  assert(index == #calls, "lua5.4 did not answer every call")
  return successes
end

return lua54
