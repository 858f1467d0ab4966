local check = require "spec.support.check"
local child = require "spec.support.child"
local collector = require "spec.support.collector"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local quickstring = require "quickstring"
local samples = require "spec.support.samples"
local values = require "spec.support.values"
local stock, utf8 = host.string, quickstring.utf8

host.interpret()

-- Each letter stands for a character. No invalid byte here can join its neighbours.
local LETTERS = { "a", "b", "c", "d", "e", "f" }
local WIDER = { a = "a", b = "я", c = "語", d = "😀", e = "\255", f = "\226" }
local CODES = { 97, 0x44F, 0x8A9E, 0x1F600, 0xFFFD, 0xFFFD }

local function widen(text)
  return (stock.gsub(text, ".", WIDER))
end

local function letters(random, length)
  return random:join({ host.unpack(LETTERS, 1, random:int(1, #LETTERS)) }, length)
end

describe("utf8.sub, byte and reverse", function()
  it("keep their positions when letters are swapped for wider ones", function()
    local random = new_random(88)
    for _ = 1, host.scaled(400) do
      local plain = letters(random, random:one_in(3) and random:int(200, 900) or random:length())
      local wide = widen(plain)
      check.returns({ widen(stock.reverse(plain)) }, utf8.reverse, wide)
      for _ = 1, 12 do
        local i = random:position(#plain)
        local j = random:pick(values.list(nil, i, i + 70, random:position(#plain), #wide))
        check.returns({ widen(stock.sub(plain, i, j)) }, utf8.sub, wide, i, j)
        local codes = { stock.byte(plain, i, j) }
        for at, byte in ipairs(codes) do codes[at] = CODES[byte - 96] end
        check.returns(codes, utf8.byte, wide, i, j)
      end
    end
  end)

  it("take the arguments that the drop-ins take", function()
    local core = require "quickstring.core"
    local function outcome(ok, ...)
      return ok and values.list(...) or stock.match(..., "#%d") .. stock.match(..., "%b()$")
    end
    for _, name in ipairs { "sub", "byte", "reverse", "trim" } do
      for _, text in ipairs { " abc ", stock.rep("abcdefg", 60) } do
        samples.vary(samples.anything, function(...)
          check.same(outcome(pcall(core[name], ...)), outcome(pcall(utf8[name], ...)), name, ...)
        end, text, 2, 4)
      end
    end
  end)

  it("take each byte of a broken sequence as a character", function()
    local text = "\226\130é\169\237\160\128"
    check.returns({ 0xFFFD, 0xFFFD, 233, 0xFFFD, 0xFFFD, 0xFFFD, 0xFFFD }, utf8.byte, text, 1, -1)
    check.returns({ "\130é\169" }, utf8.sub, text, -6, 4)
    check.returns({ "\128\160\237\169é\130\226" }, utf8.reverse, text)
  end)

  it("reverse text that has one wide character at any place", function()
    for before = 0, 600 do
      local head, tail = stock.rep("ab", before), stock.rep("c", 600 - before)
      check.returns({ tail .. "語" .. stock.reverse(head) }, utf8.reverse, head .. "語" .. tail)
    end
  end)
end)

describe("the remembered positions", function()
  it("serve loops in both directions, over more strings than there are places", function()
    local random = new_random(89)
    for _, count in ipairs { 1, 3, 11 } do
      local plain, wide = {}, {}
      for k = 1, count do
        plain[k] = letters(random, 1500)
        wide[k] = widen(plain[k])
      end
      for i = 1, 1502 do
        for k = 1, count do
          for _, at in ipairs { i, -i, 1500 - i } do
            check.returns({ widen(stock.sub(plain[k], at, at)) }, utf8.sub, wide[k], at, at)
          end
        end
      end
    end
  end)

  it("serve `offset`, which reads invalid text in another way than `sub`", function()
    local random, pieces, starts, at = new_random(90), {}, {}, 1
    for i = 1, 1200 do
      pieces[i] = i <= 300 and "a" or random:pick { "a", "я", "語", "\255", "b\128\128\128\128" }
      starts[i], at = at, at + #pieces[i]
    end
    starts[1201] = at
    local text = table.concat(pieces)
    for i = 1, 1203 do
      for _, n in ipairs { i, random:int(1, 1203) } do
        utf8.sub(text, n, -n)
        check.returns(values.list(starts[n]), utf8.offset, text, n)
        check.returns(values.list(starts[1201 - n]), utf8.offset, text, -n)
      end
      check.returns(values.list(starts[599 + i]), utf8.offset, text, i, starts[600])
      check.returns(values.list(starts[600 - i]), utf8.offset, text, -i, starts[600])
    end
  end)

  it("are not taken for those of a new string at the same address", function()
    for round = 1, 60 do
      local wide = round % 7 * 50
      local text = stock.rep("я", wide) .. stock.rep("a", 400 - wide) .. "!"
        .. stock.rep("b", 400 - wide)
      check.returns({ "!" }, utf8.sub, text, 401, 401)
      text = nil -- luacheck: ignore 311
      collectgarbage()
    end
  end)

  it("keep no string alive", function()
    local before = collector.live_megabytes()
    assert.are.equal("я", utf8.sub(stock.rep("я", 2 * host.MB), 5000, 5000))
    assert(collector.live_megabytes() < before + 1, "the string is still there")
  end)

  it("stay right when finalizers use them too", function()
    child.run(function()
      local sub = require("quickstring.utf8").sub
      local outer, inner = ("я"):rep(300) .. ("ab"):rep(200), ("語a"):rep(300)
      require("spec.support.collector").intrude(function()
        assert(sub(inner, 401, 402) == "語a" and sub(outer, 200, 200) == "я")
      end, function()
        for i = 301, 400 do assert(sub(outer, i, i + 50) == outer:sub(i + 300, i + 350)) end
      end)
    end)
  end)
end)

describe("utf8.trim", function()
  it("takes Unicode's white space by default", function()
    local space = " \194\160\t\227\128\128\226\128\168\194\133 "
    local word = "\226\128\139à\194\160b\160"
    check.returns({ word }, utf8.trim, space .. word .. space)
    check.returns({ word .. space }, utf8.ltrim, space .. word .. space)
    check.returns({ space .. word }, utf8.rtrim, space .. word .. space)
    check.returns({ "" }, utf8.trim, space)
  end)

  it("takes whole characters, from a list of any length", function()
    check.returns({ "\194\169ë" }, utf8.trim, "«\194\169ë»", "«»")
    check.returns({ "é" }, utf8.trim, "\169é\169", "\169")
    local random = new_random(90)
    for _ = 1, host.scaled(600) do
      local text = random:join(LETTERS, random:length())
      local chosen = stock.rep(random:join(LETTERS, random:int(0, 8)), random:pick { 1, 15, 300 })
      for _, name in ipairs { "trim", "ltrim", "rtrim" } do
        check.returns({ widen(quickstring[name](text, chosen)) }, utf8[name],
          widen(text), widen(chosen))
      end
    end
  end)
end)

describe("utf8.clean", function()
  it("replaces each run of invalid bytes once", function()
    check.returns({ "", true }, utf8.clean, "")
    check.returns({ "é\239\191\189", true }, utf8.clean, "é\239\191\189")
    check.returns({ "\239\191\189a\239\191\189", false }, utf8.clean, "\255\237\160\128a\226\130")
    local random = new_random(91)
    for _ = 1, host.scaled(300) do
      local text = letters(random, random:length() * random:pick { 1, 30 })
      local replacement = random:pick { "", "?", stock.rep("-", 40) }
      local expected, count = stock.gsub(text, "[ef]+", replacement)
      check.returns({ widen(expected), count == 0 }, utf8.clean, widen(text), replacement)
    end
  end)
end)

describe("utf8.normalize", function()
  local ACUTE, DOT_BELOW = "\204\129", "\204\163"

  it("gives NFC by default, and refuses an unknown form", function()
    check.returns({ "é ﬁ 한" }, utf8.normalize,
      "e" .. ACUTE .. " ﬁ \225\132\146\225\133\161\225\134\171")
    check.returns({ "é fi" }, utf8.normalize, "é ﬁ", "NFKC")
    check.raises("bad argument #2 to 'normalize' (unknown option 'nfc')", utf8.normalize, "", "nfc")
  end)

  it("composes nothing across an invalid byte", function()
    check.returns({ "e\255" .. DOT_BELOW .. ACUTE .. "é\204" }, utf8.normalize,
      "e\255" .. ACUTE .. DOT_BELOW .. "e" .. ACUTE .. "\204")
  end)

  it("orders a million marks, which are one grapheme of one column", function()
    local count = host.scaled(500000)
    local text = "a" .. stock.rep(ACUTE .. DOT_BELOW, count)
    local ordered = stock.rep(DOT_BELOW, count - 1) .. stock.rep(ACUTE, count)
    check.returns({ "ạ" .. ordered }, utf8.normalize, text)
    check.returns({ "a" .. DOT_BELOW .. ordered }, utf8.normalize, text, "NFD")
    check.same({ text, "b" }, check.collect(utf8.graphemes(text .. "b")))
    check.returns({ text }, utf8.truncate, text .. "b", 1)
  end)

  it("makes room for text that grows elevenfold", function()
    local long = utf8.normalize("\239\183\186", "NFKD")
    assert.are.equal(33, #long)
    for _, count in ipairs { 30, 31, 32, 5000 } do
      check.returns({ stock.rep(long, count) }, utf8.normalize,
        stock.rep("\239\183\186", count), "NFKC")
    end
  end)
end)
