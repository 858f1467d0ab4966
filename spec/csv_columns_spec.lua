-- Reading only some columns. The oracle is the same reader with all of them.
local check = require "spec.support.check"
local csv = require "quickstring.csv"
local host = require "spec.support.host"
local model = require "spec.support.csv_model"
local new_random = require "spec.support.random"
local reading = require "spec.support.csv_reading"

local read, reads = reading.read, reading.reads

local function named(...)
  return { header = true, columns = { ... } }
end

local function lacks(line, name)
  return ("line %d: the header lacks the name '%s' (see the option 'columns')"):format(line, name)
end

-- An array with holes has no one length, so these records are compared by their keys.
local function keyed(records)
  for i, record in ipairs(records) do
    records[i] = {}
    for key, value in pairs(record) do records[i][type(key) .. key] = value end
  end
  return records
end

describe("the option 'columns'", function()
  it("puts numbered fields in the order asked for", function()
    reads({ { "c", "a", "c" }, { "3", '"1', "3" } }, 'a,b,c\n"""1",2,3', { columns = { 3, 1, 3 } })
    check.same(keyed { { "b", "a" }, { [2] = "c" }, { "e", "d" } },
      keyed(read("a,b\nc\nd,e", { columns = { 2.0, "1" } })))
    reads({ {}, {} }, "a,b\nc,d", { columns = { 2 ^ 40 } })
    reads({ { "a", "b" } }, "a,b", { columns = false })
    assert.are.equal(1, select("#", csv.decode("a,b", { columns = { 1 } })))
  end)

  it("keys a record by the names, and gives those once each", function()
    check.returns({ { { c = "3", a = "1" }, { a = "4" } }, { "c", "a" } },
      read, "Title\n\na,b,c\n1,2,3\n4,5", named("c", "a", "c"))
    check.returns({ { { ["2024"] = "y" } }, { "2024" } },
      read, "x,y", { header = { "a", 2024 }, columns = { 2024 } })
    check.returns({ {}, { "b" } }, read, "a,b", named("b"))
    check.returns({ {}, {} }, read, "", named("b"))
  end)

  it("gives those names beside each record", function()
    for header, text in pairs { [true] = ",b,c\n,2,3\n4,5,6", [{ "a", "b", "c" }] = "1,2,3" } do
      local options, count = { header = header, names = true, columns = { "c", "b" } }, 0
      for _, names in csv.records(text, options) do
        check.same({ "c", "b" }, names)
        count = count + 1
      end
      assert(count > 0)
    end
  end)

  it("knows the first column of pandas by its empty name", function()
    check.returns({ { {}, { [""] = "7" } }, { "" } }, read, ",a\n,1\n7,2", named(""))
    reads({ { a = "x" } }, ",a\n7,x", named("a"))
    reads(lacks(1, ""), "a,\n7,", named(""))
  end)

  it("takes a name that the header lacks for bad data, also with no record", function()
    reads(lacks(3, "B"), "# note\n\na,b\n1,2", named("a", "B"))
    reads(lacks(1, "2"), "a,b", named(2))
    reads(lacks(1, "c"), "", { header = { "a", "b" }, columns = { "c" } })
    local next_record = csv.records("a,b\n1,2", named("c"))
    for _ = 1, 2 do check.raises(lacks(1, "c"), next_record) end
  end)

  it("still checks the columns that it does not make", function()
    reads("line 3: field 3 has no name in the header", "a,b\n1,2,\n3,4,5", named("a"))
    reads("line 2: field 2 has no name in the header", "a,,c\n1,2,3", named("c"))
    reads("line 2: field 41 has no name in the header", "a,b\n1" .. (","):rep(40) .. 2, named("a"))
    reads("line 1: the header repeats the name 'b'", "a,b,b\n1,2,3", named("a"))
    reads("line 2: a quote is never closed", 'a,b\n1,"2', { columns = { 1 } })
    reading.refuses("line 2: invalid UTF-8", "a,b\n1,\255", { columns = { 1 }, charset = "utf-8" })
    reading.refuses("line 1: a record is longer", "a,bcdef", { columns = { 1 }, maxrecord = 5 })
  end)

  it("takes no notice of later changes to the tables", function()
    local numbers, options = { 2 }, named("b")
    options.names = true
    local text = "a,b\n" .. ("1,2\n"):rep(100)
    local by_number, by_name = csv.records(text, { columns = numbers }), csv.records(text, options)
    numbers[1], options.columns[1] = 1, "a"
    check.same({ "b" }, by_number())
    for _ = 1, 100 do
      local record, names = by_name()
      check.same({ { "2" }, { b = "2" } }, { by_number(), record })
      names[1] = "a"
    end
  end)

  it("refuses a list that is empty or malformed", function()
    local function refuses(message, options)
      check.raises("(option 'columns' must be an array of " .. message, csv.decode, "", options)
      check.raises("(option 'columns' must be an array of " .. message, csv.records, "", options)
    end
    for _, columns in ipairs { true, 1, "a", {}, { a = true }, { {} }, { true }, { 1, [3] = 2 } } do
      refuses("numbers from 1 on", { columns = columns })
      refuses("names", { columns = columns, header = true })
    end
    for _, column in ipairs { 0, -1, 1.5, 0 / 0, math.huge, "name" } do
      refuses("numbers from 1 on, or of names with the option", { columns = { 1, column } })
    end
  end)

  it("gives what indexing the whole records gives, or the same message", function()
    local random, good, bad = new_random(48), 0, 0
    local fields = { "", "", "1", "22", "x", " y ", '"a,b"', '"q""r"', '""', '"\n"', '"a"b' }
    local function next_length() return random:int(0, random:pick { 9, 200 }) end
    for _ = 1, host.scaled(1500) do
      -- A record's fields are scanned in batches of 32.
      local width, names, lines, columns = random:pick { 1, 2, 3, 5, 32, 33, 70 }, {}, {}, {}
      local header = random:pick { false, true, names }
      for i = 1, width do names[i] = "n" .. i end
      for i = 1, random:int(1, 4) do
        columns[i] = header and random:pick(names) or random:int(1, width + 2)
      end
      if header == true then
        local gap = random:int(1, 2 * width)
        lines[1] = table.concat(names, ",")
        if not (" " .. table.concat(columns, " ") .. " "):find(" n" .. gap .. " ") then
          lines[1] = lines[1]:gsub("n" .. gap .. "%f[%D]", "")
        end
      end
      for _ = 1, random:int(0, random:pick { 3, 25 }) do
        local record = {}
        for i = 1, random:one_in(12) and random:int(1, width + 2) or width do
          record[i] = random:pick(fields)
        end
        lines[#lines + 1] = table.concat(record, ",") .. (random:one_in(90) and ' "' or "")
      end
      local text = table.concat(lines, "\n")
      local options = { sep = ",", header = header, trim = random:one_in(3), skip = 0 }
      local whole, message = model.drain(csv.records(text, options))
      options.columns = columns
      read(text, options, next_length)
      local picked, raised = model.drain(csv.records(text, options))
      check.same({ keyed(model.pick(whole, columns, header)), message }, { keyed(picked), raised },
        "records", text, options)
      good, bad = good + #whole, bad + (message and 1 or 0)
    end
    assert(good > bad and bad > 0)
  end)
end)
