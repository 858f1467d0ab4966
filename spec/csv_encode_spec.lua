-- Writing delimited text.
local check = require "spec.support.check"
local csv = require "quickstring.csv"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local null = require("quickstring.json").null
local samples = require "spec.support.samples"

local function writes(expected, records, options)
  check.same(expected, csv.encode(records, options), "encode", records, options)
end

describe("csv.encode", function()
  it("quotes only where it must", function()
    writes("", {})
    writes('a, b ,,c;d\r\n"1,2","""","\n","a\r"\r\n',
      { { "a", " b ", "", "c;d" }, { "1,2", '"', "\n", "a\r" } })
    writes('1,2;"c;d"\n', { { "1,2", "c;d" } }, { sep = ";", newline = "\n" })
    writes('""\r\n,\r\n\r\n', { { "" }, { "", "" }, {} })
    writes('"sep=~"\r\nsep=~\r\n', { { "sep=~" }, { "sep=~" } })
  end)

  it("keeps all the digits of a whole number up to 2^53", function()
    local point = host.has_integers and ".0" or ""
    writes("123456789012345\r\n", { { 123456789012345 } })
    writes("-9007199254740992" .. point .. "\r\n", { { -2 ^ 53 } })
    writes("1000000000000000" .. point .. "\r\n", { { 1e15 } })
    writes(tostring(2 ^ 53 + 2) .. "\r\n", { { 2 ^ 53 + 2 } })
  end)

  it("writes other numbers as tostring does, and booleans", function()
    writes("true,false\r\n", { { true, false } })
    for _, number in ipairs(samples.numbers) do
      local size = math.abs(number + 0.0)
      if not (size >= 1e14 and size <= 2 ^ 53 and size % 1 == 0) then
        writes(tostring(number) .. "\r\n", { { number } })
      end
    end
    writes('"1.5".2\r\n', { { 1.5, 2 } }, { sep = "." })
  end)

  it("writes named records under their header", function()
    local object = setmetatable({}, { __index = { b = "inherited" } })
    writes("b,a\r\n2,1\r\nfalse,\r\ninherited,\r\n",
      { { a = 1, b = 2, c = 3 }, { b = false }, object }, { header = { "b", "a" } })
    writes("a\r\n", {}, { header = { "a" } })
  end)

  it("takes arrays under a header too, and leaves the header out on request", function()
    local records, header = { { 1, 2 }, { b = 3 }, { 4 }, { [2] = 5 }, {} }, { "a", "b" }
    writes("a,b\r\n1,2\r\n,3\r\n4,\r\n,5\r\n,\r\n", records, { header = header, names = true })
    writes("1,2\r\n,3\r\n4,\r\n,5\r\n,\r\n", records, { header = header, names = false })
    writes("", {}, { header = header, names = false })
  end)

  it("writes JSON's null as an empty field", function()
    writes("id,note\r\n7,\r\n", { { id = 7, note = null } }, { header = { "id", "note" } })
    writes(',1\r\n""\r\n', { { null, 1 }, { null } })
  end)

  it("quotes a first field that would be passed over", function()
    writes('a\r\n"\239\187\191b"\r\n', { { "a" }, { "\239\187\191b" } })
    writes('"#TYPE a.b"\r\n1\r\n', { { 1 } }, { header = { "#TYPE a.b" } })
    writes('"\255\254",a\r\n', { { "ÿþ", "a" } }, { charset = "cp1252" })
  end)

  it("keeps a spreadsheet from running a string", function()
    for _, text in ipairs { "=1+1", "+a", "-", "@SUM(A1)", "-1+1", "-1e", "-.", "-1.2.3" } do
      writes("'" .. text .. "\r\n", { { text } })
      writes(text .. "\r\n", { { text } }, { formulas = true })
    end
    for _, text in ipairs { "-1", "+1.5", "-.5", "-1.", "-1E+10", "a=b", "'=" } do
      writes(text .. "\r\n", { { text } })
    end
    writes('"\'\r","\'-1,5"\r\n', { { "\r", "-1,5" } })
    writes("a;-1,5\r\n", { { "a", "-1,5" } }, { sep = ";" })
    writes('"\'\tx"\r\n', { { "\tx" } })
    writes("'=a\r\n", {}, { header = { "=a" } })
  end)

  it("writes what decode reads back", function()
    local random = new_random(42)
    local pieces = { ",", ";", '"', "\n", "\r", " ", "a", "se", "p", "sep", "=", "sep=", "\0",
      "\239\187\191", "\239\187", "\255\254", "\255", "\254", ("x"):rep(31), ('"'):rep(300) }
    for _ = 1, host.scaled(4000) do
      local records = {}
      for i = 1, random:int(1, 3) do
        records[i] = {}
        for j = 1, random:int(1, 3) do records[i][j] = random:join(pieces, random:int(0, 3)) end
      end
      local sep = random:pick { ",", ";", "=", "p", "e", "S", " ", "\0", "\191", "\254", "\255" }
      local newline = random:pick { "\r\n", "\n", "\r" }
      local text = csv.encode(records, { sep = sep, newline = newline, formulas = true })
      check.same(records, csv.decode(text, { sep = sep }), "decode", text, sep)
    end
  end)

  it("adds quotes where a guess would go wrong", function()
    writes('"a|b"\r\n"c|d"\r\n', { { "a|b" }, { "c|d" } })
    writes('1,"2020|2021"\r\n', { { 1, "2020|2021" } })
    writes("id,tags\r\n1,a|b\r\n", { { "id", "tags" }, { 1, "a|b" } })
    writes('"price"\r\n"1","5"\r\n', { { "price" }, { 1, 5 } })
    writes('"\26"\r\n', { { "\26" } })
    writes('"PK\3\4",a\r\n', { { "PK\3\4", "a" } })
    writes('a,b\r\n"# x", y\r\n', { { a = "# x", b = " y" } }, { header = { "a", "b" } })
    local late = {}
    for i = 1, 700 do late[i] = { ("x"):rep(100) } end
    late[#late + 1] = { "a", "b" }
    for _, records in ipairs { late, { { "a", "b", "c" }, { 1, ",x\n2,", "y" } } } do
      local read = assert(csv.decode(csv.encode(records)))
      assert.are.equal(table.concat(records[#records], "~"), table.concat(read[#records], "~"))
    end
  end)

  it("writes what decode reads back with no option", function()
    local random = new_random(43)
    local pieces =
      { ",", ";", "|", "\t", '"', "\n", " ", "a", "b", "1", "2", "# ", "\\", "\0", "\26" }
    for _ = 1, host.scaled(3000) do
      local records, width = {}, random:one_in(2) and random:int(1, 3)
      for i = 1, random:int(1, 4) do
        records[i] = {}
        for j = 1, width or random:int(1, 3) do
          records[i][j] = random:join(pieces, random:int(0, 3))
        end
      end
      local sep = random:pick { ",", ",", ";", "\t", "|" }
      local text = csv.encode(records, { sep = sep, formulas = true })
      check.same(records, csv.decode(text), "decode", text, sep)
    end
  end)

  it("refuses what it would lose", function()
    local function refuses(index, problem, ...)
      check.raises("bad argument #" .. index .. " to 'encode' (" .. problem, csv.encode, ...)
    end
    refuses(1, "table expected", "a,b")
    refuses(1, "record 2 is not a table", { {}, "a" })
    refuses(1, "field 2 of record 1 is not a string", { { "a", {} } })
    refuses(1, "field 'b' of record 1 is not a string", { { b = {} } }, { header = { "a", "b" } })
    refuses(1, "field 'b' of record 1 is not a string", { { 1, {} } }, { header = { "a", "b" } })
    refuses(1, "field 2 of record 1 is not a string", { { "a", nil, "c" } })
    refuses(1, "field 2 of record 1 is not a string", { { "a", [9] = "c" } })
    refuses(1, "field 1 of record 1 is not a string", { { [2] = "b" } })
    refuses(1, "record 2 is not a table", { {}, [9] = {} })
    refuses(1, "record 1 has keys", { { name = "Ada" } })
    refuses(1, "record 1 has more fields than the header", { { 1, 2 } }, { header = { "name" } })
    refuses(1, "record 1 is an array, but", { { "Ada" } }, { header = { "name", 2024 } })
    refuses(1, "array of records expected", { name = "Ada" }, { header = { "name" } })
    for _, header in ipairs { true, "a", {}, { {} } } do
      refuses(2, "option 'header' must be an array of names", {}, { header = header })
    end
    refuses(2, "option 'names' needs the option 'header'", {}, { names = true })
    refuses(2, "option 'newline'", {}, { newline = ";" })
    refuses(2, "unknown option 'trim'", {}, { trim = true })
  end)
end)
