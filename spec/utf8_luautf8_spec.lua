local check = require "spec.support.check"
local core = require "quickstring.core"
local luautf8 = require "quickstring.luautf8"
local utf8 = require "quickstring.utf8"
local list = require("spec.support.values").list

local TEXT, ACCENTED = "東京ab", "e\204\129"

-- Each case is the results, then the arguments.
local function gives(name, cases)
  it(name, function()
    for _, case in ipairs(cases) do
      check.returns(case[1], luautf8[name], (table.unpack or unpack)(case, 2))
    end
  end)
end

describe("quickstring.luautf8", function()
  it("shares the functions that agree", function()
    for name in ("byte char charpattern codepoint codes isvalid sub"):gmatch("%a+") do
      assert(rawequal(utf8[name], luautf8[name]), name)
    end
  end)

  it("names the release that it follows", function()
    assert.are.equal("0.2.1", luautf8.version)
  end)

  gives("reverse", {
    { { "a" .. ACCENTED }, ACCENTED .. "a" }, { { "a\204\129e" }, ACCENTED .. "a", true },
    { { "京東\204\129" }, "\204\129東京" }, { { "cba" }, "abc" }, { { "" }, "" },
    { { "b\237\176\128a" }, "a\237\176\128b", true }, { { "é\128" }, "\128é", true },
  })
  gives("len", {
    { { 4 }, TEXT }, { list(nil, 2), "a\226\130z" }, { { 3 }, "a\226\130z", 1, -1, true },
    { { 2 }, TEXT, 2, 4, true }, { { 0 }, TEXT, 9, 8, true },
    { { 300 }, ("я"):rep(300), 1, -1, true },
  })
  gives("offset", {
    { { 4, 6 }, TEXT, 2 }, { { 8, 8 }, TEXT, -1 }, { { 1, 3 }, TEXT, 0, 2 }, { { 9, 9 }, TEXT, 5 },
    { { 4, 6 }, TEXT, -1, 7 }, { list(nil), TEXT, 6 }, { { 1, 1 }, "", 1 },
  })
  gives("clean", { { { "aéb", false }, "a\255\254b", "é" }, { { TEXT, true }, TEXT } })
  gives("upper", {
    { { 65 }, 97 }, { { 0xDF }, 0xDF }, { { "97É" }, "97é" }, { { 0x110000 }, 0x110000 },
  })
  gives("lower", { { { 0x69 }, 0x130 }, { { "é" }, "É" } })
  gives("title", { { { 0x1C5 }, 0x1C6 }, { { "AB ǅ" }, "ab ǆ" }, { { "MAßE" }, "Maße" } })
  gives("fold", {
    { { 0x3C3 }, 0x3C2 }, { { "strasse" }, "Straße" }, { { 0xFB06 }, 0xFB05 },
    { { 0x390 }, 0x1FD3 }, { { 0x3B0 }, 0x1FE3 },
  })
  gives("ncasecmp", {
    { { -1 }, "a", "B" }, { { 1 }, "Я", "ю" }, { { 0 }, "Maße", "MASSE" }, { { -1 }, "", "\0" },
    { { 1 }, "\255", "\254" },
  })
  gives("escape", {
    { { "ABC%" }, "%x41%{66}%u67%%" }, { { "{é語1" }, "%123%u{233}%x{8a9E}1" },
    { { "%1?dux%" }, "%%1%?%d%u%x%" }, { { "é" }, "%é" },
  })
  gives("charpos", {
    { { 7, 97 }, TEXT, 3 }, { { 7, 97 }, TEXT, 1, 2 }, { { 1, 26481 }, TEXT },
    { { 8, 98 }, TEXT, -1 },
    { { 1, 26481 }, TEXT, -4 }, { {}, TEXT, -5 }, { {}, TEXT, 5 }, { { 4, 20140 }, TEXT, 5, 0 },
    { { 1, 26481 }, TEXT, 7, -2 }, { {}, TEXT, 7, -3 }, { { 8, 98 }, TEXT, 9, -1 }, { {}, "" },
    { { 4, 20140 }, TEXT, 6, -1 }, { { 1, 26481 }, TEXT, 6, -2 }, { { 7, 97 }, TEXT, 6, 1 },
  })
  gives("next", {
    { { 1, 26481 }, TEXT }, { { 4, 20140 }, TEXT, 1 }, { { 7, 97 }, TEXT, 1, 2 }, { {}, TEXT, 8 },
    { {}, TEXT, 99 }, { { 4, 20140 }, TEXT, 7, -1 }, { { 2, 0xFFFD }, "a\128", 1 },
  })
  gives("insert", {
    { { "東!京" }, "東京", 2, "!" }, { { "東京!" }, "東京", "!" }, { { "東京!" }, "東京", 3, "!" },
    { { "東!京" }, "東京", -1, "!" }, { { "!東京" }, "東京", -2, "!" }, { { "東京2" }, "東京", 2 },
  })
  gives("remove", {
    { { "東京a" }, TEXT }, { { "東b" }, TEXT, 2, 3 }, { { "東" }, TEXT, 2 }, { { TEXT }, TEXT, 3, 2 },
    { { "東b" }, TEXT, -3, -2 }, { { "" }, "" },
  })
  gives("width", {
    { { 6 }, TEXT }, { { 3 }, TEXT, 4, 7 }, { { 2 }, 0x4E2D }, { { 2 }, 0xB1, 2 },
    { { 2 }, 0xB1, 1, 1, 2 }, { { 6 }, "±e\204\129", 1, 99, 2, 3 }, { { 4 }, "👨\226\128\141👩" },
    { { 2 }, TEXT, 1, 1 }, { { 4 }, TEXT, 1, 4 }, { { 0 }, TEXT, 9 }, { { 2 }, "\t\0" },
    { { 2 }, "का" }, { { 1 }, "कु" }, { { 0 }, "\194\173" },
  })
  gives("widthindex", {
    { { 2, 1, 2 }, TEXT, 3 }, { { 2, 2, 2 }, TEXT, 4 }, { { 4, 1, 1 }, TEXT, 6 },
    { { 4 }, TEXT, 7 }, { { 2, 1, 1 }, TEXT, 3, 4 }, { { 3, 1, 1 }, "e\204\129a", 2 },
    { { 0 }, "", 5 }, { { 1, 0, 2 }, TEXT, 0 },
  })
  gives("widthlimit", {
    { { 3, 1 }, TEXT, 3 }, { { 7, -1 }, TEXT, -3 }, { { 8, 3 }, TEXT, 9 }, { { 0, 1 }, TEXT, 1 },
    { { 7, -1 }, TEXT, -1, 1, 6 }, { { 7, 0 }, TEXT, 3, 4 }, { { 1, 0 }, "e\204\129a", 1 },
    { { 4, 0 }, TEXT, -2, 1, 4 }, { { 5, -1 }, TEXT, -1, 1, 4 }, { { 6, 2 }, TEXT, 2, 7, 3 },
  })
  gives("invalidoffset", {
    { list(nil), TEXT }, { { 4 }, "東\255a\255" }, { { 6 }, "東\255a\255", 5 }, { { 2 }, TEXT, 2 },
    { { 6 }, "東\255a\255", -1 }, { list(nil), "\255", 9 },
  })
  gives("isnfc", { { { true }, "é" }, { { false }, "e\204\129" }, { { true }, "q\204\129\255" } })
  gives("normalize_nfc", {
    { { "é", false }, "e\204\129" }, { { "q\204\129", true }, "q\204\129" },
  })

  it("serves in for loops", function()
    local function steps(...)
      local all = {}
      for a, b in ... do all[#all + 1] = { a, b } end
      return all
    end
    check.same({ { 1, 26481 }, { 4, 20140 }, { 7, 97 }, { 8, 98 } }, steps(luautf8.next, TEXT))
    local text = "ae\204\129\r\n東"
    for _ = 1, 100 do
      check.same({ { 1, 1 }, { 2, 4 }, { 5, 6 }, { 7, 9 } }, steps(luautf8.grapheme_indices(text)))
      check.same({ { 2, 4 }, { 5, 5 } }, steps(luautf8.grapheme_indices(text, 2, -5)))
    end
  end)

  it("names what is wrong with an argument", function()
    check.raises("#1 to 'escape' (malformed escape in braces)", luautf8.escape, "%{12")
    check.raises("#1 to 'escape' (malformed escape in braces)", luautf8.escape, "%x{}")
    check.raises("#1 to 'escape' (escaped value out of range)", luautf8.escape, "%99999999999")
    check.raises("#1 to 'upper' (value out of range)", luautf8.upper, -1)
    check.raises("#2 to 'insert' (position out of bounds)", luautf8.insert, TEXT, 6, "!")
    check.raises("#2 to 'insert' (position out of bounds)", luautf8.insert, TEXT, -5, "!")
    check.raises("invalid escape 'é'", luautf8.escape, "%{12é}")
    check.raises("#1 to 'reverse' (invalid UTF-8 code)", luautf8.reverse, "a\237\176\128")
    check.raises("#2 to 'clean' (replacement string must be valid", luautf8.clean, "", "\128")
    check.raises("#1 to 'fold' (number/string expected, got table)", luautf8.fold, {})
    check.raises("#3 to 'widthindex' (initial position out of", luautf8.widthindex, TEXT, 1, 10)
    check.raises("#4 to 'width' (1 or 2 expected)", luautf8.width, TEXT, 1, -1, 0)
  end)
end)

describe("luautf8's patterns, on every host,", function()
  local function words(library, text, pattern)
    local all = {}
    for word in library.gmatch(text, pattern) do all[#all + 1] = word end
    return table.concat(all, "|")
  end

  -- All three libraries see each pattern until it is compiled, so they must not share a program.
  local function always(expected, name, ...)
    for _ = 1, 300 do
      pcall(core[name], ...)
      pcall(utf8[name], ...)
      check.returns(expected, luautf8[name], ...)
    end
  end

  it("may hold a zero byte", function()
    always({ "東京", 2 }, "gsub", "\0東\0京", "\0", "")
    always({ 2, 3 }, "find", "я\0\3", "[\0-\5]+")
    always({ "<я\0" }, "match", "é<я\0", "%b<\0")
    always({ 2, 3 }, "find", "я\0é", "\0.")
  end)

  it("have %g, and %t for combining marks", function()
    local text = "t" .. ACCENTED .. "\204\163 t"
    always({ 1, 4 }, "find", text, "%g+")
    always({ 3, 4 }, "find", text, "%t+")
    always({ "te t", 2 }, "gsub", text, "%t", "")
    always({ "\204\129\204\163", 4 }, "gsub", text, "[%T]", "")
    assert.are.equal("t|" .. ACCENTED .. "\204\163| |t", words(luautf8, text, "%T%t*"))
    assert.are.equal("t|t", words(utf8, text, "%t"))
  end)

  it("find nothing from past the end", function()
    always({ 5, 4 }, "find", TEXT, "", 5)
    always(list(nil), "find", TEXT, "", 6)
    always(list(nil), "match", "ab", "x*", 4)
  end)

  it("take an empty match right after another match", function()
    always({ "-- --", 4 }, "gsub", "яя é", "%a*", "-")
    assert.are.equal("яя||é|", words(luautf8, "яя é", "%a*"))
  end)

  it("refuse a stray % in a replacement", function()
    check.raises("invalid use of '%' in replacement string", luautf8.gsub, "é", ".", "%y")
  end)
end)
