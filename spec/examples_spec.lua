local check = require "spec.support.check"
local child = require "spec.support.child"
local example = require "spec.support.example"
local quickstring = require "quickstring"
local stock = require("spec.support.host").string

local run, run_on, succeeds = example.run, example.run_on, example.succeeds
local assert_holds, assert_refused = example.assert_holds, example.assert_refused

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

  if not child.is_windows then
    it("reads the system's shell by default", function()
      local output = succeeds(run("elf_header"))
      assert.truthy(output:find("^%d%d%-bit %a+%-endian .*\n%.text +%x+ +[1-9]%d*\n"))
    end)
  end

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

describe("examples/access_log.lua", function()
  it("counts the requests of an hour together, whatever their zones", function()
    local function line(time)
      return '192.0.2.1 - - [' .. time .. '] "GET /a/1 HTTP/1.1" 200 5 "-" "curl/8"\n'
    end
    local output = succeeds(run_on("access_log", line("01/Mar/2026:00:05:09 +0100")
      .. line("28/Feb/2026:23:59:59 +0000") .. line("30/Feb/2026:23:00:00 +0000") .. "other\n"))
    assert_holds(output, "3 requests, 0.0 MB sent, 1 unreadable lines")
    assert_holds(output, "Busiest hours\n 2 2026-02-28 23:00 UTC\n 1 unknown\n")
    assert_holds(succeeds(run("access_log")), "Busiest hours\n 6148 2024-03-14 00:00 UTC\n")
  end)
end)

describe("examples/json_log.lua", function()
  it("digests a log", function()
    local output = succeeds(run_on("json_log",
      '{"path":"/a/1","status":200,"ms":1.5}\n{"path":"/a/22","status":500,"ms":4.5}\n[]\n'))
    check.same({ requests = 2, skipped = 1, routes = { { route = "/a/:id", requests = 2, errors = 1,
      mean_ms = 3.0, max_ms = 4.5 } } }, quickstring.json.decode(output))
    assert_holds(succeeds(run("json_log")), '"requests": 1000,')
  end)

  it("finds the first and the last time, and reports one that it cannot read", function()
    local output = succeeds(run_on("json_log", '{"path":"/","time":"2026-03-01T08:00:00.5Z"}\n'
      .. '{"path":"/","time":"2026-03-01T08:30:00+01:00"}\n{"path":"/","time":"2026-02-30"}\n'))
    assert_holds(output, '"first": "2026-03-01T07:30:00Z",\n "last": "2026-03-01T08:00:00.5Z",')
    assert_holds(output, 'the time "2026-02-30": no such day at position 9')
  end)

  it("reports a line that was cut, and goes on", function()
    local output = succeeds(run_on("json_log", '{"path":"/a\n{"path":"/b","id":1e999}\n'))
    assert_holds(output, "line 1, column 9: a string is never closed")
    assert_holds(output, '"requests": 1,\n "skipped": 1,')
  end)

  it("refuses other files", function()
    assert_refused("line 2, column 1", run_on("json_log", "{}\nplain text\n"))
    assert_refused("No such file", run("json_log", "no-such-file"))
  end)
end)

describe("examples/settings.lua", function()
  it("shows, sets and removes a setting, and keeps the rest", function()
    local path = child.temporary_file('{\r\n\t"a": 1.50, // note\r\n\t"b": false\r\n}')
    assert_holds(succeeds(run("settings", path, "b")), "false")
    succeeds(run("settings", path, "b", "--remove"))
    succeeds(run("settings", path, "c", "1e999"))
    assert_refused("the path needs an object here", run("settings", path, "a.x", "1"))
    assert_refused("expected a value", run("settings", path, "a", "dark"))
    assert_refused("no such setting", run("settings", path, "b"))
    local file = assert(io.open(path, "rb"))
    check.same('{\r\n\t"a": 1.50, // note\r\n\t"c": 1e999\r\n}', file:read("*a"))
    file:close()
    os.remove(path)
    assert_holds(succeeds(run("settings")),
      '"tabs": 2, // in spaces\n "font": {\n "size": 13\n }\n },')
  end)
end)

describe("examples/names.lua", function()
  it("lines its columns up, and cuts a long cell", function()
    local output = succeeds(run("names"))
    assert.truthy(stock.find(output, "| 葛飾北斎               | 江戸         | 🌊 ", 1, true))
    assert_holds(output, "| 📐 differential equatio… |")
    local lines = check.collect(stock.gmatch(output, "[^\n]+"))
    assert.are.equal(9, #lines)
    for _, line in ipairs(lines) do check.returns({ 68 }, quickstring.utf8.width, line) end
  end)

  it("searches without case or accents", function()
    local output = succeeds(run("names", "GAUSS"))
    assert.truthy(stock.find(output, "^| Name [^\n]*\n| Carl Friedrich Gauß [^\n]*\n$"))
    assert_holds(succeeds(run("names", "sklodowska")), "Warszawa")
    assert_refused("nothing holds 'Euler'", run("names", "Euler"))
  end)
end)
