-- Patterns by character, against stock's by bytes, PCRE2 in UTF mode, and the byte twins.
local race = require "bench.harness.race"
local scripts = require "bench.harness.scripts"
local text = require "bench.harness.text"
local timing = require "bench.harness.timing"

local rows = {}

local function add(script, id, title, row)
  row.id, row.title, row.column = id .. "-" .. script.id, title, script.name
  row.measure, row.budget = row.measure or race.measure, 0.12
  rows[#rows + 1] = row
end

local function loop(call)
  return "local n = 0 for w in " .. call .. " do n = n + 1 end return n > 0"
end

-- Each is a call, with `LIB` for its library, and the same in PCRE2.
local ON_LINES = {
  { "trim", "trim a line", [[LIB.match(s, "^%s*(.-)%s*$")]], "pcre_utf.match(pcre_utf.trim, s)" },
  { "word", "a line's first word", [[LIB.match(s, "%a+")]], "pcre_utf.match(pcre_utf.word, s)" },
  { "number", "a number in a line", [[LIB.match(s, "%d+")]], "pcre_utf.match(pcre_utf.number, s)" },
  { "squeeze", "white space in a line", [[(LIB.gsub(s, "%s+", " "))]],
    [[(pcre_utf.gsub(s, pcre_utf.spaces, " "))]] },
}

local function on(library, call) return (call:gsub("LIB", library)) end

local function moving_init(script)
  local find = require("quickstring.utf8").find
  local passes = text.list(2, function(i)
    local subject = scripts.slices(script, 1000 * 10 ^ i)[1]
    return function()
      local last = 0
      while last do last = select(2, find(subject, "%a+", last + 1)) end
    end
  end)
  local seconds = timing.interleave(passes, 0.1)
  return { { kind = "growth", label = "tenfold growth", value = seconds[2] / seconds[1],
    most = 15 } }
end

for _, script in ipairs(scripts.ALL) do
  local lines = function() return { s = scripts.lines(script) } end
  local pages = function() return { s = scripts.slices(script, 4 * text.KB) } end
  local haystacks = function()
    local slices = scripts.slices(script, 64 * text.KB)
    return { s = text.list(#slices, function(i) return slices[i] .. " pozor: unused" end) }
  end
  local words, search = loop [[LIB.gmatch(s, "%a+")]], [[LIB.match(s, "pozor: (%a+)")]]
  local finding = [[select(3, LIB.find(s, "pozor: (%a+)"))]]

  add(script, "words", "`gmatch`, the words of 4 KB", {
    inputs = pages, ours = on("qs_utf8", words),
    rivals = {
      { "stock by bytes", loop [[string.gmatch(s, "[%a\128-\255]+")]], target = 1.5 },
      { "luautf8", on("luautf8", words) },
    },
  })
  for id, call in pairs { match = search, find = finding } do
    add(script, "literal-" .. id, "`" .. id .. "` led by a literal, 64 KB", {
      inputs = haystacks, ours = on("qs_utf8", call),
      rivals = { { "stock by bytes", on("string", call), target = 50 }, { "luautf8", on("luautf8",
        call) } },
    })
  end
  for _, work in ipairs(ON_LINES) do
    add(script, work[1], work[2], {
      inputs = lines, ours = on("qs_utf8", work[3]),
      rivals = { { "PCRE2", work[4], target = 3 }, { "luautf8", on("luautf8", work[3]) } },
    })
  end
  add(script, "moving-init", "`find` with a moving `init`", {
    measure = function() return moving_init(script) end,
  })
  if script.id == "ascii" then
    local twins = { { "words", "the words of 4 KB", words, inputs = pages },
      { "find", "`find` in a line", [[LIB.find(s, "%a+", 5)]] } }
    for _, work in ipairs(ON_LINES) do twins[#twins + 1] = work end
    for _, work in ipairs(twins) do
      add(script, "twin-" .. work[1], work[2] .. ", next to bytes", {
        inputs = work.inputs or lines, ours = on("qs_utf8", work[3]),
        rivals = { { "our byte function", on("qs", work[3]), target = 0.8 } },
      })
    end
  end
end
table.sort(rows, function(a, b) return a.id < b.id end)

return rows
