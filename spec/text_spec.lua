local check = require "spec.support.check"
local host = require "spec.support.host"
local models = require "spec.support.models"
local new_random = require "spec.support.random"
local samples = require "spec.support.samples"
local values = require "spec.support.values"
local quickstring = require "quickstring"
local stock = host.string
local rep = stock.rep

host.interpret()

local function compare(name, ...)
  check.same(values.list(models[name](...)), values.list(quickstring[name](...)), name, ...)
end

for _, name in ipairs { "trim", "ltrim", "rtrim" } do
  describe(name, function()
    it("removes the bytes of %s and no other", function()
      for _, byte in ipairs(samples.single_bytes) do
        compare(name, byte .. "x" .. byte)
        compare(name, rep(byte, 70) .. "x" .. rep(byte, 70))
      end
    end)

    it("takes the given bytes literally", function()
      for _, byte in ipairs(samples.single_bytes) do compare(name, byte .. " x " .. byte, byte) end
      compare(name, "a-bzb-c", "a-c")
      compare(name, " s%x%s ", "%s")
      compare(name, " x ", "")
      compare(name, samples.all_bytes, samples.all_bytes)
    end)

    it("agrees with the model", function()
      local random = new_random(61)
      local blanks = { " ", " ", "\t", "\r\n", "\0" }
      for _ = 1, host.scaled(500) do
        local text = random:join(blanks, random:length()) .. random:bytes(random:int(0, 3))
          .. random:join(blanks, random:length())
        compare(name, text, random:pick(values.list(nil, " \t\r\n\0", random:bytes(200))))
      end
      for length = 0, 135 do compare(name, rep(" ", length) .. "x" .. rep("\n", 135 - length)) end
    end)

    it("takes linear time", function()
      local spaces = rep(" ", samples.large)
      check.returns({ "x" .. spaces .. "y" }, quickstring[name], "x" .. spaces .. "y")
      check.returns({ "" }, quickstring[name], spaces, rep("x", samples.large) .. " ")
    end)
  end)
end

