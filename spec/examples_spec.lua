-- Runs the programs in examples/ as a user would, on the interpreter that runs this spec.
local child = require "spec.support.child"
local quickstring = require "quickstring"

-- Returns what the example wrote to both streams, and its exit status.
local function run(example, ...)
  local words = { child.interpreter(), "examples/" .. example .. ".lua", ... }
  for index = 1, #words do
    words[index] = child.shell_word(words[index])
  end
  local pipe = assert(io.popen(table.concat(words, " ") .. ' 2>&1; echo " $?"'))
  local output, status = pipe:read("*a"):match("^(.*) (%d+)\n$")
  pipe:close()
  return output, tonumber(status)
end

local function run_on(example, content, ...)
  local path = os.tmpname()
  local file = assert(io.open(path, "wb"))
  file:write(content)
  file:close()
  local output, status = run(example, path, ...)
  os.remove(path)
  return output, status
end

local function succeeds(output, status)
  assert(status == 0, output)
  return output
end

-- Compares without regard to the padding of columns.
local function assert_holds(output, text)
  assert(output:gsub(" +", " "):find(text, 1, true), text .. "\nis not in\n" .. output:sub(1, 2000))
end

local function assert_refused(reason, output, status)
  assert.are.equal(1, status)
  assert_holds(output, reason)
  assert(not output:find("traceback"), output)
end

describe("examples/report.lua", function()
  local PEOPLE = "name,city,age\nAda,London,36\nAlan, London ,41\nKurt,Brno,\n"
  local COLUMNS = "name 3 3 Ada 1\ncity 3 2 London 2\nage 2 2 36 1\n"

  local function report(...)
    return succeeds(run_on("report", ...))
  end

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

  it("cuts a long value between characters, and marks other encodings", function()
    assert_holds(report("word\n" .. ("é"):rep(40)), " " .. ("é"):rep(25) .. "... 1\n")
    local output = report("word\ncaf\233\n")
    assert_holds(output, "not UTF-8")
    assert_holds(output, "word 1 1 caf? 1\n")
  end)

  it("says that an empty file is empty", function()
    assert_holds(report(""), "is empty")
    assert_holds(report("\239\187\191\r\n"), "is empty")
  end)

  it("refuses what it cannot read, and says why", function()
    local utf16 = PEOPLE:gsub(".", function(byte) return byte .. "\0" end)
    assert_refused("no-such-file: No such file", run("report", "no-such-file"))
    assert_refused("examples: Is a directory", run("report", "examples"))
    assert_refused("UTF-16", run_on("report", "\255\254" .. utf16))
    assert_refused("UTF-16", run_on("report", utf16))
    assert_refused('never closed: 1,"open', run_on("report", 'a,b\n1,"open\n2,x\n'))
  end)
end)

describe("examples/elf_header.lua", function()
  -- A 32-bit big-endian file: the header, three section headers, then the section names.
  local PROGRAM = assert(quickstring.fromhex(table.concat {
    "7f454c46010201", ("00"):rep(9),
    "0002", "0014", "00000001", "80001234", "00000000", "00000034", "00000000",
    "0034", "0000", "0000", "0028", "0003", "0002",
    ("00"):rep(40),
    "00000001", "00000001", "00000006", "80001000", "00000000", "00000400", ("00"):rep(16),
    "00000007", "00000003", "00000000", "00000000", "000000ac", "00000011", ("00"):rep(16),
  })) .. "\0.text\0.shstrtab\0"

  it("reads the system's shell by default", function()
    local output = succeeds(run("elf_header"))
    assert.truthy(output:find("^%d%d%-bit %a+%-endian .*\n%.text +%x+ +[1-9]%d*\n"))
  end)

  it("reads every field of a known file", function()
    local output = succeeds(run_on("elf_header", PROGRAM))
    assert_holds(output, "32-bit big-endian executable for PowerPC\nEntry point: 80001234\n")
    assert_holds(output, "bytes\n.text 80001000 1024\n.shstrtab 00000000 17\n")
  end)

  it("refuses other files and truncated ones", function()
    assert_refused("not an ELF file", run_on("elf_header", "#!/bin/sh\n"))
    assert_refused("cut short", run_on("elf_header", PROGRAM:sub(1, 30)))
    assert_refused("No such file", run("elf_header", "no-such-file"))
  end)
end)

describe("examples/character_chart.lua", function()
  it("writes one row for each named character", function()
    local output = succeeds(run("character_chart"))
    local named = 0
    for line in io.lines("/usr/share/unicode/UnicodeData.txt") do
      named = named + (line:find("^%x+;[^<]") and 1 or 0)
    end
    assert.are.equal(named, select(2, output:gsub("\n<tr><td>", "")))
    assert_holds(output, "<tr><td>U+003C<td>&lt;<td>3c<td>LESS-THAN SIGN\n")
    assert_holds(output, "<tr><td>U+20AC<td>€<td>e282ac<td>EURO SIGN\n")
    assert_holds(output, "</table>\n<p>" .. named .. " characters\n")
  end)

  it("refuses another file", function()
    assert_refused("is not UnicodeData.txt", run_on("character_chart", "name,city\n"))
    assert_refused("No such file", run("character_chart", "no-such-file"))
  end)
end)
