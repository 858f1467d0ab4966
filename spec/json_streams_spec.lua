-- The options `at` and `onerror` of `records`.
local check = require "spec.support.check"
local documents = require "spec.support.json_documents"
local host = require "spec.support.host"
local json = require "quickstring.json"
local model = require "spec.support.json_model"
local new_random = require "spec.support.random"

local find, gsub, rep = host.string.find, host.string.gsub, host.string.rep

local DAMAGE = { '"', "\\", ",", "[", "]", "}", "0", "e", "\n", "\255", "/", "/*", "\\ud83d" }
local LONG = "a record is too long: raise the option 'maxrecord'"

-- Each record as JSON, each bad line as its message and its text, and then any error.
local function events(source, options)
  local seen, copy = {}, {}
  for name, value in pairs(options) do copy[name] = value end
  copy.onerror = options.onerror and function(...) seen[#seen + 1] = { ... } end
  local records = json.records(source, copy)
  while true do
    local ok, record = pcall(records)
    if ok and record == nil then return seen end
    seen[#seen + 1] = ok and json.encode(record, { sort = true }) or { error = record }
    if not ok then return seen end
  end
end

local function gives(expected, text, options)
  check.same(expected, events(text, options), "records", text, options)
  for _, size in ipairs(#text < 20000 and { 1, 2, 7, 300 } or { 5000 }) do
    local chunks = model.chunks(text, function() return size end)
    check.same(expected, events(chunks, options), "in chunks", size, text, options)
  end
end

local function random_chunks(random, text)
  local most = random:pick { 3, 40, 700 }
  return model.chunks(text, function() return random:int(0, most) end)
end

-- A source of a start, 20 MB of a unit, and an end. It notes how far Lua's memory grows.
local function long_source(start, unit, ending)
  local chunk, count, growth = rep(unit, math.floor(40000 / #unit)), 0, { most = 0 }
  collectgarbage()
  local before = collectgarbage "count"
  return function()
    count = count + 1
    if count % 100 == 0 then
      collectgarbage()
      growth.most = math.max(growth.most, collectgarbage "count" - before)
    end
    return count == 1 and start or count <= 500 and chunk or count == 501 and ending or nil
  end, growth
end

describe("the option at", function()
  it("gives the values at a path, of each value in a row", function()
    gives({ "1", "[2]", "false", '"a"' }, '[1, [2], false] 5 {"b":1} "s"\n["a"]', { at = "[*]" })
    gives({ "1", "2" }, '{"n":0,"data":{"items":[{"id":1},{},{"id":2}]}}',
      { at = "data.items[*].id" })
    gives({ "1", "2", "null" }, '{"a":1,"a":2,"b":null}', { at = "*", dropnull = true })
    gives({ '{"a":1}', "{}" }, '[{"a":1,"b":2},{"b":1e999}]', { at = "[*]", only = { "a" } })
    gives({ "[1]", "2" }, "[1] 2", { at = "" })
    check.raises("option 'at' must be a string", json.records, "", { at = true })
  end)

  it("gives the records before a fault, but no number that may be cut", function()
    local AT = { at = "[*]" }
    gives({ "1", { error = "line 1, column 6: expected ',' or ']', but the text ends" } }, "[1,23",
      AT)
    local COMMA = "a trailing comma before ']': set the option 'comments'"
    gives({ "1", { error = "line 1, column 4: " .. COMMA } }, "[1,]", AT)
    gives({ { error = "line 1, column 5: expected white space, found 'f'" } }, "truefalse", AT)
    gives({ { error = "line 2, column 2: a string is never closed" } },
      '{"a":\n "' .. rep("é", 999), AT)
    local DEEP = "nested more than 2 deep: raise the option 'maxdepth'"
    gives({ "[1]", { error = "line 1, column 7: " .. DEEP } },
      "[[1],[[2]]]", { at = "[*]", maxdepth = 2 })
  end)

  it("limits only the records", function()
    gives({ "12345", { error = "line 1, column 53: " .. LONG } },
      '/* long */ {"other":["long text",123456],"a":[12345,123456]}',
      { at = "a[*]", maxrecord = 5, comments = true })
  end)

  it("gives the same records wherever the chunks end", function()
    local random, count = new_random(6), 0
    for _ = 1, host.scaled(1500) do
      local options = { comments = random:one_in(2) }
      local text, root = documents.random(random, options.comments)
      local keys, expected = documents.random_keys(random, root, true), {}
      for index, value in ipairs(documents.texts_at(text, root, keys)) do
        expected[index] = json.encode(json.decode(value, options), { sort = true })
      end
      options.at, count = documents.path(keys), count + #expected
      check.same(expected, events(text, options), "records", text, options)
      check.same(expected, events(random_chunks(random, text), options), "in chunks", text, options)
      text = random:damage(text, DAMAGE) .. " " .. text
      options.maxrecord, options.invalid =
        random:pick { 30, 1000000 }, random:one_in(3) and "replace"
      options.only = random:one_in(3) and { "a", "[*].b" }
      check.same(events(text, options), events(random_chunks(random, text), options), text, options)
    end
    assert(count > host.scaled(1500) / 3)
  end)

  it("passes over deep values, and reads long records", function()
    local deep = rep('[{"a":', 3000) .. 0 .. rep("}]", 3000)
    gives({ "1" }, '{"b":' .. deep .. ',"a":1}', { at = "a", maxdepth = false })
    local record = "[" .. rep('{"a":0},', 40000) .. '{"a":"\\n"}]'
    gives({ "1", record }, "[1," .. gsub(record, "}", ',"b":[[]]}') .. "]",
      { at = "[*]", only = { "[*].a" } })
  end)

  it("holds nothing that it passes over", function()
    for _, parts in ipairs {
      { '{"b":[', '{"c":[1,"2"]},', '0],"a":1}' }, { '{"b":"', "é\\n\\ud83d\\ude00", '","a":1}' },
      { '{"', "a\\u0061", '":0,"a":1}' }, { '{"b":1.', "12", 'e5,"a":1}' },
      { "{", " \n", '"a":1}' },
      { "/*", "**\n", '*/{"a":1}' }, { '{"a"//', "é", "\n:1}" },
    } do
      local source, growth = long_source(parts[1], parts[2], parts[3])
      check.same({ "1" }, events(source, { at = "a", comments = true, maxrecord = 100 }), parts[1])
      assert(growth.most < 1000, parts[1])
    end
  end)
end)

describe("the option onerror", function()
  local ON = { onerror = true }

  it("gets each bad line in its turn, and reading goes on", function()
    gives({
      "1", { "line 2, column 7: expected ',' or '}', but the line ends", '{"a":1' }, "{}",
      { "line 5, column 4: expected the end of the line, found '2'", "[] 2" },
      { "line 6, column 3: invalid UTF-8: set the option 'invalid' to \"replace\"", '"é\226\130' },
      "false", { "line 8, column 1: a string is never closed", '"cut' },
    }, '\239\187\1911\n{"a":1\r\n{}\n \n[] 2\n"é\226\130\nfalse\r\n"cut', ON)
    gives({ "1", '"\239\191\189"' }, '// c\n1 /* d */\n"\255"',
      { onerror = true, comments = true, invalid = "replace" })
    gives({ { "line 1, column 1: expected a value, found U+00E9", "é" }, "2" },
      "\255\254\233\0\n\0002\0", ON)
    check.raises("option 'onerror' must be a function", json.records, "", { onerror = true })
  end)

  it("takes a line's records all, or none", function()
    gives({ "1", { "line 2, column 5: expected ',' or ']', but the line ends", "[2,3" }, "4" },
      "[1]\n[2,3\n[4]", { onerror = true, at = "[*]" })
    check.same(500, #events("[" .. rep("1,", 499) .. "1]", { onerror = true, at = "[*]" }))
  end)

  it("gets the start of a line that is too long, whose rest is not held", function()
    gives({ "12345", { "line 2, column 1: " .. LONG, "12345" },
      { "line 3, column 1: " .. LONG, "[1,2," }, "7" },
      "12345\r\n123456\n[1,2,3,4,5,6]\n7", { onerror = true, maxrecord = 5 })
    local source, growth = long_source("[", "1,", "1]\n2")
    check.same({ { "line 1, column 1: " .. LONG, "[1," }, "2" },
      events(source, { onerror = true, maxrecord = 3 }))
    assert(growth.most < 1000)
  end)

  it("agrees with decoding each line, wherever the chunks end", function()
    local random = new_random(8)
    for _ = 1, host.scaled(300) do
      local lines, expected = {}, {}
      for number = 1, random:pick { 1, 5, 5, 100 } do
        local line = json.encode(model.random_value(random, 2), { sort = true })
        line = random:one_in(4) and gsub(random:damage(line, DAMAGE), "\n", "") or line
        local value, problem = json.decode(line, { exact = true })
        lines[number] = line
        local place = gsub(problem or "", "^line 1(, column %d+).*", "line " .. number .. "%1")
        expected[#expected + 1] = not problem and json.encode(value, { sort = true })
          or line ~= "" and { place, line } or nil
      end
      local text, options = table.concat(lines, random:pick { "\n", "\r\n" }),
        { onerror = true, exact = true }
      local seen = events(text, options)
      check.same(seen, events(random_chunks(random, text), options), "in chunks", text)
      for _, event in ipairs(seen) do
        if type(event) == "table" then event[1] = event[1]:sub(1, find(event[1], ":") - 1) end
      end
      check.same(expected, seen, "records", text)
    end
  end)

  it("may yield or raise, and no line is lost", function()
    local step = coroutine.wrap(function()
      return json.records("x\n1", { onerror = coroutine.yield })()
    end)
    check.same("x", (select(2, step())))
    check.same(1, step())
    local records = json.records("x\n1", { onerror = function() error "stop" end })
    check.raises("stop", records)
    check.same(1, records())
  end)
end)
