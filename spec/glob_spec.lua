local check = require "spec.support.check"
local glob = require "quickstring.glob"
local host = require "spec.support.host"
local model = require "spec.support.glob_model"
local new_random = require "spec.support.random"
local qs = require "quickstring"
local stock = host.string

local ANY_CASE = { ignorecase = true }
local LETTERS = { "a", "a", "b", "é", "€", "." }
local ITEMS = { "a", "a", "b", "é", ".", "*", "*", "?", "[ab]", "[!a]", "[!é]", "[a-b]", "\\a" }

local function joined(random, most, separator, make)
  local parts = {}
  for i = 1, random:int(1, most) do parts[i] = make(random) end
  return table.concat(parts, separator)
end

local function random_path(random)
  return joined(random, 4, "/", function()
    return random:join(LETTERS, random:int(0, 1)) .. random:pick { "a", "b", "€" }
  end)
end

local function random_segment(random)
  if random:one_in(4) then return "**" end
  return (stock.gsub(random:join(ITEMS, random:int(1, 3)), "%*+", "*"))
end

local function random_glob(random, depth)
  return joined(random, 3, "/", function()
    if depth == 0 or not random:one_in(3) then return random_segment(random) end
    local first = random_glob(random, depth - 1)
    return "{" .. first .. "," .. random_glob(random, depth - 1) .. "}"
  end)
end

local function refuses(text, result, message)
  assert(not result and stock.find(message, text, 1, true), tostring(message))
end

-- Each case is a glob, the paths that it matches, and those that it does not.
local function check_globs(cases, options)
  for _, case in ipairs(cases) do
    local compiled = assert(glob.new(case[1], options))
    for side, expected in pairs { [2] = true, [3] = false } do
      for _, path in ipairs(case[side]) do
        check.returns({ expected }, glob.test, path, case[1], options)
        check.same(expected, compiled:test(path), "test", case[1], path)
      end
    end
  end
end

