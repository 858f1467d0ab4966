-- Runs the demo as a user would.
local child = require "spec.support.child"
local example = require "spec.support.example"
local host = require "spec.support.host"
local model = require "spec.support.csv_model"
local utf8 = require "quickstring.utf8"

local run, run_on, succeeds = example.run, example.run_on, example.succeeds
local assert_holds, assert_refused = example.assert_holds, example.assert_refused

describe("examples/report.lua", function()
  local PEOPLE = "name,city,age\nAda,London,36\nAlan, London ,41\nKurt,Brno,\n"
  local COLUMNS = "name 3 3 Ada 1\ncity 3 2 London 2\nage 2 2 36 1\n"

  local function report(...)
    return succeeds(run_on("report", ...))
  end

  if host.scaled(10) >= 10 then -- this one cannot be made smaller
    it("reports on UnicodeData.txt by default, with the ratio", function()
      local output = succeeds(run("report"))
      local rows, letters = 0, 0
      for line in io.lines("/usr/share/unicode/UnicodeData.txt") do
        rows, letters = rows + 1, letters + (line:find(";Lo;", 1, true) and 1 or 0)
      end
      assert_holds(output, ('Rows: %d. Columns: 15. Delimiter: ";"'):format(rows))
      assert_holds(output, ("category %d 29 Lo %d\n"):format(rows, letters))
      assert_holds(output, "gave the same report")
      assert.truthy(output:find("%d%.%d%dx the speed of stock"))
    end)
  end

  for _, variant in ipairs {
    { "LF", PEOPLE },
    { "CRLF", (PEOPLE:gsub("\n", "\r\n")) },
    { "CR", (PEOPLE:gsub("\n", "\r")) },
    { "a byte-order mark", "\239\187\191" .. PEOPLE },
    { "no last line end", PEOPLE:sub(1, -2) },
    { "blank rows", (PEOPLE:gsub("\n", "\n\n,,\n")) },
    { "a title", "People\n\n" .. PEOPLE },
    { "a spreadsheet's title", "People,,\n,,\n" .. PEOPLE },
    { "comments", "# People; a, b\n#\n" .. PEOPLE .. "#end\n" },
    { "tabs", (PEOPLE:gsub(",", "\t")) },
    { "semicolons", (PEOPLE:gsub(",", ";")) },
    { "bars", (PEOPLE:gsub(",", "|")) },
    { "colons", (PEOPLE:gsub(",", ":")) },
    { "a declared delimiter", "sep=~\n" .. PEOPLE:gsub(",", "~") },
    { "UTF-16", model.utf16 { PEOPLE:gsub(",", "\t"):byte(1, -1) } },
    { "UTF-16 with no mark", model.utf16 { PEOPLE:byte(1, -1) }:sub(3) },
    { "Ctrl-Z", PEOPLE .. "\26" },
    { "spaces inside quotes", (PEOPLE:gsub("[%w ]+", ' " %0"')) },
    { "a Markdown fence", "```csv\n" .. PEOPLE .. "```\n" },
    { "a delimiter at each line's end", (PEOPLE:gsub("\n", ",\n")) },
    { "quoted fields", (PEOPLE:gsub("%w+", '"%0"')) },
  } do
    it("reads a file with " .. variant[1], function()
      local output = report(variant[2])
      assert_holds(output, "Rows: 3. Columns: 3.")
      assert_holds(output, "times\n" .. COLUMNS)
    end)
  end

  it("takes a delimiter from the user", function()
    assert_holds(report(PEOPLE:gsub(",", "/"), "/"), COLUMNS)
    assert_refused("one byte", run_on("report", PEOPLE, "::"))
  end)

  it("keeps delimiters, quotes and line ends inside a quoted field", function()
    local output = report('id,text\n1,"a, ""b""\r\nc"\n')
    assert_holds(output, 'Rows: 1. Columns: 2.')
    assert_holds(output, 'text 1 1 a, "b" c 1\n')
  end)

  it("numbers the columns of a file with no header, and counts ragged rows", function()
    local output = report("1,a\n2\n3,a,x\n")
    assert_holds(output, "than the first: 2.")
    assert_holds(output, "#1 3 3 1 1\n#2 2 1 a 2\n#3 1 1 x 1\n")
  end)

  it("says which charset it took", function()
    local output = report("word\ncaf\233\n")
    assert_holds(output, "Charset: windows-1252, by a guess.")
    assert_holds(output, "word 1 1 café 1\n")
    assert_holds(report(model.utf16 { 0x416, 10, 0x44F }), "Charset: UTF-16LE.\n")
  end)

  it("says how it took odd quotes, and where else the header may be", function()
    assert_holds(report('a,b\n1,"x \\"y\\""\n'), 'b 1 1 x "y" 1\n')
    assert_holds(report('Account,77\n\nDate,Sum\n1,"\n2,"\n'), "like ditto marks")
    assert_holds(report("Account,77\n\nDate,Sum\n1,5\n"), "may be on line 1 or on line 3")
  end)

  it("wraps a long name, drops colours, and breaks a tie in natural order", function()
    assert_holds(report("The episode that they liked,b\nep10,\27[1mx\27[m\nep2,\n"),
      "The episode that 2 2 ep2 1\n they liked\nb 1 1 x 1\n")
  end)

  it("cuts a long value between characters", function()
    assert_holds(report("word\n" .. ("é"):rep(40)), " " .. ("é"):rep(25) .. "... 1\n")
  end)

  it("lines up any script, and counts the spellings of a value as one", function()
    local output = report("名前,city\n東京,Zoe\204\136\n😀,Zoë\nहिन्दी," .. ("東"):rep(20))
    assert_holds(output, "city 3 2 Zoë 2\n")
    for line in output:match("\n(column.-\n)\n"):gmatch("[^\n]+") do
      assert.are.equal(77, utf8.width(line))
    end
  end)

  it("reads one column whole, and says when two delimiters fit", function()
    assert_holds(report("price\n1,5\n1,5\n2\n"), "times\nprice 3 2 1,5 2\n")
    assert_holds(report("a,b;c\nd,e;f\n"), '";"\nCharset: UTF-8.\nAnother delimiter fits as well')
  end)

  it("points out a row of units, and a total", function()
    local output = report("item,price\n,EUR\ntea,3\nTotal,3\n")
    assert_holds(output, "The next row has no number.")
    assert_holds(output, "The last row looks like a total")
  end)

  it("says that an empty file is empty", function()
    assert_holds(report(""), "is empty")
    assert_holds(report("\239\187\191\r\n"), "is empty")
  end)

  it("refuses what it cannot read, and says why", function()
    local utf16 = PEOPLE:gsub(".", function(byte) return byte .. "\0" end)
    assert_refused("no-such-file: No such file", run("report", "no-such-file"))
    assert_refused(child.is_windows and "examples: " or "examples: Is a directory",
      run("report", "examples"))
    assert_refused("invalid UTF-16", run_on("report", "\255\254" .. utf16 .. "x"))
    assert_refused("a workbook", run_on("report", "PK\3\4\20\0"))
    assert_refused(": line 2: a quote is never closed", run_on("report", 'a,b\n1,"open\n2,x\n'))
  end)
end)
