local buffer_model = require "spec.support.buffer_model"
local check = require "spec.support.check"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local samples = require "spec.support.samples"
local values = require "spec.support.values"
local stock, list = host.string, values.list

local SHARED_METHODS = {
  "put", "put", "put", "put", "put", "put", "putf", "putf", "get", "get", "skip", "skip", "set",
  "reset", "free", "tostring",
}
local ALL_METHODS = samples.concat(SHARED_METHODS,
  { "putchar", "putsub", "putsub", "pack", "find", "find", "sub", "sub" })

local function call(buffer, method, ...)
  local results = list(buffer[method](buffer, ...))
  if rawequal(results[1], buffer) then results[1] = "itself" end
  return results
end

-- Makes the same random calls on several buffers of each kind, which also append each other.
local function compare_histories(new, new_oracle, methods, seed)
  local random, ours, theirs = new_random(seed), {}, {}
  for i = 1, 3 do ours[i], theirs[i] = new(random:pick { 0, 1, 100 }), new_oracle() end
  for _ = 1, host.scaled(6000) do
    local i, method = random:int(1, 3), random:pick(methods)
    local arguments = list(buffer_model.arguments[method](random))
    check.same(call(theirs[i], method, values.spread(arguments)),
      call(ours[i], method, values.spread(arguments)), method, values.spread(arguments))
    if random:one_in(20) then
      ours[i]:put(ours[i % 3 + 1])
      theirs[i]:put(theirs[i % 3 + 1])
    end
    local content = tostring(theirs[i])
    check.same({ content, #content }, { tostring(ours[i]), #ours[i] }, method,
      values.spread(arguments))
  end
end

for name, module in pairs {
  ["quickstring.buffer"] = require "quickstring.buffer",
  ["core.buffer"] = require("quickstring.core").buffer,
} do
  local new = module.new

  describe(name, function()
    it("is an empty userdata at first", function()
      for _, buffer in ipairs { new(), new(nil), new(0), new(1.5), new("8"), new(host.MB) } do
        check.same({ "userdata", "buffer", 0, "" },
          { type(buffer), getmetatable(buffer), #buffer, buffer:get() })
      end
    end)

    it("agrees with the model", function()
      compare_histories(new, buffer_model.new, ALL_METHODS, 91)
    end)

    if host.jit then
      it("agrees with string.buffer", function()
        compare_histories(new, require("string.buffer").new, SHARED_METHODS, 92)
      end)
    end

    it("writes numbers as tostring does", function()
      local buffer, random = new(), new_random(93)
      local numbers = samples.concat(samples.numbers)
      for digits = 0, 19 do
        local power = math.floor(10 ^ digits)
        numbers = samples.concat(numbers, { power, power - 1, -power, 1 - power, power + 0.0 })
      end
      for i = 1, host.scaled(500) do numbers[numbers.n + i] = random:float(-1074, 1023) end
      for _, x in ipairs(numbers) do
        local text = tostring(x)
        check.same({ text, text, text .. text }, { buffer:put(x):get(), buffer:set(x):get(),
          x .. buffer .. x }, "put, set and ..", x)
        buffer:reset()
      end
    end)

    it("appends itself, argument by argument", function()
      for _, length in ipairs(samples.lengths) do
        local text = stock.sub(stock.rep("0123456", length), 1, length)
        local buffer = new():put("x", text):skip(1)
        assert(buffer:put(buffer, buffer):tostring() == stock.rep(text, 4))
        assert(buffer:set(text):put("-", buffer):get() == text .. "-" .. text .. "-")
      end
      if not host.is_puc51 then -- its format does not call __tostring
        local buffer = new():put("ab")
        assert.are.equal("ab<ab|ab>", buffer:putf("<%s|%s>", buffer, buffer):get())
      end
    end)

    it("joins with .. on either side, and consumes nothing", function()
      local a, b = new():put("xa\0"):skip(1), new():put("b")
      check.same({ "a\0!", "!a\0", "a\0b", "a\0a\0", "1b2" }, { a .. "!", "!" .. a, a .. b, a .. a,
        1 .. b .. 2 })
      check.same({ "a\0", "a\0", 2 }, { tostring(a), a:tostring(), #a })
      check.raises("", function() return a .. {} end)
      check.raises("", function() return nil .. a end)
    end)

    it("never changes a string that it was set to or has returned", function()
      local text = stock.rep("a", 100)
      local buffer = new():set(text)
      local taken = buffer:tostring()
      buffer:skip(50):put("b"):reset():put(stock.rep("c", 100))
      assert.is_nil(stock.find(text .. taken, "[^a]"))
    end)

    it("holds a large content, and works as a queue", function()
      local text, buffer, taken = new_random(94):bytes(2 * samples.large), new(), {}
      for from = 1, #text, 1000 do
        taken[#taken + 1] = buffer:putsub(text, from, from + 999):get(400)
      end
      assert(table.concat(taken) .. buffer:get() == text)
      assert(buffer:put(text, text):putf("%s", "!"):get() == text .. text .. "!")
    end)

    it("finds and cuts as the host does, at every position", function()
      host.interpret()
      for _, content in ipairs { "", "a", "ab.a\0b", stock.rep("ab", 40) .. "%" } do
        local buffer = new():put("ab%", content):skip(3)
        for i = -#content - 2, #content + 2 do
          for _, text in ipairs { "", "a", "ab", ".", "\0b", "b%", content, content .. "a" } do
            check.returns(list(stock.find(content, text, i, true)), buffer.find, buffer, text, i)
          end
          for j = -3, 3 do check.returns({ stock.sub(content, i, j) }, buffer.sub, buffer, i, j) end
        end
        assert.are.equal(content, buffer:get())
      end
    end)

    it("finds the end of each frame, wherever the pieces end", function()
      local random, frames, taken = new_random(95), {}, {}
      for i = 1, 400 do frames[i] = random:join({ "a", "\r\nb", "\r" }, random:length()) .. "." end
      local text, buffer, at, init = table.concat(frames, "\r\n\r\n"), new(), 1, 1
      while at <= #text do
        local size = random:int(1, 7)
        local first, last = buffer:putsub(text, at, at + size - 1):find("\r\n\r\n", init)
        while first do
          taken[#taken + 1] = buffer:sub(1, first - 1)
          first, last = buffer:skip(last):find("\r\n\r\n")
        end
        at, init = at + size, math.max(#buffer - 2, 1)
      end
      taken[#taken + 1] = buffer:get()
      check.same(frames, taken)
    end)

    it("takes hundreds of arguments", function()
      local codes = list(stock.byte(stock.rep("\1\2\3", 400), 1, -1))
      local buffer = new():put(values.spread(codes))
      assert.are.equal(stock.rep("123", 400), buffer:tostring())
      assert.are.equal(codes.n, select("#", buffer:get(values.spread(codes))))
      assert.are.equal(stock.rep("\1\2\3", 400), buffer:putchar(values.spread(codes)):get())
    end)

    it("is one of many that are open across coroutines and callbacks", function()
      local writers, outer = {}, new()
      for i = 1, 50 do
        writers[i] = coroutine.wrap(function()
          local buffer = new()
          while true do coroutine.yield(buffer:put(i, ",")) end
        end)
      end
      stock.gsub(stock.rep("x", 30), ".", function()
        for _, write in ipairs(writers) do outer:put(#write() % 2) end
      end)
      for i, write in ipairs(writers) do
        assert.are.equal(stock.rep(i .. ",", 31), write():get())
      end
      assert.are.equal(1500, #outer)
    end)
  end)
end
