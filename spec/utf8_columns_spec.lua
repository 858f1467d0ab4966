local check = require "spec.support.check"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local ucd = require "spec.support.ucd"
local utf8 = require "quickstring.utf8"
local stock = host.string

-- Graphemes that stay apart in any order, and their widths.
local WIDTHS = {
  a = 1, [" "] = 1, ["1"] = 1, ["\t"] = 0, ["\r\n"] = 0, ["\127"] = 0, ["\255"] = 1, ["\226"] = 1,
  ["я"] = 1, ["語"] = 2, ["한"] = 2, ["ｱ"] = 1, ["😀"] = 2, ["❤"] = 1,
}
for codes, columns in pairs {
  ["65 301"] = 1, ["200B"] = 0, ["915 93F"] = 1, ["E01 E33"] = 2, ["1112 1161 11AB"] = 2,
  ["2764 FE0F"] = 2, ["31 FE0F 20E3"] = 2, ["61 FE0F"] = 1, ["261D 1F3FD"] = 2, ["1F1E8 1F1FF"] = 2,
  ["1F468 200D 1F469 200D 1F467"] = 2, ["1F3F3 FE0F 200D 1F308"] = 2, ["600 31"] = 2,
  ["AD"] = 1,
} do
  WIDTHS[ucd.text(codes)] = columns
