local check = require "spec.support.check"
local host = require "spec.support.host"
local models = require "spec.support.models"
local new_random = require "spec.support.random"
local patterns = require "spec.support.patterns"
local samples = require "spec.support.samples"
local values = require "spec.support.values"
local quickstring = require "quickstring"
local rep = host.string.rep

local function splits_into(expected, ...)
  check.returns({ expected }, quickstring.split, ...)
  check.same(expected, check.collect(quickstring.gsplit(...)), "gsplit", ...)
end

local function compare(...)
  splits_into(models.split(...), ...)
end

local function random_options(random, is_pattern)
  local max = random:one_in(3) and random:pick { 1, 2, 3, 5, 16, 17, 40, math.huge } or nil
  if not is_pattern and random:one_in(2) then return max end
  return { max = max, trimempty = random:one_in(2), pattern = is_pattern }
end

describe("split and gsplit", function()
  it("give the documented pieces", function()
    splits_into({ "hi", "", "there" }, "hi,,there", ",")
    splits_into({ "" }, "", ",")
    splits_into({ "p", "q", "", "" }, "p,q,,", ",")
    splits_into({ "v1", "20" }, "v1.20", ".")
    splits_into({ "a-b", "c" }, "a-b--c", "--")
    splits_into({ "a", "b" }, "a\0b", "\0")
    splits_into({ "x", "y;z;" }, "x;y;z;", ";", 2)
    splits_into({ "p", "", "q" }, ",p,,q,", ",", { trimempty = true })
    splits_into({ "p", "q" }, "p q", "%s*", { pattern = true })
    splits_into({ "a", "b", "c" }, "abc", "")
    splits_into({}, "", "")
    splits_into({ "a", "b" }, "  a \t b ")
    splits_into({}, "  ")
  end)

  it("apply max before trimempty, and leave the rest untouched", function()
    splits_into({ "a,b," }, ",a,b,", ",", { max = 2, trimempty = true })
    splits_into({ "a", "b c " }, " a  b c ", nil, 2)
    splits_into({ "a", "bc" }, "abc", "", 2)
  end)

  it("read a pattern as gsub does", function()
    splits_into({ "", "aab" }, "aaab", "^a", { pattern = true })
    splits_into({ "a", "b" }, "a=1b", "(=)(%d)", { pattern = true })
    splits_into({ "abc" }, "abc", "", { pattern = true })
    splits_into({ "abc" }, "abc", "x[", { pattern = true })
    check.raises("malformed pattern", quickstring.split, "abc", "a[", { pattern = true })
    check.raises("malformed pattern", function()
      check.collect(quickstring.gsplit("abc", "a[", { pattern = true }))
    end)
  end)

  it("take numbers for strings", function()
    splits_into({ "1", "3" }, 123, 2)
    splits_into({ "1", "5" }, 1.5, ".")
  end)

  it("agree with the model at the lengths where LuaJIT's way changes", function()
    for _, length in ipairs { 0, 1, 126, 127, 128, 253, 254, 255, 256, 509, 510, 511, 512, 765 } do
      local piece = rep("a", length)
      for _, subject in ipairs { piece, piece .. ",", "," .. piece, rep(piece .. ",", 600) } do
        compare(subject, ",")
      end
    end
  end)

  it("agree with the model on literal separators and white space", function()
    local random = new_random(51)
    local separators = values.list(nil, nil, ",", ",", "", ",,", ",a", "a,a", "\0", "\255", "%",
      rep(",", 33))
    local alphabets = {
      { "a", ",", "," }, { "field", "x", ",", " ", "\0", "\255", "%" }, { ",", rep("a", 40) },
      { " ", "\t", "\n", "\v", "\f", "\r", "w", "word", "\8", "\14", "\133", "\160" },
    }
    for _ = 1, host.scaled(4000) do
      local subject = random:join(random:pick(alphabets), random:length())
      compare(subject, random:pick(separators), random_options(random))
    end
  end)

  it("agree with the model on patterns", function()
    local random = new_random(52)
    for _ = 1, host.scaled(2500) do
      local pattern = patterns.well_formed(random)
      local subject, options = patterns.subject(random, pattern), random_options(random, true)
      local ok, expected = pcall(models.split, subject, pattern.text, options)
      if ok then splits_into(expected, subject, pattern.text, options) end
    end
  end)

  it("agree with the model on every byte as the separator", function()
    for _, byte in ipairs(samples.single_bytes) do compare(samples.all_bytes .. byte, byte) end
    compare(samples.all_bytes)
    compare(samples.all_bytes, "")
  end)

  it("agree with the model on any number and length of pieces", function()
    for _, count in ipairs(samples.lengths) do
      compare(rep("x", count) .. ",y", ",")
      compare(rep(" ", count) .. rep("x", count))
      if count < 1100 then
        compare(rep("x,", count), ",")
        compare(rep(",", count) .. "x" .. rep(",", count), ",", { trimempty = true })
      end
    end
    local large = new_random(53):bytes(samples.large)
    compare(large, ",")
    compare(large, "%d%d", { pattern = true })
  end)

  it("take linear time over empty pieces and near misses", function()
    local size = host.scaled(400000)
    local pieces = check.collect(quickstring.gsplit("x" .. rep(",", size) .. "y,", ",",
      { trimempty = true }))
    assert.are.equal(size + 1, #pieces)
    splits_into({ rep("a", 4 * size) }, rep("a", 4 * size), rep("a", size) .. "b" .. rep("a", size))
  end)

  it("read their options raw, and once", function()
    splits_into({ "a", "b" }, "a,b", ",", setmetatable({}, { __index = { max = 1 } }))
    local options = { max = 2 }
    local iterator = quickstring.gsplit("a,b,c", ",", options)
    options.max = 1
    check.same({ "a", "b,c" }, check.collect(iterator))
  end)

  it("refuse a bad limit or an unknown option", function()
    for _, name in ipairs { "split", "gsplit" } do
      for _, bad in ipairs {
        0, -1, 1.5, 0 / 0, -math.huge, true, "many", type, { max = 0 }, { max = 1.5 }, { max = {} },
        { plain = true }, { "max" }, { [true] = 1 },
      } do
        check.raises("bad argument #3 to '" .. name .. "' (", quickstring[name], "a,b", ",", bad)
      end
    end
  end)
end)

describe("lines", function()
  local function has_lines(expected, s)
    check.same(expected, check.collect(quickstring.lines(s)), "lines", s)
  end

  it("ends a line at LF, CRLF or CR, with no empty line after the last", function()
    has_lines({ "a", "b", "c", "d" }, "a\nb\r\nc\rd")
    has_lines({ "a", "" }, "a\n\r")
    has_lines({ "" }, "\r\n")
    has_lines({}, "")
    has_lines({ "12" }, 12)
  end)

  it("agrees with the model", function()
    local random = new_random(54)
    local parts = { "\n", "\r", "\r\n", "a", "\0", "\v\f\133", rep("long ", 9) }
    for _ = 1, host.scaled(1500) do
      local text = random:join(parts, random:length())
      has_lines(models.lines(text), text)
    end
    for _, length in ipairs(samples.lengths) do
      has_lines({ rep("x", length), "y" }, rep("x", length) .. "\r\ny")
    end
    local large = random:bytes(samples.large)
    has_lines(models.lines(large), large)
  end)
end)

describe("an iterator of gsplit or lines", function()
  it("needs no arguments, keeps its subject alive, and stays ended", function()
    for _, iterator in ipairs {
      (quickstring.gsplit(rep("a,", 2) .. "a", ",")), (quickstring.gsplit(rep("a ", 3))),
      (quickstring.gsplit(rep("a1", 2) .. "a", "%" .. "d", { pattern = true })),
      (quickstring.lines(rep("a\n", 3))),
    } do
      collectgarbage()
      for _ = 1, 3 do check.returns({ "a" }, iterator) end
      for _ = 1, 3 do assert.is_nil((iterator())) end
    end
  end)
end)
