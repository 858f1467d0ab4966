local check = require "spec.support.check"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local parity = require "spec.support.parity"
local samples = require "spec.support.samples"
local quickstring, core = require "quickstring", require "quickstring.core"
local stock = host.string

for _, name in ipairs { "upper", "lower", "reverse" } do
  describe(name, function()
    it("agrees with the host on odd arguments", function()
      parity.odd_arguments(name, "Hello")
      parity.odd_arguments(name, stock.rep("Hello", 100))
    end)

    it("agrees on every byte in every lane of a vector", function()
      for _, byte in ipairs(samples.single_bytes) do parity.call(name, byte) end
      for shift = 0, 64 do parity.call(name, stock.rep("-", shift) .. samples.all_bytes) end
    end)

    it("agrees at every length", function()
      local random = new_random(1)
      for _, length in ipairs(samples.concat(samples.lengths, { samples.large })) do
        parity.call(name, random:bytes(length))
        parity.call(name, stock.rep("a", length) .. "Z")
        parity.call(name, stock.rep("A", length) .. "z")
      end
    end)
  end)
end

for _, name in ipairs { "byte", "sub" } do
  describe(name, function()
    it("agrees with the host on odd arguments", function()
      parity.odd_arguments(name, "abcdef", 2, 4)
      parity.odd_arguments(name, "abcdef", -3)
      parity.odd_arguments(name, "", 1, -1)
    end)

    it("agrees on every pair of odd positions", function()
      for _, i in ipairs(samples.numbers) do
        for _, j in ipairs(samples.numbers) do parity.call(name, "abcdef", i, j) end
      end
    end)

    it("agrees on random ranges", function()
      local random = new_random(2)
      for _ = 1, host.scaled(2000) do
        local s = random:bytes(random:length())
        parity.call(name, s, random:position(#s), random:position(#s))
        parity.call(name, s, random:position(#s))
      end
    end)

    it("agrees on long ranges, where the host's stack runs out", function()
      local s = new_random(3):bytes(host.MB + 100)
      for _, last in ipairs { 19, 20, 21, 256, 7900, 8100, 9000, -1 } do
        parity.every_style(name, s, 1, last)
      end
      parity.call(name, s, -5, -1)
    end)
  end)
end

describe("char", function()
  it("agrees with the host on odd arguments", function()
    parity.odd_arguments("char", 65)
    parity.odd_arguments("char", 65, 0, 255)
    parity.every_style("char", 256, {})
    parity.every_style("char", {}, 256)
  end)

  it("agrees on every code, and just outside", function()
    for code = -2, 257 do parity.thorough("char", code) end
  end)

  it("takes as many arguments as Lua 5.1 can unpack", function()
    local codes = {}
    for i = 1, 7997 do codes[i] = i % 256 end
    assert.are.equal(stock.char(host.unpack(codes)), core.char(host.unpack(codes)))
  end)

  it("agrees on any number of arguments", function()
    local s = new_random(4):bytes(7000)
    for _, count in ipairs(samples.lengths) do parity.call("char", stock.byte(s, 1, count)) end
  end)
end)

describe("rep", function()
  it("agrees with the host on odd arguments", function()
    local odd = samples.concat(samples.small_numbers, samples.numeric_strings, samples.wrong_types)
    samples.vary(odd, function(...) parity.every_style("rep", ...) end, "ab", 3, "-")
    samples.vary(odd, function(...) parity.every_style("rep", ...) end, "", 0)
  end)

  it("agrees on random pieces, counts and separators", function()
    local random = new_random(5)
    for _ = 1, host.scaled(1500) do
      local separator = random:pick { n = 3, "", random:bytes(random:int(1, 4)) }
      parity.call("rep", random:bytes(random:length()), random:int(-1, 40), separator)
    end
  end)

  it("agrees at every length", function()
    for _, count in ipairs(samples.concat(samples.lengths, { samples.large })) do
      parity.call("rep", "x", count)
      parity.call("rep", "", count, "\0y")
    end
    parity.call("rep", new_random(6):bytes(samples.large), 3, "--")
  end)

  it("agrees on counts too large to honour", function()
    for _, count in ipairs {
      2 ^ 40, 2 ^ 53, 2 ^ 62, 9223372036854775807, 2 ^ 63, -2 ^ 63, 1e100, math.huge, -math.huge,
      0 / 0,
    } do
      parity.every_style("rep", "x", count)
      parity.every_style("rep", "abc", count, ", ")
    end
    if host.version <= 5.3 then -- later hosts would build these
      parity.every_style("rep", "ab", 2 ^ 32 + 2)
      parity.every_style("rep", "ab", 2 ^ 31)
    end
  end)

  it("does not count through a huge number of empty pieces", function()
    assert.are.equal("", core.rep("", host.has_integers and 2 ^ 62 or 2 ^ 31 - 1))
  end)
end)

describe("len and dump", function()
  it("are the host's own", function()
    check.same({ stock.len, stock.dump }, { quickstring.len, quickstring.dump })
  end)
end)