end
local GRAPHEMES = {}
for grapheme in pairs(WIDTHS) do GRAPHEMES[#GRAPHEMES + 1] = grapheme end
table.sort(GRAPHEMES)

local function each_text(seed, visit)
  local random = new_random(seed)
  for _ = 1, host.scaled(1500) do
    local parts, total, rarity = {}, 0, random:pick { 1, 4, 60 }
    for i = 1, random:length() do
      parts[i] = random:one_in(rarity) and random:pick(GRAPHEMES) or "a"
      total = total + WIDTHS[parts[i]]
    end
    visit(table.concat(parts), parts, total, random)
  end
end

describe("utf8.graphemes", function()
  it("gives the clusters, whose widths add up to the text's", function()
    each_text(92, function(text, parts, total)
      check.same(parts, check.collect(utf8.graphemes(text)), "graphemes", text)
      check.returns({ total }, utf8.width, text)
    end)
  end)

  it("keeps an Indic conjunct whole, and an invalid byte apart", function()
    check.same({ "क्षि", "\255", "\204\129" }, check.collect(utf8.graphemes("क्षि\255\204\129")))
  end)

  it("joins two pictographs by one joiner, and not by two", function()
    local joined = "👩\226\128\141\226\128\141"
    check.same({ joined, "🔬" }, check.collect(utf8.graphemes(joined .. "🔬")))
  end)

  it("stays at its end", function()
    local step = utf8.graphemes(5)
    check.same({ "5" }, { step(), (step()), (step()) })
  end)
end)

describe("utf8.width", function()
  it("gives ambiguous characters two columns on request", function()
    check.returns({ 4 }, utf8.width, "я±e\204\129a", 1)
    check.returns({ 6 }, utf8.width, "я±e\204\129a", 2)
    check.raises("bad argument #2 to 'width' (1 or 2 expected)", utf8.width, "a", 3)
  end)
end)

describe("utf8.truncate", function()
  it("keeps the most graphemes that fit with the ellipsis", function()
    each_text(93, function(text, parts, total, random)
      local columns = random:int(0, total + 1)
      local ellipsis = random:pick { false, "", "…", "語語", "\t" } or nil
      local shown = ellipsis and utf8.width(ellipsis) <= columns and ellipsis or ""
      local room, kept = columns - utf8.width(shown), 0
      while parts[kept + 1] and WIDTHS[parts[kept + 1]] <= room do
        kept, room = kept + 1, room - WIDTHS[parts[kept + 1]]
      end
      local expected = total <= columns and text or table.concat(parts, "", 1, kept) .. shown
      check.returns({ expected }, utf8.truncate, text, columns, ellipsis)
    end)
  end)

  it("takes a negative width as none", function()
    check.returns({ "" }, utf8.truncate, "abc", -1, ".")
  end)
end)

describe("utf8.truncate with a side", function()
  local LEFT, MIDDLE = { side = "left" }, { side = "middle" }

  -- How many parts fit in the room, from `first` on in one direction, and the room that is left.
  local function fitting(parts, first, step, room)
    local count = 0
    while WIDTHS[parts[first + count * step]] <= room do
      count, room = count + 1, room - WIDTHS[parts[first + count * step]]
    end
    return count, room
  end

  it("keeps the most graphemes that fit, at the end or at both ends", function()
    each_text(304, function(text, parts, total, random)
      local columns = random:int(0, total + 1)
      local ellipsis = random:pick { false, "", "…", "語語", "\t" } or nil
      local shown = ellipsis and utf8.width(ellipsis) <= columns and ellipsis or ""
      local left, middle, room = text, text, columns - utf8.width(shown)
      if total > columns then
        left = shown .. table.concat(parts, "", #parts + 1 - fitting(parts, #parts, -1, room))
        local _, unused = fitting(parts, 1, 1, math.ceil(room / 2))
        local tail, spare = fitting(parts, #parts, -1, math.floor(room / 2) + unused)
        local head = fitting(parts, 1, 1, math.ceil(room / 2) - unused + spare)
        middle = table.concat(parts, "", 1, head) .. shown
          .. table.concat(parts, "", #parts + 1 - tail)
      end
      check.returns({ left }, utf8.truncate, text, columns, ellipsis, LEFT)
      check.returns({ middle }, utf8.truncate, text, columns, ellipsis, MIDDLE)
      check.returns({ utf8.truncate(text, columns, ellipsis) },
        utf8.truncate, text, columns, ellipsis, { side = random:pick { "right", false } })
    end)
  end)

  it("gives an odd column to the start, and one that an end cannot use to the other", function()
    check.returns({ "ab…f" }, utf8.truncate, "abcdef", 4, "…", MIDDLE)
    check.returns({ "語…def" }, utf8.truncate, "語語abcdef", 6, "…", MIDDLE)
    check.returns({ "abcd…語" }, utf8.truncate, "abcdef語語", 7, "…", MIDDLE)
    check.returns({ ".я" }, utf8.truncate, "яяя", 4, ".", { side = "left", ambiguous = 2 })
  end)

  it("pairs flags from the start of the text", function()
    local half = ucd.text("1F1E8")
    check.returns({ half }, utf8.truncate, "🇨🇿🇯🇵" .. half, 2, nil, LEFT)
  end)

  it("leaves no mark that would widen what comes before the gap", function()
    check.returns({ "❤a" }, utf8.truncate, "❤bb\255" .. ucd.text("FE0F") .. "a", 2, nil, MIDDLE)
  end)

  it("refuses another side, and the other functions refuse any", function()
    check.raises([[#4 to 'truncate' (option 'side' must be "left", "middle" or "right")]],
      utf8.truncate, "a", 1, "", { side = "center" })
    check.raises("unknown option 'side'", utf8.ljust, "a", 1, " ", LEFT)
  end)
end)

describe("utf8.truncate with a side and escape sequences", function()
  local LEFT, MIDDLE = { side = "left", ansi = true }, { side = "middle", ansi = true }
  local RED, RESET, ERASE = "\27[31m", "\27[0m", "\27[K"
  local LINK, UNLINK = "\27]8;;http://example.com\27\\", "\27]8;;\7"

  it("keeps them all in order, and cuts the text as it would without them", function()
    local random = new_random(305)
    local parts = { "A", "BCD", "語", "я", RED, RESET, ERASE, LINK, UNLINK }
    local function sequences(s) return (stock.gsub(s, "[A-D\128-\255]", "")) end
    for _ = 1, host.scaled(1000) do
      local text, columns = random:join(parts, random:length()), random:int(0, 20)
      local options = random:pick { LEFT, MIDDLE }
      local cut = utf8.truncate(text, columns, "…", options)
      check.returns({ utf8.stripansi(cut) },
        utf8.truncate, utf8.stripansi(text), columns, "…", { side = options.side })
      check.same(sequences(text), sequences(cut), "sequences", text, columns)
    end
  end)

  it("shows what stays in its colour and its link", function()
    check.returns({ RED .. "…cd" .. RESET }, utf8.truncate, RED .. "abcd" .. RESET, 3, "…", LEFT)
    check.returns({ RED .. "…" .. RESET .. "cd" },
      utf8.truncate, RED .. "ab" .. RESET .. "cd", 3, "…", LEFT)
    check.returns({ RED .. "a" .. RESET .. LINK .. "…f" .. UNLINK },
      utf8.truncate, RED .. "ab" .. RESET .. "c" .. LINK .. "def" .. UNLINK, 3, "…", MIDDLE)
  end)

  it("sets the colour and the link again after an ellipsis that has its own", function()
    local dim = "\27[2m…" .. RESET
    check.returns({ dim .. RED .. "cd" .. RESET },
      utf8.truncate, RED .. "abcd" .. RESET, 3, dim, LEFT)
    check.returns({ RED .. ERASE .. LINK .. "a" .. dim .. RED .. LINK .. ERASE .. "d" },
      utf8.truncate, RED .. ERASE .. LINK .. "ab" .. ERASE .. "cd", 3, dim, MIDDLE)
  end)

  it("drops an unfinished one from the gap, as it would swallow what follows", function()
    for _, unfinished in ipairs { "\27", "\27[", "\27[1;", "\27(", "\27]0;title", "\27]" } do
      check.returns({ RED .. ".cd" }, utf8.truncate, RED .. unfinished .. "\nabcd", 3, ".", LEFT)
      check.returns({ "a" .. RED .. ".d" },
        utf8.truncate, "a" .. unfinished .. RED .. "bcd", 3, ".", MIDDLE)
    end
    check.returns({ "a.d" }, utf8.truncate, "a\27[1;ébcd", 3, ".", MIDDLE)
  end)
end)

describe("utf8.ljust, rjust and center", function()
  it("pad to the width, and never cut", function()
    each_text(94, function(text, _, total, random)
      local columns = random:int(-1, total + random:pick { 3, 40, 2000 })
      local fill = random:pick { false, ".", "─", "e\204\129" } or nil
      local function padded(left, right)
        return { stock.rep(fill or " ", left) .. text .. stock.rep(fill or " ", right) }
      end
      local padding = columns - total
      check.returns(padded(0, padding), utf8.ljust, text, columns, fill)
      check.returns(padded(padding, 0), utf8.rjust, text, columns, fill)
      check.returns(padded(math.floor(padding / 2), math.ceil(padding / 2)),
        utf8.center, text, columns, fill)
    end)
  end)

  it("refuse a fill that is not one column, and a width that is not whole or too large", function()
    for _, fill in ipairs { "", "ab", "語", "\t" } do
      check.raises("bad argument #3 to 'ljust' (fill must be one column wide)",
        utf8.ljust, "a", 0, fill)
    end
    check.raises("bad argument #2 to 'center'", utf8.center, "a", 1.5)
    check.raises("not enough memory", utf8.rjust, "a", 2 ^ 62, "─")
  end)
end)
