-- Writing JSON.
local check = require "spec.support.check"
local child = require "spec.support.child"
local host = require "spec.support.host"
local json = require "quickstring.json"
local model = require "spec.support.json_model"
local new_random = require "spec.support.random"
local quickstring = require "quickstring"

local array, null, object, rep = json.array, json.null, json.object, host.string.rep
local SORT = { sort = true }

local function writes(expected, value, options)
  check.same(expected, json.encode(value, options), "encode", options)
end

local function refuses(message, value, options)
  local ok, problem = pcall(json.encode, value, options)
  check.same({ false, "cannot encode " .. message }, { ok, problem })
end

describe("json.encode", function()
  it("tells arrays from objects by their keys", function()
    writes("null", nil)
    writes("[true,false,null,{}]", { true, false, null, {} })
    writes("[1,null,null,4]", { 1, [4] = 4 })
    writes("[null,[2]]", { [2] = { 2 } })
    writes('{"3":3}', { [3] = 3 })
    writes('{"1":1,"5":5}', { 1, [5] = 5 }, SORT)
    writes('{"-1":0,"0":0,"1":1,"1.5":0,"a":0}', { 1, [0] = 0, [-1] = 0, [1.5] = 0, a = 0 }, SORT)
    check.same({ ["1"] = 1, ["2"] = 2, a = 3 }, json.decode(json.encode { 1, 2, a = 3 }))
    writes("[[],{},{}]", { {}, object(), json.decode "{}" }, { empty = "array" })
    writes("{}", setmetatable({}, { __index = error, __len = error, __pairs = error }))
  end)

  it("follows anyone's mark", function()
    writes('[[],{"1":7},[null,null,3]]', { array(), object { 7 }, array { [3] = 3 } })
    writes("[]", setmetatable({}, { __jsontype = "array" }))
    writes('{"b":1,"2":0,"a":2,"c":3}',
      setmetatable({ a = 2, b = 1, c = 3, [2] = 0 }, { __jsonorder = { "x", "b", 0 / 0, 2, "b" } }))
    local emptied = json.decode "[1]"
    emptied[1] = nil
    writes("[]", emptied)
  end)

  it("marks a table without losing its behaviour", function()
    local class = { __index = { kind = "list" } }
    local list = setmetatable({}, class)
    assert(array(list) == list and list.kind == "list" and class.__jsontype == nil)
    writes("[]", list)
    writes("{}", object(list))
    check.raises("bad argument #1 to 'array' (table expected, got string)", array, "")
  end)

  it("writes numbers with the fewest digits that read back", function()
    for _, text in ipairs {
      "0", "-7", "9007199254740992", "0.1", "-0.0", "0.0001", "1e-05", "-1.25e-05", "1.5e-07",
      "1e-10", "5e-324", "1e+16", "9007199254740994.0", "1.7976931348623157e+308",
      "0.30000000000000004",
    } do
      writes(text, tonumber(text))
    end
    writes(host.has_integers and "[1.0,1000000000000000.0]" or "[1,1000000000000000]",
      { 1.0, 1e15 })
    if host.has_ffi then
      writes("[-9223372036854775807,18446744073709551615]",
        host.load("return { -9223372036854775807LL, 18446744073709551615ULL }")())
    end
  end)

  it("writes NaN and infinities as Python does, on request", function()
    writes("[NaN,NaN,Infinity,-Infinity]", { 0 / 0, -(0 / 0), 1 / 0, -1 / 0 }, { nan = true })
  end)

  it("brings every double back bit for bit", function()
    local random = new_random(2)
    for _ = 1, host.scaled(3000) do
      local number = quickstring.unpack("d", random:bytes(8))
      if number - number == 0 then check.same(number, json.decode(json.encode(number))) end
    end
  end)

  it("escapes only what it must, wherever that is", function()
    writes('"\\"\\\\/\\b\\f\\n\\r\\t\\u0000\\u001f\127é"', '"\\/\b\f\n\r\t\0\31\127é')
    for length = 0, 140 do
      local before = rep("x", length)
      for _, after in ipairs { "", "y", rep("y", 7), rep("y", 40) } do
        writes('"' .. before .. after .. '"', before .. after)
        writes('"' .. before .. "\\n" .. after .. '"', before .. "\n" .. after)
        writes('"\\t' .. before .. "é\\n" .. after .. '"', "\t" .. before .. "é\n" .. after)
        assert(not pcall(json.encode, before .. "\128" .. after))
        assert(not pcall(json.encode, "\t" .. before .. "\128" .. after))
      end
    end
    writes('"' .. rep("\\u0001", 9000) .. '"', rep("\1", 9000))
  end)

  it("finds what needs a look at each place in a short string", function()
    local forms = { ['"'] = '\\"', ["\\"] = "\\\\", ["\31"] = "\\u001f", ["é"] = "é" }
    for length = 1, 66 do
      for at = 1, length do
        local function with(part) return rep("x", at - 1) .. part .. rep("#", length - at) end
        for raw, written in pairs(forms) do
          writes(('{"%s":"%s"}'):format(with(written), with(written)), { [with(raw)] = with(raw) })
        end
        writes('"' .. with "\\u00e9" .. '"', with "é", { escape = "ascii" })
        writes('"' .. with "\\u003c" .. '"', with "<", { escape = "html" })
        check.raises("invalid UTF-8 (byte " .. at .. ")", json.encode, with "\195")
      end
    end
  end)

  it("escapes more on request", function()
    local text = "<é&€😀>\226\128\168\226\128\169\127"
    writes([["<\u00e9&\u20ac\ud83d\ude00>\u2028\u2029\u007f"]], text, { escape = "ascii" })
    writes('"\\u003cé\\u0026€😀\\u003e\\u2028\\u2029\127"', text, { escape = "html" })
    writes('{"\239\191\189":"é\239\191\189a"}', { ["\255"] = "é\226\130a" },
      { invalid = "replace" })
    writes([["\ufffd"]], "\255", { invalid = "replace", escape = "ascii" })
  end)

  it("indents, sorts, and takes any value for null", function()
    local value = { b = { 1, { 2 } }, a = {}, B = array() }
    writes('{\n  "B": [],\n  "a": {},\n  "b": [\n    1,\n    [\n      2\n    ]\n  ]\n}', value,
      { sort = true, indent = 2 })
    writes('[\n\t{\n\t\t"a": 1\n\t}\n]', { { a = 1 } }, { indent = "\t" })
    writes("[\n1\n]", { 1 }, { indent = 0 })
    for _, mine in ipairs { { 1 }, print, false, "none" } do
      writes('[null,{"a":null},null]', { mine, { a = mine }, null }, { null = mine })
    end
  end)

  it("raises with the path to what JSON cannot hold", function()
    local player = { player = { items = { 1, 2, { onuse = print } } } }
    refuses("a function at player.items[3].onuse", player)
    refuses("a function at player.items[3].onuse", player, SORT)
    refuses("NaN: set the option 'nan'", 0 / 0)
    refuses([=[an infinity at [2]["a b"]["1.5"]: set the option 'nan']=],
      { 1, { ["a b"] = { [1.5] = -1 / 0 } } })
    refuses("invalid UTF-8 (byte 2) at [1]: set the option 'invalid' to \"replace\"", { "a\255" })
    for _, options in ipairs { {}, SORT } do
      refuses("a boolean as a key at a", { a = { [true] = 1 } }, options)
      refuses("a number whose text is also there as a key", { 1, ["1"] = 2 }, options)
      check.raises("invalid UTF-8 (byte 1) as a key at a", json.encode, { a = { ["\255"] = 1 } },
        options)
    end
    refuses("an array with a key that is not a positive integer at a", { a = array { 1, b = 2 } })
    refuses("an array that is nearly all holes", array { [2 ^ 30] = 1 })
    refuses("tables nested more than 2 deep at [1][1]: raise the option 'maxdepth'", { { {} } },
      { maxdepth = 2 })
  end)

  it("finds a cycle as soon as it closes, at any depth", function()
    local loop = { name = {} }
    loop.name.owner = loop
    refuses("a cycle at name.owner", loop)
    for _, depth in ipairs { 1, 11, 12, 13, 14, 31, 32, 33, 34, 100, 1023, 1024, 2100, 9000 } do
      local chain, shared = { {} }, { 1 }
      for i = 2, depth do
        chain[i] = {}
        chain[i - 1].next = chain[i]
      end
      chain[depth].next = { shared, { shared, { shared } }, shared }
      local text = json.encode(chain[1], { sort = true, maxdepth = false })
      assert(text:find("[[1],[[1],[[1]]],[1]]", 1, true))
      for _, back in ipairs { 1, math.ceil(depth / 2), math.max(depth - 1, 1), depth } do
        chain[depth].next = chain[back]
        check.raises("a cycle at next", json.encode, chain[1], { maxdepth = depth })
      end
    end
  end)

  it("finds a cycle after a deep branch has closed", function()
    local deep = {}
    for _ = 1, 100 do deep = { deep } end
    local root = { deep, { deep } }
    root[2][2] = { root }
    refuses("a cycle at [2][2][1]", root)
  end)

  it("goes on in every form of table after a deep item", function()
    -- A level takes one or two slots, and past about 2,000 slots it waits in a table.
    for _, depth in ipairs { 2, 16, 17, 600, 700, 3000, 20000 } do
      local text = rep('[1,{"a":[],"b":', depth) .. "0" .. rep(',"c":2},[3]]', depth)
      local value = json.decode(text, { maxdepth = false })
      check.same(text, json.encode(value, { sort = true, maxdepth = false }))
      local again = json.decode(json.encode(value, { maxdepth = false }), { maxdepth = false })
      check.same(text, json.encode(again, { sort = true, maxdepth = false }))
    end
  end)

  it("sorts objects of any size, one inside the other", function()
    for _, size in ipairs { 7, 8, 15, 16, 17, 33, 500 } do
      local text = "0"
      for _ = 1, 3 do
        local members = {}
        for i = 1, size do members[i] = ('"k%03d":%s'):format(i, i == 3 and text or i) end
        text = "{" .. table.concat(members, ",") .. "}"
      end
      writes("[" .. text .. "," .. text .. "]", { json.decode(text), json.decode(text) }, SORT)
    end
  end)

  it("keeps the first items of an array, and takes back those of an object", function()
    writes('[1,"a",[2],3,null,4]', { 1, "a", { 2 }, 3, [6] = 4 })
    writes('[{"1":1,"2":[2],"x":3}]', { { 1, { 2 }, x = 3 } }, SORT)
    refuses("NaN at [2]: set the option 'nan'", { 1, 0 / 0, 3 })
    refuses([=[NaN at ["2"]: set the option 'nan']=], { 1, 0 / 0, x = 3 })
    refuses("an array with a key that is not a positive integer", array { 1, 0 / 0, x = 3 })
  end)

  it("names each key in a path as the text has it", function()
    for _, options in ipairs { { nan = true }, { nan = true, sort = true } } do
      for key, step in pairs {
        [10] = '["10"]', [-1.5] = '["-1.5"]', [1e100] = '["1e+100"]', [1 / 0] = "Infinity",
        [""] = '[""]', ["*"] = '["*"]', ['\0012"\\é'] = [=[["\0012\"\\é"]]=],
      } do
        refuses("a function at " .. step, { [key] = print }, options)
      end
    end
    refuses('a function at ["1"][1]', object { { print } })
    refuses('a function at ["a\239\191\189b"]', { ["a\226\130b"] = print }, { invalid = "replace" })
  end)

  it("shows a path of up to 1,000 bytes whole, and a longer one as no path", function()
    local function nested(depth) return depth == 0 and print or { (nested(depth - 1)) } end
    refuses("a function at " .. rep("[1]", 333), nested(333))
    refuses("a function at " .. rep("[1]", 6) .. "[...]" .. rep("[1]", 6), nested(334))
    refuses("a function at " .. rep("k", 1000), { [rep("k", 1000)] = print })
    refuses('a function at ["' .. rep(" ", 996) .. '"]', { [rep(" ", 996)] = print })
    for _, key in ipairs { rep("k", 1001), rep(" ", 997), rep("k", 1000000) } do
      refuses('a function at ["' .. key:sub(1, 60) .. '"...]', { [key] = print })
    end
    refuses('a function at a["' .. rep("\\001", 60) .. '"...]',
      { a = { [rep("\1", 250)] = print } })
  end)

  it("writes what reads back the same", function()
    local random = new_random(3)
    local styles = { {}, SORT, { indent = 1 }, { escape = "ascii" }, { escape = "html" } }
    for _ = 1, host.scaled(300) do
      local value = model.random_value(random, 3)
      local text = json.encode(value, random:pick(styles))
      assert(model.same(value, model.decode(text)) and model.same(value, json.decode(text)), text)
      check.same(json.encode(value, SORT),
        json.encode(json.decode(json.encode(value, SORT), { order = true })))
    end
  end)

  it("appends to a buffer, or leaves it as it was", function()
    local buffer = quickstring.buffer.new():put("x=")
    assert.are.equal(buffer, buffer:putjson({ b = 1, a = array() }, SORT))
    check.raises("a function at [2]", buffer.putjson, buffer, { rep("a", 5000), print })
    check.raises("unknown option", buffer.putjson, buffer, 1, { order = true })
    check.same('x={"a":[],"b":1}', buffer:tostring())
  end)

  it("refuses bad arguments", function()
    check.raises("bad argument #1 to 'encode' (value expected)", json.encode)
    for name, value in pairs { indent = "x", empty = true, escape = "all", sort = 1 } do
      check.raises("'" .. name .. "'", json.encode, 1, { [name] = value })
    end
  end)

  it("writes well-formed text while finalizers change the tables", function()
    check.same("ok\n", child.run(function()
      local module, collector = require "quickstring.json", require "spec.support.collector"
      local list, map, turn = {}, {}, 0
      collector.intrude(function()
        turn = turn + 1
        for i = 1, 9 do
          local value = (turn + i) % 3 > 0 and string.rep("x", 900 * i) .. turn or nil
          list[i], map["k" .. i], map[i] = value, value, value
        end
        -- Enough for the list of sorted members to grow.
        for i = 1, 40 do map["n" .. i] = (turn + i) % 5 > 0 and i or nil end
      end, function()
        for i = 1, 30 do
          local ok, text = pcall(module.encode, { list, map, list }, { sort = i % 2 == 0 })
          assert(ok and module.decode(text) or text:find("'next'"), text)
        end
      end)
      print "ok"
    end))
  end)
end)
