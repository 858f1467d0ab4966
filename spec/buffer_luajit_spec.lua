-- The buffer among LuaJIT's own types.
local check = require "spec.support.check"
local child = require "spec.support.child"
local host = require "spec.support.host"
local quickstring = require "quickstring"
local buffer = quickstring.buffer

if host.jit then
  describe("next to string.buffer, the buffer", function()
    local builtin = require "string.buffer"

    it("lacks only the FFI methods", function()
      local missing = {}
      for name in pairs(builtin) do
        if not buffer[name] then missing[#missing + 1] = name end
      end
      for name in pairs(debug.getmetatable(builtin.new()).__index) do
        if not buffer.new()[name] and name:sub(1, 2) ~= "__" then missing[#missing + 1] = name end
      end
      table.sort(missing)
      assert.are.same({ "commit", "putcdata", "ref", "reserve" }, missing)
    end)

    it("joins with the host's on either side, and consumes nothing", function()
      local ours, theirs = buffer.new():put("a\0"), builtin.new():put("b\0")
      check.same({ "a\0b\0", "b\0a\0", "<b\0a\0b\0>", 2, 2 },
        { ours .. theirs, theirs .. ours, "<" .. theirs .. ours .. theirs .. ">", #ours, #theirs })
      check.raises("concatenate a userdata", function() return ours .. io.stdout end)
    end)
  end)
end

if host.has_ffi and host.jit.status() then
  describe("a put of several values, with the compiler on", function()
    it("stays whole while finalizers append to the buffer", function()
      assert.are.equal("ok", child.run(function()
        local collector, qs = require "spec.support.collector", require "quickstring"
        local tail = string.rep("-", 50)
        -- Whether any finalizer ran among the puts, which depends on the collector's phase.
        local function round()
          local b, notes, is_live = qs.buffer.new(), 0, true
          local function note()
            if is_live then
              notes = notes + 1
              b:put("<", ">")
            end
          end
          for _ = 1, 50000 do collector.finalizer(note) end
          local before = notes
          repeat collectgarbage("step", 0) until notes > before
          before = notes
          for i = 1, 20000 do b:put("abc", i % 10, tail) end
          is_live = false
          local rest, marks = string.gsub(b:get(), "<>", "!")
          local left, lines = string.gsub(rest, "abc%d" .. string.rep("%-", 50), "")
          assert(marks == notes and lines == 20000 and left == string.rep("!", notes))
          return notes > before
        end
        local rounds = 1
        while not round() do
          rounds = rounds + 1
          assert(rounds <= 20, "no finalizer ran among the puts")
        end
        io.write("ok")
      end))
    end)

    it("stays whole wherever a hook interrupts it", function()
      local b = buffer.new(1000)
      for expected, intrude in pairs {
        ["^!?a1b!?$"] = function() b:put("!") end,
        ["^a1b$"] = function() pcall(b.put, b, "?", true) end,
        ["^[a1b]*$"] = function() assert(#b % 3 == 0, "half a put shows") end,
      } do
        for count = 1, 150 do
          if host.jit then host.jit.flush() end
          b:reset()
          debug.sethook(function()
            debug.sethook()
            intrude()
          end, "", count)
          b:put("a", 1, "b")
          debug.sethook()
          assert(string.find(b:tostring(), expected), b:tostring())
        end
      end
    end)
  end)

  describe("64-bit cdata", function()
    local ffi = require "ffi"
    local signed, unsigned = ffi.typeof("int64_t"), ffi.typeof("uint64_t")

    it("is a count", function()
      for _, box in ipairs { signed, unsigned } do
        local b = buffer.new(box(100)):put("abcdef")
        check.returns({ "bc", "d", "ef" }, b.get, b:skip(box(1)), box(2), 1, nil)
        for _, count in ipairs { box(0) - 1, box(2 ^ 31), box(2 ^ 32 + 1) } do
          check.raises("number out of range", b.skip, b, count)
        end
        assert.are.equal("bba", quickstring.replace("aaa", "a", "b", box(2)))
      end
    end)

    it("is packed with all its bits", function()
      local big = signed(2 ^ 62) + 1
      assert.are.equal("\64\0\0\0\0\0\0\1\255\255\255\255\255\255\255\255\255\254",
        quickstring.pack(">i8I8i2", big, unsigned(0) - 1, signed(-2)))
      assert.are.equal("\1\0\0\0\0\0\0\64", buffer.new():pack("<I8", big):get())
      check.raises("integer overflow", quickstring.pack, "i4", big)
    end)

    it("is not taken by the drop-ins, as the host's do not take it", function()
      for _, name in ipairs { "sub", "byte", "rep" } do
        for _, library in ipairs { host.string, quickstring, (require "quickstring.core") } do
          check.raises("number expected, got cdata", library[name], "abc", signed(1))
        end
      end
    end)

    it("is the only cdata that counts", function()
      local b = buffer.new()
      local endless = ffi.metatype("struct { int x; }", {
        __tostring = function(self) return quickstring.pack("i8", self) end,
      })
      for _, other in ipairs { ffi.new("int32_t", 1), ffi.new("int64_t[1]"), ffi.new("complex") } do
        check.raises("number expected, got cdata", b.skip, b, other)
        check.raises("number expected, got cdata", quickstring.pack, "i8", other)
      end
      check.raises("", quickstring.pack, "i8", endless())
    end)
  end)
end
