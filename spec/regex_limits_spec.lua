local check = require "spec.support.check"
local child = require "spec.support.child"
local collector = require "spec.support.collector"
local qs = require "quickstring"
local list = require("spec.support.values").list

local regex, returns, raises, same = qs.regex, check.returns, check.raises, check.same

local function nested(depth)
  return ("("):rep(depth) .. "a" .. (")"):rep(depth)
end

describe("a regex", function()
  it("is refused past each limit", function()
    for limit, source in pairs {
      ["256 KB"] = ("a"):rep(256 * 1024 + 1), ["100 levels"] = nested(101),
      ["1,000 groups"] = ("()"):rep(1001), ["500,000 states"] = "((a{1000}){1000}){4000000000}",
      ["1,000,000 ranges"] = "(?iu)[" .. ("\\p{Any}"):rep(400) .. "]",
    } do
      raises(limit, regex.test, "", source)
    end
    raises("4 MB of words", regex.words, { ("a"):rep(4 * 1024 * 1024 + 1) })
    returns(list(nil, "bad regex: too large (the limit is 1,000,000 states in a set)"),
      regex.set, { "a{400000}", "b{400000}", "c{400000}" })
    same(100, select("#", regex.match("a", nested(100))))
    same(true, regex.test(("a"):rep(1000), "^a{1000}$"))
  end)

  it("takes large alternations and repeats", function()
    local function byte(code) return ("\\x%02X"):format(code) end
    local pairs_of_bytes = {}
    for i = 1, 4200 do pairs_of_bytes[i] = byte(i % 256) .. byte(math.floor(i / 256)) end
    local function empties(count) return "((?:(?:" .. ("|"):rep(count) .. ")a)*)(a?)b*" end
    same(20000, #regex.match(("a"):rep(20000), empties(100)))
    same("a", (regex.match("a" .. ("b"):rep(100000), empties(1000))))
    same(true, regex.test("a\0", table.concat(pairs_of_bytes, "|")))
    same({ 1 }, regex.set({ "(?:" .. ("a"):rep(8200) .. "|bc)\\d" }):which("bc1"))
    same(true, regex.test("ann@example.org", [[(?u)^[\w.+-]{1,64}@[\w.-]{1,255}$]]))
    returns(list(1, 200000), regex.find, ("a"):rep(200001), regex.words { ("a"):rep(200000), "b" })
  end)

  it("has the same groups on the C stack, in a workspace, and past what that may take", function()
    for _, size in ipairs { 10, 50, 60, 1000, 200000 } do
      local run = ("a"):rep(size)
      returns(list(run, "a", "b"), regex.match, run .. "b", "^((a|ab)*)(b)")
      same({ run, run }, check.collect(regex.gmatch(run .. "-" .. run, "(?:a|ab)+")))
    end
  end)

  it("finds a match however far the DFA has to pass", function()
    for _, count in ipairs { 10, 250, 300, 5000 } do
      local text = ("some short words "):rep(count)
      local before = #text
      returns(list(before + 1, before + 12), regex.find, text .. "interminable", [[\b\w{12,}\b]])
      returns(list(nil), regex.find, text, [[\b\w{12,}\b]])
    end
  end)

  it("serves a callback that uses it, raises or yields", function()
    local re = regex.new("(\\w)(\\w*)")
    local function reverse(first, rest) return re:gsub(rest, reverse) .. first end
    returns(list("cba ed", 2), re.gsub, re, "abc de", reverse)
    raises("stop", re.gsub, re, "abc", function() error("stop") end)
    raises("yield", coroutine.wrap(function() re:gsub("abc", coroutine.yield) end))
    local words = coroutine.wrap(function()
      for first in re:gmatch("ab cd") do coroutine.yield(first) end
    end)
    same({ "a", "c" }, check.collect(words))
  end)

  it("still works once a finalizer has brought it back", function()
    local kept
    local function drop()
      local held = {}
      collector.finalizer(function() kept = held end)
      held.re, held.set, held.step = regex.new("(b+)"), regex.set { "b" }, regex.gmatch("ab", ".")
    end
    drop()
    for _ = 1, 4 do collectgarbage() end
    returns(list("a<bb>", 1), kept.re.gsub, kept.re, "abb", "<%1>")
    same({ 1 }, kept.set:which("b"))
    same({ "a", "b" }, check.collect(kept.step))
  end)

  it("works while the state closes", function()
    assert.are.equal("a_b\tc\n", child.run(function()
      local module, re
      rawset(_G, "kept", require("spec.support.collector").finalizer(function()
        print(re:gsub("a b", "_"), (module.match("abc", "c|d")))
      end))
      module = require "quickstring.regex"
      re = module.new("\\s+")
    end))
  end)

  it("is right when the cache overflows", function()
    for i = 1, 4200 do same(true, regex.test("<" .. i .. ">", i)) end
    same(false, regex.test("<2>", 1))
    local long = ("x?"):rep(30)
    for i = 1, 20 do same(tostring(i % 3), regex.match("012", long .. i % 3)) end
  end)
end)

describe("a cap", function()
  local function under_cap(steps, ...)
    local old, mode = qs.setlimit(steps, "all")
    local outcome = list(pcall(...))
    qs.setlimit(old, mode)
    return outcome
  end

  local function stops(...)
    local outcome = under_cap(100000, ...)
    assert(not outcome[1] and outcome[2]:find("work limit", 1, true), "the call was not stopped")
  end

  local function drain(...) return check.collect(regex.gmatch(...)) end

  it("ends a loop that reads the same text again and again", function()
    local capitals = ("A"):rep(5000)
    stops(regex.gsub, capitals, regex.words { "A", ("A"):rep(2000) .. "B" }, "")
    stops(regex.gsub, capitals, [[(?=.*?\G.*$)A]], "")
    stops(regex.split, capitals, [[(?=.*?\G.*$)A]])
    stops(drain, capitals, [[(?=.*?\G.*$)A]])
  end)

  it("ends a long search, a large result and a large regex", function()
    local long, set = ("a"):rep(1000000), regex.set { "b" }
    stops(regex.test, long, "b")
    stops(regex.test, (":"):rep(2000000) .. "1:", [[\d+:]])
    stops(regex.find, long, regex.words(qs.split(("b,"):rep(30) .. "c", ",")))
    for _, method in ipairs { "which", "match", "first", "groups" } do
      stops(set[method], set, long)
    end
    stops(regex.match, long:sub(1, 50000), nested(40):gsub("a", "a*"), nil)
    stops(regex.gsub, long:sub(1, 50000), ".+", ("%0"):rep(100))
    stops(regex.new, "(?:a|bc){50000}")
    stops(regex.new, ("a"):rep(40000))
    stops(regex.words, { long })
    stops(regex.set, { ("a"):rep(20000), ("b"):rep(20000) })
    stops(regex.test, "", "(?iu)" .. ("\\p{Any}"):rep(40))
  end)

  it("shows that a search, and a loop over matches, is linear", function()
    local run = ("a"):rep(20000)
    for _, source in ipairs {
      "^(a+)+$", "(a|aa)*(a*)*\\d", ".*[^a!]|a", "(?=a*\\d)a|a", "(?=(a+))a", "(?>a*)\\d|a",
      "(?:(?=(?:aa)*!)a|a)*\\d", "a(?=a*?!)", "(?<=a{1,3})(?:a++\\d|a)", "(\\w{1,255})*\\d",
    } do
      same(true, under_cap(100 * #run, regex.gsub, run .. "!", source, "")[1], source)
    end
  end)

  it("charges no more to compile a counted class than an endless one", function()
    same(true, under_cap(2000, regex.test, "a", [[(?u)\w+]])[1])
    same(true, under_cap(2000, regex.test, "a", [[(?u)\w{1,255}]])[1])
  end)

  it("lets a linear loop through", function()
    same(list(true, ("x "):rep(2000), 2000),
      under_cap(100000, regex.gsub, ("word "):rep(2000), "(\\w+)", "x"))
    same(list(true, ("x "):rep(2000), 2000),
      under_cap(100000, regex.gsub, ("жук "):rep(2000), "(?u)\\b\\w+\\b", "x"))
  end)

  it("changes no answer", function()
    local random, regexes = require "spec.support.random"(9), require "spec.support.regexes"
    for round = 1, 120 do
      local is_unicode = round % 30 == 0
      local re = assert(regex.new(regexes.regex(random, is_unicode), { unicode = is_unicode }))
      for _ = 1, 4 do
        local subject = regexes.subject(random, is_unicode)
        local init = random:position(#subject)
        same(list(true, re:find(subject, init)), under_cap(1e9, re.find, re, subject, init))
        same(list(true, re:gsub(subject, "<%1>")), under_cap(1e9, re.gsub, re, subject, "<%1>"))
      end
    end
  end)
end)