describe("a glob", function()
  it("matches a whole path, with `*` and `?` inside one segment", function()
    check_globs {
      { "*.lua", { "a.lua", ".lua", ".a.lua", "a\n.lua" }, { "d/a.lua", "a.luac", "a.lua\n" } },
      { "a?c", { "abc", "aéc", "a€c", "a\255c", "a\0c" }, { "ac", "a/c", "abbc" } },
      { "*??", { "é€" }, { "€", "😀" } },
      { "*[!é]", { "éa" }, { "é", "aé" } },
      { "", { "" }, { "a" } },
      { "a\\*\\{(b|c)+$#", { "a*{(b|c)+$#" }, { "ab" } },
      { "\255?", { "\255a", "\255\200" }, { "\255é" } },
    }
  end)

  it("takes `**` as any segments only where it is a whole one", function()
    check_globs {
      { "**", { "", "a", "a/b/", "/a" }, {} },
      { "**/b", { "b", "a/b", "a/a/b", "/b" }, { "ab", "b/a" } },
      { "a/**/b", { "a/b", "a/x/y/b" }, { "ab", "a/xb", "ax/b" } },
      { "a/**", { "a/", "a/b", "a/b/c" }, { "a", "ab" } },
      { "a**/b", { "a/b", "ax/b" }, { "a/x/b" } },
      { "**.c", { "a.c" }, { "a/b.c" } },
      { "***/c", { "a/c" }, { "c", "a/b/c" } },
      { "{,**/}*.c", { "a.c", "a/b/c.c" }, { "a.h" } },
      { "a{,/**}", { "a", "a/b/c" }, { "ab" } },
      { "{a/**,b}/c", { "a/c", "a/x/y/c", "b/c" }, { "b/x/c", "ac" } },
      { "{a/,b/}**", { "a/x/y" }, { "c/x" } },
      { "x{**,a}/b", { "xy/b" }, { "x/y/b" } },
      { "{a/,b}**", { "a/x", "bx" }, { "a/x/y" } },
    }
  end)

  it("has classes, which never match a `/`", function()
    check_globs {
      { "[a-cé]", { "b", "é" }, { "d", "è", "\195" } },
      { "[!a]", { "b", "€", "\255" }, { "a", "/", "" } },
      { "[^a]", { "b" }, { "a" } },
      { "[]-]", { "]", "-" }, { "^" } },
      { "[\\]\\\\[]", { "]", "\\", "[" }, { "a" } },
      { "[.-0]", { ".", "0" }, { "/" } },
      { "[[:digit:]x]", { "7", "x" }, { ":" } },
      { "[а-я]", { "ж" }, { "Ж" } },
    }
  end)

  it("has braces, which nest, and stand for themselves with no comma", function()
    check_globs {
      { "*.{c,h{,pp}}", { "a.c", "a.h", "a.hpp" }, { "a.cpp", "a." } },
      { "{a\\,b,[,}]}", { "a,b", ",", "}" }, { "a" } },
      { "{{a,b}}/{}", { "{a}/{}" }, { "a/" } },
      { "a,b}", { "a,b}" }, { "a" } },
    }
  end)

  it("can ignore case, apart from the same text as a regex or with case", function()
    local cases = { { "ж*.[a-c]", { "ЖУК.C" }, { "ЗУК.C" } }, { "[!a]", { "b" }, { "A" } } }
    check_globs(cases, ANY_CASE)
    for _ = 1, 3 do
      check.returns({ false }, glob.test, "A.C", "a.c", { ignorecase = false })
      check.returns({ true }, glob.test, "A.C", "a.c", ANY_CASE)
      check.returns({ true }, qs.regex.test, "abc", "a.c")
      check.returns({ false }, glob.test, "abc", "a.c")
    end
  end)

  it("agrees with the model, alone and among others", function()
    local random, matches = new_random(2401), 0
    for _ = 1, host.scaled(600) do
      local globs = { random_glob(random, 2), random_glob(random, 1), random_glob(random, 0) }
      local all = assert(glob.new(globs))
      for _ = 1, 10 do
        local path = random_path(random)
        local first = model.test(path, globs[1])
        check.returns({ first }, glob.test, path, globs[1])
        local any = first or model.test(path, globs[2]) or model.test(path, globs[3])
        check.same(any, all:test(path), "test", globs, path)
        matches = matches + (first and 1 or 0)
      end
    end
    assert(matches > 0)
  end)

  it("matches nothing if its array is empty, and takes numbers", function()
    assert.is_false(glob.new({}):test(""))
    assert.is_true(glob.new({ "a", 12 }):test(12))
    assert.is_true(glob.new(12):test("12"))
  end)

  it("is refused with its place and the cause", function()
    for source, message in pairs {
      ["a[b"] = "at position 2: unclosed class", ["[]"] = "at position 1: unclosed class",
      ["[a-\\"] = "at position 1: unclosed class", ["a{b,c"] = "at position 2: unclosed braces",
      ["a\\"] = "at position 2: nothing after", ["[az-a]"] = "at position 3: range out of order",
      ["[[:nope:]]"] = "at position 2: unknown name", ["a{1..3}"] = "at position 2: sequences",
    } do
      check.raises("bad glob " .. message, glob.test, "a", source)
      refuses("bad glob " .. message, glob.new(source))
      refuses("bad glob at index 2 " .. message, glob.new { "a", source })
    end
    check.raises("#1 to 'new' (string or table expected, got no value)", glob.new)
    check.raises("#1 to 'new' (string expected at index 2)", glob.new, { "a", true })
    check.raises("#1 to 'new' (string expected at index 2)", glob.new, { [1] = "a", [3] = "c" })
    check.raises("a key that is not an index", glob.new, { "a", ignorecase = true })
    check.raises("#3 to 'test' (unknown option 'dot')", glob.test, "a", "a", { dot = true })
    check.raises("glob expected", glob.new("a").test, qs.regex.set { "a" }, "a")
    check.raises("ignore rules expected", glob.ignore("a").test, glob.new("a"), "a")
    check.raises("regex set expected", qs.regex.set({}).which, glob.new("a"), "a")
  end)

  it("has limits on its nesting and its length", function()
    local function nested(depth) return stock.rep("{a,", depth) .. "b" .. stock.rep("}", depth) end
    assert.is_true(glob.test("b", nested(100)))
    check.raises("nested too deeply", glob.test, "b", nested(101))
    check.raises("nested too deeply", glob.test, "b", stock.rep("{", 9999) .. stock.rep("}", 9999))
    local longest = stock.rep("a", 256 * 1024)
    assert.is_true(glob.test(longest, longest))
    check.raises("too large", glob.test, "a", longest .. "a")
  end)

  it("answers where trying every way would never end", function()
    local name, path = stock.rep("a", 2000), stock.rep("a/", 1000)
    assert.is_false(glob.test("b" .. name .. "bb", "b" .. stock.rep("*a", 50) .. "?"))
    assert.is_false(glob.test(name, stock.rep("{a,aa,}", 200) .. "?"))
    assert.is_false(glob.test(path .. "ba", stock.rep("**/a/", 50) .. "?"))
    assert.is_true(glob.test(path .. "b", stock.rep("**/a/", 50) .. "?"))
  end)

  it("heeds a cap on the steps", function()
    local rules, path = glob.ignore("*a*a*a*[!a]"), stock.rep("a", 100000)
    local old = qs.setlimit(1000, "all")
    local outcomes = { { pcall(glob.test, path, "*a*a*[!a]") }, { pcall(rules.test, rules, path) } }
    qs.setlimit(old)
    for _, outcome in ipairs(outcomes) do refuses("work limit", outcome[1], outcome[2]) end
  end)
end)

