-- Reading delimited text.
local check = require "spec.support.check"
local child = require "spec.support.child"
local csv = require "quickstring.csv"
local host = require "spec.support.host"
local model = require "spec.support.csv_model"
local new_random = require "spec.support.random"
local reading = require "spec.support.csv_reading"
local utf8 = require "quickstring.utf8"

local HEADER = { header = true }
local every, read, reads = reading.every, reading.read, reading.reads

local function utf16(text, is_big_endian)
  return model.utf16({ utf8.codepoint(text, 1, -1) }, is_big_endian)
end

describe("csv.decode and csv.records", function()
  local PEOPLE = 'name,city\nZoë,"Brno, 東京"\n"A ""B""",😀\n'
  local ROWS = { { "name", "city" }, { "Zoë", "Brno, 東京" }, { 'A "B"', "😀" } }
  local NAMED = { { name = "Zoë", city = "Brno, 東京" }, { name = 'A "B"', city = "😀" } }

  local function separated_by(sep)
    return (PEOPLE:gsub(",([^ ])", sep .. "%1"))
  end

  it("read a file however it was saved", function()
    for _, text in ipairs {
      PEOPLE, PEOPLE:sub(1, -2), (PEOPLE:gsub("\n", "\r\n")), (PEOPLE:gsub("\n", "\r")),
      "\n\r\n" .. PEOPLE:gsub("\n", "\r\r\n\n"), "\239\187\191" .. PEOPLE, utf16(PEOPLE),
      utf16(PEOPLE, true), separated_by(";"), separated_by("\t"), separated_by("|"),
      "sep=~\n" .. separated_by("~"), utf16("SEP=:\r\n" .. separated_by(":")),
    } do
      reads(ROWS, text)
      reads(NAMED, text, HEADER)
    end
  end)

  it("give no record for an empty text", function()
    for _, text in ipairs { "", "\r\n\n", "\239\187\191", "\255\254", "sep=;", "sep=;\n" } do
      check.returns({ {}, n = 1 }, csv.decode, text)
      check.returns({ {}, {}, n = 2 }, csv.decode, text, HEADER)
      reads({}, text)
    end
  end)

  it("keep every other byte, and convert nothing", function()
    reads({ { "007", " 1e3 ", "", "\0\233" }, { '5" pipe', 'a""b', "\r\n", "" } },
      '007, 1e3 ,,\0\233\n5" pipe,a""b,"\r\n",""')
    reads({ { "" }, { " " } }, '""\n \n')
    reads({ { 'ab"', "c" } }, '"a"b",c')
    reads({ { "\239\187" } }, "\239\187")
    reads({ { "12" } }, 12)
  end)

  it("let the option outrank a sep= line, and take no other line for one", function()
    reads({ { "a;b", "c" } }, "sep=;\na;b,c", { sep = "," })
    reads({ { "sep=", "x" } }, "sep=;x")
    reads({ { "a" }, { "sep=;" } }, "a\nsep=;", { sep = "," })
  end)

  it("trim outside quotes only", function()
    reads({ { "a", " b, ", "", "c d" } }, ' a\t, " b, " , ,c d \n \t\n', { trim = true, sep = "," })
    reads({ { "", "a", "" } }, " \t a \t", { trim = true, sep = "\t" })
  end)

  it("name the line of bad data", function()
    reads("line 4: a quote is never closed", 'a,b\r\n"1\n2",x\r3,"open\n4,y\n')
    reads("line 2: a quote is never closed: the next one is inside a field on line 3",
      'a,b\n1,"open\n2,"x"\n')
    reads("line 20001: a quote is never closed", ("a,b\r\n"):rep(20000) .. '"')
    local invalid = "line 2: invalid UTF-16 (see the options 'charset' and 'invalid')"
    reads(invalid, utf16("a\nb") .. "\0\216x\0y\0")
    reads(invalid, utf16("a\nb") .. "x")
    reads("line 1: the text is UTF-32: save it as UTF-8", "\255\254\0\0a\0\0\0")
  end)

  it("refuse a record that is too long", function()
    local options = { maxrecord = 5, sep = "," }
    reads({ { "ab", "cd" }, { "abc" } }, 'ab,cd\r\n"abc"', options)
    reads("line 2: a record is longer than 5 bytes (see the option 'maxrecord')",
      "a\nabc,de", options)
    reads("line 1: a record is longer than 5 bytes, or a quote is never closed (see 'maxrecord')",
      '"a\nb\nc\nd', options)
    local calls = 0
    check.raises("longer than 100000 bytes", csv.records(function()
      calls = calls + 1
      return ("x"):rep(1000)
    end, { maxrecord = 100000 }))
    assert(calls <= 201, calls)
  end)

  it("read records of every width and length", function()
    for _, width in ipairs { 2, 31, 32, 33, 64, 65, 1000 } do
      local fields, texts = {}, {}
      for i = 1, width do
        fields[i], texts[i] = i .. (i % 3 == 0 and '"' or ""), i % 3 == 0 and '"' .. i .. '"""' or i
      end
      reads({ fields, fields }, (table.concat(texts, ",") .. "\n"):rep(2))
    end
    reads({ { ('a"\n'):rep(40000), "b" } }, '"' .. ('a""\n'):rep(40000) .. '",b')
  end)

  it("agree with the model on random texts", function()
    local random = new_random(41)
    local pieces = { ",", ",", ";", '"', '""', '",', ',"', "\n", "\r\n", "\r", " ", "\t", "a", "1",
      ("x"):rep(29) }
    local function next_length() return random:int(0, random:pick { 2, 40 }) end
    for _ = 1, host.scaled(2500) do
      local text, trim = random:join(pieces, random:int(0, 25)), random:one_in(2)
      local sep = random:pick { ",", ",", "\t", " " }
      local records = read(text, { sep = sep, trim = trim }, next_length)
      check.same(model.decode(text, sep, trim), records, "decode", text, sep, trim)
      read(random:one_in(4) and utf16(text) or text,
        { header = random:one_in(2), trim = trim, maxrecord = random:int(20, 200) }, next_length)
    end
  end)

  describe("choose the separator", function()
    local function chooses(sep, text, trim)
      reads(model.decode(text, sep, trim), text, { trim = trim })
    end

    it("past decimal commas, titles, lists and quotes", function()
      for _, text in ipairs {
        "a;b\n1,5;2,5\n3,5;4,5", "1,5;2,5\n3,5;4,5", "1.234,5;x", "Sales, 2024\na;b",
        "Sales,2024\nname;price\ntea;1,5\nmilk;2,5", "Sales, 2024\ntea;1,5\nmilk;2,5",
        "A, B\nC, D\nname;price\ntea;1,5\nmilk;2,5", "Doe, J;36\nRoe, A;41", '"a,b";"c,d"',
        'x;"a,b"', "id;tags\n1;a,b,c\n2;d,e,f", "a;b;c\n1\n2;3",
        ("note\n"):rep(500) .. ("a;b\n"):rep(100), ("# one, two\n"):rep(300) .. ("a;b\n"):rep(300),
      } do
        chooses(";", text)
      end
      for _, text in ipairs {
        "1,5\n2,5", "a, b\nc, d", "id,values\n1,2;3\n4,5;6\n7,8;9", "a;b|c\nx,y\n1,2\n3,4",
        "Title\n1,2,3\n4,5,6", "a\nb,c\nd", "1,a\n2\n3,a,x",
      } do
        chooses(",", text)
      end
      chooses(",", "People\nname, age\nAda, 36", true)
      chooses("\t", "name\tplace\nAda\tLondon, UK")
    end)

    it("by a quoted field that is longer than the sample", function()
      chooses(",", 'a,"' .. ("1;2;3\n"):rep(20000) .. '"\n')
      chooses(";", 'a;"' .. ("x,y,z\n"):rep(20000) .. '"\n')
    end)

    it("or none for one column", function()
      for _, text in ipairs {
        "price\n1,5\n2,25\n3", "sum\n1,234,567\n2,000", "name\nLovelace, Ada\nTuring, Alan",
        "Names, in full\nAda\nAlan", "note\nfine\na;b\ngood", "name\nAda\nAlan\nx|y",
      } do
        chooses("\1", text)
      end
    end)

    it("or name two that fit", function()
      reads("line 1: ',' and ';' fit equally well as the separator: set the option 'sep'",
        "a,b;c\n1,2;3\n")
      reads("line 2: tab and '|' fit equally well as the separator: set the option 'sep'",
        "\na\tb|c")
    end)

    it("from the same sample, wherever a chunk ends", function()
      for _, lines in ipairs { 10921, 10922, 10923 } do
        local text = ("a,b;c\n"):rep(lines) .. "d;e\n"
        assert.are.equal(lines == 10923, read(text, nil, every(4096)) == nil)
      end
    end)
  end)

  describe("with a header", function()
    it("return its names, and pass over titles and blank records", function()
      for _, text in ipairs {
        "a,b\n1,2", "Title\n\nBy me,\n,\na,b\n,\n \n1,2\n\"\",", "a,b,,\n1,2,,", ",a,,b\n,1,,2",
        "Title, with a comma\na;b\n1;2", '"Two\nlines"\na,b\n1,2,,,',
      } do
        assert.are.same({ text, { { a = "1", b = "2" } }, { "a", "b" } },
          { text, read(text, HEADER) })
      end
    end)

    it("read one column, and short records", function()
      reads({ { name = "Ada" }, { name = "Doe, J" } }, "name\nAda\nDoe, J", HEADER)
      reads({ { a = "1" }, { a = "", b = "2" } }, "a,b\n1\n,2", HEADER)
    end)

    it("refuse a repeated name, and a filled field with none", function()
      reads("line 2: the header repeats the name 'a'", "Title\na,b,a\n1,2,3", HEADER)
      reads("line 3: field 3 has no name in the header", "a,b\n1,2\n1,2,3", HEADER)
      reads("line 2: field 1 has no name in the header", ",a,,b\n0,x,,y", HEADER)
      reads("line 3: field 2 has no name in the header", "name\nAda\nx,y\nAlan\nKurt",
        { header = true, sep = "," })
    end)
  end)

  it("refuse bad arguments", function()
    for name, f in pairs { decode = csv.decode, records = csv.records } do
      local prefix = "bad argument #2 to '" .. name .. "' ("
      check.raises("bad argument #1 to '" .. name .. "'", f, {})
      check.raises(prefix .. "table expected", f, "", ";")
      check.raises(prefix .. "unknown option 'newline')", f, "", { newline = "\n" })
      check.raises(prefix .. "option 'header' must be a boolean, or", f, "", { header = "a" })
      check.raises(prefix .. "maxrecord must be", f, "", { maxrecord = 0 })
      for _, sep in ipairs { "", ";;", '"', "\n", "\r", true } do
        check.raises(prefix .. "option 'sep' must be one byte", f, "", { sep = sep })
      end
    end
  end)
end)

