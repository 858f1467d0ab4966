-- The options that settle how delimited text is read.
local charset = require "quickstring.charset"
local check = require "spec.support.check"
local child = require "spec.support.child"
local csv = require "quickstring.csv"
local host = require "spec.support.host"
local model = require "spec.support.csv_model"
local new_random = require "spec.support.random"
local reading = require "spec.support.csv_reading"

local read, reads, refuses = reading.read, reading.reads, reading.refuses

describe("reading delimited text", function()
  it("skips exactly so many lines, whatever they hold", function()
    reads({ { a = "1", b = "2" } }, 'x,"y\r\n\r\nz\ra;b\n1;2', { header = true, skip = 3 })
    reads({ { Title = "a" } }, "Title\na", { header = true, skip = 0 })
    reads({ { "a", "b" } }, "sep=~\nx\na~b", { skip = 2 })
    reads({}, "a\nb", { skip = 5 })
    reads({ { "a" } }, ("x"):rep(3000) .. "\na", { skip = 1, maxrecord = 10 })
    reads("line 3: field 2 has no name in the header", "x\nfruit,\nfig,3",
      { header = true, skip = 1 })
  end)

  it("passes over comments, but not inside quotes", function()
    reads({ { "a", "b" }, { "1\n#2", " #" } }, '#x;"y;z\na,b\n#\n"1\n#2", #\n#end',
      { comment = "#" })
    reads({ { "-a", "-" }, { "-" } }, "--x\n-a,-\n-", { comment = "--", sep = "," })
    reads("line 3: a quote is never closed", '# a\r\n# b\r\n"', { comment = "#" })
  end)

  it("takes the byte after an escape literally, inside quotes only", function()
    reads({ { 'a "b" \\ n"', "c\\d" } }, [["a \"b\" \\ \n""",c\d]], { escape = "\\" })
    reads("line 1: a quote is never closed", [["a\"]], { escape = "\\" })
    reads({ { ('x"'):rep(900), "y" } }, '"' .. ('x\\"'):rep(900) .. '",y\n', { escape = "\\" })
  end)

  it("asks what white space before a quote is", function()
    local text = 'name, city\nAda, "London, UK"\n'
    for _, header in ipairs { false, true } do
      refuses("line 2: white space stands before a quote: set the option 'trim'", text,
        { header = header })
    end
    refuses("line 1: white space", '\t"a";b', { sep = ";" })
    refuses("line 2: white space", 'a,b\n1, "x\ny"\n')
    reads({ { "name", "city" }, { "Ada", "London, UK" } }, text, { trim = true })
    reads({ { "Ada", ' "London', ' UK"' } }, 'Ada, "London, UK"', { trim = false, sep = "," })
    reads({ { "1", ' "Al" Jones', ' 5" nail' } }, '1, "Al" Jones, 5" nail', { sep = "," })
    reads({ { "1", ' "a"' } }, '1, "a"', { quote = false, sep = "," })
  end)

  it("passes over PowerShell's line above a header, whatever the columns", function()
    for _, line in ipairs { "#TYPE Selected.Thing", "#TYPE CSV:System.String", "#TYPE Thing" } do
      reads({ { Name = "a" }, { Name = "b" } }, line .. '\r\n"Name"\r\n"a"\r\n"b"\r\n',
        { header = true })
      reads({ { a = "1", b = "2" } }, line .. "\na,b\n1,2", { header = true })
    end
    reads({ { ["#TYPE of car"] = "van" } }, "#TYPE of car\nvan", { header = true })
    reads({ { ["#TYPE A.B"] = "c" } }, "#TYPE A.B\nc", { header = true, skip = 0 })
    reads({ { "#TYPE A.B" }, { "c" } }, "#TYPE A.B\nc")
  end)

  it("drops the mark of each file that was joined, but not one inside a field", function()
    local mark = "\239\187\191"
    reads({ { "a", "b" }, { "c;d", "e" } }, mark .. "a,b\n" .. mark:rep(2) .. '"c;d",e\n' .. mark)
    reads({ { "a" }, { "b" } }, model.utf16 { 97, 10 } .. model.utf16 { 98, 10 })
    reads({ { "a", mark .. "b" }, { "\n" .. mark, "c" } },
      "a," .. mark .. 'b\n"\n' .. mark .. '",c')
  end)

  it("takes the names from the option", function()
    local options = { header = { "a", 2 } }
    check.returns({ { { a = "T" }, { a = "x", ["2"] = "y" } }, { "a", "2" }, n = 2 },
      read, "T\n\nx,y\n", { header = options.header, sep = "," })
    reads("line 1: field 3 has no name in the header", "1,2,3", options)
  end)

  it("gives the names beside each record", function()
    for header, text in pairs { [true] = ",b\n1,2\n3,4", [{ "", "b" }] = "1,2\n3,4" } do
      local count = 0
      for record, names in csv.records(text, { header = header, names = true }) do
        check.same({ "", "b" }, names)
        count = count + record.b
      end
      assert.are.equal(6, count + 0)
    end
    assert.are.equal(1, select("#", csv.records("a\n1", { header = true })()))
  end)

  it("takes lines, and notices them where it was not told", function()
    local path = child.temporary_file('a,b\n"1\n\n2",x\n3,y\n')
    local function drain(options, wrap)
      local next_line = io.lines(path)
      return model.drain(csv.records(wrap and wrap(next_line) or next_line, options))
    end
    local records, _, message = drain { lines = true, header = true }, drain()
    local joined = drain { lines = false }
    os.remove(path)
    check.same({ { a = "1\n\n2", b = "x" }, { a = "3", b = "y" } }, records)
    assert.truthy(message:find("set the option 'lines'", 1, true))
    assert.are.equal(1, #joined)
    check.raises("'lines'", csv.records(("a,b 1,2 3,4"):gmatch("%S+")))
  end)

  it("refuses bad options", function()
    for message, options in pairs {
      ["skip must be a whole number, 0 or more"] = { skip = -1 },
      ["option 'comment' must be"] = { comment = "" },
      ["option 'escape' must be one byte"] = { escape = "\\\\" },
      ["option 'header' must be a boolean, or an array"] = { header = { "a", "a" } },
      ["an array of different names"] = { header = {} },
      ["unknown charset 'klingon'"] = { charset = "klingon" },
      ["option 'invalid' needs the option 'charset'"] = { invalid = "replace" },
      ["option 'sep' must be ASCII"] = { charset = "gbk", sep = "\167" },
    } do
      check.raises(message, csv.decode, "", options)
      check.raises(message, csv.records, "", options)
    end
    check.raises("option 'names' needs the option 'header'", csv.records, "", { names = true })
    check.raises("unknown option 'lines'", csv.decode, "", { lines = true })
  end)

  it("follows a long record through its chunks as it reads it whole", function()
    local random = new_random(45)
    local pieces = { ",", '"', '""', '\\"', "\\", " ", "\n", ("x"):rep(400), ("y"):rep(700) }
    local function next_length() return random:int(0, random:pick { 3, 600 }) end
    for _ = 1, host.scaled(500) do
      read(random:join(pieces, random:int(3, 16)), {
        sep = ",", trim = random:one_in(2), escape = random:one_in(3) and "\\" or nil,
        maxrecord = random:one_in(2) and random:int(1020, 3000) or nil,
      }, next_length)
    end
  end)

  it("works at its first call in a program that has since locked itself down", function()
    assert.are.equal("b", child.run(function()
      local records, write, globals = require("quickstring").csv.records, io.write, _G
      package.path, package.cpath, table.concat, io.type = "", "", nil, nil -- luacheck: ignore
      for _, name in ipairs { "require", "package", "pcall", "type", "error" } do
        globals[name] = nil
      end
      write(records("a,b")()[2])
    end))
  end)
end)

describe("delimited text in a charset", function()
  -- In Shift_JIS, the second bytes of ポ and 表 are a bar and a backslash.
  local JAPANESE = { { "名前", "品" }, { "ポスト", '表"' }, { "これは日本語です", "ポ" } }
  local RUSSIAN = { { "имя", "город" }, { "Анна", "Нижний Новгород" }, { "Пётр", "Москва" } }

  it("reads back however it is cut, and no trail byte is a separator", function()
    for name, rows in pairs {
      cp932 = JAPANESE, ["euc-jp"] = JAPANESE, ["iso-2022-jp"] = JAPANESE, gb18030 = JAPANESE,
      ["utf-16be"] = JAPANESE, ["utf-8"] = JAPANESE, ["windows-1251"] = RUSSIAN,
      cp437 = { { "é", "╬" } },
    } do
      local bytes = assert(csv.encode(rows, { sep = "|", charset = name }))
      assert.are.equal(csv.encode(rows, { sep = "|" }), (charset.decode(bytes, name)))
      for length = 1, 7 do
        check.same(rows, read(bytes, { charset = name, escape = "\\" }, reading.every(length)))
      end
    end
  end)

  it("is recognised, also far down", function()
    for name, rows in pairs {
      cp932 = JAPANESE, cp1251 = RUSSIAN, utf8 = RUSSIAN, ["utf-16"] = RUSSIAN,
    } do
      reads(rows, csv.encode(rows, { charset = name }), { charset = "auto" })
    end
    local text = (("x"):rep(998) .. ",y\n"):rep(70) .. "caf\233,cr\232me br\251l\233e\n"
    check.same({ "café", "crème brûlée" }, read(text, { charset = "auto" })[71])
    refuses("line 142: invalid UTF-8", "é,a\n" .. text:gsub("caf.*", ""):rep(2) .. "\233\n",
      { charset = "auto" })
  end)

  it("names the line of what does not convert", function()
    local advice = " (see the options 'charset' and 'invalid')"
    reads("line 2: invalid Shift_JIS" .. advice, "a\n\130", { charset = "sjis" })
    reads("line 2: invalid UTF-8" .. advice, "a\n\255abcd\n", { charset = "utf8" })
    reads("line 3: invalid UTF-8" .. advice, "Größe\nMaß\ncaf\233\n", { charset = "auto" })
    check.returns({ nil, "line 2: windows-1252 has no U+0416 'Ж'" .. advice, n = 2 },
      csv.encode, { { "é" }, { "Ж" } }, { charset = "latin1" })
  end)

  it("replaces what does not convert, on request", function()
    reads({ { "a�", "b" } }, "a\233,b", { charset = "utf-8", invalid = "replace" })
    reads({ { "Größe" }, { "caf�" } }, "Größe\ncaf\233", { charset = "auto", invalid = "replace" })
    check.returns({ "\233,?,?\r\n" },
      csv.encode, { { "é", "Ж", "\255" } }, { charset = "latin1", invalid = "replace" })
    check.raises("option 'invalid' needs the option 'charset'",
      csv.encode, {}, { invalid = "replace" })
    check.raises("option 'sep' must not be '?'",
      csv.encode, {}, { charset = "gbk", invalid = "replace", sep = "?" })
  end)

  it("replaces as charset.decode does, wherever the chunks end", function()
    local random = new_random(47)
    local damage = { "\255", "\130", "\27", "\27(B", "\27$B", "\216", "\0\216", "\129\48" }
    local function next_length() return random:int(0, 5) end
    for _ = 1, host.scaled(600) do
      local name = random:pick { "cp932", "iso-2022-jp", "gb18030", "utf-16be", "utf-8", "cp857" }
      local options = { charset = name, invalid = "replace", sep = ",", quote = false }
      local bytes = charset.encode("x,y\n" .. ("名前,ポスト\n"):rep(3), name, { invalid = "replace" })
      bytes = bytes:sub(1, 8) .. random:damage(bytes:sub(9), damage)
      local text = charset.decode(bytes, name, { invalid = "replace" })
      check.same(csv.decode(text, { sep = ",", quote = false }), read(bytes, options, next_length),
        "decode", bytes, name)
    end
  end)

  it("goes by a mark before a name", function()
    reads({ { "é", "b" } }, "\255\254\233\0,\0b\0", { charset = "cp1252" })
    reads({ { "é", "b" } }, "\239\187\191é,b", { charset = "cp1251" })
  end)

  it("takes a price list for Windows-1252", function()
    reads({ { "Item", "Price" }, { "Tea", "£2.50" }, { "Milk", "£1.10" } },
      "Item,Price\r\nTea,\1632.50\r\nMilk,\1631.10\r\n", { charset = "auto" })
  end)

  it("has a mark in UTF-16, or where one is asked for", function()
    assert.are.equal("\255\254a\0\n\0",
      csv.encode({ { "a" } }, { charset = "utf-16", newline = "\n" }))
    assert.are.equal("\239\187\191a\r\n", csv.encode({ { "a" } }, { bom = true }))
    reads({ { "a", "b" } }, csv.encode({ { "a", "b" } }, { charset = "utf-16be", bom = false }),
      { charset = "utf-16be" })
    check.raises("option 'bom' needs UTF-8 or UTF-16",
      csv.encode, {}, { charset = "gbk", bom = true })
    check.raises("unknown charset 'auto'", csv.encode, {}, { charset = "auto" })
  end)
end)
