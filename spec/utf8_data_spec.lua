-- Against Unicode's own files, which Debian 12 has in version 15.0. Each character or case that a
-- later version changed is named here, and only those may differ.
local check = require "spec.support.check"
local child = require "spec.support.child"
local host = require "spec.support.host"
local luautf8 = require "quickstring.luautf8"
local ucd = require "spec.support.ucd"
local utf8 = require "quickstring.utf8"
local stock = host.string

-- `compare` calls its argument with a code point, what the files say and what we give.
local function agree(changed, compare)
  local allowed, differing, count = ucd.set(changed), {}, 0
  compare(function(code, expected, actual)
    count = count + 1
    if expected ~= actual and not allowed[code] then
      differing[#differing + 1] = stock.format("%X", code)
    end
  end)
  assert(count > 1000, "the data was not read")
  assert(#differing == 0, "these differ: " .. table.concat(differing, " "))
end

describe("Unicode's files agree with", function()
  it("the simple and the full case mappings", function()
    local special = {}
    for line in ucd.lines("SpecialCasing.txt") do
      local code, lower, title, upper = stock.match(line, "^(%x+);([%x ]+);([%x ]+);([%x ]+); $")
      if code then special[code] = { lower = lower, title = title, upper = upper } end
    end
    -- These letters have gained a capital.
    agree("19B 264 277 27C A7D3 A7D5 AB4B AB4C", function(same)
      for line in ucd.lines("UnicodeData.txt") do
        local hex = stock.match(line, "^%x+")
        local code = tonumber(hex, 16)
        local upper, lower, title = stock.match(line, ";(%x*);(%x*);(%x*)$", -20)
        for name, simple in pairs { upper = upper, lower = lower, title = title } do
          local mapped = tonumber(simple, 16) or code
          local full = special[hex] and ucd.text(special[hex][name]) or utf8.char(mapped)
          same(code, mapped, luautf8[name](code))
          same(code, name == "title" and utf8.char(mapped) or full, luautf8[name](utf8.char(code)))
        end
      end
    end)
  end)

  it("the simple and the full case folding", function()
    local full, simple = {}, {}
    for line in ucd.lines("CaseFolding.txt") do
      local code, status, folded = stock.match(line, "^(%x+); (%u); ([%x ]+);")
      code = tonumber(code, 16)
      if status == "C" or status == "F" then full[code] = ucd.text(folded) end
      if status == "C" or status == "S" then simple[code] = tonumber(folded, 16) end
    end
    -- These have gained a simple folding.
    agree("1FD3 1FE3 FB05", function(same)
      ucd.each_assigned(function(code)
        same(code, full[code] or utf8.char(code), utf8.fold(utf8.char(code)))
        same(code, simple[code] or code, luautf8.fold(code))
      end)
    end)
  end)

  it("the classes", function()
    local core_property = function(name) return ucd.having("DerivedCoreProperties.txt", name) end
    local alphabetic = core_property "Alphabetic"
    local lowercase, uppercase = core_property "Lowercase", core_property "Uppercase"
    local space = ucd.having("PropList.txt", "White_Space")
    local hex_digit = ucd.having("PropList.txt", "Hex_Digit")
    -- This letter is no longer lower case.
    agree("295", function(same)
      ucd.each_assigned(function(code, category)
        local group = stock.sub(category, 1, 1)
        local is_letter = alphabetic[code] or group == "M"
        local is_control = category == "Cc" or category == "Cf"
        for class, holds in pairs {
          a = is_letter, l = lowercase[code] or false, u = uppercase[code] or false,
          d = category == "Nd", w = is_letter or group == "N", s = space[code] or false,
          c = is_control, p = group == "P" or group == "S" and category ~= "So",
          g = not (space[code] or is_control), x = hex_digit[code] or false,
        } do
          -- Lua 5.1 has no %g.
          if class ~= "g" or not host.is_puc51 then
            same(code, holds, utf8.find(utf8.char(code), "%" .. class) == 1)
          end
        end
      end)
    end)
  end)

  it("the widths of characters", function()
    local wide = ucd.having("EastAsianWidth.txt", "W", "F")
    local ambiguous = ucd.having("EastAsianWidth.txt", "A")
    local unseen = ucd.having("DerivedCoreProperties.txt", "Default_Ignorable_Code_Point")
    local inside_syllable = ucd.having("HangulSyllableType.txt", "V", "T")
    local joining = ucd.having("auxiliary/GraphemeBreakProperty.txt", "Extend", "SpacingMark")
    -- Terminals draw the number signs, the soft hyphen and three Hangul fillers.
    local drawn = ucd.having("PropList.txt", "Prepended_Concatenation_Mark")
    for code in pairs(ucd.set "AD 115F 3164 FFA0") do drawn[code] = true end
    -- The trigrams, hexagrams and their kin, and the counting rods, have become wide.
    agree("2630-2637 268A-268F 4DC0-4DFF 1D300-1D356 1D360-1D376", function(same)
      ucd.each_assigned(function(code, category)
        local is_zero = not drawn[code] and (stock.find("Mn Me Cc Cf Zl Zp", category, 1, true)
          or category == "Mc" and joining[code] or unseen[code] or inside_syllable[code])
        local columns, character = is_zero and 0 or wide[code] and 2 or 1, utf8.char(code)
        same(code, columns, utf8.width(character))
        same(code, columns == 1 and ambiguous[code] and 2 or columns, utf8.width(character, 2))
      end)
    end)
  end)

  it("every emoji as one grapheme of two columns", function()
    local count = 0
    for line in ucd.lines("emoji/emoji-test.txt") do
      local codes = stock.match(line, "^([%x ]+); %a+%-qualified")
      if codes then
        local emoji = ucd.text(codes)
        check.same({ emoji, emoji }, check.collect(utf8.graphemes(emoji .. emoji)), codes)
        check.returns({ 6 }, utf8.width, "a" .. emoji .. emoji .. "1")
        count = count + 1
      end
    end
    assert(count > 3000, "the data was not read")
  end)

  it("the grapheme clusters", function()
    -- U+2701 is no longer a pictograph.
    local changed = { ["÷ 2701 × 200D × 2701 ÷"] = true }
    local count = 0
    for line in ucd.lines("auxiliary/GraphemeBreakTest.txt") do
      local clusters = {}
      for codes in stock.gmatch(stock.gsub(line, "×", ""), "%x[%x ]*") do
        clusters[#clusters + 1] = ucd.text(codes)
      end
      if not changed[stock.match(line, "^.*÷")] then
        check.same(clusters, check.collect(utf8.graphemes(table.concat(clusters))), line)
        count = count + 1
      end
    end
    assert(count > 500, "the data was not read")
  end)

  -- The file is packed with bzip2, which Windows lacks.
  if child.is_windows then return end

  it("the four normal forms", function()
    local SOURCES = {
      NFC = { 2, 2, 2, 4, 4 }, NFD = { 3, 3, 3, 5, 5 }, NFKC = { 4, 4, 4, 4, 4 },
      NFKD = { 5, 5, 5, 5, 5 },
    }
    local listed = {}
    agree("", function(same)
      for line in ucd.lines("NormalizationTest.txt.bz2") do
        local texts = check.collect(stock.gmatch(line, "([%x ]+);"))
        for i = 1, 5 do texts[i] = ucd.text(texts[i]) end
        listed[texts[1]] = true
        for form, sources in pairs(SOURCES) do
          for i = 1, 5 do
            same(utf8.codepoint(texts[1]), texts[sources[i]], utf8.normalize(texts[i], form))
          end
        end
      end
      ucd.each_assigned(function(code)
        local character = utf8.char(code)
        if listed[character] then return end
        for form in pairs(SOURCES) do same(code, character, utf8.normalize(character, form)) end
      end)
    end)
  end)
end)
