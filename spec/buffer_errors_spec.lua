local buffer_model = require "spec.support.buffer_model"
local check = require "spec.support.check"
local host = require "spec.support.host"
local samples = require "spec.support.samples"
local values = require "spec.support.values"
local quickstring, core = require "quickstring", require "quickstring.core"
local stock = host.string

local LONG = stock.rep("long", 2000)

local function printing(f)
  return setmetatable({}, { __tostring = f })
end

for name, module in pairs {
  ["quickstring.buffer"] = quickstring.buffer, ["core.buffer"] = core.buffer,
} do
  describe(name .. " with bad input", function()
    local buffer

    before_each(function() buffer = module.new():put("--kept"):skip(2) end)

    local function refuses(text, method, ...)
      check.raises(text, buffer[method], buffer, ...)
      check.same("kept", buffer:tostring(), "after " .. method, ...)
    end

    it("refuses a foreign self in every method", function()
      local foreigners = samples.concat(samples.wrong_types, { "text", 1, { buffer = buffer } })
      if rawget(_G, "newproxy") then foreigners = samples.concat(foreigners, { _G.newproxy() }) end
      if host.jit then
        foreigners = samples.concat(foreigners, { require("string.buffer").new() })
      end
      if host.has_ffi then
        foreigners = samples.concat(foreigners, { require("ffi").new("char[64]") })
      end
      local metatable = debug.getmetatable(buffer)
      local functions = {
        metatable.__len, metatable.__tostring, buffer.encode, buffer.decode, buffer.unpack,
        buffer.putcsv,
      }
      for method in pairs(buffer_model.arguments) do functions[#functions + 1] = buffer[method] end
      for _, f in ipairs(functions) do
        check.raises("buffer expected", f)
        for i = 1, foreigners.n do
          check.raises("buffer expected", f, foreigners[i], "1", 1)
          check.raises("buffer expected", f, foreigners[i], "1")
        end
        check.raises("bad argument #1", f, setmetatable({}, metatable), "1")
      end
    end)

    it("refuses a negative or huge count", function()
      for _, count in ipairs {
        -1, 2 ^ 31 - 255, 2 ^ 31, 2 ^ 32 + 1, 2 ^ 40, 1e100, 1 / 0, -1 / 0, 0 / 0,
      } do
        check.raises("number out of range", module.new, count)
        refuses("number out of range", "skip", count)
        refuses("number out of range", "get", 1, count)
      end
      refuses("number expected", "skip")
      refuses("number expected", "get", 1, {})
      check.raises("bad argument #1", module.new, true)
      assert.are.equal("kept", buffer:get(2 ^ 31 - 256))
    end)

    it("undoes a put as a whole, wherever the bad value is", function()
      for _, bad in ipairs { true, {}, type, printing(function() return {} end) } do
        for place = 1, 10 do
          local arguments = { "a", 1, LONG, buffer, 1.5, "f", "g", "h", "i" }
          arguments[place] = bad
          refuses("bad argument #" .. place + 1, "put", values.spread(arguments))
        end
      end
      refuses("bad argument #2", "put", nil)
      refuses("bad argument #3", "put", "a", nil)
      refuses("bad argument #3", "put", "a", nil, "b")
      refuses("refused", "put", LONG, printing(function() error("refused") end))
    end)

    it("is unchanged by any other method that raises", function()
      refuses("bad argument #4", "putf", "%s%d", LONG, "x")
      refuses("invalid", "putf", "%s%y", LONG, 1)
      refuses("bad argument #4", "putchar", 65, 66, 256)
      refuses("bad argument #3", "putsub", "abc")
      refuses("bad argument #4", "pack", "s4b", LONG, 999)
      refuses("bad argument #2", "set", {})
      refuses("bad argument #2", "set")
    end)

    it("takes odd arguments as sub, char and pack do", function()
      for method, call in pairs {
        putsub = { stock.sub, "abcdef", 2, 4 }, putchar = { stock.char, 65, 66 },
        pack = { quickstring.pack, "i2z", 1, "z" },
      } do
        samples.vary(samples.anything, function(...)
          local ok, result = pcall(call[1], ...)
          if ok then
            check.same("kept" .. result, buffer[method](buffer, ...):get(), method, ...)
            buffer:put("kept")
          else
            refuses(stock.match(result, "%(.*%)$") or result, method, ...)
          end
        end, values.spread(call, 2))
      end
    end)

    it("takes odd arguments as find and sub do", function()
      host.interpret()
      local function find(text, init) return stock.find("kept", text, init, true) end
      local function sub(i, j) return stock.sub("kept", i, j) end
      for method, call in pairs { find = { find, "p", 2 }, sub = { sub, 2, 3 } } do
        samples.vary(samples.anything, function(a, b)
          local expected = values.list(pcall(call[1], a, b))
          if expected[1] then
            check.returns(expected, pcall, buffer[method], buffer, a, b)
          else
            refuses(stock.match(expected[2], "%(.*%)$"), method, a, b)
          end
        end, values.spread(call, 2))
      end
    end)

    it("raises at the caller's line, and counts arguments as a method does", function()
      for _, call in ipairs {
        function() buffer:put("a", true) end,
        function() buffer:get(1, -1) end,
      } do
        check.raises("_spec.lua:" .. debug.getinfo(call).linedefined .. ": bad argument #2", call)
      end
    end)

    it("passes on the error object of a __tostring", function()
      local problem = {}
      local _, raised = pcall(buffer.put, buffer, "a", printing(function() error(problem) end))
      assert.are.equal(problem, raised)
      assert.are.equal("kept", buffer:get())
    end)

    it("lets __tostring use the same buffer", function()
      local function meddler(method, ...)
        local arguments = values.list(...)
        return printing(function()
          buffer[method](buffer, values.spread(arguments))
          return "!"
        end)
      end
      assert(buffer:put("<", meddler("put", LONG), ">"):get() == "kept<" .. LONG .. "!>")
      assert.are.equal("!>", buffer:put(LONG, meddler("free"), ">"):get())
      assert.are.equal("new!>", buffer:put(LONG, meddler("set", "new"), ">"):get())
      assert.are.equal("c!", buffer:put("abc", meddler("skip", 2)):get())
      if not host.is_puc51 then -- its format does not call __tostring
        assert(buffer:putf("<%s>", meddler("put", LONG)):get() == LONG .. "<!>")
        assert.are.equal("<!>", buffer:put(LONG):putf("<%s>", meddler("free")):get())
      end
      for _, method in ipairs { "free", "reset", "get" } do
        check.raises("bad argument", buffer.put, buffer:set(LONG), "a", meddler(method), true)
        assert(#buffer <= #LONG and buffer:reset():put("usable"):get() == "usable")
      end
    end)

    it("turns a __tostring that recurses without end into an error", function()
      refuses("stack overflow", "put", printing(function(self) return buffer:put("a", self) end))
    end)
  end)
end

describe("a buffer's methods", function()
  it("know their own buffers, also once the library has been loaded again", function()
    assert.are.equal("ok", require("spec.support.child").run(function()
      local first = require("quickstring.core").buffer.new()
      local function is_strict(b)
        return b:put("a"):get() == "a" and not pcall(b.put, io.stdout, "a")
          and not pcall(b.put, setmetatable({}, debug.getmetatable(b)), "a")
      end
      assert(is_strict(first))
      package.loaded["quickstring.core"] = nil
      assert(is_strict(require("quickstring.core").buffer.new()) and is_strict(first))
      io.write("ok")
    end))
  end)
end)
