local check = require "spec.support.check"
local qs = require "quickstring"
local regex = require "quickstring.regex"
local list = require("spec.support.values").list

local returns, raises, same = check.returns, check.raises, check.same

describe("regex", function()
  it("finds and matches as string does", function()
    returns(list(3, 5), regex.find, "a 123 b", "\\d+")
    returns(list(1, 3, "k", "v"), regex.find, "k=v", "(\\w)=(\\w)")
    returns(list(1, 0), regex.find, "abc", "")
    returns(list(4, 3), regex.find, "abc", "", 4)
    returns(list(nil), regex.find, "abc", "", 5)
    returns(list(3, 3), regex.find, "aba", "a", -1)
    returns(list(1, 1), regex.find, "aba", "a", -10)
    returns(list("23"), regex.match, 1234, 23)
    returns(list(nil), regex.match, "abc", "x|y")
    returns(list(true), regex.test, "abc", "x|c")
    returns(list(false), regex.test, "abc", "a", 2)
    returns(list(false), regex.test, "abc", "", 5)
  end)

  it("gives false for a group that took no part", function()
    returns(list(false, "b"), regex.match, "b", "(a)|(b)")
    returns(list("b", false), regex.match, "b", "(b)(a){0}")
    returns(list(false, "b"), regex.match, "b", "^(a){0}(b)")
    returns(list(false), regex.match, "b", "(a){0}b")
    returns(list("[|b]", 1), regex.gsub, "b", "(a)|(b)", "[%1|%2]")
    returns(list("false", 1), regex.gsub, "b", "(a)|(b)", tostring)
    returns(list("b", 1), regex.gsub, "b", "(a)|(b)", { b = "x" })
  end)

  it("lets ^ and \\b see the whole subject", function()
    returns(list(nil), regex.find, "ab", "^b", 2)
    returns(list(nil), regex.match, "ab", "^(b)", 2)
    returns(list(nil), regex.match, "ab", "^(b|bc)(.*)", 2)
    returns(list(4, 4), regex.find, "ab b", "\\bb", 2)
    same({ "a" }, check.collect(regex.gmatch("aaa", "^a")))
    returns(list("xaa", 1), regex.gsub, "aaa", "^(a)", "x")
  end)

  it("gives groups by number and by name", function()
    same({ [0] = "x=1", "x", "1", false, key = "x", unit = false },
      regex.groups(" x=1", "(?<key>\\w)=(\\d)(?P<unit>px)?"))
    same({ [0] = "b" }, regex.groups("ab", ".", 2))
    returns(list(nil), regex.groups, "a", "b")
  end)

  it("gives a shared name to the first of its groups that took part", function()
    local source = "(?<[n][v]>a)?(?<[n][v]>b)?(?<[n][v]>c)?!"
    same("b", regex.groups("bc!", source)["[n][v]"])
    same(false, regex.groups("!", source)["[n][v]"])
    returns(list("<b><c><>", 3), regex.gsub, "bc!c!!", source, "<%{[n][v]}>")
  end)

  it("gives the positions of a match and its groups", function()
    returns(list(2, 4, 2, 2, false, false, 5, 4), regex.positions, " a=1", "(\\w)=\\d(px)?()")
    returns(list(3, 3), regex.positions, "aba", "a", 2)
    returns(list(nil), regex.positions, "aba", "c")
  end)

  it("gives false from an iterator too, in a loop that LuaJIT compiles", function()
    local unset = 0
    for first, second in regex.gmatch(("ab"):rep(500), "(a)|(b)") do
      same(first and "a" or "b", first or second)
      unset = unset + (first == false and 1 or 0) + (second == false and 1 or 0)
    end
    same(1000, unset)
  end)

  it("takes any number of groups and names", function()
    for _, count in ipairs { 16, 96, 97, 1000 } do
      local parts = {}
      for i = 1, count do parts[i] = "(?<name" .. i .. ">.)" end
      local source, subject = table.concat(parts), ("a"):rep(count - 1) .. "z"
      same(count, select("#", regex.match(subject, source)))
      same("z", regex.groups(subject, source)["name" .. count])
      returns(list("z", 1), regex.gsub, subject, source, "%{name" .. count .. "}")
    end
  end)

  it("finds the same groups in a match of any length", function()
    for _, size in ipairs { 1, 250, 260, 20000, 70000 } do
      local run = ("a"):rep(size)
      returns(list(run, "ab"), regex.match, run .. "ab", "^(a*)(ab|ac)")
      returns(list(run, "ab"), regex.match, "-" .. run .. "ab", "(a*)(ab|ac)")
      returns(list(nil), regex.match, run, "^(a*)(ab|ac)")
    end
  end)

  it("finds a word in any case at every place", function()
    for _, word in ipairs { "Qz", "a-Word", ("Ab"):rep(16), ("Ab"):rep(16) .. "c" } do
      local re, near = regex.new("(?i)" .. word), word:sub(1, -2) .. "#"
      for before = 0, 70 do
        local subject = near:rep(35):sub(1, before) .. " " .. word:upper() .. ("#"):rep(before % 3)
        returns(list(before + 2, before + 1 + #word), re.find, re, subject)
        returns(list(false), re.test, re, subject, before + 3)
      end
    end
  end)

  it("knows Unicode's classes and cases, and operations on classes", function()
    for source, sample in pairs {
      ["\\p{Lu}"] = "Ж|ж", ["\\pN"] = "½|a", ["\\P{ letter }"] = "1|語", ["\\p{sc=Greek}"] = "λ|ж",
      ["\\p{scx=Hira}"] = "ー|語", ["\\p{gc!=Nd}"] = "a|٣", ["\\p{Emoji}"] = "😀|a",
      ["\\d"] = "٣|½", ["\\s"] = "\194\160|a", ["\\w"] = "語|—", ["(?i)k"] = "\226\132\170|x",
      ["(?i)[^σ]"] = "a|ς", ["[\\w--\\p{Latin}]"] = "ж|é", ["[a-c~~b-d]"] = "d|b",
      ["(?i-u)[[:^lower:]&&\\w]"] = "1|A", ["(?R:.)"] = "a|\r", ["(?i:a)|b"] = "A|B",
    } do
      local inside, outside = sample:match("(.*)|(.*)")
      local re = assert(regex.new("(?u)^(?:" .. source .. ")$"))
      same({ true, false }, { re:test(inside), re:test(outside) }, source)
    end
    returns(list("a"), regex.match, "aa", "(?U)a+")
  end)

  it("replaces by a text, a table or a function", function()
    returns(list("1=a 2=b", 2), regex.gsub, "a=1 b=2", "(?<k>\\w)=(\\d)", "%2=%{k}")
    returns(list("a%a", 1), regex.gsub, "a", "a", "%0%%%1")
    returns(list("X b", 2), regex.gsub, "a b", "\\w", { a = "X", b = false })
    local long = ("b"):rep(100)
    returns(list(("x"):rep(100), 100), regex.gsub, long, "b", { b = "x" })
    returns(list(long, 100), regex.gsub, long, "(a){0}b", { b = "x" })
    returns(list("A b", 1), regex.gsub, "a b", "\\w", string.upper, 1)
    returns(list("a b", 0), regex.gsub, "a b", "\\w", "x", -1)
    raises("invalid capture index %2", regex.gsub, "a", "(a)", "%2")
    raises("invalid use of '%'", regex.gsub, "a", "a", "%x")
    raises("invalid use of '%'", regex.gsub, "a", "a", "%{a")
    raises("no group named 'b'", regex.gsub, "a", "(?<a>a)", "%{b}")
    raises("no group named ''", regex.gsub, "a", "(a)(?<b>)", "%{}")
    raises("invalid replacement value (a table)", regex.gsub, "a", "a", { a = {} })
    raises("bad argument #3 to 'gsub'", regex.gsub, "a", "a")
  end)

  it("allows no empty match directly after another", function()
    returns(list("-a-c-", 3), regex.gsub, "abc", "b*", "-")
    same({ "one", "", "two" }, check.collect(regex.gmatch("one,,two", "[^,]*")))
    same({ "b", "c" }, check.collect(regex.gmatch("abc", ".", 2)))
    local step = regex.gmatch("a", "a")
    same({ list("a"), list(), list() }, { list(step()), list(step()), list(step()) })
  end)

  it("splits as a pattern does", function()
    for _, subject in ipairs { "", ",", "a, b,,c ,", ",,a" } do
      for _, options in ipairs { {}, { max = 2 }, { trimempty = true } } do
        local ours = regex.split(subject, " *(,?) *", options)
        options.pattern = true
        same(qs.split(subject, " *(,?) *", options), ours, "split", subject)
      end
    end
    same({ "a", "b;c" }, regex.split("a,b;c", ",|;", 2))
    raises("unknown option 'pattern'", regex.split, "", ",", { pattern = true })
  end)

  it("matches by byte, unless asked for characters", function()
    returns(list("\195"), regex.match, "é", ".")
    returns(list("\255\0"), regex.match, "a\255\0", "[\128-\255]\\x00")
    returns(list("é\169"), regex.match, "é\169", "(?-u)\\é+")
    returns(list(nil), regex.match, "é", "\\w|(?i-u)É")
    returns(list("é"), regex.match, "\255é", "(?u).")
    returns(list("ЖУК"), regex.match, "ЖУК", "(?iu)жук")
    returns(list("жук"), regex.match, "a, жук!", "(?u)\\b\\p{Cyrillic}+\\b")
    returns(list("-é-\169-", 3), regex.gsub, "é\169", "(?u)", "-")
    returns(list("-\195-\169-", 3), regex.gsub, "é", "", "-")
  end)

  it("takes each option, and has each function as a method", function()
    for option, case in pairs {
      unicode = { "^.$", "é" }, ignorecase = { "a", "A" }, multiline = { "^b$", "a\nb\n" },
      dotall = { "a.b", "a\nb" }, extended = { "a b # comment", "ab" },
    } do
      same(true, regex.new(case[1], { [option] = true }):test(case[2]), option)
      same(false, regex.new(case[1], { [option] = false }):test(case[2]), option)
    end
    local re = regex.new("(\\d)")
    for name, third in pairs {
      find = 3, match = 3, groups = 3, positions = 3, test = 5, split = 2, gsub = "x",
    } do
      local expected = list(regex[name]("a1b2", "(\\d)", third))
      returns(expected, re[name], re, "a1b2", third)
      returns(expected, regex[name], "a1b2", re, third)
    end
    same({ "2" }, check.collect(re:gmatch("a1b2", 3)))
  end)

  it("refuses bad arguments", function()
    local re, set = regex.new("a"), regex.set {}
    raises("#1 to 'find' (string expected", regex.find, nil, "a")
    raises("#2 to 'match' (string or regex expected", regex.match, "a", set)
    raises("#2 to 'test' (string or regex expected", regex.test, "a", io.stdout)
    raises("(regex expected", re.match, "a", "a")
    raises("(regex set expected", set.which, re, "a")
    raises("unknown option 'global'", regex.new, "a", { global = true })
    raises("'dotall' must be a boolean", regex.new, "a", { dotall = 1 })
    raises("string expected at index 2", regex.words, { "a", {} })
    raises("#1 to 'set' (table expected", regex.set, "a")
  end)

  it("gives the position and the cause of a bad regex", function()
    for source, message in pairs {
      ["a(b"] = "2: unclosed group", ["ab)"] = "3: unopened group", ["a[b"] = "2: unclosed class",
      ["*"] = "1: nothing to repeat", ["a{,2}"] = "2: a counted repeat", ["a\\"] = "2: unfinished",
      ["a(?<=b+)"] = "2: a look-behind", ["(?<!a{256})"] = "1: a look-behind",
      ["(a)\\1"] = "4: back-references", ["(?<a>)\\k<a>"] = "7: back-references",
      ["(?P=a)"] = "3: back-references", ["a(?R)"] = "4: recursion", ["((?R))"] = "4: recursion",
      ["(a)(?1)"] = "6: recursion", ["(a)(?-1)"] = "6: recursion", ["\\g<a>"] = "1: recursion",
      ["(?(1)a)"] = "3: conditional", ["a+++"] = "4: nothing to repeat", ["{2}"] = "1: nothing",
      ["a(?#"] = "2: unclosed comment", ["(?<1>)"] = "4: invalid group", ["\\y"] = "1: unknown",
      ["a{3,2}"] = "2: repeat counts out", ["(?z)"] = "3: unknown flag", ["[a-\\d]"] = "2: a range",
      ["\\pL"] = "1: this needs the option 'unicode'", ["(?u)\\p{No such}"] = "5: unknown Unicode",
      ["é\255("] = "4: unclosed group", ["(?u)é\255"] = "7: invalid UTF-8",
      ["(?u)é("] = "7: unclosed group", ["[b-a]"] = "2: range out of order",
    } do
      check.declines(regex.new, source)
      raises("bad regex at position " .. message, error, select(2, regex.new(source)))
      raises("bad regex at position " .. message, regex.find, "", source)
    end
    returns(list(nil, "bad regex at index 2 at position 1: nothing to repeat"),
      regex.set, { "a", "+" })
  end)

  it("escapes any bytes, whatever the options", function()
    local random = require "spec.support.random"(5)
    for round = 1, 40 do
      local text = round == 1 and "é \194\160#\n-&&~<>" or random:bytes(random:int(0, 20))
      local re = regex.new("^" .. regex.escape(text) .. "$",
        { unicode = round % 2 == 0, extended = round % 4 < 2 })
      same({ true, false }, { re:test(text), re:test(text .. "x") }, "escape", text)
    end
  end)
end)

describe("regex.words", function()
  it("takes many copies of a word", function()
    local words = {}
    for i = 1, 50000 do words[i] = i % 2 == 0 and "ab" or "AB" end
    returns(list("aB"), regex.match, "aB", regex.words(words, { ignorecase = true }))
  end)

  it("takes the leftmost word, and there the longest", function()
    local re = regex.words { "a", "abc", "ab", ".", "\255", 12 }
    same({ "abc", "ab", ".", "\255", "12", "a" }, check.collect(re:gmatch("abcabx.\25512a")))
    returns(list(4, 5), re.find, re, "abcab", 2)
    returns(list(false), regex.test, "abc", regex.words {})
    returns(list(false), regex.test, "", regex.words({}, { unicode = true, ignorecase = true }))
    returns(list("<>x<ab>", 2), regex.gsub, "xab", regex.words { "", "a", "ab" }, "<%0>")
  end)

  it("ignores ASCII's case, or Unicode's", function()
    local words = { "ж", "жук", "Ab" }
    returns(list("aB"), regex.match, "ЖУК aB", regex.words(words, { ignorecase = true }))
    returns(list("ЖУК"), regex.match, "ЖУК",
      regex.words(words, { ignorecase = true, unicode = true }))
  end)

  it("takes a list of which most states have no full row", function()
    local random, words = require "spec.support.random"(6), {}
    for i = 1, 500 do words[i] = random:bytes(20) end
    returns(list(2, 21), regex.find, "-" .. words[321], regex.words(words))
  end)
end)

describe("regex.set", function()
  it("tells which regexes match, and which does first", function()
    local set = regex.set { "b+", "(a)(x)?", "ab", "^z", "" }
    same({ 1, 2, 3, 5 }, set:which("-ab"))
    returns(list(5, ""), set.match, set, "-ab")
    returns(list(2, "a", false), set.match, set, "-ab", 2)
    returns(list(nil), set.match, set, "-ab", 5)
    same({ 1, 5 }, set:which("-ab", 3))
    same({}, set:which("-ab", 5))
    returns(list(1, "b"), set.first, set, "-ab")
    returns(list(2, "a", false), set.first, set, "ba", 2)
    returns(list(nil), set.first, set, "-ab", 5)
    returns(list(2, { [0] = "1", "1", n = "1" }), set.groups, regex.set { "x", "(?<n>\\d)" }, "a1")
    returns(list(nil), set.groups, regex.set { "x" }, "a")
    same({}, regex.set({}):which("a"))
    same({ 2 }, regex.set({ "\\bук", "\\bЖ" }, { unicode = true, ignorecase = true }):which("жук"))
  end)

  it("agrees with its regexes, tried one by one", function()
    local random, regexes = require "spec.support.random"(7), require "spec.support.regexes"
    for _, size in ipairs { 1, 3, 8, 70 } do
      local sources = {}
      for i = 1, size do sources[i] = regexes.regex(random) end
      local set = assert(regex.set(sources))
      for _ = 1, 15 do
        local subject, which, best, start = regexes.subject(random), {}, list(nil), math.huge
        for i, source in ipairs(sources) do
          local first = regex.find(subject, source)
          which[#which + 1] = first and i
          if first and first < start then
            best, start = list(i, regex.match(subject, source)), first
          end
        end
        same(which, set:which(subject), "which", subject, sources)
        returns(best, set.match, set, subject)
        local first = which[1]
        returns(first and list(first, regex.match(subject, sources[first])) or list(nil),
          set.first, set, subject)
      end
    end
  end)

  it("finds the same regexes whether or not it looks for their texts first", function()
    for _, count in ipairs { 11, 12 } do
      local sources = {}
      for i = 1, count do sources[i] = "(?i)key" .. i .. "=\\d" end
      local set = regex.set(sources)
      for _, len in ipairs { 16 * count, 16 * count + 1 } do
        same({ 2, 11 }, set:which("KEY11=1 key3=x key2=2" .. (" "):rep(len - 21)))
      end
    end
  end)
end)
