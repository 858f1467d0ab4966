local check = require "spec.support.check"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local quickstring = require "quickstring"
local list = require("spec.support.values").list
local stock, utf8 = host.string, quickstring.utf8

-- No invalid byte here can join its neighbours.
local CHARACTERS = {
  "a", "я", "語", "😀", "\0", "\239\191\191", "\240\144\128\128", "\244\143\191\191", "\255", "\240",
}

-- Visits texts, each with the byte at which the character of each unit starts.
local function each_text(seed, visit)
  local random = new_random(seed)
  for _ = 1, host.scaled(500) do
    local text, starts, kinds = "", {}, random:int(1, #CHARACTERS)
    for _ = 1, random:length() do
      local character = CHARACTERS[random:int(1, kinds)]
      for _ = 1, #character == 4 and 2 or 1 do starts[#starts + 1] = #text + 1 end
      text = text .. character
    end
    visit(text, starts, random)
  end
end

describe("utf8.len16", function()
  it("counts the units of the characters that start in the range", function()
    each_text(302, function(text, starts, random)
      check.returns({ #starts }, utf8.len16, text)
      local i, j, inside = random:int(1, #text + 1), random:int(0, #text), 0
      for _, start in ipairs(starts) do
        if start >= i and start <= j then inside = inside + 1 end
      end
      check.returns({ inside }, utf8.len16, text, i, j)
      check.returns({ inside }, utf8.len16, text, i <= #text and i - #text - 1 or i, j - #text - 1)
    end)
  end)

  it("counts each byte of a surrogate, an overlong form and a cut character", function()
    for _, bytes in ipairs {
      "\237\160\128", "\240\143\191\191", "\244\144\128\128", "\240\159\152", "\128\128",
    } do
      check.returns({ #bytes }, utf8.len16, bytes)
      check.returns({ 40 * (#bytes + 2) }, utf8.len16, stock.rep(bytes .. "😀", 40))
    end
  end)

  it("takes the positions that len takes", function()
    check.returns({ 0 }, utf8.len16, "abc", 4)
    check.returns({ 2 }, utf8.len16, 123, nil, 2)
    check.raises("#2 to 'len16' (initial position out of bounds)", utf8.len16, "abc", 0)
    check.raises("#2 to 'len16' (initial position out of bounds)", utf8.len16, "abc", 5)
    check.raises("#3 to 'len16' (final position out of bounds)", utf8.len16, "abc", 1, 4)
  end)
end)

describe("utf8.offset16", function()
  it("finds the character of each unit, from either end", function()
    each_text(303, function(text, starts)
      for unit, start in ipairs(starts) do
        check.returns({ start }, utf8.offset16, text, unit)
        check.returns({ start }, utf8.offset16, text, unit - #starts - 1)
      end
      check.returns({ #text + 1 }, utf8.offset16, text, #starts + 1)
      for _, outside in ipairs { #starts + 2, 0, -#starts - 1, 2 ^ 40, -2 ^ 40 } do
        check.returns(list(nil), utf8.offset16, text, outside)
      end
    end)
  end)

  it("needs a whole number", function()
    check.raises("bad argument #2 to 'offset16'", utf8.offset16, "abc")
    check.raises("bad argument #2 to 'offset16'", utf8.offset16, "abc", 1.5)
  end)
end)

describe("len16 and offset16", function()
  it("are neither in luautf8 nor among the extras", function()
    local luautf8 = require "quickstring.luautf8"
    quickstring.install { extras = true }
    local installed = rawget(string, "len16") or rawget(string, "offset16")
    quickstring.uninstall()
    assert.is_nil(installed or rawget(luautf8, "len16") or rawget(luautf8, "offset16"))
  end)
end)
