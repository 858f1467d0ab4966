-- Reading values in a row.
local check = require "spec.support.check"
local child = require "spec.support.child"
local host = require "spec.support.host"
local json = require "quickstring.json"
local model = require "spec.support.json_model"
local new_random = require "spec.support.random"

local rep = host.string.rep

-- The records as JSON, and the message of the error that ended them.
local function outcome(source, options)
  local records, problem = model.drain(json.records(source, options))
  return { json.encode(json.array(records), { sort = true, nan = true }), problem }
end

local function gives(expected, text, options)
  check.same(expected, outcome(text, options), "records", text, options)
  for _, size in ipairs(#text < 1000 and { 1, 2, 3, 7 } or { 5000 }) do
    local chunks = model.chunks(text, function() return size end)
    check.same(expected, outcome(chunks, options), "in chunks", size, text, options)
  end
end

describe("json.records", function()
  it("reads lines, and any values in a row", function()
    gives({ "[]" }, " \n")
    gives({ '[{"a":1},[],false,null,"é",-1.5,12]' },
      '{"a":1}\r\n\n[\n]false null"\\u00e9"-15e-1 12')
    gives({ "[[1],2]" }, "// a\n[1,/* ] */]/**/2// b", { comments = true })
    gives({ '["é",1]' }, '\255\254"\0\233\0"\0001\0')
    gives({ '["\239\191\189€"]' }, '\239\187\191"\226\130€"', { invalid = "replace" })
    gives({ "[0,{}]" }, 'null {"a":null}', { null = 0, dropnull = true })
    gives({ "[NaN,[Infinity],-Infinity]" }, "NaN\n[Infinity]-Infinity", { nan = true })
  end)

  it("drops the mark of each file that was joined", function()
    gives({ "[{},1,true,2]" }, ("@{}\n@1@@true\n@2@"):gsub("@", "\239\187\191") .. "")
    gives({ "[1,2]" }, "\255\2541\0\n\0\255\2542\0")
  end)

  it("gives the records before bad data, then raises with its place", function()
    gives({ "[1]", "line 3, column 1: expected ',' or '}', found '{'" }, '1\n{"a":1\n{}\n{}')
    gives({ '["é"]', "line 1, column 7: expected a value, but the text ends" }, '"é" [ ')
    gives({ "[]", "line 1, column 5: expected white space, found 'f'" }, "truefalse")
    gives({ "[1]", "line 2, column 1: NaN is not JSON: set the option 'nan'" }, "1\nNaN")
    gives({ "[]", "line 1, column 6: a string is not closed before the end of its line" },
      '["cut\n["whole"]')
    gives({ "[1]", "line 2, column 2: invalid UTF-8: set the option 'invalid' to \"replace\"" },
      '1\n"\226\130"')
  end)

  it("limits a record to the byte", function()
    local LONG = "a record is too long: raise the option 'maxrecord'"
    gives({ '[[1,2],12345,"abc"]' }, '  [1,2]   12345      "abc"', { maxrecord = 5 })
    for _, text in ipairs { "[1,22]", "123456", '"abcd"', "[[[[[[[[[" } do
      gives({ "[1]", "line 2, column 1: " .. LONG }, "1\n" .. text, { maxrecord = 5 })
    end
    for start, chunk in pairs { ["["] = rep("1,", 8192), ['"'] = rep("x", 16384) } do
      local size = 0
      check.same({ "[]", "line 1, column 1: " .. LONG }, outcome(function()
        size = size + #chunk
        return size == #chunk and start or chunk
      end, { maxrecord = 1100000 }))
      assert(size < 1200000)
    end
  end)

  it("reads a record that is checked before it is built", function()
    local record = '[{"a":[' .. rep("[0],", 40000) .. '"\\n"]},"\\t"]'
    gives({ "[1," .. record .. ",2]" }, "1 " .. record .. "2")
  end)

  it("gives the same records wherever the chunks end", function()
    local random = new_random(4)
    local insertions = { '"', "\\", ",", "[", "}", "0", "e", " ", "\255", "/", "/*", "\\ud83d" }
    for _ = 1, host.scaled(200) do
      local texts = {}
      for i = 1, random:int(1, 4) do
        texts[i] = json.encode(model.random_value(random, 2),
          { sort = true, escape = random:one_in(2) and "ascii" or nil })
      end
      local text = table.concat(texts, "\n")
      check.same(outcome("[" .. table.concat(texts, ",") .. "]")[1], "[" .. outcome(text)[1] .. "]")
      text = random:one_in(2) and random:damage(text, insertions) or text
      local options = { comments = random:one_in(2), maxrecord = random:pick { 60, 1000000 } }
      local chunks = model.chunks(text, function() return random:int(0, 12) end)
      check.same(outcome(text, options), outcome(chunks, options), "records", text, options)
    end
  end)

  it("gives a record as soon as it has come", function()
    local chunks, asked = { '{"a":"' .. rep("x", 5000), '"', "}" }, 0
    local records = json.records(function()
      asked = asked + 1
      return chunks[asked]
    end)
    assert.are.same({ 5000, 3 }, { #records().a, asked })
  end)

  it("reads files and their lines, and lets a source yield", function()
    local path = child.temporary_file(rep('{"a":\n1}\n2\n', 5000))
    local file = assert(io.open(path, "rb"))
    local expected = { "[" .. rep('{"a":1},2,', 5000):sub(1, -2) .. "]" }
    check.same(expected, outcome(file))
    check.same(expected, outcome(io.lines(path), { lines = true }))
    file:close()
    os.remove(path)
    local step = coroutine.wrap(function() return json.records(coroutine.yield)() end)
    step()
    step("[1,")
    assert.are.same({ 1, 2 }, step("2]"))
  end)

  it("refuses bad arguments, and raises a source's message", function()
    check.raises("bad argument #1 to 'records'", json.records, {})
    check.raises("bad argument #2 to 'records' (unknown option 'sort')", json.records, "",
      { sort = true })
    check.raises("lost", json.records(function() return nil, "lost" end))
  end)
end)
