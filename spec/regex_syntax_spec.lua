local check = require "spec.support.check"
local regex = require "quickstring.regex"
local list = require("spec.support.values").list

local unpack = rawget(table, "unpack") or rawget(_G, "unpack")
local returns, raises, same = check.returns, check.raises, check.same

-- Each case is a subject, a regex, and what `match` gives.
local function matches(cases)
  for _, case in ipairs(cases) do
    returns(#case > 2 and list(select(3, unpack(case))) or list(nil),
      regex.match, case[1], case[2])
  end
end

describe("a regex's syntax", function()
  it("has look-ahead, which may nest and hold groups", function()
    matches {
      { "12em 34px", [[\d+(?=px)]], "34" }, { "foobar foo", "foo(?!bar).*", "foo" },
      { "ab1", [[^(?=.*(\d))(?=(?!b)(\w))]], "1", "a" }, { "ab", "(?!(a)c)(.)", false, "a" },
      { "ab", "(?:(?=(a)|b).)*", "a" }, { "ab", "(?=(a))b|(.)", false, "a" }, { "a", "a(?!)" },
    }
  end)

  it("has look-behind, whose alternatives have bounded lengths", function()
    matches {
      { "1 $2", [[(?<=\$)\d]], "2" }, { "$1 2", [[(?<!\$)\d]], "2" }, { "x", "(?<=a)x" },
      { "abx", "(?<=c|ab)x", "x" }, { "aaax", "(?<=(a{1,2}))x", "aa" }, { "x", "(?<=^|a)x", "x" },
      { "bax", "(?<=(a)|(ba))x", "a", false }, { "bax", "(?<=(?:(a)|(ba)))x", false, "ba" },
      { "ж1", [[(?u)(?<=\w)\d]], "1" }, { "éx", "(?<=[^é])x" }, { "ab", "(?<=a(?=b))b", "b" },
      { ("ж"):rep(255) .. "x", "(?<=ж{255})x", "x" },
    }
    returns(list(2, 2), regex.find, "ab", "(?<=a)b", 2)
  end)

  it("has atomic groups and possessive repeats", function()
    matches {
      { "aaa", "a*+a" }, { "aaa", "a++a" }, { "a", "a?+a" }, { "aaa", "^a{1,2}+a$", "aaa" },
      { "abc", "(?>a|ab)c" }, { "abc", "(?>ab|a)c", "abc" }, { "abab", "(?:ab)++ab" },
      { "aab", "(?>(a)+)(b)", "a", "b" }, { "aa", "(?>(a*)*)", "" }, { "aab", "(?>a+?)b", "ab" },
    }
  end)

  it("has PCRE2's escapes, quotes and comments", function()
    matches {
      { "a\n", [[a\Z]], "a" }, { "a\n\n", [[a\Z]] }, { "\n \t\160", [[\h+]], " \t" },
      { " \nà", [[\H+]], "\nà" }, { "a　", [[(?u)\h]], "　" }, { "\27", [[\e]], "\27" },
      { "\0\n8", [[\0\0128]], "\0\n8" }, { "a.*)b", [[\Q.*)\E.]], ".*)b" },
      { "a++", [[a\Q+\E+]], "a++" }, { "(", [[\Q(]], "(" }, { "a]-", [=[[\Q]-\E]+]=], "]-" },
      { "a b", [[(?x) \Qa b\E ]], "a b" }, { "aa", "a(?#one or more)+", "aa" },
    }
  end)

  it("takes a brace that starts no repeat for itself", function()
    matches {
      { '{"id":12}', [[{"id":\d+}]], '{"id":12}' }, { "a{", "a{", "a{" }, { "a{}", "a{}", "a{}" },
      { "a{1,x}", "a{1,x}", "a{1,x}" }, { "a{,}", "a{,}", "a{,}" }, { "aaaa", "a{1, 3}", "aaa" },
      { "a{b}", [[a\b{b}]], "a{b}" },
    }
  end)

  it("has \\G for where a search starts", function()
    returns(list(2, 2), regex.find, "aba", [[\Gb]], 2)
    returns(list(nil), regex.find, "aba", [[\Ga]], 2)
    returns(list("--b a", 2), regex.gsub, "aab a", [[\Ga]], "-")
    same({ "1", "2" }, check.collect(regex.gmatch("x1,2;3", [[\G,?(\d)]], 2)))
    returns(list("a-a-", 2), regex.gsub, "aaaa", [[(?!\G)a]], "-")
  end)

  it("takes (?R) for a flag only among the leading flags", function()
    matches { { "a\r\n", "(?m)(?R)a$", "a" }, { "a\r\n", "a(?mR)$", "a" } }
    raises("recursion", regex.match, '{"a":{"b":1}}', [[\{(?:[^{}]+|(?R))*\}]])
    raises("recursion", regex.match, "", "|(?R)")
  end)

  it("reads classes as PCRE2 does where a comment would leave one unclosed", function()
    matches { { "a# b", "(?x) [# ]+ # a comment", "# " }, { "#a", "(?x)[#;\n a]", "a" } }
  end)

  it("ends a loop whose pass may be empty as RE2 does", function()
    matches { { "aa", "(a*)*", "aa" }, { "ab", "(?:a||b)*", "ab" }, { "a", "(|a)+", "" } }
  end)
end)

describe("a character that is typed into a regex", function()
  it("is one item, in a class, in a range and before a repeat", function()
    returns(list("あ い", 1), regex.gsub, "あ　い", "[　 ]+", " ")
    matches {
      { "ééé", "é+", "ééé" }, { "éé", [[\é{2}]], "éé" }, { "ЖУКжук!", "[а-я]+", "жук" },
      { "è", "[é]" }, { "aé\255", [[[é\xFF]+]], "é\255" }, { "ж", [=[[\x{400}-\x{4FF}]]=], "ж" },
    }
  end)

  it("has its other cases, which an ASCII letter or a number in braces has not", function()
    matches {
      { "ЖУК", "(?i)жук", "ЖУК" }, { "Éa", "(?i)[éA]+", "Éa" }, { "É", "(?i)[^é]" },
      { "\226\132\170", "(?i)[ké]" }, { "É", [[(?i)\x{E9}]] },
    }
  end)

  it("makes a negated class take a whole character, or an invalid byte", function()
    matches {
      { "éж", "[^é]", "ж" }, { "é", "[^é]" }, { "é\169", "[^é]", "\169" }, { "ж", "[^a]", "\208" },
      { "жa", [[[^é\W]+]], "a" }, { "ж語é", [[[^é\s]*]], "ж語" },
    }
  end)

  it("leaves the rest by byte", function()
    matches { { "éé", "é.", "é\195" }, { "éж", [[é\w]] }, { "éé", [[é\xC3]], "é\195" } }
  end)

  it("goes by byte too if asked, or if the regex is not UTF-8", function()
    matches { { "éé", "(?-u)é+", "é" }, { "è", "(?-u)[é]", "\195" }, { "éé", "\255?é+", "é" } }
    same("é", regex.new("é+", { unicode = false }):match("éé"))
    same(false, regex.new("é", { unicode = false, ignorecase = true }):test("É"))
  end)
end)