describe("ignore rules", function()
  local function check_rules(cases, options)
    for _, case in ipairs(cases) do
      local rules = assert(glob.ignore(case[1], options))
      for side, expected in pairs { [2] = true, [3] = false } do
        for _, path in ipairs(case[side]) do
          check.same(expected, rules:test(path), "test", case[1], path)
        end
      end
    end
  end

  it("match a name anywhere, and a rule with a `/` from the top", function()
    check_rules {
      { "*.o", { "a.o", "d/a.o", "a.o/b", "a.o/" }, { "a.oo", "", "." } },
      { "/a\nb/c", { "a", "a/x", "b/c", "b/c/d" }, { "x/a", "x/b/c", "b/" } },
      { "out/", { "out/", "a/out/b" }, { "out", "a/out" } },
      { "a/**", { "a/b", "a/b/c" }, { "a", "a/", "x/a/b" } },
      { "a/*", { "a/b/c" }, { "a/" } },
      { "**/a/***/b", { "a/b", "x/a/y/z/b/c" }, { "b/a" } },
      { "a/**/", { "a/b/", "a/b/c" }, { "a/b" } },
    }
  end)

  it("let the last rule win, but not below an ignored directory", function()
    check_rules {
      { "*.log\n!keep.log", { "a.log", "a.log/keep.log" }, { "keep.log", "d/keep.log" } },
      { "!keep.log\n*.log", { "keep.log" }, {} },
      { "*\n!*/\n!*.c", { "a.h", "d/a.h" }, { "d/", "d/e/a.c" } },
      { "/*\n!/src\n/src/*\n!/src/a", { "b", "src/b/a" }, { "src/", "src/a/b" } },
      { "a\n!x/**/a", { "a/x/a" }, { "x/a/a/a" } },
    }
  end)

  it("are read as git reads them", function()
    check_rules {
      { "\239\187\191a\r\n\r\nb \r\nc\r", { "a", "b", "c" }, { "b ", "a\r" } },
      { "#a\n\\#b\n\\!c\n d\ne\\ \nf\\\\ ", { "#b", "!c", " d", "e ", "f\\" }, { "#a", "d", "e" } },
      { "{a,b}\n?.c\n[z-x]", { "{a,b}", "a.c", "z" }, { "a", "é.c", "y" } },
      { "[a\nb\\\n[[:nope:]]\nc//d\n/\n!\n//e", {}, { "[a", "b", "b\\", "n", "c/d", "e" } },
      { "a\0b\n[/c]", { "a", "c" }, { "x/c" } },
    }
    check_rules({ { "*.TXT\né", { "a.txt" }, { "É" } } }, ANY_CASE)
  end)

  it("take a path in any spelling, unless it leads outside", function()
    check_rules {
      { ".*\n/a/b\nd/", { "./a/b", "a//b", "a/./x/../b", "d/." }, { "./c", "d/../c", "d/.." } },
    }
    local rules = glob.ignore("a")
    for _, path in ipairs { "/a", "../a", "a/../.." } do
      check.raises("the path must be relative", rules.test, rules, path)
    end
  end)

  it("agree with the model", function()
    local random, seen = new_random(2402), {}
    for _ = 1, host.scaled(600) do
      local lines = {}
      for i = 1, random:pick { 1, 3, 6, 20 } do
        lines[i] = random:pick { "", "", "!", "/", "!/" } .. joined(random, 3, "/", random_segment)
          .. random:pick { "", "", "/" }
      end
      local rules = assert(glob.ignore(table.concat(lines, "\n")))
      for _ = 1, 10 do
        local path = random_path(random) .. random:pick { "", "/" }
        local expected = model.is_ignored(lines, path)
        check.same(expected, rules:test(path), "test", lines, path)
        seen[expected] = true
      end
    end
    assert(seen[true] and seen[false])
  end)

  it("take paths of any length", function()
    local rules = glob.ignore("*\n!a\n!a/**/a/b")
    for _, depth in ipairs { 254, 255, 256, 20000 } do
      assert.is_false(rules:test(stock.rep("a/", depth) .. "b"))
      assert.is_true(rules:test(stock.rep("a/", depth) .. "cc"))
    end
  end)

  it("are refused past a limit", function()
    refuses("bad ignore rules: too large", glob.ignore(stock.rep("a\n", 100001)))
    refuses("bad ignore rules: too large", glob.ignore(stock.rep("a", 256 * 1024)))
  end)
end)
