-- Values that cross between JSON libraries. tests/json/crossing.lua and tests/neovim/edit.lua use
-- the real ones. These stand-ins cover every host, and modules that only look like them.
local check = require "spec.support.check"
local child = require "spec.support.child"
local json = require "quickstring.json"
local twin = require "quickstring.cjson"

describe("JSON's marks", function()
  it("cross between json and the twin of cjson", function()
    check.same("[[],[],[],[1],{\"a\":1}]", json.encode {
      twin.empty_array, setmetatable({}, twin.array_mt), setmetatable({}, twin.empty_array_mt),
      setmetatable({ 1 }, twin.empty_array_mt), setmetatable({ a = 1 }, twin.empty_array_mt),
    })
    check.same("[[],[],[1]]", twin.encode {
      json.array(), json.array(setmetatable({}, {})), json.array(setmetatable({ 1 }, {})),
    })
    local mine, text = twin.new(), '[[],{},null]'
    mine.encode_empty_table_as_object(false)
    check.same(text, mine.encode(json.decode(text)))
  end)

  it("of a lua-cjson or a dkjson that is loaded are known", function()
    check.same('[[],[],{"a":1},[],null,{}]\t[[],[],{"a":1},[],null,{}]\n', child.run(function()
      local cjson, dkjson = { array_mt = {}, empty_array_mt = {}, empty_array = io.stdin }, {}
      dkjson.null = setmetatable({}, { __tojson = error })
      local value = {
        setmetatable({}, cjson.array_mt), setmetatable({}, cjson.empty_array_mt),
        setmetatable({ a = 1 }, cjson.empty_array_mt), cjson.empty_array, dkjson.null,
        setmetatable({}, {}),
      }
      local encode = require("quickstring.json").encode
      assert(not pcall(encode, value))
      package.loaded["cjson.safe"], package.loaded.dkjson = cjson, dkjson
      print(encode(value), require("quickstring.cjson").encode(value))
      assert(encode({ dkjson.null }, { maxdepth = 1 }) .. encode(dkjson.null) == "[null]null")
      assert(not pcall(encode, setmetatable({ stray = 1 }, cjson.array_mt)))
    end))
  end)

  it("of Neovim are known, and are made on request", function()
    check.same("ok", child.run(function()
      local module, empty = require "quickstring.json", {}
      local vim = { NIL = io.stdin, empty_dict = function() return setmetatable({}, empty) end }
      rawset(_G, "vim", vim)
      assert(module.encode({ vim.NIL, vim.empty_dict() }, { empty = "array" }) == "[null,{}]")
      assert(module.encode({ {}, vim.empty_dict() }, { vim = true }) == "[[],{}]")
      assert(module.encode({}, { vim = true, empty = "object" }) == "{}")
      for _, options in ipairs { { vim = true }, { vim = true, order = true } } do
        for _, value in ipairs {
          module.decode("[null,{},[]]", options), module.records("[null,{},[]]", options)(),
        } do
          assert(value[1] == vim.NIL and getmetatable(value[2]) == empty)
          assert(module.encode(value, { vim = true }) == "[null,{},[]]")
        end
        options.dropnull = true
        assert(getmetatable(module.decode('{"a":null}', options)) == empty)
      end
      assert(module.decode("null", { vim = true, null = false }) == false)
      local records, options = module.records("{}", { vim = true }), { vim = true, indent = " " }
      local empty_dict = vim.empty_dict
      vim.empty_dict = function()
        options.indent = "x"
        return empty_dict()
      end
      assert(module.decode(module.encode({ 1 }, options)))
      rawset(_G, "vim", nil)
      assert(getmetatable(records()) == empty)
      io.write("ok")
    end))
  end)

  it("are not taken from what only has such a name", function()
    check.same("ok", child.run(function()
      local module = require "quickstring.json"
      local strict = setmetatable({}, { __index = error })
      for _, other in ipairs {
        true, "text", strict, { NIL = 1, empty_dict = 2, array_mt = 3, null = "" },
        { NIL = io.stdout, empty_dict = function() end },
      } do
        rawset(_G, "vim", other)
        package.loaded.cjson, package.loaded.dkjson = other, other
        assert(module.encode { setmetatable({}, {}), 1, "" } == '[{},1,""]')
        assert(not pcall(module.encode, io.stdin))
        assert(not pcall(module.decode, "1", { vim = true }))
      end
      io.write("ok")
    end))
  end)

  it("of Neovim cannot be asked for elsewhere", function()
    for _, name in ipairs { "decode", "encode", "records" } do
      check.raises("bad argument #2 to '" .. name .. "' (option 'vim' needs Neovim)",
        json[name], "1", { vim = true })
    end
  end)
end)
