local check = require "spec.support.check"
local host = require "spec.support.host"
local laws = require "spec.support.text_laws"
local new_random = require "spec.support.random"
local utf8 = require "quickstring.utf8"
local stock = host.string

local RED, RESET, LINK = "\27[31m", "\27[0m", "\27]8;;file:///a b\27\\"
local ANSI = { ansi = true }
local PARTS = {
  "a", "word", "слово", " ", " ", " ", "  ", "-", "(", ")", "!", "«", "»", "1", ",", "語", "。",
  "e\204\129", "\204\129", "👩‍🔬", "🇨🇿", "\194\160", "\226\128\139", "\255", "\t", "\f", "\n",
  "\r\n", RED, RESET, LINK,
}

local function wraps(expected, ...)
  check.same(expected, utf8.wrap(...), "wrap", ...)
end

describe("utf8.wrap", function()
  it("fills lines as a loop over words does", function()
    local random = new_random(181)
    for _ = 1, host.scaled(300) do
      local words, lines, columns = {}, {}, random:int(8, 60)
      for i = 1, random:length() do
        local word = random:pick { "a", "the", "word,", "дом", "příliš", "longest." }
        local longer = lines[1] and lines[#lines] .. " " .. word
        if longer and utf8.width(longer) <= columns then
          lines[#lines] = longer
        else
          lines[#lines + 1] = word
        end
        words[i] = word
      end
      wraps(lines, table.concat(words, " "), columns)
    end
  end)

  it("loses only spaces, and cuts nothing, at any width", function()
    local random = new_random(182)
    for _ = 1, host.scaled(600) do
      local text = random:join(PARTS, random:int(0, 40))
      laws.check_wrap(text, random:pick { 1, 2, 3, 7, 20, 60 }, random:one_in(2))
    end
  end)

  it("breaks where Unicode allows", function()
    wraps({ "well-", "known" }, "well-known", 8)
    wraps({ "你好，", "世界。", "个测", "试。" }, "你好，世界。个测试。", 6)
    wraps({ "a", "10\194\160km" }, "a 10\194\160km", 5)
    wraps({ "a", "oui !" }, "a oui !", 5)
    wraps({ "a\f", "b" }, "a\f b", 1)
  end)

  it("keeps line ends, empty lines and leading spaces", function()
    wraps({}, "", 5)
    wraps({ "" }, "\n", 5)
    wraps({ "a", "", "", "  b", "c" }, "a  \r\n\n   \r  b\nc\n", 5)
    wraps({ "abcd" }, "   abcd", 5)
    wraps({ "a  b" }, "a  b", math.huge)
  end)

  it("cuts a long word between graphemes, and not before closing punctuation", function()
    wraps({ "a", "bcde", "fg h" }, "a bcdefg h", 4)
    wraps({ "abc", "d。" }, "abcd。", 4)
    wraps({ "ab--", "----" }, "ab------", 4)
    wraps({ "語", "a", "👩‍🔬" }, "語a👩‍🔬", 1)
  end)

  it("counts the indents in the width", function()
    local list = { indent = "• ", hanging = "    " }
    wraps({ "• one two", "    three", "", "• four" }, "one two three\n\nfour", 9, list)
    wraps({ "1ab", "cde" }, "abcde", 3, { indent = 1 })
    wraps({ "я", "я" }, "я я", 4, { ambiguous = 2 })
    for _, name in ipairs { "indent", "hanging" } do
      check.raises("bad argument #3 to 'wrap' ('indent' or 'hanging' leaves no room for text)",
        utf8.wrap, "a", 2, { [name] = "語" })
    end
  end)

  it("gives escape sequences no width, and keeps those among dropped spaces", function()
    wraps({ RED .. "red" .. RESET, "and" }, RED .. "red " .. RESET .. " and", 3, ANSI)
    wraps({ RED .. "abc" .. RESET }, RED .. " abc " .. RESET, 3, ANSI)
    wraps({ "a", LINK .. "b" }, "a " .. LINK .. "b", 2, ANSI)
    wraps({ "語", "語" .. RED .. "。" }, "語語" .. RED .. "。", 4, ANSI)
    wraps({ RED .. ">a", "b" }, "a b", 2, { ansi = true, indent = RED .. ">" })
  end)

  it("asks `measure` for the width of each piece", function()
    local seen = {}
    local function pixels(piece)
      seen[#seen + 1] = piece
      return 1.5 * #piece
    end
    wraps({ "ab c", "de" }, "ab c de", 6.5, { measure = pixels })
    check.same({ "ab", " ", "c", "de" }, seen)
    wraps({ RED .. "ab" }, RED .. "ab", 3, { measure = pixels, ansi = true })
  end)

  it("survives a `measure` that raises, wraps, or changes the options", function()
    check.raises("no font", utf8.wrap, "a b", 5, { measure = function() error("no font") end })
    local options = { hanging = stock.rep(">", 2) }
    function options.measure(piece)
      options.hanging, options.measure = nil, nil
      collectgarbage()
      return #table.concat(utf8.wrap(piece .. ".", 1)) - 1
    end
    wraps({ "abc", ">>d" }, "abc d", 3, options)
    local function forever(piece) return #utf8.wrap(piece, 1, { measure = forever }) end
    check.raises("stack overflow", forever, "a")
  end)

  it("refuses bad arguments", function()
    for _, columns in ipairs { 0, -1, 1.5, 0 / 0 } do
      check.raises("bad argument #2 to 'wrap' (columns must be", utf8.wrap, "a", columns)
    end
    check.raises("bad argument #2 to 'wrap'", utf8.wrap, "a", 0, { measure = stock.len })
    for _, width in ipairs { -1, 0 / 0, "1", false } do
      check.raises("'measure' must return a number, 0 or more",
        utf8.wrap, "a", 5, { measure = function() return width end })
    end
    for _, options in ipairs { { measure = 1 }, { indent = {} }, { ansi = 1 }, { x = 1 }, 1 } do
      check.raises("bad argument #3 to 'wrap'", utf8.wrap, "a", 5, options)
    end
  end)
end)

describe("escape sequences", function()
  it("go in stripansi, finished or not", function()
    for _, sequence in ipairs {
      RED, "\27[38:2::1:2:3m", "\27[?25l", "\27[2 q", LINK, "\27]0;заголовок\7", "\27Pq#0\27\\",
      "\27(B", "\0277", "\27", "\27[31", "\27\27[0m",
    } do
      check.returns({ "aé" }, utf8.stripansi, "a" .. sequence .. "é")
      check.returns({ 2 }, utf8.width, "a" .. sequence .. "é", ANSI)
    end
    check.returns({ "a\nb" }, utf8.stripansi, "a\27]0;title\nb")
    local random = new_random(183)
    for _ = 1, host.scaled(1500) do
      local text = random:join({ "\27", "\27", "[", "]", "\\", "\7", "1", " ", "m", "é", "\n" }, 12)
      check.returns({ laws.stripansi(text) }, utf8.stripansi, text)
    end
  end)

  it("all stay in truncate, which cuts the text as it would without them", function()
    local random = new_random(184)
    for _ = 1, host.scaled(600) do
      local text = random:join({ "a", "some words", "語", "я", RED, RESET, LINK }, random:int(0, 12))
      local columns, ambiguous = random:int(0, 40), random:int(1, 2)
      local cut = utf8.truncate(text, columns, "…", { ansi = true, ambiguous = ambiguous })
      local bare, shown = utf8.stripansi(text), utf8.stripansi(cut)
      check.returns({ shown }, utf8.truncate, bare, columns, "…", { ambiguous = ambiguous })
      check.same(#text - #bare, #cut - #shown, "sequences", text, columns)
      assert(utf8.width(shown, ambiguous) <= columns)
    end
    check.returns({ RED .. "ab…" .. RESET }, utf8.truncate, RED .. "abcd" .. RESET, 3, "…", ANSI)
  end)

  it("take no room in padding, where ambiguous characters may take two", function()
    check.returns({ RED .. "a  " }, utf8.ljust, RED .. "a", 3, nil, ANSI)
    check.returns({ RED .. ".a" }, utf8.rjust, "a", 2, RED .. ".", ANSI)
    check.returns({ " я " }, utf8.center, "я", 4, nil, { ambiguous = 2 })
    check.returns({ "яя" }, utf8.truncate, "яяя", 5, nil, { ambiguous = 2 })
    check.raises("fill must be one column wide", utf8.ljust, "a", 3, "─", { ambiguous = 2 })
    check.raises("#2 to 'width' (option 'ambiguous' must be 1 or 2)",
      utf8.width, "a", { ambiguous = 3 })
    check.raises("#4 to 'truncate' (unknown option 'x')", utf8.truncate, "a", 1, "", { x = 1 })
  end)
end)
