-- `quickstring.utf8`, but for its patterns. A luautf8 column appears where that is installed.
local growth = require "bench.harness.growth"
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local scripts = require "bench.harness.scripts"
local text = require "bench.harness.text"
local utf8 = require "quickstring.utf8"

local ASCII, RUSSIAN, CZECH = scripts.BY_ID.ascii, scripts.BY_ID.ru, scripts.BY_ID.cs
local TWIN_TARGET = 0.8

local function pages(script) return text.column(scripts.slices, script, 64 * text.KB) end
local function lines(script) return text.column(scripts.lines, script) end

local function changed(inputs, change)
  return function()
    local s = inputs().s
    return { s = text.list(#s, function(i) return (change(s[i])) end) }
  end
end

-- Its answers differ from ours by design: in full mappings, in emoji, and by Unicode version.
local function luautf8(source) return { "luautf8", source, decode = function() end } end

local rows = {}

-- A row whose rivals do other work, so that only their times compare.
local function add_yardstick(row)
  row.decode = function() end
  rows[#rows + 1] = row
end

local function against_byte_upper(row, theirs, target)
  row.rivals = { { "byte upper", "string.upper(s)", target = target }, theirs and luautf8(theirs) }
  add_yardstick(row)
end

for _, work in ipairs {
  { "upper", 0.5 }, { "lower", 0.5 }, { "fold", 0.5 }, { "width", 0.3 },
  { "normalize", 0.3, theirs = "normalize_nfc", note = " that is NFC" },
} do
  local name = work[1]
  for _, script in ipairs(scripts.ALL) do
    against_byte_upper({
      id = name .. "-" .. script.id, title = ("`%s`, 64 KB%s"):format(name, work.note or ""),
      column = script.name, inputs = pages(script), ours = ("qs_utf8.%s(s)"):format(name),
    }, ("luautf8.%s(s)"):format(work.theirs or name), work[2])
  end
end

-- The far side of each fast path.
against_byte_upper({
  id = "upper-line", title = "`upper`, a Russian line", inputs = lines(RUSSIAN),
  ours = "qs_utf8.upper(s)",
}, "luautf8.upper(s)")
against_byte_upper({
  id = "upper-growing", title = "`upper`, 64 KB in which each letter grows",
  inputs = function() return { s = { ("ΐ"):rep(32 * text.KB) } } end, ours = "qs_utf8.upper(s)",
})
against_byte_upper({
  id = "width-emoji", title = "`width`, 64 KB of emoji sequences", ours = "qs_utf8.width(s)",
  inputs = function() return { s = { ("👩🏽‍🔬 ❤️ "):rep(2850) } } end,
}, "luautf8.width(s)")
against_byte_upper({
  id = "compose", title = "`normalize`, 64 KB of Czech from NFD", ours = "qs_utf8.normalize(s)",
  inputs = changed(pages(CZECH), function(s) return utf8.normalize(s, "NFD") end),
}, "luautf8.normalize_nfc(s)")
against_byte_upper({
  id = "clean", title = "`clean`, 64 KB of Czech with broken accents", ours = "qs_utf8.clean(s)",
  inputs = changed(pages(CZECH), function(s) return s:gsub("[\128-\191]", "") end),
}, "luautf8.clean(s)")
against_byte_upper({
  id = "casefind-ru", title = "`casefind`, a miss in 64 KB of Russian", inputs = pages(RUSSIAN),
  ours = [[qs_utf8.casefind(s, "Перпендикуляр!")]],
})
against_byte_upper({
  id = "reverse-ru", title = "`reverse`, 64 KB of Russian", inputs = pages(RUSSIAN),
  ours = "qs_utf8.reverse(s)",
}, "luautf8.reverse(s)")

local function counting(iterator)
  return ("local n = 0 for _ in %s do n = n + 1 end return n"):format(iterator)
end

-- On ASCII: the id, what it works on, our call, and its twin by bytes.
for _, twin in ipairs {
  { "sub", "a line", "qs_utf8.sub(s, 5, 20)", "qs.sub(s, 5, 20)" },
  { "sub-end", "a line's end", "qs_utf8.sub(s, -10)", "qs.sub(s, -10)" },
  { "sub-64k", "half of 64 KB", "qs_utf8.sub(s, 16000, 48000)", "qs.sub(s, 16000, 48000)" },
  { "byte", "a line", "qs_utf8.byte(s, 12)", "qs.byte(s, 12)" },
  { "reverse", "a line", "qs_utf8.reverse(s)", "qs.reverse(s)" },
  { "reverse-64k", "64 KB", "qs_utf8.reverse(s)", "qs.reverse(s)" },
  { "trim", "a line", "qs_utf8.trim(s)", "qs.trim(s)" },
  { "trim-chosen", "chosen characters", [[qs_utf8.trim(s, " .,")]], [[qs.trim(s, " .,")]] },
  { "fold", "a line", "qs_utf8.fold(s)", "qs.lower(s)" },
  { "fold-64k", "64 KB", "qs_utf8.fold(s)", "qs.lower(s)" },
  { "title", "a line", "qs_utf8.title(s)", "unicode_rival.title(s)" },
  { "casefind", "a line", [[qs_utf8.casefind(s, "LICENSE")]],
    [[qs.find(qs.lower(s), "license", 1, true)]] },
  { "casefind-64k", "64 KB", [[qs_utf8.casefind(s, "LICENSE!")]],
    [[qs.find(qs.lower(s), "license!", 1, true)]] },
  { "truncate", "a line", "qs_utf8.truncate(s, 20)", "qs.sub(s, 1, 20)" },
  { "ljust", "a line", "qs_utf8.ljust(s, 80)", "unicode_rival.ljust(s, 80)" },
  { "graphemes", "a line", counting "qs_utf8.graphemes(s)", counting [[qs.gmatch(s, ".")]] },
} do
  local id, input = twin[1], twin[1]:find("64k") and pages or lines
  rows[#rows + 1] = {
    id = "twin-" .. id, title = ("`%s` on ASCII, %s"):format(id:match("^%a+"), twin[2]),
    inputs = changed(input(ASCII), function(s) return s:gsub("[\t\f]", " ") end), ours = twin[3],
    rivals = { { "our byte function", twin[4], target = TWIN_TARGET } },
  }
end

rows[#rows + 1] = {
  id = "sub-far", title = "`sub`, somewhere in 64 KB of Russian", ours = "qs_utf8.sub(s, i, i + 9)",
  inputs = function()
    local page = scripts.slices(RUSSIAN, 64 * text.KB)[1]
    return {
      s = text.list(20, function() return page end),
      i = text.list(20, function(i) return i * 7919 % 30000 + 1 end),
    }
  end,
  rivals = {
    { "gmatch", "unicode_rival.sub(s, i, i + 9)" }, { "luautf8", "luautf8.sub(s, i, i + 9)" },
  },
}
rows[#rows + 1] = {
  id = "graphemes-ru", title = "`graphemes`, a Russian line", inputs = lines(RUSSIAN),
  ours = counting "qs_utf8.graphemes(s)",
  rivals = {
    { "gmatch", counting "string.gmatch(s, unicode_rival.CHARACTER)" },
    luautf8(counting "luautf8.grapheme_indices(s)"),
  },
}

-- Lines of four names in different scripts. Every fourth line ends in an emoji.
local function mixed_lines()
  local names = text.matches(text.mixed_scripts(), "[^\n]+", 4000)
  return text.list(1000, function(i)
    return table.concat(names, " ", 4 * i - 3, 4 * i) .. (i % 4 == 0 and " 🌍" or "")
  end)
end

-- The target is against `utf8.codes`, or where the host lacks that, against its fastest idiom.
local function add_len16(id, title, inputs, target)
  local idiom = host.pick({ "gsub", "unicode_rival.len16_by_gsub(s)" },
    { "loop over bytes", "unicode_rival.len16_by_bytes(s)" })
  idiom.target = not host.optional("utf8") and target or nil
  rows[#rows + 1] = {
    id = "len16-" .. id, title = "`len16`, " .. title, inputs = inputs, ours = "qs_utf8.len16(s)",
    floor = target and "call",
    rivals = {
      { "loop over codes", target = target,
        "local n = 0 for _, c in utf8.codes(s) do n = n + (c > 0xFFFF and 2 or 1) end return n" },
      idiom,
    },
  }
end

add_len16("ascii", "an ASCII line", lines(ASCII), 10)
add_len16("mixed", "a line of mixed scripts", text.column(mixed_lines), 10)
add_len16("word", "a short Russian word", function() return { s = { "да", "нет", "и" } } end)
add_len16("emoji", "4 KB of emoji", function() return { s = { ("😀"):rep(1024) } } end)

for _, case in ipairs {
  { "ascii", "an ASCII line", text.lines }, { "mixed", "a line of mixed scripts", mixed_lines },
} do
  rows[#rows + 1] = {
    id = "offset16-" .. case[1], title = "`offset16`, the middle of " .. case[2],
    inputs = function()
      local s = case[3]()
      return { s = s, n = text.list(#s, function(i) return math.ceil(utf8.len16(s[i]) / 2) end) }
    end,
    ours = "qs_utf8.offset16(s, n)",
    rivals = { { "loop over bytes", "unicode_rival.offset16(s, n)" } },
  }
end

race.rows(rows)

rows[#rows + 1] =
  growth.row("len16", "`len16`, emoji and invalid bytes", "😀\240\159", "qs_utf8.len16(s)")
rows[#rows + 1] =
  growth.row("offset16", "`offset16`, the last unit", "語😀\128", "qs_utf8.offset16(s, -1)")

local function russian(size)
  local slices = scripts.slices(RUSSIAN, size or 100 * text.KB)
  return { s = { slices[1] }, t = { slices[2] }, u = { slices[3] } }
end

local function marks(size)
  return { s = { "a" .. ("\204\129\204\163"):rep(math.floor((size or 100 * text.KB) / 4)) } }
end

for _, loop in ipairs {
  { "sub", "`sub(s, i, i)` for each `i`", russian,
    "local c for i = 1, qs_utf8.len(s) do c = qs_utf8.sub(s, i, i) end return c" },
  { "offset", "`offset(s, i)` for each `i`", russian,
    "local at for i = 1, qs_utf8.len(s) do at = qs_utf8.offset(s, i) end return at" },
  { "sub-both-ends", "`sub` from both ends of three strings in turn", russian, [[
    local n = 0
    for i = 1, qs_utf8.len(s) do
      n = n + #qs_utf8.sub(s, i, i) + #qs_utf8.sub(t, i, i) + #qs_utf8.sub(u, i, i)
        + #qs_utf8.sub(s, -i, -i) + #qs_utf8.sub(t, -i, -i) + #qs_utf8.sub(u, -i, -i)
    end
    return n]] },
  { "casefind", "`casefind` with a moving `init`", russian,
    [[local at = 0 repeat at = qs_utf8.casefind(s, "НЕ", at + 1) until not at return at]] },
  { "marks", "`normalize`, one run of marks out of order", marks, "qs_utf8.normalize(s)" },
} do
  rows[#rows + 1] = {
    id = "growth-" .. loop[1], title = loop[2] .. ", 100 KB", inputs = loop[3], ours = loop[4],
    measure = growth.measure,
  }
end

return rows
