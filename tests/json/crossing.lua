-- Values cross both ways with the real lua-cjson and dkjson, as docs/json.md says that they do.
local cjson, dkjson = require "cjson", require "dkjson"
local json = require "quickstring.json"
local shapes = require "tests.json.shapes"
local twin = require "quickstring.cjson"

local SORT = { sort = true }

local function sorted(text) return json.encode(json.decode(text), SORT) end

local function expect(way, expected, text)
  if text ~= expected then error(("%s: %s became %s"):format(way, expected, text), 0) end
end

-- Debian's lua-cjson has no mark for an array. OpenResty's has.
local has_marks = cjson.array_mt ~= nil
local marking = cjson.new()
if has_marks then marking.decode_array_with_array_mt(true) end

for _, text in ipairs(shapes) do
  local unmarked = text:gsub("%[%]", "{}")
  expect("to dkjson", text, sorted(dkjson.encode(json.decode(text, { null = dkjson.null }))))
  expect("from dkjson", text, json.encode(dkjson.decode(text, 1, dkjson.null), SORT))
  expect("from dkjson", text, json.encode(dkjson.decode(text, 1, json.null), SORT))
  expect("from dkjson to the twin", text,
    sorted(twin.encode((dkjson.decode(text, 1, dkjson.null)))))
  expect("to cjson", unmarked, sorted(cjson.encode(json.decode(text))))
  expect("from cjson", has_marks and text or unmarked, json.encode(marking.decode(text), SORT))
  expect("from cjson to the twin", has_marks and text or unmarked,
    sorted(twin.encode(marking.decode(text))))
  expect("to the twin", text, sorted(twin.encode(json.decode(text))))
end
if has_marks then
  expect("cjson's marks", "[[],[]]",
    json.encode { cjson.empty_array, setmetatable({}, cjson.empty_array_mt) })
end
print(("%d texts cross with dkjson and lua-cjson %s"):format(#shapes, cjson._VERSION))
