-- Changing one value of a text.
local check = require "spec.support.check"
local documents = require "spec.support.json_documents"
local host = require "spec.support.host"
local json = require "quickstring.json"
local model = require "spec.support.json_model"
local new_random = require "spec.support.random"
local qs = require "quickstring"
local list = require("spec.support.values").list

local find, gmatch, rep, sub = host.string.find, host.string.gmatch, host.string.rep,
  host.string.sub

local COMMENTS = { comments = true }

local function gives(expected, text, path, value, options)
  check.returns({ expected }, json.set, text, path, value, options or COMMENTS)
end

local function is_array(value)
  return (getmetatable(value) or {}).__jsontype == "array"
end

-- Whether the change can be made, and the holder after it.
local function changed(holder, keys, depth, value)
  local key = keys[depth]
  if key == nil then return true, value end
  if holder == nil and value == nil then return true end
  if holder == nil then holder = type(key) == "number" and json.array() or {} end
  if type(holder) ~= "table" or is_array(holder) ~= (type(key) == "number")
    or is_array(holder) and key > #holder + 1 then
    return false
  elseif depth == #keys and value == nil and is_array(holder) and holder[key] ~= nil then
    table.remove(holder, key)
    return true, holder
  end
  local is_possible, item = changed(holder[key], keys, depth + 1, value)
  holder[key] = item
  return is_possible, holder
end