describe("csv.records", function()
  it("reads an open file, and refuses a closed one", function()
    local path = child.temporary_file(("a,b\n"):rep(20000))
    local file = assert(io.open(path, "rb"))
    local records = model.drain(csv.records(file))
    file:close()
    os.remove(path)
    assert.are.equal(20000, #records)
    check.same({ "a", "b" }, records[20000])
    check.raises("got closed file", csv.records, file)
  end)

  it("gives the records before bad data, and then raises each time", function()
    local next_record = csv.records('a,b\n"')
    check.same({ "a", "b" }, next_record())
    check.raises("line 2: a quote is never closed", next_record)
    check.raises("line 2: a quote is never closed", next_record)
  end)

  it("stays at its end", function()
    local next_record = csv.records(model.chunks("a", every(1)))
    check.same({ { "a" } }, (model.drain(next_record)))
    check.same({}, { next_record(), (next_record()) })
  end)

  it("raises what its source reports, and loses nothing", function()
    local replies = { { "a," }, { nil, "timeout" }, { 1 }, { true }, { "b\n" }, {} }
    local function source() return host.unpack(table.remove(replies, 1), 1, 2) end
    local next_record = csv.records(source)
    check.raises("timeout", next_record)
    check.raises("the source gave a boolean", next_record)
    check.same({ "a", "1b" }, next_record())
  end)

  it("lets its source yield, and asks for no more than a record with a known separator", function()
    local next_record = csv.records(coroutine.yield, { sep = ";" })
    local resume = coroutine.wrap(function() return next_record() end)
    resume()
    resume("a;")
    check.same({ "a", "b" }, resume("b\n"))
  end)

  it("does not keep its source alive once it is dropped", function()
    local path = child.temporary_file(("a,b\n"):rep(5000))
    local output = child.run(function(name)
      local records, files = require("quickstring.csv").records, setmetatable({}, { __mode = "k" })
      local function drain()
        local file = assert(io.open(name, "rb"))
        files[file] = true
        for _ in records(file) do end
        file:close()
      end
      drain()
      collectgarbage()
      collectgarbage()
      io.write(tostring(next(files)))
    end, { arguments = { path } })
    os.remove(path)
    assert.are.equal("nil", output)
  end)

  it("has steps that refuse a reader which is not the text's", function()
    local steps = require("quickstring.core").internal.open "csv"
    local text, reader = steps.take(steps.records("", { sep = "," }), ("a,b\n"):rep(30), false)
    reader = select(2, steps.read(reader, text))
    check.raises("reader expected", steps.read, reader, "a")
    local of_json = require("quickstring.core").internal.open("json").records("")
    for _, forged in ipairs { "", io.stdout, of_json } do
      check.raises("reader expected", steps.take, forged, "a", true)
      check.raises("reader expected", steps.read, forged, "a")
    end
  end)

  it("holds no more of a long input than of a short one", function()
    local chunk, chunks, count, most = ('some text,"and, more"\n'):rep(1000), 0, 0, 0
    collectgarbage()
    local before = collectgarbage("count")
    for _ in csv.records(function()
      chunks = chunks + 1
      if chunks % 50 == 0 then
        collectgarbage()
        most = math.max(most, collectgarbage("count") - before)
      end
      return chunks <= 100 and chunk or nil
    end) do
      count = count + 1
    end
    assert.are.equal(100000, count)
    assert(most < 500, most .. " KB")
  end)
end)
