local check = require "spec.support.check"
local host = require "spec.support.host"
local html = require "quickstring.html"
local new_random = require "spec.support.random"
local stock = host.string

local REFERENCES =
  { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

describe("html.escape", function()
  it("gives what gsub does, which unescape reads back", function()
    local random = new_random(189)
    for _ = 1, host.scaled(600) do
      local length = random:one_in(20) and random:int(500, 5000) or random:length()
      local text = random:one_in(2) and random:bytes(length)
        or random:join({ "&", "<", ">", '"', "'", "&amp;", "a" }, length)
      local escaped = stock.gsub(text, "[&<>\"']", REFERENCES)
      check.returns({ escaped }, html.escape, text)
      check.returns({ text }, html.unescape, escaped)
    end
  end)

  it("takes a number, and is a field of the front module", function()
    check.returns({ "12" }, html.escape, 12)
    check.raises("bad argument #1 to 'escape' (string expected, got nil)", html.escape, nil)
    assert(require("quickstring").html == html)
  end)
end)

describe("html.unescape", function()
  local function reads(cases)
    for text, meaning in pairs(cases) do check.returns({ meaning }, html.unescape, text) end
  end

  it("reads the longest name, and only the old ones without a semicolon", function()
    reads {
      ["&notin; &notit; &not"] = "∉ ¬it; ¬", ["&Eacute;&eacutex"] = "Ééx", ["&&lt&"] = "&<&",
      ["&CounterClockwiseContourIntegral;"] = "∳", ["&fjlig;&frac12"] = "fj½",
      ["&amp;lt;"] = "&lt;", [stock.rep("&nGt;", 2000)] = stock.rep("≫\226\131\146", 2000),
    }
  end)

  it("reads numbers as the standard does", function()
    local replaced = "\239\191\189"
    reads {
      ["&#65;&#x41;&#X4a&#00066x"] = "AAJBx", ["&#128;&#x9f;&#129;"] = "€Ÿ\194\129",
      ["&#1;&#13;&#xFFFF;"] = "\1\r\239\191\191", ["&#x10FFFF;"] = "\244\143\191\191",
      ["&#0;"] = replaced, ["&#xD800;"] = replaced, ["&#x110000;"] = replaced,
      ["&#4294967361;"] = replaced, ["&#" .. stock.rep("0", 500) .. "65;"] = "A",
    }
  end)

  it("leaves all else", function()
    for _, text in ipairs {
      "", "&", "&;", "&#", "&#;", "&#x;", "&#-1;", "&hellip", "&Amp;", "\255&\0",
    } do
      check.returns({ text }, html.unescape, text)
    end
  end)
end)