describe("startswith, endswith, count, replace and rfind", function()
  it("treat an empty argument as documented", function()
    check.returns({ true }, quickstring.startswith, "", "")
    check.returns({ true }, quickstring.endswith, "abc", "")
    check.returns({ 4, 3 }, quickstring.rfind, "abc", "")
    check.raises("bad argument #2 to 'count' (", quickstring.count, "abc", "")
    check.raises("bad argument #2 to 'replace' (", quickstring.replace, "abc", "", "x")
  end)

  it("take their arguments literally, and occurrences do not overlap", function()
    check.returns({ "a%1b", 1 }, quickstring.replace, "a.b", ".", "%1")
    check.returns({ "ba", 1 }, quickstring.replace, "aaa", "aa", "b")
    check.returns({ "aaa", 0 }, quickstring.replace, "aaa", "a", "b", -1)
    check.returns({ 2 }, quickstring.count, "aaaaa", "aa")
    check.returns({ 2, 3 }, quickstring.rfind, "aaa", "aa")
    check.returns(values.list(nil), quickstring.rfind, "abc", ".")
  end)

  it("agree with the models", function()
    local random = new_random(62)
    for _ = 1, host.scaled(2000) do
      local letters = random:pick {
        { "a", "b" }, { "a", "a", "a", "\0" }, { ".", "%", "\255", "xy" },
      }
      local text = rep(random:join(letters, random:length()), random:int(1, 3))
      local part = stock.sub(text, random:pick { 1, random:position(#text) },
        random:pick { -1, random:position(#text) })
      if part == "" or random:one_in(2) then part = random:join(letters, random:int(1, 4)) end
      for _, name in ipairs { "startswith", "endswith", "count", "rfind" } do
        compare(name, text, part)
      end
      compare("replace", text, part, random:bytes(random:pick { 0, 1, 2, 5, 40 }),
        random:one_in(3) and random:int(-1, 18) or nil)
    end
  end)

  it("agree with the models at every length", function()
    for _, length in ipairs(samples.concat(samples.lengths, { samples.large })) do
      local gap = rep("-", length)
      check.returns({ 1, 2 }, quickstring.rfind, "ab" .. gap, "ab")
      check.returns({ #gap }, quickstring.count, gap, "-")
      check.returns({ rep("<>", length), #gap }, quickstring.replace, gap, "-", "<>")
      compare("replace", gap .. "x" .. gap, "x", gap)
      compare("endswith", "x" .. gap, "y" .. gap)
      compare("startswith", gap .. "x", gap .. "y")
    end
  end)

  it("take linear time on a needle that nearly matches everywhere", function()
    local half = rep("a", samples.large)
    local text, needle = rep(half, 4), half .. "b" .. half
    assert.is_nil(quickstring.rfind(text, needle))
    assert.are.equal(0, quickstring.count(text, needle))
    check.returns({ text, 0 }, quickstring.replace, text, needle, "")
  end)

  it("raise at once when the result cannot fit in memory", function()
    local text = rep("a", 2 * host.MB)
    local ok, message = pcall(quickstring.replace, text, "a", text)
    assert(not ok and type(message) == "string")
  end)
end)

describe("escape", function()
  local function matches_only(text, other)
    local pattern = quickstring.escape(text)
    for _, library in ipairs { stock, quickstring } do
      check.returns({ 1, #text }, library.find, text, pattern)
      check.returns({ text }, library.match, text, "^" .. pattern .. "$")
      if other ~= text then assert.is_nil(library.match(other, "^" .. pattern .. "$")) end
    end
  end

  it("gives a pattern for each byte that matches no other", function()
    for code, byte in ipairs(samples.single_bytes) do
      check.returns({ code, code }, stock.find, samples.all_bytes, quickstring.escape(byte))
      assert.are.equal(1, select(2, stock.gsub(samples.all_bytes, quickstring.escape(byte), "")))
    end
  end)

  it("gives a pattern that matches exactly its argument", function()
    local random = new_random(63)
    local symbols = { "^", "$", "(", ")", "%", ".", "[", "]", "*", "+", "-", "?", "\0", "b", "1" }
    for _ = 1, host.scaled(1000) do
      local text = random:join(symbols, random:length())
      matches_only(text, random:damage(text, symbols))
    end
    matches_only(random:bytes(host.scaled(70000)), "")
  end)
end)

describe("hex and fromhex", function()
  it("go there and back at every length, in either case", function()
    local random = new_random(64)
    for _, length in ipairs(samples.concat(samples.lengths, { samples.large })) do
      local bytes = random:bytes(length)
      local digits = models.hex(bytes)
      check.returns({ digits }, quickstring.hex, bytes)
      check.returns({ bytes }, quickstring.fromhex, digits)
      check.returns({ bytes }, quickstring.fromhex, stock.upper(digits))
    end
  end)

  it("fromhex declines an odd length, and any other byte anywhere", function()
    for code, byte in ipairs(samples.single_bytes) do
      check.declines(quickstring.fromhex, rep("a", 2 * code - 1))
      if not stock.find(byte, "%x") then
        for _, at in ipairs { 0, 1, code % 140, 139 } do
          check.declines(quickstring.fromhex, rep("0", at) .. byte .. rep("F", 139 - at))
        end
        check.declines(quickstring.fromhex, byte .. "0")
      end
    end
  end)
end)

describe("tobytes and frombytes", function()
  it("select a range as sub does", function()
    local random = new_random(65)
    for _ = 1, host.scaled(1500) do
      local text = random:bytes(random:length())
      local i = not random:one_in(4) and random:position(#text) or nil
      local j = random:one_in(2) and random:position(#text) or nil
      compare("tobytes", text, i, j)
      local bytes = models.tobytes(text)
      check.returns({ stock.sub(text, i or 1, j) }, quickstring.frombytes, bytes, i, j)
    end
    check.returns({ { 97, 98 } }, quickstring.tobytes, "ab", -2 ^ 53, 2 ^ 53)
    check.returns({ "ab" }, quickstring.frombytes, { 97, 98 }, -2 ^ 53, 2 ^ 53)
  end)

  it("work at any length", function()
    for _, length in ipairs { 0, 1023, 1024, 1025, 9000, samples.large } do
      local text = new_random(66):bytes(length)
      local bytes = quickstring.tobytes(text)
      assert.are.equal(#text, #bytes)
      for at = 1, #text, 7 do assert(bytes[at] == stock.byte(text, at)) end
      check.returns({ text }, quickstring.frombytes, bytes)
    end
  end)

  it("frombytes refuses an item that is not a byte", function()
    for _, bad in ipairs { 256, -1, 65.5, 2 ^ 32 + 65, 0 / 0, "x", true, {} } do
      check.raises("bad argument #1 to 'frombytes' (", quickstring.frombytes, { 65, bad, 66 })
      check.returns({ "B" }, quickstring.frombytes, { 65, bad, 66 }, 3)
    end
  end)

  it("frombytes reads the array raw", function()
    local proxy = setmetatable({ 65 }, { __index = error, __len = function() return 3 end })
    check.returns({ "A" }, quickstring.frombytes, proxy, 1, 3)
  end)
end)
