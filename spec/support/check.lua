-- Exact assertions that are cheap in long loops and print the failing call as Lua source.
local host = require "spec.support.host"
local values = require "spec.support.values"

local check = {}

local SHOWN = 400

function check.fail(label, arguments, expected, actual)
  error(host.string.format("%s(%s)\n  expected: %s\n  actual:   %s", label,
    values.literals(arguments, SHOWN), values.literal(expected, SHOWN),
    values.literal(actual, SHOWN)), 0)
end

-- `label` and the values after it only describe the call that gave `actual`.
function check.same(expected, actual, label, ...)
  if not values.same(expected, actual) then
    check.fail(label or "result", values.list(...), expected, actual)
  end
end

-- f(...) returns exactly the values in the list `expected`.
function check.returns(expected, f, ...)
  check.same(expected, values.list(f(...)), "call", ...)
end

-- f(...) raises a string that contains `text`.
function check.raises(text, f, ...)
  local ok, message = pcall(f, ...)
  if ok or type(message) ~= "string" or not host.string.find(message, text, 1, true) then
    check.fail("call", values.list(...), { false, text }, { ok, message })
  end
end

-- f(...) returns nil and a message.
function check.declines(f, ...)
  local results = values.list(f(...))
  if results.n ~= 2 or results[1] ~= nil or type(results[2]) ~= "string" then
    check.fail("call", values.list(...), values.list(nil, "a message"), results)
  end
end

-- The first value of each step of an iterator.
function check.collect(...)
  local items = {}
  for item in ... do items[#items + 1] = item end
  return items
end

return check
