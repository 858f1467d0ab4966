-- Counts the instructions of some headline calls with callgrind, and fails if one has moved far.
-- Unlike time, a count is the same on a busy machine. It shows a lost inlining or a lost fast path.
local qs = require "quickstring"

-- Another compiler or C library moves a count by some per cent.
local MARGIN = 1.5
local SIZE = 64 * 1024

local function read(path, size)
  local file = assert(io.open(path, "rb"))
  local text = file:read(size or "a")
  file:close()
  return text
end

local function whole_lines(path) return (read(path, SIZE):match("^.*\n")) end

local english = read("/usr/share/common-licenses/GPL-3")
local russian = whole_lines("/usr/share/games/fortunes/ru/2001.03")
local records = whole_lines("/usr/share/unicode/UnicodeData.txt")
local countries = read("/usr/share/iso-codes/json/iso_3166-1.json")
local decoded, lines = qs.json.decode(countries), qs.split(english, "\n")
local ENTITIES = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;", ['"'] = "&quot;" }

-- The name, its instructions for each byte of the text, that text, and the call.
local CALLS = {
  { "upper", 0.38, english, qs.upper },
  { "utf8.upper", 8.7, russian, qs.utf8.upper },
  { "find, a pattern", 1, english, function(s) return qs.find(s, "%d%d%d%d%d%d") end },
  { "gsub, escaping HTML", 1.9, english, function(s) return qs.gsub(s, '[<>&"]', ENTITIES) end },
  { "gmatch, words", 76, english, function(s) for _ in qs.gmatch(s, "%a+") do end end },
  { "match, trimming", 28, english, function()
    for _, line in ipairs(lines) do qs.match(line, "^%s*(.-)%s*$") end
  end },
  { "split", 13, english, function(s) return qs.split(s, "\n") end },
  { "json.decode", 37, countries, qs.json.decode },
  { "json.encode", 20.5, countries, function() return qs.json.encode(decoded) end },
  { "csv.decode", 84, records, qs.csv.decode },
  { "regex.gsub", 10, english, function(s) return qs.regex.gsub(s, [[\b[A-Z]{4,}\b]], "") end },
  { "regex.match", 40, english, function()
    for _, line in ipairs(lines) do qs.regex.match(line, [[^\s*(\w+) (.*?)[,.]?$]]) end
  end },
  { "base64.encode", 2.75, english, qs.base64.encode },
}

-- Callgrind counts inside `lua_resume` alone, and writes a file each time that it returns.
if arg[1] == "counted" then
  for _, call in ipairs(CALLS) do
    for _ = 1, 3 do call[4](call[3]) end
    collectgarbage()
    collectgarbage("stop")
    coroutine.wrap(call[4])(call[3])
  end
  return
elseif not read("/proc/cpuinfo"):find(" avx2 ") then
  return print("Not checked: the counts are those of a processor with AVX2.")
end

-- Whether glibc copies with `rep`, which counts once a byte, depends on where the blocks lie.
local NO_REP = "GLIBC_TUNABLES=glibc.cpu.x86_rep_movsb_threshold=1000000000"
  .. ":glibc.cpu.x86_rep_stosb_threshold=1000000000"
local base, failures = os.tmpname(), 0
assert(os.execute(("%s valgrind --quiet --tool=callgrind --callgrind-out-file=%s "
  .. "--toggle-collect=lua_resume --dump-after=lua_resume %s %s counted")
  :format(NO_REP, base, arg[-1], arg[0])))
print(("%-22s %9s %9s"):format("instructions per byte", "expected", "counted"))
for index, call in ipairs(CALLS) do
  local path, expected = base .. "." .. index, call[2]
  local count = read(path):match("\ntotals: (%d+)") / #call[3]
  local verdict = count > expected * MARGIN and "  FAILED: more work"
    or count < expected / MARGIN and "  FAILED: less work, so lower what is expected"
  print(("%-22s %9.2f %9.2f%s"):format(call[1], expected, count, verdict or ""))
  failures = failures + (verdict and 1 or 0)
  os.remove(path)
end
os.remove(base)
os.exit(failures == 0)
