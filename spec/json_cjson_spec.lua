-- The twins of lua-cjson. tests/json/cjson.lua compares them with the real one.
local check = require "spec.support.check"
local cjson = require "quickstring.cjson"
local host = require "spec.support.host"
local json = require "quickstring.json"
local safe = require "quickstring.cjson.safe"

describe("quickstring.cjson", function()
  it("has lua-cjson's habits", function()
    check.same('[0.33333333333333,1e+15,2,"\\/\\u007f\255",{},null]',
      cjson.encode { 1 / 3, 1e15, 2.0, "/\127\255", cjson.decode "[]", cjson.null })
    check.same({ 1, 7, 26.5, 1.0, 1 / 0, -1 / 0, 0 / 0, "\n\255" },
      cjson.decode '[+1,007,0x1a.8,1.,1e999,-Infinity,nan,"\n\255"]')
    check.same("[null,null,null,null,1]", cjson.encode { [5] = 1 })
    assert.are.equal(json.null, cjson.null)
  end)

  it("writes a table with a long ID for a key as an object", function()
    check.same('{"2147483648":1}', cjson.encode { [2147483648] = 1 })
    check.same('{"1700000000000":1}', cjson.encode { [1700000000000] = 1 })
    check.raises("excessively sparse array", cjson.encode, { [2147483647] = 1 })
  end)

  it("raises in lua-cjson's words, and the safe twin returns them", function()
    local loop = {}
    loop[1] = loop
    for message, call in pairs {
      ["Expected value but found T_ARR_END at character 4"] = { "decode", "[1,]" },
      ["Expected colon but found T_STRING at character 6"] = { "decode", '{"a" "b"}' },
      ["Expected the end but found invalid escape code at character 4"] = { "decode", '1 "\\x"' },
      ["Expected value but found unexpected end of string at character 3"] = { "decode", '"a' },
      ["Found too many nested data structures (1001) at character 1001"] =
        { "decode", ("["):rep(1001) },
      ["JSON parser does not support UTF-16 or UTF-32"] = { "decode", "1\0" },
      ["bad argument #1 to '?' (string expected, got table)"] = { "decode", {} },
      ["Cannot serialise function: type not supported"] = { "encode", { print } },
      ["Cannot serialise table: table key must be a number or string"] = { "encode", { [{}] = 1 } },
      ["Cannot serialise table: excessively sparse array"] = { "encode", { [11] = 1 } },
      ["Cannot serialise number: must not be NaN or Infinity"] = { "encode", 1 / 0 },
      ["Cannot serialise, excessive nesting (1001)"] = { "encode", loop },
    } do
      check.same({ false, message }, { pcall(cjson[call[1]], call[2]) })
      check.returns({ n = 2, nil, message }, safe[call[1]], call[2])
    end
    check.returns({ false }, safe.new().decode, "false")
    check.raises("expected 1 argument", safe.encode, 1, 2)
  end)

  it("keeps settings for each instance", function()
    local mine = cjson.new()
    check.returns({ true, 2, 3 }, mine.encode_sparse_array, "on", nil, "3")
    check.returns({ 3 }, mine.encode_number_precision, 3)
    check.returns({ "null" }, mine.encode_invalid_numbers, "null")
    mine.encode_escape_forward_slash(false)
    mine.encode_empty_table_as_object("off")
    mine.encode_skip_unsupported_value_types(true)
    check.same('[{"4":1},1.23e+03,null,"/",[],{}]',
      mine.encode { { [4] = 1 }, 1234.5, 0 / 0, print, "/", {}, { f = print } })
    mine.encode_indent("-")
    check.same('{\n-"a": [\n--1\n-]\n}', mine.encode { a = { 1 } })
    mine.decode_invalid_numbers(false)
    mine.decode_allow_comment(true)
    check.raises("found invalid number at character 5", mine.decode, "/**/0x1")
    check.raises("(expected integer between 1 and 16)", mine.encode_number_precision, 17)
    check.raises("(invalid option 'maybe')", mine.encode_keep_buffer, "maybe")
    check.raises("(found too many arguments)", mine.decode_max_depth, 1, 2)
    check.returns({ false, 2, 10 }, cjson.encode_sparse_array)
  end)

  it("has OpenResty's ways to an array", function()
    local proxy =
      setmetatable({}, { __len = function() return 2 end, __index = function(_, i) return i end })
    check.same("[[],[],[1],[1,2]]", cjson.encode {
      cjson.empty_array, setmetatable({}, cjson.empty_array_mt),
      setmetatable({ 1, other = 2 }, safe.array_mt), proxy,
    })
    check.returns({ n = 2, nil, "mine" }, safe.encode,
      setmetatable({}, { __len = function() error("mine", 0) end }))
    local mine = cjson.new()
    assert.is_nil(getmetatable(mine.decode "[]"))
    mine.decode_array_with_array_mt(true)
    assert.are.equal(cjson.array_mt, getmetatable(mine.decode "[]"))
    if host.has_integers then
      check.same("9007199254740993", mine.encode(mine.decode "9007199254740993"))
    end
  end)
end)
