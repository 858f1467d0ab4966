-- Reading one text in every way that there is.
local check = require "spec.support.check"
local csv = require "quickstring.csv"
local model = require "spec.support.csv_model"

local reading = {}

function reading.every(length)
  return function() return length end
end

local function assert_same(text, expected, actual)
  check.same(expected, actual, "read", text)
end

-- `records` gives what `decode` does, however the text is cut. Returns that.
function reading.read(text, options, next_length)
  local records, second = csv.decode(text, options)
  local lengths = next_length or reading.every(#tostring(text) < 500 and 1 or 1021)
  local whole, message = model.drain(csv.records(text, options))
  local chunked = csv.records(model.chunks(tostring(text), lengths), options)
  assert_same(text, { whole, message }, { model.drain(chunked) })
  assert_same(text, records or second, message or whole)
  return records, second
end

-- The text gives these records, or this message.
function reading.reads(expected, text, options)
  local records, message = reading.read(text, options)
  assert_same(text, expected, records or message)
end

-- The text gives a message that holds this.
function reading.refuses(part, text, options)
  local records, message = reading.read(text, options)
  assert_same(text, part, records or message:find(part, 1, true) and part or message)
end

return reading
