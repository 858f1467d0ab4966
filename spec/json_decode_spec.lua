-- Reading JSON.
local check = require "spec.support.check"
local host = require "spec.support.host"
local json = require "quickstring.json"
local model = require "spec.support.json_model"
local new_random = require "spec.support.random"
local values = require "spec.support.values"

local array, null, rep = json.array, json.null, host.string.rep
local REPLACE, COMMENTS, BAD = { invalid = "replace" }, { comments = true }, "\239\191\189"

local function reads(expected, text, options)
  local results = values.list(json.decode(text, options))
  if results.n ~= 1 or not model.same(expected, results[1]) then
    check.fail("decode", { text, options }, expected, results)
  end
end

local function refuses(message, text, options)
  local value, problem = json.decode(text, options)
  if value ~= nil or not host.string.find(problem, message, 1, true) then
    check.fail("decode", { text, options }, message, values.list(value, problem))
  end
end

describe("json.decode", function()
  it("reads each kind of value", function()
    reads({ a = array { 1, -2.5, true, false, null, "x" }, b = {}, [""] = array() },
      ' {"a": [1, -2.5, true, false, null, "x"],\r\n\t"b": {}, "": [ ]} ')
    reads(false, "false")
    reads(12, 12)
    reads({ a = 2 }, '{"a":1,"a":2}')
    reads('"\\/\b\f\n\r\t\0é€😀', [["\"\\\/\b\f\n\r\t\u0000\u00e9\u20AC\ud83d\ude00"]])
  end)

  it("reads numbers exactly", function()
    for _, text in ipairs {
      "0", "1.0", "1e2", "1E-2", "-0.0", "0.1", "999999999999999", "9007199254740992",
      "-9007199254740992", "9007199254740993.0", "2.2250738585072011e-308", "4.9e-324", "1e-999",
      "1.7976931348623157e308", "18446744073709551616", "-9223372036854775809",
    } do
      reads(tonumber(text), text)
    end
    reads(tonumber("-0.0"), "-0")
    reads(1.0, "0." .. rep("0", 5000) .. "1e5001")
    refuses("too large", "1e309")
    refuses("too large", rep("9", 400))
  end)

  it("rounds decimals as the host does, on both sides of 15 and 19 digits", function()
    local random, digits = new_random(5), { "0", "1", "2", "3", "4", "5", "6", "7", "8", "9" }
    for _ = 1, host.scaled(3000) do
      local whole =
        random:one_in(4) and "0" or random:int(1, 9) .. random:join(digits, random:int(0, 17))
      local text = whole .. "." .. random:join(digits, random:int(1, math.max(22 - #whole, 1)))
      check.same(tonumber(text), json.decode(text .. "        "), "decode", text)
    end
    -- Ties, and their neighbours.
    for _, text in ipairs {
      "9007199254740993.0", "9007199254740993.001", "9007199254740995.0", "4503599627370496.5",
      "4503599627370497.5", "4503599627370497.499", "0.000000000000000001", "-0.0000000000000000",
    } do
      reads(tonumber(text), text .. " ")
    end
  end)

  it("never rounds an integer of 64 bits unasked", function()
    for text, fits in pairs {
      ["9007199254740993"] = true, ["-9223372036854775808"] = true, ["9223372036854775807"] = true,
      ["9223372036854775808"] = false, ["18446744073709551615"] = false,
    } do
      if fits and host.has_integers then
        check.same(text, tostring(json.decode(text)))
        check.same(text, json.encode(json.decode(text, { bigint = "string" })))
      else
        refuses("line 1, column 2: an integer too long", "[" .. text .. "]")
        refuses("'bigint'", text)
        reads(text, text, { bigint = "string" })
        reads(tonumber(text .. ".0"), text, { bigint = "float" })
      end
    end
    reads(array { rep("9", 400), 7 }, "[" .. rep("9", 400) .. ",7]", { bigint = "string" })
  end)

  it("says where bad text is, why, and which option would accept it", function()
    for text, message in pairs {
      [""] = "line 1, column 1: expected a value, but the text ends",
      ['{\n "é": tru}'] = "line 2, column 7: expected a value, found 't'",
      ["[1 2]"] = "column 4: expected ',' or ']', found '2'",
      ['{"a":1]'] = "column 7: expected ',' or '}', found ']'",
      ['{"a" 1}'] = "column 6: expected ':'",
      ["{'a':1}"] = "column 2: expected a key in double quotes",
      ["[1,]"] = "column 4: a trailing comma before ']': set the option 'comments'",
      ['{"a":1,}'] = "trailing comma before '}'",
      ["[1] // x"] = "set the option 'comments'",
      ["{}\n{}"] =
        "line 2, column 1: a second value follows the first: read such text with 'records'",
      ["{} x"] = "expected the end of the text, found 'x'",
      ["[01]"] = "column 2: a malformed number", ["1."] = "malformed", ["-"] = "malformed",
      ["1e+"] = "malformed", ["Nan"] = "found 'N'",
      ["[NaN]"] = "column 2: NaN is not JSON: set the option 'nan'",
      ["-Infinity"] = "column 1: Infinity is not JSON: set the option 'nan'",
      ['["ab'] = "column 2: a string is never closed",
      ['"a\tb"'] = "column 3: a string holds the control character U+0009",
      ['{"a":"cut\n'] = "line 1, column 10: a string is not closed before the end of its line",
      ['"a\r\n"'] = "not closed", ['"a\\\n"'] = "not closed", ['"\\u00\n"'] = "not closed",
      ["{}\239\187\191{}"] = "a second value follows the first",
      ['"\\x"'] = "column 2: an invalid escape", ['"\\u12g4"'] = "4 hex digits",
      ['"\\ud800"'] = "a lone surrogate: set the option 'invalid'",
      ['"é\255"'] = "column 3: invalid UTF-8: set the option 'invalid'",
      ["1\255"] = "invalid UTF-8", ["[\0]\0"] = "UTF-16 needs its byte-order mark",
      ["\255\254\0\0001\0\0\0"] = "UTF-32", ['\255\254"\0\0\216"\0'] = "invalid UTF-16",
    } do
      refuses(message, text)
    end
  end)

  it("takes marks, UTF-16, and on request invalid text", function()
    reads(array(), "\239\187\191[]")
    reads("é😀", '\255\254"\0\233\0\61\216\0\222"\0')
    reads("é", '\254\255\0"\0\233\0"')
    reads(BAD .. "a", '\255\254"\0\0\216a\0"\0', REPLACE)
    reads({ [BAD] = "a" .. BAD .. "b" .. BAD .. BAD }, '{"\255":"a\226\130b\192\128"}', REPLACE)
    reads(BAD .. "\n" .. BAD .. BAD .. "😀", [["\ud800\n\udc00\ud800\ud83d\ude00"]], REPLACE)
  end)

  it("takes comments and trailing commas on request", function()
    reads({ a = array { 1, "//" } }, '// x\n{/**/"a"/***/:[1,"//",/* ] */],}// y', COMMENTS)
    refuses("a comment is never closed", "1 /* x", COMMENTS)
    for _, text in ipairs { "[,]", "{,}", "[1,,]", "1 /", "// x" } do
      refuses("line 1", text, COMMENTS)
    end
  end)

  it("takes Python's NaN and infinities on request, and no other spelling", function()
    local options = { nan = true }
    check.same({ 0 / 0, 1 / 0, -1 / 0, -1 }, json.decode("[NaN,Infinity,-Infinity,-1]", options))
    for _, text in ipairs { "nan", "-NaN", "Inf", "+Infinity", "Infinityx", "1e999" } do
      refuses("line 1", text, options)
    end
  end)

  it("replaces or drops null", function()
    reads(array { false, { a = false } }, '[null,{"a":null}]', { null = false })
    reads(array { null, { b = 1 } }, '[null,{"a":1,"a":null,"b":1}]', { dropnull = true })
    reads(null, "null", { dropnull = true })
  end)

  it("remembers the order of keys", function()
    local object = json.decode('{"z":1,"a":{"y":2,"b":3},"z":4,"m":{}}', { order = true })
    assert.are.same({ "z", "a", "m" }, getmetatable(object).__jsonorder)
    object.c, object.b, object.m = 5, 6, nil
    check.same('{"z":4,"a":{"y":2,"b":3},"b":6,"c":5}', json.encode(object))
  end)

  it("nests as deep as it is told to, and no deeper", function()
    local function nested(depth)
      return rep('[0,{"a":', depth / 2) .. "1" .. rep("}]", depth / 2)
    end
    for _, depth in ipairs { 30, 32, 34, 1000, 10000 } do
      local options = { maxdepth = depth }
      check.same(nested(depth), json.encode(json.decode(nested(depth), options), options))
      refuses("'maxdepth'", nested(depth), { maxdepth = depth - 1 })
    end
    refuses("column 1001: nested more than 1000 deep", rep("[", 1000000))
  end)

  it("keeps keys apart, however many and however alike", function()
    local members, expected = {}, {}
    for i = 1, 600 do
      local key = rep("k", i % 20) .. i % 300
      members[i], expected[key], expected[key .. "\0"] =
        ('"%s":%d,"%s\\u0000":0'):format(key, i, key), i, 0
    end
    reads(expected, "{" .. table.concat(members, ",") .. "}")
  end)

  it("reads escapes at every offset, in strings longer than the tape", function()
    for length = 0, 140 do
      local run = rep("x", length)
      reads(run .. "😀\\", '"' .. run .. '\\ud83d\\ude00\\\\"')
      reads({ [run .. "\n"] = run .. "é" .. run },
        ('{"%s\\n":"%s\\u00e9%s"}'):format(run, run, run))
    end
    reads({ [rep("a\n", 9000)] = rep("€b", 9000) },
      '{"' .. rep("a\\n", 9000) .. '":"' .. rep("\\u20acb", 9000) .. '"}')
  end)

  it("agrees with a plain reader on damaged text", function()
    local random, accepted = new_random(1), 0
    local insertions = { '"', "\\", ",", ":", "[", "]", "{", "}", "0", "-", ".", "e", " ", "\255" }
    for _ = 1, host.scaled(1000) do
      local text =
        random:damage(json.encode(model.random_value(random, 2), { sort = true }), insertions)
      local expected = model.decode(text)
      if expected == nil then
        refuses("line 1, column ", text, { bigint = "float" })
      else
        reads(expected, text, { bigint = "float" })
        accepted = accepted + 1
      end
    end
    assert(accepted > 0 or host.scaled(1000) < 100)
  end)

  it("refuses bad arguments", function()
    check.raises("bad argument #1 to 'decode' (string expected, got nil)", json.decode, nil)
    check.raises("bad argument #2 to 'decode' (unknown option 'sort')", json.decode, "1",
      { sort = true })
    check.raises("'bigint'", json.decode, "1", { bigint = true })
    check.raises("'invalid'", json.decode, "1", { invalid = "skip" })
    check.raises("maxdepth", json.decode, "1", { maxdepth = 0 })
  end)
end)
