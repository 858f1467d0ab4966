-- LuaJIT compiles a loop after 56 turns, and a branch out of it after 10. These loops run long
-- enough for both, with each call written out so that it is compiled in place.
local check = require "spec.support.check"
local child = require "spec.support.child"
local collector = require "spec.support.collector"
local host = require "spec.support.host"
local models = require "spec.support.models"
local new_random = require "spec.support.random"
local buffer_model = require "spec.support.buffer_model"
local values = require "spec.support.values"
local quickstring = require "quickstring"
local stock = host.string

local TURNS = math.max(host.scaled(1500), 400)

-- A new function each time, so that one loop's traces do not serve another.
local function compile_loop(body)
  return assert(host.load([[
    local subject, texts, turns = ...
    local results = {}
    for i = 1, turns do
      local s, n = texts[i % #texts + 1], i % 23 - 5
      local a, b = ]] .. body .. "\n" .. [[
      results[2 * i - 1], results[2 * i] = a or false, b or false
    end
    return results
  ]], "=loop"))
end

local texts = {}
local random = new_random(101)
for i = 1, 97 do
  texts[i] = random:join({ "a", "B", " ", ".", "\0", "\233" }, random:pick { i % 9, i, 4 * i })
end

-- A slow body that reads `s` alone can give the `period` after which the oracle repeats itself.
local function compare_loops(body, oracle, subject, period)
  local interpreted = compile_loop(body)
  host.interpret(interpreted)
  local expected = interpreted(oracle, texts, period or TURNS)
  local actual = compile_loop(body)(subject, texts, TURNS)
  for i = 1, 2 * TURNS do
    check.same(expected[(i - 1) % #expected + 1], actual[i], body, math.ceil(i / 2))
  end
end

describe("a hot loop agrees with the host on", function()
  for _, call in ipairs {
    "upper(s)", "lower(s)", "reverse(s)", "upper(i % 50 == 0 and i or s)",
    "find(s, 'B.')", "find(s, 'B.', n, true)", "find(s, ' a', n)", "find(s, '', n * 20)",
    "find(s, i % 2 == 0 and 'aB' or '%u+')", "find(s, texts[n % 9 + 1], 1, true)",
    "find(s, '.', n)", "find(s, '^%a*', n + 0.0)", "find(s, '%s', #s + n)",
    "find(s, 'a.-B', i % 9)",
    "find(s, 'B' .. i % 300 .. '?')", "find(s, subject.match(s, 'a\\0B') and 'a\\0B' or i .. '')",
    "find(s, 'aB', nil)", "find(s, 'a')",
    "find(s .. s .. s, 'aB a', n * 9, true)", "find((s .. (' '):rep(40)):rep(9), 'BB.', 1, true)",
    "find(s, '%a', '2')",
    "match(s, '(%a+) (%a+)')", "gsub(s, '%s+', '_')", "gmatch(s, '%u%l')()",
  } do
    it(call, function() compare_loops("subject." .. call, stock, quickstring) end)
  end

  it("every result of find and match", function()
    for _, pattern in ipairs {
      "%u", "(%a*)", "()", "^(a?)()", "()(B)", "(.)(.)(.)", "%((.)", "(.)%1", "()()B", "a\\0B",
      "()(a*)(B)", "(.)(.)()(.)",
    } do
      for _, name in ipairs { "find", "match" } do
        compare_loops([[(function(...)
          return table.concat({ ... }, ":"), select("#", ...)
        end)(subject.]] .. name .. '(s, "' .. pattern .. '", n))', stock, quickstring)
      end
    end
  end)

  it("every result of an iterator", function()
    for _, pattern in ipairs {
      "%a+", "()a", "(%a)(%a*)", "(a)()(.)", "(.)(.)(.)()", "a*", ".-.-%.%.%z", "^a", "()", "",
      "a?B?%.?", "aB",
    } do
      compare_loops([[(function()
        local parts = {}
        for w, x, y, z in subject.gmatch(s, "]] .. pattern .. [[") do
          parts[#parts + 1] = w .. ":" .. (x or "") .. (y or "") .. (z or "")
        end
        return table.concat(parts, ","), #parts
      end)()]], stock, quickstring, #texts)
    end
  end)

  it("every result of a regex's iterator", function()
    local step = quickstring.regex.gmatch
    for source, results in pairs {
      ["\\w+"] = "a1 nil nil,b nil nil,",
      ["([a-z])(\\d)?"] = "a 1 nil,b false nil,",
      ["(x)?(\\d)?([ b])"] = "false 1  ,false false b,",
      ["([a-z])()(\\d)?()"] = "a  1,b  false,",
    } do
      for _ = 1, TURNS do
        local found = ""
        for a, b, c in step("a1 b", source) do
          found = found .. tostring(a) .. " " .. tostring(b) .. " " .. tostring(c) .. ","
        end
        assert(found == results, found)
      end
    end
  end)

  it("iterators made deep inside the host's own callbacks", function()
    local subject, depth = stock.rep("a ", 100), host.jit and 200 or 50
    local function descend(level)
      if level == depth then return "done" end
      assert.are.equal("a", quickstring.gmatch(subject, "%a")())
      return (stock.gsub("x", "x", function() return descend(level + 1) end))
    end
    assert.are.equal("done", descend(1))
  end)

  it("an error that comes after the loop is compiled", function()
    for _, call in ipairs {
      "upper(x)", "lower(x)", "reverse(x)", "find(x, 'a')", "find(s, x, 1, true)",
      "match(x, '%a')", "find(x, '%a')", "find(s, '%a', x == s and 1 or x)",
      "find(s, 'aB', x == s and 1 or x, true)",
    } do
      local body = "(function(x) local y = subject." .. call
        .. " return y end)(i < turns and s or {})"
      local _, expected = pcall(compile_loop(body), stock, texts, TURNS)
      local _, actual = pcall(compile_loop(body), quickstring, texts, TURNS)
      check.same(values.list(stock.match(expected, "^(.* to )'.-'(.*)")),
        values.list(stock.match(actual, "^(.* to )'.-'(.*)")), call)
    end
  end)
end)

describe("a hot loop agrees with the model on", function()
  local function each_of(list)
    return function(...)
      local items, index = list(...), 0
      return function()
        index = index + 1
        return items[index]
      end
    end
  end
  local model = {
    split = models.split, gsplit = each_of(models.split), lines = each_of(models.lines),
  }

  for _, call in ipairs {
    "gsplit(s, ' ')", "gsplit(s)", "gsplit(s, '%p+', { pattern = true })",
    "lines((s:gsub(' ', '\\n')))",
  } do
    it(call, function()
      compare_loops([[(function()
        local pieces = {}
        for piece in subject.]] .. call .. [[ do pieces[#pieces + 1] = piece end
        return table.concat(pieces, "|"), #pieces
      end)()]], model, quickstring)
    end)
  end

  it("split", function()
    compare_loops("table.concat(subject.split(s .. s, '.'), '|')", model, quickstring)
  end)
end)

describe("a buffer in a hot loop agrees with its oracle on", function()
  local new_oracle = host.jit and require("string.buffer").new or buffer_model.new
  for _, calls in ipairs {
    "put(s):get(n % 7 * 40)", "put(s, n, ','):get(i % 100 ~= 0 and 3 or nil, 1)",
    "put(i, n / 4, -i * 1e6):get(20)", "put(s, 1, s, 2, s, 3, s, 4):get(i % 3000)",
    "put(1, 2, 3, 4, 5, 6, 7, 8, s):get()", "put(s):skip(i % 200):get(5)",
    "reset():put(s):put('!'):tostring()", "free():put(s, s):get()", "set(s):put(n):get(9, nil)",
    "putf('%d:%s', i, s):put(s):get(i % 400)", "put(i % 2 == 0 and s or i):get(60)",
    "put(s):get(collectgarbage('step', 0) and 50 or 50)",
  } do
    it(calls, function()
      compare_loops("subject:" .. calls, new_oracle(), quickstring.buffer.new())
    end)
  end

  for _, calls in ipairs {
    "put(s, n):skip(i % 300):find('.', n % 9)", "reset():put(s):putchar(65):sub(n % 9, -2)",
  } do
    it(calls, function()
      compare_loops("subject:" .. calls, buffer_model.new(), quickstring.buffer.new())
    end)
  end

  it("its length, and a new buffer each turn", function()
    local total = 0
    for i = 1, TURNS do
      local text, buffer = texts[i % #texts + 1], quickstring.buffer.new()
      for _ = 1, 3 do buffer:put(text):putchar(65):putsub(text, 1, 0) end
      total = total + #buffer - 3 * #text
    end
    assert.are.equal(3 * TURNS, total)
  end)

  it("a bad value or a foreign self after the loop is compiled", function()
    local buffer = quickstring.buffer.new()
    check.raises("bad argument", function()
      for i = 1, TURNS + 1 do buffer:put("a", i <= TURNS and "b" or nil) end
    end)
    assert.are.equal(stock.rep("ab", TURNS), buffer:get())
    check.raises("buffer expected", function()
      for i = 1, TURNS + 1 do buffer.put(i <= TURNS and buffer or io.stdout, "a") end
    end)
    assert.are.equal(TURNS, #buffer)
  end)
end)

describe("a search", function()
  it("keeps its own match while a hook makes others", function()
    local find = quickstring.find
    for _ = 1, 300 do find("xy", "(x)(y)") end
    local is_interrupted = false
    local function hook()
      is_interrupted = is_interrupted or debug.getinfo(2, "f").func == find
      find("xy", "(x)(y)")
    end
    for count = 1, 40 do
      -- No hook runs in compiled code.
      if host.jit then host.jit.flush() end
      debug.sethook(hook, "", count)
      local results = values.list(find("an apple", "(p+)(%a)"))
      debug.sethook()
      check.same(values.list(5, 7, "pp", "l"), results)
    end
    assert(is_interrupted or debug.getinfo(find).what == "C", "no hook ran inside the search")
  end)

  it("takes a start past 32 bits as the host's interpreter does, once it has become hot", function()
    local function outcome(find, text, init) return values.list(find("a1b2.5", text, init)) end
    host.interpret(outcome)
    for _, text in ipairs { "", "b2" } do
      for _, init in ipairs { 2 ^ 31 - 1, 2 ^ 31, -2 ^ 31, -2 ^ 31 - 2 } do
        local expected = outcome(stock.find, text, init)
        for _ = 1, 200 do check.same(expected, outcome(quickstring.find, text, init), init) end
      end
    end
  end)

  it("gives positions on both sides of 64 MB", function()
    local edge = 2 ^ 26
    local subject = stock.rep(stock.rep("a", 64), edge / 64) .. "aaa"
    for _ = 1, 100 do
      for init = edge - 3, edge + 4 do
        for _, name in ipairs { "find", "match" } do
          for _, pattern in ipairs { "%a%a?", "%d*", "()" } do
            check.same(values.list(stock[name](subject, pattern, init)),
              values.list(quickstring[name](subject, pattern, init)), name, pattern, init)
          end
        end
      end
    end
  end)

  it("meets a hard cap that is set after it has become hot", function()
    local subject, long = stock.rep("a", 100), stock.rep("a", 1e5)
    local searches = {
      function() return quickstring.gmatch(subject, "a*b")() end,
      function() return quickstring.find(subject, "a*a*b?c") end,
      function() return quickstring.find(long, "b") end,
      function() return quickstring.find(long, "ab") end,
    }
    for _, setlimit in ipairs { quickstring.setlimit, require("quickstring.core").setlimit } do
      for _, search in ipairs(searches) do
        for _ = 1, 300 do assert(not search()) end
        local limit = setlimit(5, "all")
        local ok, message = pcall(search)
        setlimit(limit)
        assert(not ok and stock.find(message, "work limit"), message)
        assert(not search())
      end
    end
  end)
end)

describe("a loop over matches", function()
  local function steps(library, subject, pattern)
    local results, step = {}, library.gmatch(subject, pattern)
    repeat
      results[#results + 1] = values.list(pcall(step))
    until not (results[#results][1] and results[#results][2])
    results[#results + 1] = values.list(pcall(step))
    return results
  end

  -- On LuaJIT it leaves the built-in at 128 bytes, or sooner for a pattern with more repeats.
  it("is the same wherever it changes its way", function()
    local text = stock.rep("ab (c)^a 12,", 60)
    for _, size in ipairs { 39, 40, 41, 111, 112, 113, 127, 128, 319, 320, 321, 322, 330, 700 } do
      for _, pattern in ipairs {
        "", ".", "%a*", "%a+,?", "^a", "()(%d)", "(%a)(%a?)()", "%b()", "(.)%1?", "a.-%d+",
        "1)", "2,[",
      } do
        local subject = stock.sub(text, 1, size)
        local expected = steps(stock, subject, pattern)
        local actual = steps(quickstring, subject, pattern)
        assert.are.equal(#expected, #actual)
        for i = 1, #expected do check.same(expected[i], actual[i], pattern, size, i) end
      end
    end
  end)

  it("gives each match once while finalizers take steps too", function()
    local patterns, step, count = { "()%a+", "()(%a+)", "()(%a)(%a)" }, nil, 0
    if host.jit then
      -- A collector that never pauses often has a finalizer due when a trace exits.
      local pause = collectgarbage("setpause", 50)
      finally(function() collectgarbage("setpause", pause) end)
    end
    local function take()
      local found = step and step()
      if found then count = count + 1 end
      return found
    end
    for round = 1, TURNS do
      local words = random:int(45, 200)
      count, step = 0, nil
      step = quickstring.gmatch(stock.rep("ab ", words), patterns[round % 3 + 1])
      repeat collector.finalizer(take) until not take()
      step = nil
      assert.are.equal(words, count)
    end
  end)

  it("loses no match to a hook that takes steps as it begins", function()
    local function positions_seen(instructions)
      local step, seen = quickstring.gmatch(stock.rep("ab ", 200), "()%a+"), {}
      debug.sethook(function()
        debug.sethook()
        -- See docs/limits.md for a hook inside a full iteration's step.
        if debug.getinfo(2, "S").short_src == "quickstring/jit/iterator.lua" then return end
        for _ = 1, 30 do seen[step() or 1] = true end
      end, "", instructions)
      for position in step do seen[position] = true end
      debug.sethook()
      return seen
    end
    -- Hooks do not run in compiled code.
    if host.jit and host.jit.status() then host.jit.flush() end
    for instructions = 1, 100 do
      local seen = positions_seen(instructions)
      for position = 1, 600, 3 do assert(seen[position], instructions) end
    end
  end)

  it("keeps the limit that it began with", function()
    local step, count = quickstring.gmatch(stock.rep("word ", 200), "%a+"), 0
    local limit = quickstring.setlimit(5, "all")
    local ok = pcall(function() for _ in step do count = count + 1 end end)
    quickstring.setlimit(limit)
    check.same({ true, 200 }, { ok, count })
  end)
end)

if host.jit and host.has_ffi and host.jit.status() then
  describe("the wrappers", function()
    it("follow the JIT off and on again, and lose nothing on the way", function()
      local text, buffer, expected = stock.rep("word ", 2000), quickstring.buffer.new(), {}
      finally(host.jit.on)
      for round, kind in ipairs { "Lua", "C", "Lua", "C", "Lua" } do
        host.jit[kind == "C" and "off" or "on"]()
        for word in quickstring.gmatch(text, "%a+") do
          buffer:put(word, round):putchar(32)
          expected[#expected + 1] = word .. round .. " "
        end
        local words = quickstring.gmatch(text, "%a+")
        check.same({ kind, kind }, { debug.getinfo(words).what, debug.getinfo(buffer.put).what })
      end
      assert(buffer:get() == table.concat(expected))
    end)

    it("follow it for regexes too, in a program that loads nothing else", function()
      assert.are.equal("Lua C Lua ", child.run(function()
        local regex, text = require "quickstring.regex", ("word "):rep(2000)
        for _, mode in ipairs { "on", "off", "on" } do
          require("jit")[mode]()
          regex.gmatch(text, "o")
          io.write(debug.getinfo(regex.gmatch(text, "o")).what, " ")
        end
      end))
    end)
  end)
end
