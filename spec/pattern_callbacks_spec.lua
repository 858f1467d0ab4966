local check = require "spec.support.check"
local host = require "spec.support.host"
local parity = require "spec.support.parity"
local samples = require "spec.support.samples"
local values = require "spec.support.values"
local quickstring = require "quickstring"
local stock = host.string

local WORDS = stock.rep("alpha beta gamma ", 100)

local function as_index(callback)
  return setmetatable({}, { __index = function(_, key) return callback(key) end })
end

local function evict_every_pattern()
  for i = 1, 1200 do quickstring.find("subject", "%d+" .. i) end
  collectgarbage()
end

for kind, wrap in pairs { ["a function"] = function(f) return f end, ["__index"] = as_index } do
  describe("gsub with " .. kind, function()
    it("treats each type of result as the host does", function()
      for i = 1, samples.anything.n do
        parity.every_style("gsub", "abc", "b", wrap(function() return samples.anything[i], 1 end))
      end
    end)

    it("calls it as often as the host does, in order", function()
      local function calls(gsub, ...)
        local seen = {}
        local subject, pattern, max = ...
        gsub(subject, pattern, wrap(function(...) seen[#seen + 1] = { ... } end), max)
        return seen
      end
      for _, case in ipairs {
        { WORDS, "%a" }, { WORDS, "()(%a+)()" }, { WORDS, "a", 17 }, { WORDS, "%a*" },
        { WORDS .. "!", "!?%f[%a%z]" },
      } do
        check.same(calls(stock.gsub, values.spread(case)),
          calls(quickstring.gsub, values.spread(case)), "gsub", values.spread(case))
      end
    end)

    it("passes on an error of any type unchanged", function()
      local errors = samples.concat(samples.wrong_types, { "text", "a\0b", 42 })
      for i = 1, errors.n do
        local fail_late = wrap(function(word) return word == "!" and error(errors[i], 0) end)
        parity.every_style("gsub", "a !", "%S+", fail_late)
        local _, expected = pcall(stock.gsub, WORDS .. "!", "%S+", fail_late)
        local ok, actual = pcall(quickstring.gsub, WORDS .. "!", "%S+", fail_late)
        assert(not ok and rawequal(expected, actual))
      end
    end)

    it("reports the same position for each error level", function()
      for level = 1, 2 do
        parity.every_style("gsub", "a", "a", function() error("stop", level) end)
      end
    end)

    it("lets it run other matches, and the same one", function()
      local function nest(library, depth, text)
        return library.gsub(text, "(%a)(%a*)", wrap(function(first)
          if depth == 0 then return library.format("%5s", library.match(first, "%a")) end
          return (nest(library, depth - 1, first .. stock.rep(" xy", 6)))
        end))
      end
      check.returns({ nest(stock, 3, "one two three") }, nest, quickstring, 3, "one two three")
    end)

    it("lets it evict the running pattern and collect garbage", function()
      local subject = stock.sub(WORDS, 1, 17 * 7)
      local actual = quickstring.gsub(subject, "[a-g]" .. "(%l+)", wrap(function(tail)
        if tail == "amma" then evict_every_pattern() end
        return stock.rep(tail, 40)
      end))
      assert.are.equal(stock.gsub(subject, "[a-g](%l+)", stock.rep("%1", 40)), actual)
    end)

    it("turns endless recursion into an ordinary error", function()
      local replacement
      replacement = wrap(function(text) return quickstring.gsub(text, ".+", replacement) end)
      check.raises("stack overflow", quickstring.gsub, "abc", ".+", replacement)
      parity.call("gsub", WORDS, "%a+", wrap(stock.upper))
    end)

    it("fails to yield as the host does", function()
      local function resume(gsub)
        return coroutine.resume(coroutine.create(function()
          local result = gsub("abc", "b", wrap(coroutine.yield))
          return result
        end))
      end
      assert.is_false((resume(stock.gsub)))
      check.returns(values.list(resume(stock.gsub)), resume, quickstring.gsub)
    end)
  end)
end

describe("gsub with a table", function()
  it("sees changes that __index makes to the table", function()
    local function number_letters(gsub)
      local count = 0
      return gsub(stock.rep("abcab", 50), "%a", setmetatable({}, {
        __index = function(known, letter)
          count = count + 1
          known.a, known.b = count, nil
          return letter
        end,
      }))
    end
    check.returns({ number_letters(stock.gsub) }, number_letters, quickstring.gsub)
  end)
end)

describe("a gmatch iterator", function()
  it("outlives its subject's other references and its pattern's place in the cache", function()
    local iterator = quickstring.gmatch(stock.rep("k=v ", 40), "(%a)" .. "=%a")
    assert.are.equal("k", iterator())
    evict_every_pattern()
    assert.are.equal(39, #check.collect(iterator))
  end)

  it("is independent of others on the same pattern, across coroutines", function()
    local readers, seen = {}, {}
    for i = 1, 3 do
      local iterator = quickstring.gmatch(stock.rep(i .. " ", 40), "%d")
      readers[i] = coroutine.wrap(function()
        for digit in iterator do coroutine.yield(digit) end
      end)
    end
    for turn = 0, 119 do seen[turn + 1] = readers[turn % 3 + 1]() end
    assert.are.equal(stock.rep("123", 40), table.concat(seen))
  end)
end)
