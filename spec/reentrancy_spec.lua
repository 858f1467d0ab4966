-- Finalizers run wherever the module allocates. Each case has its own process, whose heap is small
-- enough to collect in full at every allocation.
local child = require "spec.support.child"
local host = require "spec.support.host"

local function passes(body, ...)
  assert.are.equal("ok\n", child.run(body, { arguments = { ... } }))
end

local function reenter_every_function()
  local collector, values = require "spec.support.collector", require "spec.support.values"
  local check, core = require "spec.support.check", require "quickstring.core"
  local function calls_on(word, count)
    local text = string.rep(word .. " 12,", count)
    local object = setmetatable({}, { __tostring = function() return text .. "!" end })
    return {
      { core.upper, text }, { core.lower, 1e100 }, { core.reverse, text }, { core.sub, text, 2 },
      { core.rep, text, 3, 1.5 }, { core.char, 65, "66" }, { core.find, text, "(%d+)(,)()", 4 },
      { core.match, text, "(%a+) (.-),(.*)" }, { core.match, 12345.5, 23 },
      { core.gsub, text, "(%a)(%a+)", "%2%1" }, { core.gsub, text, "^%a+", string.upper },
      { core.gsub, text, "%d+", { ["12"] = 1.5 }, 3 }, { core.gsub, text, "%a-%a-%a-,", 0.5 },
      { core.format, "%s %q %5.1f %s", text, text, 1.5, 2.5 },
      { core.format, "%s%s", text, _VERSION == "Lua 5.1" and text or object },
      { core.pack, "s4zz", text, 1.5, text }, { core.unpack, "c3c3z", text .. "\0" },
      { core.split, text, ",", 20 }, { core.split, text, "%d(,)", { pattern = true, max = 4 } },
      { core.split, 1.5, 5 }, { core.tobytes, text }, { core.frombytes, { 65, 66 } },
      { core.trim, text, "," }, { core.replace, text, 12, 3.5 }, { core.escape, text },
      { core.hex, text }, { core.fromhex, core.hex(text) }, { core.quote, text },
      { core.unquote, "'\\n" .. text .. "'" }, { core.utf8.upper, text .. "ß" },
      { core.utf8.char, 8364, 65 }, { function() return core.gmatch(text, "(%a+) (%d+)")() end },
    }
  end
  local function prepared(calls)
    for _, call in ipairs(calls) do call.expected = values.list(call[1](values.spread(call, 2))) end
    return calls
  end
  local function verify(call) check.returns(call.expected, values.spread(call)) end
  local outer, inner = prepared(calls_on("outer", 300)), prepared(calls_on("IN", 400))
  local turn, current = 0, 1
  collector.intrude(function()
    turn = turn + 1
    verify(inner[current])
    verify(inner[turn % #inner + 1])
    if turn % 16 == 0 then
      for i = 1, 600 do core.find("evict", "%d" .. i) end
    end
  end, function()
    for i, call in ipairs(outer) do
      current = i
      call.actual = values.list(call[1](values.spread(call, 2)))
    end
  end)
  collectgarbage("stop")
  for i, call in ipairs(outer) do check.same(call.expected, call.actual, "call", i) end
  print "ok"
end

local function write_while_a_finalizer_drains(module, drain)
  local collector, buffer = require "spec.support.collector", require(module).buffer.new()
  local drained, expected = {}, {}
  local object = setmetatable({}, { __tostring = function() return "<" .. #expected .. ">" end })
  collector.intrude(function()
    drained[#drained + 1] = buffer:get()
    buffer[drain](buffer)
  end, function()
    for i = 1, 30 do
      local text = string.rep(string.char(64 + i), i * i * 3)
      buffer:put(text, i + 0.5, object):putf("%s%d", text, i):putsub(text, 2):putchar(33)
      buffer:pack("z", text)
      expected[i] = table.concat { text, i + 0.5, "<", i - 1, ">", text, i, string.sub(text, 2),
        "!", text, "\0" }
    end
  end)
  assert(table.concat(drained) .. buffer:get() == table.concat(expected))
  print "ok"
end

local function use_while_a_finalizer_writes(module)
  local collector, buffer = require "spec.support.collector", require(module).buffer.new()
  local taken, expected, mark = {}, {}, string.rep("#", 100)
  local intrusions = collector.intrude(function() buffer:put(mark) end, function()
    for i = 1, 40 do
      expected[i] = string.rep(i .. ",", i * 9) .. "0.5"
      buffer:put(string.rep(i .. ",", i * 9)):putf("%s", 0.5)
      taken[i] = table.concat { buffer:get(i * 7, 50) }
      if i % 10 == 0 then taken[i] = taken[i] .. buffer:get() end
    end
  end)
  local text, marks = string.gsub(table.concat(taken) .. buffer:get(), "#", "")
  assert(text == table.concat(expected) and marks == #mark * intrusions)
  print "ok"
end

local function read_while_a_finalizer_replaces(module)
  local collector, new = require "spec.support.collector", require(module).buffer.new
  local buffer, turn = new(), 0
  local function replace()
    turn = turn % 26 + 1
    buffer:free():put(string.rep(string.char(96 + turn), turn * 200))
  end
  local function is_whole(text)
    return text == string.rep(string.sub(text, 1, 1), (string.byte(text) - 96) * 200)
  end
  replace()
  collector.intrude(replace, function()
    for _ = 1, 30 do
      assert(is_whole(buffer:tostring()) and is_whole(tostring(buffer)))
      assert(is_whole(buffer .. "") and is_whole(string.sub(1.5 .. buffer, 4)))
      assert(is_whole(new():put(buffer):get()) and not buffer:find(1.5))
      local rest = buffer:sub(2)
      assert(is_whole(string.sub(rest, 1, 1) .. rest))
    end
  end)
  print "ok"
end

local function share_a_source_with_a_finalizer(source)
  local collector, quickstring = require "spec.support.collector", require "quickstring"
  local items, seen = {}, {}
  for i = 1, 150 do items[i] = string.format("%050d", i) end
  local text = table.concat(items, "\n")
  local buffer = quickstring.buffer.new():put(table.concat(items))
  local take = ({
    gmatch = quickstring.gmatch(text, "%d+"),
    captures = quickstring.gmatch(text, "(%d+)(\n?)"),
    gsplit = quickstring.gsplit(text, "\n"),
    pattern = quickstring.gsplit(text, "%s", { pattern = true, trimempty = true }),
    lines = quickstring.lines(text),
    get = function() return buffer:get(50) end,
  })[source]
  local function take_one()
    local item = take()
    if item == nil or item == "" then return false end
    seen[#seen + 1] = item
    return true
  end
  collector.intrude(take_one, function() repeat until not take_one() end)
  table.sort(seen)
  assert(table.concat(seen, "\n") == text, "an item was lost or came twice")
  print "ok"
end

describe("a finalizer that runs at every allocation", function()
  it("may call any function, and evict the running pattern", function()
    passes(reenter_every_function)
  end)

  for _, module in ipairs { "quickstring", host.jit and "quickstring.core" } do
    it("may drain the buffer that " .. module .. " is writing", function()
      passes(write_while_a_finalizer_drains, module, "reset")
      passes(write_while_a_finalizer_drains, module, "free")
    end)

    it("may write to the buffer that " .. module .. " is using", function()
      passes(use_while_a_finalizer_writes, module)
    end)

    it("may replace the content that " .. module .. " is reading", function()
      passes(read_while_a_finalizer_replaces, module)
    end)
  end

  for _, source in ipairs { "gmatch", "captures", "gsplit", "pattern", "lines", "get" } do
    it("may take from the same source, and each item comes once: " .. source, function()
      passes(share_a_source_with_a_finalizer, source)
    end)
  end
end)

describe("a finalizer", function()
  it("may resurrect a buffer and an iterator", function()
    passes(function()
      local collector, quickstring = require "spec.support.collector", require "quickstring"
      local text, saved = string.rep("word ", 1000), nil
      local function abandon()
        local held = {}
        collector.finalizer(function() saved = held end)
        held.buffer = quickstring.buffer.new():put(text)
        held.iterator = quickstring.gmatch(text, "%a+")
      end
      collectgarbage("stop")
      abandon()
      collectgarbage("restart")
      collector.live_megabytes()
      for i = 1, 100 do quickstring.buffer.new():put(string.rep("x", 50 * i)) end
      assert(saved.buffer:put(text):get() == text .. text and saved.iterator() == "word")
      print "ok"
    end)
  end)

  it("may call the module while the state closes", function()
    passes(function()
      local collector, quickstring = require "spec.support.collector", require "quickstring"
      local buffer, text = quickstring.buffer.new():put("o"), string.rep("a b ", 1000)
      rawset(_G, "kept", collector.finalizer(function()
        assert(quickstring.gsub(text, "%s+", "") == string.rep("ab", 1000))
        assert(#quickstring.split(quickstring.upper(text)) == 2000)
        print(buffer:put(quickstring.buffer.new():putf("%s", "k")):get())
      end))
      assert(quickstring.gsub(text, "%s+", "_"))
    end)
  end)

  if host.jit then
    it("cannot mix two steps of an iterator when compiled code leaves its trace", function()
      passes(function(rounds)
        local collector, gmatch = require "spec.support.collector", require("quickstring").gmatch
        local subject = string.gsub(string.rep("x", 9000), "()x", "%1=%1 ")
        local iterator
        local function intrude() return iterator and iterator() end
        local function step(f)
          local key, value = f()
          return key, value
        end
        for _ = 1, rounds do
          require("jit").flush()
          local single = gmatch(subject, "%d+")
          for _ = 1, 800 do step(single) end
          iterator = gmatch(subject, "(%d+)=(%d+)")
          for _ = 1, 2000 do
            collector.finalizer(intrude)
            collectgarbage("step", 0)
            local key, value = step(iterator)
            assert(key == value)
          end
        end
        print("ok")
      end, host.scaled(200))
    end)
  end
end)

describe("callbacks that nest", function()
  it("without end raise an error, by any way, and leave the state usable", function()
    passes(function()
      local qs = require "quickstring"
      local ways, object = {}, {}
      function ways.callback() return qs.gsub("x", "x", ways.callback) end
      function ways.lookup() return qs.gsub("x", "x", object) end
      function ways.put() return qs.buffer.new():put(object):get() end
      function ways.coroutine() return qs.gsub("x", "x", coroutine.wrap(ways.coroutine)) end
      function ways.host() return string.gsub("x", "x", ways.ours) end
      function ways.ours() return qs.gsub("x", "x", ways.host) end
      setmetatable(object, { __index = ways.lookup, __tostring = ways.put })
      for name, way in pairs(ways) do
        local ok, message = pcall(way)
        assert(not ok and message:find("stack overflow"), name)
        assert(qs.gsub("x", "x", string.upper) == "X")
      end
      print "ok"
    end)
  end)
end)
