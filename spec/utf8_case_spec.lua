local check = require "spec.support.check"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local samples = require "spec.support.samples"
local utf8 = require "quickstring.utf8"
local stock = host.string

local DATA = (os.getenv("UNICODE_DATA") or "/usr/share/unicode") .. "/"

local function decode(codes)
  return (stock.gsub(codes, "%s*(%x+)%s*", function(code) return utf8.char(tonumber(code, 16)) end))
end

-- Each character that UnicodeData.txt lists, with its unconditional full mappings.
local function read_mappings()
  local characters = {}
  for line in io.lines(DATA .. "UnicodeData.txt") do
    local code = stock.match(line, "^%x+")
    local upper, lower = stock.match(line, ";(%x*);(%x*);%x*$", -20)
    local character = decode(code)
    characters[character] = {
      upper = upper == "" and character or decode(upper),
      lower = lower == "" and character or decode(lower),
    }
  end
  for line in io.lines(DATA .. "SpecialCasing.txt") do
    local code, lower, upper = stock.match(line, "^(%x+);([%x ]+);[%x ]+;([%x ]+); #")
    if code then characters[decode(code)] = { upper = decode(upper), lower = decode(lower) } end
  end
  return characters
end

describe("utf8.upper and utf8.lower", function()
  it("agree with unicode-data, or map to a character newer than it", function()
    local characters, changed = read_mappings(), 0
    for character, mappings in pairs(characters) do
      for name, expected in pairs(mappings) do
        local actual = utf8[name](character)
        local is_newer = expected == character and utf8.len(actual) == 1 and not characters[actual]
        if not is_newer then check.same(expected, actual, name, character) end
        if expected ~= character then changed = changed + 1 end
      end
    end
    assert(changed > 2800, "the data was not read")
  end)

  it("use full mappings", function()
    check.returns({ "STRASSE" }, utf8.upper, "straße")
    check.returns({ "i\204\135" }, utf8.lower, "İ")
  end)

  it("lower writes a final sigma only at the end of a word", function()
    for upper, lower in pairs {
      ["ΟΔΟΣ"] = "οδος", ["ΟΔΟΣ ΣΟΣ."] = "οδος σος.", ["Σ"] = "σ", ["ΑΣΑ"] = "ασα", ["1Σ"] = "1σ",
      ["Α'Σ"] = "α'ς", ["ΑΣ'Α"] = "ασ'α", ["AΣ"] = "aς", ["AΣb"] = "aσb", ["AΣ\255"] = "aς\255",
    } do
      check.returns({ lower }, utf8.lower, upper)
      for length = 1, 70 do
        local space = stock.rep(" ", length)
        check.returns({ space .. lower .. space }, utf8.lower, space .. upper .. space)
      end
    end
  end)

  it("lower takes linear time over what a sigma looks past", function()
    local marks = stock.rep("'", samples.large)
    check.returns({ "α" .. marks .. "ς" .. marks }, utf8.lower, "Α" .. marks .. "Σ" .. marks)
    local count = host.scaled(200000)
    check.returns({ stock.rep("σ", count) .. "ς" }, utf8.lower, stock.rep("Σ", count + 1))
  end)

  it("pass invalid bytes through, in text that grows and shrinks", function()
    local random = new_random(86)
    local parts = {
      { "a", "A", "a" }, { "Plain Text ", "PLAIN TEXT ", "plain text " }, { "É", "É", "é" },
      { "ß", "SS", "ß" }, { "ΐ", "Ι\204\136\204\129", "ΐ" }, { "ı", "I", "ı" }, { "Ⱥ", "Ⱥ", "ⱥ" },
      { "\0" }, { "\255" }, { "\226\130 " }, { " \128" }, { "\237\160\128" }, { "\192\129" },
    }
    for _, length in ipairs(samples.lengths) do
      local text, upper, lower = {}, {}, {}
      for i = 1, math.min(length, 3000) do
        local part = random:pick(parts)
        text[i], upper[i], lower[i] = part[1], part[2] or part[1], part[3] or part[1]
      end
      check.returns({ table.concat(upper) }, utf8.upper, table.concat(text))
      check.returns({ table.concat(lower) }, utf8.lower, table.concat(text))
      check.returns({ stock.rep(parts[5][2], length) }, utf8.upper, stock.rep("ΐ", length))
    end
  end)

  it("take numbers, and refuse other types", function()
    check.returns({ "1E+100" }, utf8.upper, 1e100)
    for _, name in ipairs { "upper", "lower", "isvalid" } do
      check.raises("bad argument #1", utf8[name], {})
      check.raises("bad argument #1", utf8[name])
    end
  end)
end)
