-- Paths, `get`, and the option `only`.
local check = require "spec.support.check"
local documents = require "spec.support.json_documents"
local host = require "spec.support.host"
local json = require "quickstring.json"
local model = require "spec.support.json_model"
local new_random = require "spec.support.random"
local list = require("spec.support.values").list

local match, rep = host.string.match, host.string.rep

local DAMAGE = { '"', "\\", ",", ":", "[", "]", "}", "0", "e", ".", "\n", "\255", "/*", "\\ud83d" }

local function same(expected, actual, ...)
  if not model.same(expected, actual) then check.fail("call", list(...), expected, actual) end
end

describe("a path", function()
  it("has names, indexes and Lua's strings", function()
    local text = '{"a":{"_1":[5,{"b c":{"*":6,"\\n1é":7,"":8}}]},"1":9}'
    check.returns({ 5 }, json.get, text, "a._1[1]")
    check.returns({ 6 }, json.get, text, 'a._1[2]["b c"]["*"]')
    check.returns({ 7 }, json.get, text, [=[["a"]._1[2]['b c']["\0101\u{e9}"]]=])
    check.returns({ 8 }, json.get, text, 'a._1[2]["b c"][""]')
    check.returns({ 9 }, json.get, text, '["1"]')
    for _, path in ipairs {
      "[1]", "a._1[3]", "a._1.x", "a._1[1].x", "a._1[" .. rep("9", 30) .. "]",
    } do
      check.returns(list(nil), json.get, text, path)
    end
  end)

  it("raises if it is malformed, whatever the text", function()
    for path, position in pairs {
      [".a"] = 1, ["a."] = 2, ["a..b"] = 2, ["a.[1]"] = 2, ["a[0]"] = 2, ["a[01]"] = 2,
      ["a[1"] = 2, ["a[1]b"] = 5, ["a[]"] = 2, ["a[b]"] = 2, ['a["b]'] = 2, ['["\\q"]'] = 1,
      ["a[-1]"] = 2, ["1"] = 1,
      ["a-b"] = 2, ["a b"] = 2, ["é"] = 1, ["a[1.5]"] = 2, ["a[...]"] = 2, ['["a"...]'] = 1,
    } do
      local problem = "(malformed path '" .. path .. "' at position " .. position .. ": "
      check.raises("bad argument #2 to 'get' " .. problem, json.get, "bad", path)
      check.raises("bad argument #2 to 'set' " .. problem, json.set, "bad", path, 1)
      check.raises("bad argument #2 to 'decode' " .. problem, json.decode, "", { only = { path } })
      check.raises("bad argument #2 to 'records' " .. problem, json.records, "", { at = path })
    end
    for _, path in ipairs { "*", "a[*].b" } do
      check.raises("'*' is only for the options 'only' and 'at'", json.get, "{}", path)
      check.raises("'*' is only for the options 'only' and 'at'", json.set, "{}", path, 1)
    end
    check.raises("bad argument #2 to 'get' (string expected", json.get, "{}")
  end)

  it("in a message of encode leads get to that place", function()
    local random = new_random(7)
    local KEYS = { 1, 2, 10, -3, 1.5, "a", "end", "\0001", "é\n", '"]', rep("é", 100),
      rep("k", 100) }
    for _ = 1, host.scaled(300) do
      local root = {}
      local holder, key = root, random:pick(KEYS)
      for _ = 1, random:pick { 0, 1, 2, 3, 20 } do
        local inner = random:one_in(4) and json.object() or {}
        if random:one_in(2) then inner[random:pick(KEYS)] = true end
        holder[key], holder, key = inner, inner, KEYS[random:int(1, holder == root and #KEYS or 10)]
      end
      local options = { sort = random:one_in(2) }
      holder[key] = print
      local path = match(select(2, pcall(json.encode, root, options)), " a function at (.*)$")
      holder[key] = "here"
      check.same("here", json.get(json.encode(root, options), path), path)
    end
  end)
end)

describe("json.get and the option only", function()
  it("agree with decode and indexing", function()
    local random, found = new_random(1), 0
    for _ = 1, host.scaled(3000) do
      local options = { comments = random:one_in(2), dropnull = random:one_in(4) }
      local text, root = documents.random(random, options.comments)
      local whole, keys = json.decode(text, options), documents.random_keys(random, root)
      local expected, path = documents.index(whole, keys), documents.path(keys)
      same(list(expected), list(json.get(text, path, options)), text, path, options)
      found = found + (expected ~= nil and 1 or 0)

      local paths = {}
      options.only = {}
      for i = 1, random:int(0, 4) do
        paths[i] = documents.random_keys(random, root, true)
        options.only[i] = documents.path(paths[i])
      end
      expected = documents.only(whole, paths)
      same(list(expected), list(json.decode(text, options)), text, options)
      same({ expected, expected }, model.drain(json.records(text .. " " .. text, options)), text)
    end
    assert(found > host.scaled(3000) / 5)
  end)

  it("refuse what decode refuses, in its words", function()
    local random = new_random(2)
    for _ = 1, host.scaled(3000) do
      local options = {
        comments = random:one_in(2), nan = random:one_in(2), exact = true,
        invalid = random:one_in(4) and "replace", maxdepth = random:pick { 2, 3, 1000, 1000 },
      }
      local text, root = documents.random(random, random:one_in(2))
      local path = documents.path(documents.random_keys(random, root))
      text = random:damage(text, DAMAGE)
      local _, problem = json.decode(text, options)
      check.same(problem, (select(2, json.get(text, path, options))), "get", text, path, options)
      if problem then check.returns(list(nil, problem), json.set, text, path, 1, options) end
      options.only = { documents.path(documents.random_keys(random, root, true)) }
      check.same(problem, (select(2, json.decode(text, options))), "decode", text, options)
    end
  end)

  it("check only the syntax of a number that they do not make", function()
    local text = '{"id":18446744073709551615,"far":[1e999],"n":1e999,"n":2}'
    check.returns({ 2 }, json.get, text, "n")
    check.returns({ { far = {} } }, json.decode, text, { only = { "far[2]" } })
    check.returns({ (text:gsub("1e999,\"n\":2", '3,"n":3')) }, json.set, text, "n", 3)
    check.declines(json.get, text, "id")
    check.declines(json.decode, text, { only = { "far" } })
    check.returns({ "18446744073709551615" }, json.get, text, "id", { bigint = "string" })
    check.returns(list(nil, "line 1, column 8: a malformed number"), json.get, '[true, 01]', "[1]")
  end)

  it("take the options of decode", function()
    local text = '{"a":{"z":null,"y":{},"x":1},"b":[null]}'
    check.returns({ false }, json.get, text, "b[1]", { null = false, dropnull = true })
    check.returns({ { x = 1 } }, json.get, text, "a", { only = { "x" } })
    check.same('{"a":{"z":null,"x":1}}',
      json.encode(json.decode(text, { order = true, only = { "a.x", "a.z" } })))
    check.returns({ "é" }, json.get, '\255\254[\0"\0\233\0"\0]\0', "[1]")
    check.raises("bad argument #3 to 'get' (unknown option 'at')", json.get, "1", "", { at = "" })
    for _, only in ipairs { "a", true, { 1 }, { a = "a" } } do
      check.raises("option 'only' must be an array of strings", json.decode, "1", { only = only })
    end
  end)

  it("keep the kind of each table, and the index of each item", function()
    local function picked(text, ...)
      return json.encode(json.decode(text, { only = { ... } }), { empty = "array", sort = true })
    end
    check.same('{"a":{},"b":[],"c":{}}', picked('{"a":{"x":1},"b":[1],"c":{"y":2}}', "*.y.z"))
    check.same('[null,{"a":2},null,{}]', picked('[1,{"a":2,"b":3},4,{"b":5},6]', "[*].a"))
    check.same("{}", picked('{"a":{"b":1},"a":2}', "a.b"))
    check.same("5", picked("5", "a"))
    check.same({ [100000] = 0 },
      json.decode("[" .. rep("0,", 100000) .. "1]", { only = { "[100000]" } }))
  end)

  it("follow every way in which wildcards can match", function()
    for _, start in ipairs { 0, 40 } do
      local only, before = {}, rep("a.", start)
      for bits = 0, 63 do
        local steps = {}
        for i = 1, 6 do steps[i] = bits % 2 ^ i < 2 ^ (i - 1) and "a" or "*" end
        only[#only + 1] = before .. table.concat(steps, ".")
      end
      local text = rep('{"a":', start + 6) .. 1 .. rep("}", start + 6)
      check.same(text, json.encode(json.decode(text, { only = only })))
    end
  end)

  it("go to any depth, and take many paths", function()
    local depth, options = 20000, { maxdepth = false }
    local text = rep('{"a":[', depth) .. 7 .. rep("]}", depth)
    local path = rep(".a[1]", depth):sub(2)
    check.returns({ 7 }, json.get, text, path, options)
    check.returns({ 8 }, json.get, '{"a":' .. text .. ',"b":8}', "b", options)
    check.same(text, json.encode(json.decode(text, { maxdepth = false, only = { path } }), options))
    local object, only, expected = {}, {}, {}
    for i = 1, 6000 do
      object["key" .. i] = i
      if i % 2 == 0 then only[#only + 1], expected["key" .. i] = "key" .. i, i end
    end
    check.same(expected, json.decode(json.encode(object), { only = only }))
  end)
end)
