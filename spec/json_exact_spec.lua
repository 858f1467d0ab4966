-- Raw values, and the option `exact`.
local check = require "spec.support.check"
local host = require "spec.support.host"
local json = require "quickstring.json"
local new_random = require "spec.support.random"
local qs = require "quickstring"

local match, rep = host.string.match, host.string.rep

local EXACT = { exact = true }

-- A number's sign, its digits without zeros at either end, and its power of ten.
local function value_of(text)
  local sign, whole, fraction, power = match(text, "^(%-?)(%d+)%.?(%d*)[eE]?([-+]?%d*)$")
  local digits, zeros = match(whole .. fraction, "^0*(%d-)(0*)$")
  return { sign, digits, digits == "" and 0 or (tonumber(power) or 0) - #fraction + #zeros }
end

describe("json.raw", function()
  it("is written as exactly its text", function()
    local text = ' {"b": 1.0, "a": "\\u00e9<", "n": 1e999}\n'
    local raw = json.raw(text)
    check.same(text, tostring(raw))
    check.same(text, json.encode(raw))
    check.same("[" .. text .. ",12]", json.encode({ raw, json.raw(12) }, { escape = "html" }))
    check.same('{"k":' .. text .. "}", qs.buffer.new():putjson({ k = raw }, { sort = true }):get())
    check.same(" [" .. text .. "]", json.set(" [0]", "[1]", raw, { indent = 2 }))
    check.same(rep("[", 5000) .. rep("]", 5000),
      tostring(json.raw(rep("[", 5000) .. rep("]", 5000))))
  end)

  it("equals another of the same text", function()
    assert(json.raw "[1]" == json.raw "[1]")
    assert(json.raw "1" ~= json.raw "1.0" and json.raw "1" ~= 1 and json.raw "1" ~= io.stdout)
    check.raises("cannot encode a userdata at [1]", json.encode, { io.stdout })
  end)

  it("raises for anything but one value", function()
    for _, text in ipairs {
      "", " ", "1 2", "1,", "[1,]", "{", "NaN", "/**/1", "\239\187\1911", "1\0",
    } do
      check.raises("bad argument #1 to 'raw' (line 1, column ", json.raw, text)
    end
    check.raises("(line 1, column 2: invalid UTF-8)", json.raw, '"\255"')
    check.raises("(line 1, column 3: invalid UTF-8", json.raw, "[]\255")
    check.raises("bad argument #1 to 'raw' (string expected", json.raw, {})
  end)
end)

describe("the option exact", function()
  it("gives a raw for a number that would change, and only for that", function()
    for _, text in ipairs {
      rep("9", 30), "18446744073709551615", "-9223372036854775809", "1e999", "-1E-999", "3e-324",
      "0.10000000000000001", "3.14159265358979323846", "9007199254740993.0", "1" .. rep("0", 400),
    } do
      assert(json.decode(text, EXACT) == json.raw(text), text)
      assert(json.get(text, "", { exact = true, bigint = "float" }) == json.raw(text))
    end
    for _, text in ipairs {
      "0", "-0", "0.1", "1.50", "1e2", "0e999", "5e-324", "0.30000000000000004", "9007199254740992",
      "1.7976931348623157e308", "0.5" .. rep("0", 40), "12345678901234.5", "123456789012345.6",
    } do
      check.same(json.decode(text), json.decode(text, EXACT), text)
    end
    local id = json.records("9007199254740993", EXACT)()
    check.same(host.number_type(1) == "integer" and "number" or "userdata", type(id))
  end)

  it("changes no number's value", function()
    local random = new_random(5)
    local DIGITS = { "0", "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "9" }
    for _ = 1, host.scaled(20000) do
      local text = random:one_in(4) and host.string.format("%.17g", random:float(-80, 80))
        or random:pick { "", "-" }
        .. (random:one_in(4) and "0" or random:int(1, 9) .. random:join(DIGITS, random:int(0, 21)))
        .. (random:one_in(2) and "." .. random:join(DIGITS, random:int(1, 18)) or "")
        .. (random:one_in(3) and "e" .. random:int(-340, 320) or "")
      check.same(value_of(text), value_of(json.encode(json.decode(text, EXACT))), text)
    end
  end)

  it("weighs a long exponent against as many digits", function()
    for _, count in ipairs { 59000, 65536, 700000 } do
      local zeros = rep("0", count)
      check.same(-12.5, json.decode("-125" .. zeros .. "e-" .. count + 1, EXACT))
      check.same(12.5, json.decode("0." .. zeros .. "125E+" .. count + 2, EXACT))
      assert(json.decode("1" .. zeros .. "e-" .. count .. "0") == 0)
      check.same("userdata", type(json.decode("0." .. zeros .. "1e" .. count .. "0", EXACT)))
      assert(json.decode("9007199254740993." .. zeros .. "1") == 2 ^ 53 + 2)
    end
  end)

  it("is named by the refusals that it lifts", function()
    for _, text in ipairs { "1e999", "18446744073709551615" } do
      assert(match(select(2, json.decode(text)), "the option 'exact'$"))
    end
  end)
end)
