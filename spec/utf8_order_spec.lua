local check = require "spec.support.check"
local host = require "spec.support.host"
local laws = require "spec.support.text_laws"
local new_random = require "spec.support.random"
local ucd = require "spec.support.ucd"
local utf8 = require "quickstring.utf8"
local stock = host.string

local NAME_PARTS = {
  "a", "A", "é", "e\204\129", "ß", "ss", "я", "0", "0", "1", "9", "12345678", ".", ":", "\0",
  "\255", "\195", "same start/", stock.rep("long", 40),
}
local ACCENT_PARTS = {
  "a", "S", "ß", "Ø", "ǟ", "ᾳ", "е", "Ё", "и", "й", "か", "क", "ا", "\255", " ", "а", "’", "'",
}
local CODES = "301 306 308 323 344 345 34F 5B4 64E 654 93F 94D 3099 1112 1161 212B"
for code in stock.gmatch(CODES, "%x+") do
  ACCENT_PARTS[#ACCENT_PARTS + 1] = ucd.text(code)
end

describe("utf8.unaccent", function()
  it("drops accents and points, and keeps marks that make letters", function()
    for text, bare in pairs {
      ["Příliš žluťoučký"] = "Prilis zlutoucky", ["ŁłØøĐđǿ"] = "LlOoDdo", ["Nguyễn"] = "Nguyen",
      ["Ἀθῆναι ᾳ"] = "Αθηναι α", ["Ёлка, ёж"] = "Елка, еж", ["שָׁלוֹם"] = "שלום",
      ["مُحَمَّد"] = "محمد",
      ["\255é\195"] = "\255e\195", ["\195\214\180\128"] = "\195\214\180\128",
    } do
      check.returns({ bare }, utf8.unaccent, text)
      check.returns({ bare }, utf8.unaccent, utf8.normalize(text, "NFD"))
    end
    for _, text in ipairs { "", "йїў", "がぱ", "أآإ", "हिन्दी", "한글", "≠", "ßæﬁ", "1️⃣" } do
      check.returns({ text }, utf8.unaccent, utf8.normalize(text, "NFD"))
    end
  end)

  it("gives NFC, however the text is encoded", function()
    local random = new_random(185)
    for _ = 1, host.scaled(2000) do laws.check_unaccent(random:join(ACCENT_PARTS, 6)) end
  end)
end)

describe("utf8.casefind", function()
  local BARE, BYTES = { accents = false }, { bytes = true }

  it("ignores accents on request, and takes a letter with its marks", function()
    check.returns({ 4, 7 }, utf8.casefind, "Le CAFÉ", "cafe", 1, BARE)
    check.returns({ 4, 8 }, utf8.casefind, "Le cafe\204\129!", "CAFÈ", nil, BARE)
    check.returns({ 2, 3 }, utf8.casefind, "ßßs", "sss", 2, BARE)
    check.returns({ 2, 3 }, utf8.casefind, "sßß", "ssss", 1, BARE)
    check.returns({ 1, 3 }, utf8.casefind, "नमस्ते", "नमस", 1, BARE)
    check.returns({ 1, 3 }, utf8.casefind, utf8.normalize("한글", "NFD"), "한", 1, BARE)
    check.returns({ 2, 41 }, utf8.casefind, "x" .. stock.rep("é", 50), stock.rep("E", 40), 1, BARE)
    check.same(nil, utf8.casefind("и\204\134", "и", 1, BARE))
    check.same(nil, utf8.casefind("CAFÉ", "cafe", 1, { accents = true }))
  end)

  it("passes over stress on a Cyrillic vowel and the curl of an apostrophe, on request", function()
    local stressed = "за\204\129мок"
    check.returns({ 1, 6 }, utf8.casefind, stressed, "ЗАМОК", 1, BARE)
    check.returns({ 1, 5 }, utf8.casefind, "замок", stressed, 1, BARE)
    check.returns({ 1, 1 }, utf8.casefind, "ѝ", "и", 1, BARE)
    check.returns({ 1, 5 }, utf8.casefind, "l’été", "l'ete", 1, BARE)
    check.returns({ 1, 3 }, utf8.casefind, "l'é", "l’e", 1, BARE)
    check.same(nil, utf8.casefind("ѓ", "г", 1, BARE))
    check.same(nil, utf8.casefind(stressed, "замок"))
    check.same(nil, utf8.casefind("l’été", "l'été"))
    check.returns({ stressed .. "’" }, utf8.unaccent, stressed .. "’")
  end)

  it("finds only what compares equal", function()
    local random = new_random(186)
    for _ = 1, host.scaled(2000) do
      local text = random:join(ACCENT_PARTS, 10)
      laws.check_casefind(text, random:join(ACCENT_PARTS, random:int(0, 2)))
    end
  end)

  it("counts bytes on request", function()
    check.returns({ 3, 4 }, utf8.casefind, "яЖж", "ж", 1, BYTES)
    check.returns({ 5, 6 }, utf8.casefind, "яЖж", "ж", 4, BYTES)
    check.returns({ 5, 6 }, utf8.casefind, "яЖж", "ж", -2, BYTES)
    check.returns({ 3, 2 }, utf8.casefind, "я", "", 3, BYTES)
    check.same(nil, utf8.casefind("я", "", 4, BYTES))
    check.same(nil, utf8.casefind("я", "\143", 2, BYTES))
    check.raises("#4 to 'casefind' (unknown option 'x')", utf8.casefind, "", "", 1, { x = 1 })
  end)
end)

describe("utf8.compare", function()
  it("orders by letters, then numbers by value, then bytes", function()
    local ordered = {
      "", "00", "7", "99999999", "100000000", stock.rep("9", 30), "1" .. stock.rep("0", 300),
      "a", "a.txt", "a1", "a:", "Ep2", "ep02", "ep2", "ép3", "ep10", "Maße", "masse", "z", "\255",
    }
    for i, a in ipairs(ordered) do
      for j, b in ipairs(ordered) do
        check.returns({ i < j and -1 or i > j and 1 or 0 }, utf8.compare, a, b)
      end
    end
    check.returns({ -1 }, utf8.compare, 9, 10)
  end)

  it("is a total order, which sort follows", function()
    local random = new_random(187)
    for _ = 1, host.scaled(15) do
      local names = {}
      for i = 1, 40 do names[i] = random:join(NAME_PARTS, random:int(0, 4)) end
      utf8.sort(names)
      for i, a in ipairs(names) do
        for j, b in ipairs(names) do
          check.returns({ a == b and 0 or i < j and -1 or 1 }, utf8.compare, a, b)
        end
        if i > 1 then check.same(a == names[i - 1] and 0 or 1, laws.compare(a, names[i - 1])) end
      end
    end
  end)
end)

describe("utf8.sort", function()
  it("sorts in place, and keeps numbers as they are", function()
    local list = { "b", 10, "A", 9 }
    assert(utf8.sort(list) == list)
    check.same({ 9, 10, "A", "b" }, list)
    check.same({}, utf8.sort({}))
  end)

  it("is stable both ways, by a field or a function that it calls once for each item", function()
    local random = new_random(188)
    for _, reverse in ipairs { false, true } do
      local by_field, by_function, calls = {}, {}, 0
      for i = 1, 300 do
        local name = random:pick { "", stock.rep("x", 200) } .. random:int(1, 20)
        by_field[i] = setmetatable({ place = i }, { __index = { name = name } })
        by_function[i] = by_field[i]
      end
      utf8.sort(by_field, { key = "name", reverse = reverse })
      utf8.sort(by_function, { reverse = reverse, key = function(item)
        calls = calls + 1
        return item.name
      end })
      assert.are.equal(300, calls)
      for i = 2, 300 do
        local a, b = by_field[i - 1], by_field[i]
        assert(b == by_function[i])
        assert(a.name == b.name and a.place < b.place
          or utf8.compare(a.name, b.name) == (reverse and 1 or -1))
      end
    end
    check.same("b", utf8.sort({ { "b" }, { "a" } }, { key = 1 })[2][1])
    local function nan_last(n) return n == n and 1 or 2 end
    assert.are.equal(1, utf8.sort({ 0 / 0, 1 }, { key = nan_last })[1])
  end)

  it("leaves the array as it was after an error", function()
    for message, options in pairs {
      ["#1 to 'sort' (item 3 is not a string, and there is no option 'key')"] = {},
      ["item 1 is not a table"] = { key = "name" },
      ["item 3 has a key that is not a string"] = { key = function(item) return item end },
      ["mine"] = { key = function(item) return item == true and error("mine") or item end },
      ["#2 to 'sort' (option 'key' must be"] = { key = true },
      ["unknown option 'by'"] = { by = "name" },
    } do
      local list = { "b", "a", true }
      check.raises(message, utf8.sort, list, options)
      check.same({ "b", "a", true }, list)
    end
  end)

  it("refuses an array with a hole", function()
    local names = { "b", "d", "a", "c" }
    -- Lua 5.5 keeps to the last length that it has found.
    names[#names - 2] = nil
    check.raises("item 2 is nil", utf8.sort, names)
  end)

  it("refuses to overwrite what a key function changed", function()
    for _, change in ipairs {
      function(list) list[1] = "new" end,
      function(list) list[4] = "new" end,
      function(list) list[1], list[2], list[3] = nil, nil, nil end,
      utf8.sort,
    } do
      local list, expected = { "c", "b", "a" }, { "c", "b", "a" }
      change(expected)
      check.raises("array changed while it was being sorted", utf8.sort, list, { key = function(s)
        change(list)
        collectgarbage()
        return s
      end })
      check.same(expected, list)
    end
    local function forever(s) return utf8.sort({ s }, { key = forever })[1] end
    check.raises("stack overflow", forever, "a")
  end)
end)
