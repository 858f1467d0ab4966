local check = require "spec.support.check"
local child = require "spec.support.child"
local fuzzy = require "quickstring.fuzzy"
local host = require "spec.support.host"
local model = require "spec.support.fuzzy_model"
local new_random = require "spec.support.random"
local rep = host.string.rep

local ACUTE = "\204\129"
local ALPHABETS = {
  { "a", "b" },
  { "a", "a", "b", "c", "A", "B", "1", "/", "_", ".", "\\", " ", "\0" },
  { "e", "E", "é", "É", "e" .. ACUTE, "E" .. ACUTE, "l", "ł", "s", "ß", "/", " " },
  { "ж", "Ж", "丶", "‶", "6", "\255", "/", "a" },
}

local function picks(random, alphabet, count)
  local list = {}
  for i = 1, count do list[i] = random:pick(alphabet) end
  return list
end

local function positions(...)
  local results = { fuzzy.match(...) }
  return table.remove(results, 1) and results
end

local function ranked(items, query)
  local list, indexes = {}, fuzzy.filter(items, query)
  for place, index in ipairs(indexes) do list[place] = items[index] end
  return list
end

describe("fuzzy.match", function()
  it("gives the model's best score, and positions that earn it", function()
    local random, matches = new_random(411), 0
    for _ = 1, host.scaled(3000) do
      local alphabet, ignorecase = random:pick(ALPHABETS), random:pick { true, false, n = 4 }
      local text = picks(random, alphabet, random:length())
      local query = picks(random, alphabet, random:int(0, 6))
      local s, q = table.concat(text), table.concat(query)
      local found = { fuzzy.match(s, q, { ignorecase = ignorecase }) }
      local score, letters = model.score(text, query, ignorecase)
      check.same(score, found[1], "match", s, q, ignorecase)
      if score then
        local allowed = {}
        for i = 2, #found do
          assert(i == 2 or found[i] > found[i - 1], "the positions do not ascend")
          allowed[found[i]] = true
        end
        assert(#found - 1 <= letters, "more positions than letters")
        check.same(score, (model.score(text, query, ignorecase, allowed)), "positions", s, q)
        matches = matches + 1
      end
    end
    assert(matches > host.scaled(1000))
  end)

  it("gives one nil for no match, and 0 for an empty query", function()
    check.returns({ n = 1 }, fuzzy.match, "abc", "ca")
    check.returns({ n = 1 }, fuzzy.match, "", "a")
    check.returns({ 0 }, fuzzy.match, "", "")
    check.returns({ 0 }, fuzzy.match, "abc", "   ")
  end)

  it("takes words in any order, and lets them share characters", function()
    check.same({ 1, 2, 5, 6 }, positions("src/main.c", " ma  sr "))
    check.same({ 1, 2, 3 }, positions("abc", "bc ab"))
    check.same(nil, positions("src/main.c", "main x"))
    check.same(nil, positions("a b", "a\tb"))
  end)

  it("reads composed and decomposed text alike", function()
    local utf8 = require "quickstring.utf8"
    for _, name in ipairs { "Việt Nam", "Ἀθῆναι", "한국어", "がぎぐ", "йод", "İzmir" } do
      local decomposed, score = utf8.normalize(name, "NFD"), fuzzy.match(name, name)
      assert(score and decomposed ~= name)
      check.same(score, (fuzzy.match(decomposed, name)), "decomposed text", name)
      check.same(score, (fuzzy.match(name, decomposed)), "decomposed query", name)
      check.same(score, (fuzzy.match(decomposed, utf8.unaccent(name))), "no accents", name)
    end
    check.same({ 1, 4 }, positions("e" .. ACUTE .. "t", "et"))
  end)

  it("ignores what casefind does, and nothing else", function()
    check.same({ 1, 2, 5 }, positions("l’été", "l'é"))
    check.same({ 1, 2, 3 }, positions("l'été", "l’e"))
    check.same({ 1, 5 }, positions("о" .. ACUTE .. "к", "ок"))
    check.same(nil, positions("ок", "о" .. ACUTE))
    check.same({ 1, 3 }, positions("ΟΣ", "ος"))
    check.same(nil, positions("й", "и"))
    check.same(nil, positions("é", "\169"))
    check.same({ 3 }, positions("é\169", "\169"))
  end)

  it("finds the best alignment up to its limit, and the earliest past it", function()
    local function line(first, letters)
      return first .. "a_xb_c_d" .. rep("-", letters - 13) .. "abcd"
    end
    local earliest = 10 + (10 - 12) + 2 * (55 - 11)
    for _, first in ipairs { "a", "é" } do
      local at, last = #first + 1, #first + host.MB - 1
      check.same({ last - 3, last - 2, last - 1, last }, positions(line(first, host.MB), "abcd"))
      check.returns({ earliest, at, at + 3, at + 5, at + 7 },
        fuzzy.match, line(first, host.MB + 1), "abcd")
    end
  end)

  it("answers for long lines, long queries and many words", function()
    local line = rep("a", host.MB)
    check.returns({ 70 + 3 * 90, 1, 2, 3, 4 }, fuzzy.match, line, "aaaa")
    check.same(nil, positions(line, rep("a", 5000) .. "b"))
    check.same(nil, positions(line, line .. "a"))
    check.returns({ { 1 }, { 90 * host.MB - 10 } }, fuzzy.filter, { line }, line)
    check.returns({ 20000 * 70, 1 }, fuzzy.match, line, rep("a ", 20000))
    check.same({ 1, 200002 }, positions("e" .. rep(ACUTE, 100000) .. "\255", "e\255"))
  end)

  it("raises when the positions outgrow Lua's stack", function()
    local function count(letters)
      local line = rep("a", letters)
      return select("#", fuzzy.match(line, line))
    end
    check.same(7001, count(7000))
    check.raises("too many positions to return", count, host.MB)
    -- Every length near the limit of Lua 5.1 gives one or the other.
    for letters = 7980, 8001 do
      local ok, result = pcall(count, letters)
      assert(ok and result == letters + 1 or tostring(result):find("too many positions"), result)
    end
  end)

  it("checks its arguments", function()
    check.same({ 2, 3 }, positions(123, 23, { limit = 1, key = "name" }))
    check.raises("bad argument #1 to 'match' (string expected, got nil)", fuzzy.match, nil, "")
    check.raises("bad argument #2 to 'match' (string expected", fuzzy.match, "")
    check.raises("#3 to 'match' (unknown option 'case')", fuzzy.match, "", "", { case = true })
    check.raises("option 'ignorecase' must be a boolean", fuzzy.match, "", "", { ignorecase = 1 })
    assert(require("quickstring").fuzzy == fuzzy)
  end)
end)

describe("fuzzy.filter", function()
  it("ranks by the score of match, then by length, then by index", function()
    local random = new_random(412)
    for _ = 1, host.scaled(300) do
      local alphabet, items, expected, scores = random:pick(ALPHABETS), {}, {}, {}
      local query = random:pick(alphabet):gsub(" ", "a") .. random:join(alphabet, random:int(0, 9))
      local options = { ignorecase = random:pick { true, false, n = 4 } }
      options.limit = random:one_in(2) and random:int(1, 40)
      for index = 1, random:int(0, 80) do
        items[index] = random:join(alphabet, random:int(0, 70))
        scores[index] = fuzzy.match(items[index], query, options)
        if scores[index] then expected[#expected + 1] = index end
      end
      table.sort(expected, function(a, b)
        if scores[a] ~= scores[b] then return scores[a] > scores[b] end
        return #items[a] < #items[b] or #items[a] == #items[b] and a < b
      end)
      local best, best_scores = {}, {}
      for place = 1, math.min(#expected, options.limit or #expected) do
        best[place], best_scores[place] = expected[place], scores[expected[place]]
      end
      check.returns({ best, best_scores }, fuzzy.filter, items, query, options)
    end
  end)

  it("sees each byte of an item once, at any length", function()
    for length = 2, 70 do
      for at = 2, length do
        local item = rep("-", at - 2) .. "aB" .. rep("-", length - at)
        local accented = rep("-", at - 2) .. "é" .. rep("-", length - at)
        check.same({ item }, ranked({ item }, "ab"))
        check.same({}, ranked({ item }, "abb"))
        check.same({ accented }, ranked({ accented }, "e"))
      end
    end
  end)

  it("favours a whole name, runs and starts", function()
    local best_first = {
      "a/long/way/down/core.c", "Core.c", "core.cpp", "usb-core.c", "score.cpp", "core/x.c",
      "cxoxrxex.xc",
    }
    local reversed = {}
    for place, item in ipairs(best_first) do reversed[#best_first + 1 - place] = item end
    check.same(best_first, ranked(reversed, "core.c"))
  end)

  it("keeps every item in its place for an empty query", function()
    check.returns({ { 1, 2, 3 }, { 0, 0, 0 } }, fuzzy.filter, { "ccc", "", "b" }, " ")
    check.returns({ { 1, 2 }, { 0, 0 } }, fuzzy.filter, { "ccc", "", "b" }, "", { limit = 2 })
    check.returns({ {}, {} }, fuzzy.filter, {}, "")
  end)

  it("takes a field or a function as the key, and leaves numbers as they are", function()
    local items = { { "x", name = "ba" }, setmetatable({ "a" }, { __index = { name = "x" } }) }
    check.same({ 1 }, (fuzzy.filter(items, "a", { key = "name" })))
    check.same({ 2 }, (fuzzy.filter(items, "a", { key = 1 })))
    check.same({ 2 }, (fuzzy.filter(items, "x", { key = function(item) return item.name end })))
    local numbers = { 12, 3, 2 }
    check.same({ 3, 1 }, (fuzzy.filter(numbers, 2, { key = false, limit = math.huge })))
    check.same({ 12, 3, 2 }, numbers)
  end)

  it("names a bad item or option", function()
    local function raises(message, items, options)
      check.raises(message, fuzzy.filter, items, "", options)
    end
    raises("bad argument #1 to 'filter' (table expected, got string)", "a")
    raises("#1 to 'filter' (item 2 is not a string, and there is no option 'key')", { "a", {} })
    raises("item 1 is not a table", { "a" }, { key = "name" })
    raises("item 1 has a key that is not a string", { {} }, { key = "name" })
    local holed = { "a", "b", "c", "d", "e", "f", "g", "h" }
    holed[3] = nil
    raises("item 3 is nil", holed)
    raises("#3 to 'filter' (option 'key' must be a field's name or a function)", {}, { key = true })
    raises("limit must be a whole number, 1 or more", {}, { limit = 0 })
    raises("from the key", { 1 }, { key = function() error("from the key") end })
  end)

  it("reads each item at its turn, when the key changes the array", function()
    local items = { "a", "b", "c" }
    local function grow(item)
      items[1], items[3], items[#items + 1] = "x", "ba", "a"
      return item
    end
    check.same({ 1, 3 }, (fuzzy.filter(items, "a", { key = grow })))
    local function shrink(item)
      items[2] = nil
      return item
    end
    check.raises("item 2 is nil", fuzzy.filter, items, "a", { key = shrink })
  end)

  it("can be called from its key", function()
    local items = {}
    for i = 1, 100 do items[i] = rep("é/a", i) end
    local function key(item)
      check.same(99, #fuzzy.filter(items, "ae a /"))
      return item
    end
    check.returns({ fuzzy.filter(items, "eaea") }, fuzzy.filter, items, "eaea", { key = key })
  end)

  it("is right while finalizers call it and replace the items", function()
    check.same("ok\n", child.run(function()
      local module, items = require "quickstring.fuzzy", {}
      local function fill()
        for i = 1, 60 do items[i] = i % 2 == 0 and i * 11 or ("é1"):rep(3 * i) end
      end
      local function answer()
        local indexes, scores = module.filter(items, "11")
        return table.concat(indexes, " ") .. table.concat(scores, " ")
      end
      fill()
      local expected = answer()
      require("spec.support.collector").intrude(function()
        fill()
        assert(answer() == expected)
      end, function()
        for _ = 1, 3 do assert(answer() == expected) end
      end)
      print "ok"
    end))
  end)
end)
