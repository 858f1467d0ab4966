-- What the serializer says of a value that it cannot write, and what finding out costs.
local check = require "spec.support.check"
local child = require "spec.support.child"
local host = require "spec.support.host"
local trees = require "spec.support.trees"
local buffer = require "quickstring.buffer"

local function refuses(expected, value)
  local b = buffer.new(trees.options())
  for _, outcome in ipairs { { pcall(buffer.encode, value) }, { pcall(b.encode, b, value) } } do
    check.same({ false, expected }, outcome)
  end
end

describe("the serializer's refusal", function()
  it("gives the path to the value", function()
    refuses("cannot serialize 'function'", type)
    for path, value in pairs {
      ["[2]"] = { 1, type },
      ["player.items[3].onuse"] = { player = { items = { {}, { {} }, { onuse = type } } } },
      ['["a b"]["1x"][""]'] = { ["a b"] = { ["1x"] = { [""] = type } } },
      ['["é\\000\\"\\\\"]'] = { ['é\0"\\'] = type },
      ["[-7][0.5][true]"] = { [-7] = { [0.5] = { [true] = type } } },
      ["[<table>].x"] = { [{}] = { x = type } },
      ["set.<key>"] = { set = { [type] = true } },
      ["<key>[1]"] = { [{ type }] = true },
      ['["' .. ("k"):rep(32) .. '..."]'] = { [("k"):rep(33)] = type },
      ['["k' .. ("é"):rep(15) .. '..."]'] = { ["k" .. ("é"):rep(60)] = type },
    } do
      refuses("cannot serialize 'function' at " .. path, value)
    end
  end)

  it("shortens a long path", function()
    local ends, key = ("[1].inside"):rep(3), ("\1"):rep(40)
    refuses("cannot serialize 'function' at " .. ends .. ends, trees.nest(12, type))
    refuses("too deep to serialize at " .. ends .. "[...]" .. ends, trees.nest(100, {}))
    local longest = type
    for _ = 1, 100 do longest = { [key] = longest } end
    check.raises('\\001..."][...]["\\001', buffer.encode, longest)
  end)

  it("names a cycle, where it closes", function()
    local root, as_key, shared = { child = {} }, {}, { 1 }
    root.child.parent, as_key[as_key] = root, true
    refuses("too deep to serialize: a cycle at child.parent", root)
    refuses("too deep to serialize: a cycle at [1].child.parent", { root })
    refuses("too deep to serialize: a cycle at <key>", as_key)
    check.same({ { 1 }, { { 1 } } }, buffer.decode(buffer.encode { shared, { shared } }))
  end)

  it("of a cycle takes a few times the cycle's memory", function()
    assert.are.equal("ok", child.run(function()
      local ours = require "quickstring.buffer"
      local cycle, b = { string.rep(string.rep("x", 1000), 1e4) }, ours.new { dict = { "a" } }
      cycle[2] = cycle
      for _, encode in ipairs { ours.encode, function(value) return b:encode(value) end } do
        collectgarbage()
        collectgarbage("stop")
        local before = collectgarbage("count")
        assert(string.find(select(2, pcall(encode, cycle)), "a cycle at [2]", 1, true))
        assert(collectgarbage("count") - before < 80 * 1024)
      end
      io.write("ok")
    end))
  end)
end)

if host.jit then
  describe("the limit on LuaJIT's own encoder", function()
    it("refuses neither a large value nor a finalizer", function()
      assert.are.equal("ok", child.run(function()
        local collector = require "spec.support.collector"
        local encode, megabyte = require("quickstring.buffer").encode, string.rep("x", 2 ^ 20)
        local theirs, large, reserved = require "string.buffer", {}, false
        for i = 1, 33 do large[i] = megabyte end
        assert(#encode(large) == 2 + 33 * (5 + 2 ^ 20))
        collector.live_megabytes()
        local is_encoding = false
        collector.intrude(function()
          if is_encoding then reserved = theirs.new(2 ^ 26) end
        end, function()
          for i = 1, 1e5 do
            -- Only the host's encoder allocates here.
            is_encoding = true
            encode(i)
            if reserved then break end
          end
          is_encoding = false
        end)
        io.write(reserved and "ok" or "no finalizer ran in the encoder")
      end))
    end)
  end)
end