-- For each copy of the path: its value's node if it has one, and the bytes that may change.
local function spots_of(node, keys, depth, spots)
  if not node.items or node.is_object ~= (type(keys[depth]) == "string") then return spots end
  local items, has_key = node.items, false
  for index, item in ipairs(items) do
    has_key = has_key or item.key == keys[depth]
    if item.key == keys[depth] and depth < #keys then
      spots_of(item.node, keys, depth + 1, spots)
    elseif item.key == keys[depth] then
      spots[#spots + 1] = {
        node = item.node, after = index > 1 and items[index - 1].node.last or node.first,
        before = items[index + 1] and items[index + 1].start or node.last,
      }
    end
  end
  if not has_key then
    local after = items[1] and items[#items].node.last or node.first
    spots[#spots + 1] = { after = after, before = node.last }
  end
  return spots
end

local function is_subsequence(short, long)
  local at = 0
  for index = 1, #short do at = at and find(long, sub(short, index, index), at + 1, true) end
  return at ~= nil
end

local function check_bytes(text, result, spots, written)
  local pieces, from, at, is_added = {}, 1, 1, false
  for index, spot in ipairs(spots) do
    -- What lies between two spots is still there, in its order.
    local kept = sub(text, index > 1 and spots[index - 1].before or 1, spot.after)
    local first, last = find(result, kept, at, true)
    assert(first and (index > 1 or first == 1), "the text before a spot has changed")
    at, is_added = last + 1, is_added or not spot.node
    if spot.node then
      pieces[#pieces + 1] = sub(text, from, spot.node.first - 1) .. (written or "")
      from = spot.node.last + 1
    end
  end
  local ending = sub(text, spots[#spots].before)
  assert(sub(result, #result - #ending + 1) == ending, "the text after the spots has changed")
  local replaced = table.concat(pieces) .. sub(text, from)
  if written then
    assert(is_added and is_subsequence(replaced, result) or replaced == result, "bytes are lost")
  else
    assert(is_subsequence(result, replaced), "bytes were added")
    check.same(check.collect(gmatch(replaced, "#%d+")), check.collect(gmatch(result, "#%d+")))
  end
end

describe("json.set", function()
  it("makes the change, and no other", function()
    local random, counts = new_random(3), { refused = 0, removed = 0, set = 0 }
    for _ = 1, host.scaled(4000) do
      local options = { comments = random:one_in(2) }
      local text, root = documents.random(random, options.comments)
      local keys = documents.random_keys(random, root)
      local written = (#keys == 0 or random:one_in(2)) and random:pick { "7", '"new"', '{"b":[]}' }
        or nil
      local value, path = written and json.decode(written), documents.path(keys)
      local is_possible, expected = changed(json.decode(text, options), keys, 1, value)
      local result, problem = json.set(text, path, value, options)
      local is_right, mistake = pcall(function()
        if not is_possible then return assert(not result and find(problem, ": the path ")) end
        assert(model.same(expected, json.decode(assert(result, problem), options)))
        local spots = #keys > 0 and spots_of(root, keys, 1, {})
          or { { node = root, after = root.first - 1, before = root.last + 1 } }
        if spots[1] then check_bytes(text, result, spots, written) end
      end)
      if not is_right then
        check.fail(tostring(mistake), list(text, path, value), expected, result)
      end
      local kind = not result and "refused" or written and "set" or "removed"
      counts[kind] = counts[kind] + 1
    end
    for _, count in pairs(counts) do assert(count > host.scaled(4000) / 10) end
  end)

  it("adds an item that looks like its neighbours", function()
    gives('{"a":1,"b":2}', '{"a":1}', "b", 2)
    gives('{ "a": 1, "b": 2 }', '{ "a": 1 }', "b", 2)
    gives('{"a": [1, 2]}', '{"a": [1]}', "a[2]", 2)
    gives('[1, /* a://b */2]', '[1 /* a://b */]', "[2]", 2)
    gives("[1,2,3]", "[1,2]", "[3]", 3)
    gives('{\r\n\t"a" : 1,\r\n\t"b" : 2\r\n}', '{\r\n\t"a" : 1\r\n}', "b", 2)
    gives('{\n  "a": 1, // one\n  "b": 2\n}', '{\n  "a": 1 // one\n}', "b", 2)
    gives('[\n  1,\n  /* end */\n  2,\n]', '[\n  1,\n  /* end */\n]', "[2]", 2)
    gives('{"a":{"b c":[{"d":1}]}}', "{}", 'a["b c"][1].d', 1)
    gives('{\n    "a": {\n        "b": {\n            "c": [1]\n        }\n    }\n}',
      '{\n    "a": {}\n}', "a.b.c", { 1 })
    gives('{ // none\n  "a": 1\n}', "{ // none\n}", "a", 1)
    gives('{\n "a": [\n  1\n ]\n}', "{}", "a", { 1 }, { indent = 1 })
    gives('{\r\n  "a": [\r\n    1\r\n  ]\r\n}', '{\r\n  "a": 0\r\n}', "a", { 1 }, { indent = 2 })
  end)

  it("removes an item with its comma and its line", function()
    for path, results in pairs {
      a = { '{ "b": 2, "c": 3 }', '{\n  "b": 2,\n  "c": 3\n}',
        '{\n  // one\n  "b": 2, // two\n  "c": 3,\n}' },
      b = { '{ "a": 1, "c": 3 }', '{\n  "a": 1,\n  "c": 3\n}',
        '{\n  "a": 1, // one\n  // two\n  "c": 3,\n}' },
      c = { '{ "a": 1, "b": 2 }', '{\n  "a": 1,\n  "b": 2\n}',
        '{\n  "a": 1, // one\n  "b": 2, // two\n}' },
    } do
      gives(results[1], '{ "a": 1, "b": 2, "c": 3 }', path, nil)
      gives(results[2], '{\n  "a": 1,\n  "b": 2,\n  "c": 3\n}', path, nil)
      gives(results[3], '{\n  "a": 1, // one\n  "b": 2, // two\n  "c": 3,\n}', path, nil)
    end
    gives("{}", '{"a":1}', "a", nil)
    gives("[\r\n]", "[\r\n  1\r\n]", "[1]", nil)
    gives('{"a":1 // c\n}', '{"a":1, // c\n "b":2}', "b", nil)
    gives('{"a":1}', '{"a":1}', "b.c[5]", nil)
  end)

  it("changes or removes every copy of a key", function()
    gives('{"a":{"x":5},"b":0,"\\u0061":1,"a":{"y":2,"x":5}}',
      '{"a":{"x":1},"b":0,"\\u0061":1,"a":{"y":2}}', "a.x", 5)
    gives('{"b":0}', '{"a":1,"a":2,"b":0,"a":3,"a":4}', "a", nil)
    gives("{" .. rep('"a":{"b":1},', 5000) .. "}", "{" .. rep('"a":{},', 5000) .. "}", "a.b", 1)
  end)

  it("says what is in the way", function()
    for path, problem in pairs {
      ["a.x"] = "column 6: the path needs an object here",
      ["n.x"] = "column 14: the path needs an object here",
      ["[1]"] = "column 1: the path needs an array here",
      ["a[3]"] = "column 8: the path goes past the end of an array",
      ["b[2]"] = "column 18: the path goes past the end of an array",
    } do
      check.returns(list(nil, "line 1, " .. problem), json.set, '{"a":[1],"n":null}', path, 0)
    end
  end)

  it("keeps a byte-order mark, UTF-16 and invalid bytes", function()
    local before, after = '{"😀":"é", "b":1}', '{"😀":"é", "b":1, "ü":"😀"}'
    for _, name in ipairs { "utf-8", "utf-16le", "utf-16be" } do
      local function saved(text) return assert(qs.charset.encode(text, name, { bom = true })) end
      gives(saved(after), saved(before), '["ü"]', "😀")
      gives(saved('{"b":1}'), saved(before), '["😀"]', nil)
    end
    gives('["\226\130","\255é",2,"\200"]', '["\226\130","\255é","\240\159","\200"]', "[3]", 2,
      { invalid = "replace" })
  end)

  it("takes the options of decode and of encode", function()
    gives('{"\\u00e9":["\\u00fc",NaN,null]}', "{}", '["é"]', { "ü", 0 / 0, print },
      { escape = "ascii", nan = true, null = print, order = true })
    gives('{"' .. rep("\\n", 5000) .. '":false}', "{}", '["' .. rep("\\n", 5000) .. '"]', false)
    check.raises("cannot encode a function at f", json.set, "{}", "a", { f = print })
    check.raises("bad argument #3 to 'set' (value expected)", json.set, "{}", "a")
    check.raises("bad argument #2 to 'set' (the whole value cannot", json.set, "{}", "", nil)
    check.raises("bad argument #2 to 'set' (invalid UTF-8", json.set, "{}", '["\255"]', 1)
    check.raises("bad argument #4 to 'set' (unknown option 'at')", json.set, "{}", "a", 1,
      { at = "" })
  end)
end)
