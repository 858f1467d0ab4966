-- `b:putcsv`. The oracle is `csv.encode`.
local check = require "spec.support.check"
local csv = require "quickstring.csv"
local host = require "spec.support.host"
local new = require("quickstring.buffer").new
local new_random = require "spec.support.random"
local null = require("quickstring.json").null

local AWKWARD = {
  ",", ";", "|", "\t", '"', "\n", " ", "a", "1", "=", "# ", "\\", "\0", "\26", "sep=", "é",
}

local function appended(records, options)
  local buffer = new()
  for _, record in ipairs(records) do buffer:putcsv(record, options) end
  return buffer:get()
end

local function random_record(random, pieces, width)
  local record = {}
  for i = 1, width do record[i] = random:join(pieces, random:int(0, 3)) end
  return record
end

describe("b:putcsv", function()
  it("appends a record, and returns the buffer", function()
    local buffer = new():put("id\n")
    assert.are.equal(buffer, buffer:putcsv { "a,b", 7, true, null, "=1" })
    assert.are.equal('id\n"a,b",7,true,,\'=1\r\n\r\n""\r\n', buffer:putcsv({}):putcsv({ "" }):get())
  end)

  it("writes no header, mark or sep= line", function()
    local options = { header = { "a", "b" }, names = true, bom = true, newline = "\n" }
    assert.are.equal(",2\n3,\n", appended({ { b = 2 }, { 3 } }, options))
    assert.are.equal("a\0\n\0", appended({ { "a" } }, { charset = "utf-16", newline = "\n" }))
  end)

  it("writes into an empty buffer what encode does for that record", function()
    local random = new_random(49)
    for _ = 1, host.scaled(3000) do
      local record = random_record(random, AWKWARD, random:int(0, 3))
      local options = {
        sep = random:pick { ",", ";", "\t", "~" }, formulas = random:one_in(2), names = false,
        header = random:one_in(3) and { "a", "b", "c" },
      }
      local expected = csv.encode({ record }, options):gsub("^sep=.\r\n", "")
      check.same(expected, appended({ record }, options), "putcsv", record, options)
    end
  end)

  it("gives record after record what encode gives, where the separator is clear", function()
    local random = new_random(50)
    local pieces = { "a", "b c", "x,y", 'x"', "x\n", "-1", "=", "é", "sep=" }
    for _ = 1, host.scaled(1000) do
      local records, width, names = {}, random:int(2, 4), { "a", "b", "c", "d" }
      local options = {
        newline = random:pick { "\n", "\r\n", "\r" }, formulas = random:one_in(2), bom = false,
        charset = random:pick { false, "latin1", "utf-16be" }, names = false,
        header = random:one_in(2) and names,
      }
      for i = 1, random:int(1, 6) do
        local record = random_record(random, pieces, width)
        records[i] = options.header and random:one_in(2) and { a = record[1], d = i } or record
      end
      check.same(csv.encode(records, options), appended(records, options), "putcsv", records)
    end
  end)

  it("writes what decode reads back, given the separator", function()
    local random = new_random(51)
    for _ = 1, host.scaled(2000) do
      local records, sep = {}, random:pick { ",", ";", "\t", "|" }
      for i = 1, random:int(1, 4) do
        records[i] = random_record(random, AWKWARD, random:int(1, 3))
      end
      local text = appended(records, { sep = sep, formulas = true })
      local read, message = csv.decode(text, { sep = sep, quote = true })
      if read or not message:find("looks like UTF-16", 1, true) then
        check.same(records, read or message, "decode", text)
      end
    end
  end)

  it("appends nothing if it raises", function()
    local buffer, long = new():put("kept"), ("x"):rep(5000)
    local function refuses(message, ...)
      check.raises(message, buffer.putcsv, buffer, ...)
      assert.are.equal("kept", buffer:tostring())
    end
    refuses("#2 to 'putcsv' (table expected", "a,b")
    refuses("#2 to 'putcsv' (field 2 of record 1 is not a string", { long, {} })
    refuses("#2 to 'putcsv' (field 'a' of record 1", { a = {} }, { header = { "a" } })
    refuses("#2 to 'putcsv' (record 1 has keys", { a = 1 })
    refuses("#2 to 'putcsv' (record 1 has more fields", { 1, 2 }, { header = { "a" } })
    refuses("#3 to 'putcsv' (unknown option 'trim'", {}, { trim = true })
    refuses("#3 to 'putcsv' (option 'header' must be an array", {}, { header = { "a", {} } })
    refuses("#3 to 'putcsv' (option 'invalid' needs", {}, { invalid = "replace" })
    refuses("windows-1252 has no U+0416 'Ж' (see the", { long, "Ж" }, { charset = "latin1" })
    refuses("no field", setmetatable({ a = long }, { __index = function() error("no field") end }),
      { header = { "a", "b" } })
  end)

  it("lets an __index use the same buffer", function()
    local buffer, long = new():put("old"), ("x"):rep(5000)
    local record = setmetatable({ a = long }, {
      __index = function() return #buffer:free():putcsv { long } end,
    })
    assert(buffer:putcsv(record, { header = { "a", "b" } }):get()
      == long .. "\r\n" .. long .. ",5002\r\n")
  end)
end)
