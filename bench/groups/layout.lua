-- Wrapping, colours, accents, natural order and HTML.
local growth = require "bench.harness.growth"
local race = require "bench.harness.race"
local rivals = require "bench.rivals.layout"
local scripts = require "bench.harness.scripts"
local text = require "bench.harness.text"
local utf8 = require "quickstring.utf8"

local ASCII, RUSSIAN, CZECH = scripts.BY_ID.ascii, scripts.BY_ID.ru, scripts.BY_ID.cs
-- Ten times the text costs 10 times as much in linear time, and 100 times in quadratic time.
local ANSI = { ansi = true }

local rows = {}

local function add(row) rows[#rows + 1] = row end

local function map(list, change)
  return text.list(#list, function(i) return (change(list[i])) end)
end

-- The columns `s` and `o`, which has the same options for each.
local function with_options(list, options)
  return { s = list, o = text.list(#list, function() return options end) }
end

local function paragraphs(script, size)
  return map(scripts.slices(script, size), function(s) return s:gsub("[ \t\n\f]+", " ") end)
end

-- The second word in red.
local function coloured(s) return (s:gsub(" ([^ ]+)", " \27[31m%1\27[0m", 1)) end

-- The rival breaks only at spaces, so the lines differ, and hold the same text.
local function without_breaks(lines) return (table.concat(lines):gsub(" ", "")) end

local function add_wrap(id, title, script, size, columns, target)
  add {
    id = "wrap-" .. id, title = "`wrap`, " .. title, inputs = text.column(paragraphs, script, size),
    ours = ("qs_utf8.wrap(s, %d)"):format(columns), decode = without_breaks,
    rivals = {
      { "loop over words", ("layout_rival.wrap(s, %d)"):format(columns), target = target },
    },
  }
end

add_wrap("prose", "4 KB of English to 72 columns", ASCII, 4 * text.KB, 72, 3)
add_wrap("ru", "4 KB of Russian to 72 columns", RUSSIAN, 4 * text.KB, 72, 3)
add_wrap("dialogue", "200 bytes to 30 columns", ASCII, 200, 30)
add_wrap("narrow", "4 KB to 8 columns", ASCII, 4 * text.KB, 8)
add {
  id = "wrap-measure", title = "`wrap` with `measure`, 200 bytes", decode = without_breaks,
  inputs = function()
    return with_options(paragraphs(ASCII, 200), { measure = function(s) return 7.5 * #s end })
  end,
  ours = "qs_utf8.wrap(s, 300, o)",
  rivals = { { "loop over words", "layout_rival.wrap(s, 300, o.measure)" } },
}
add {
  id = "wrap-zh", title = "`wrap`, 4 KB of Chinese", ours = "qs_utf8.wrap(s, 72)",
  inputs = text.column(paragraphs, scripts.BY_ID.zh, 4 * text.KB), decode = function() end,
  rivals = { { "width of each grapheme",
    "local n = 0 for c in qs_utf8.graphemes(s) do n = n + qs_utf8.width(c) end return n" } },
}

local function coloured_lines()
  local plain = scripts.lines(ASCII)
  local columns = with_options(map(plain, coloured), ANSI)
  columns.plain = plain
  return columns
end

add {
  id = "truncate-ansi", title = "`truncate` with `ansi`, a line", inputs = coloured_lines,
  ours = [[qs_utf8.truncate(s, 40, "…", o)]], decode = utf8.stripansi,
  rivals = { { "the same without colours", [[qs_utf8.truncate(plain, 40, "…")]], target = 0.5 } },
}
add {
  id = "width-ansi", title = "`width` with `ansi`, a line", inputs = coloured_lines,
  ours = "qs_utf8.width(s, o)",
  rivals = { { "gsub", [=[qs_utf8.width((string.gsub(s, "\27%[[%d;]*m", "")))]=] } },
}
add {
  id = "stripansi", title = "`stripansi`, a line", inputs = coloured_lines,
  ours = "qs_utf8.stripansi(s)",
  rivals = { { "gsub", [=[(string.gsub(s, "\27%[[%d;]*m", ""))]=] } },
}

local function add_truncate(id, title, side, make)
  add {
    id = "truncate-" .. id, title = ("`truncate` at the %s, %s"):format(side, title),
    inputs = function() return with_options(make(), { side = side }) end,
    ours = [[qs_utf8.truncate(s, 30, "…", o)]], decode = utf8.width,
    rivals = { { "loop over characters",
      ("layout_rival.truncate(s, 30, %s)"):format(side == "left" and 0 or 0.5) } },
  }
end

for _, side in ipairs { "left", "middle" } do
  add_truncate(side, "a path", side, function() return text.paths(2000) end)
  add_truncate(side .. "-ru", "a Russian line", side, function() return scripts.lines(RUSSIAN) end)
end
add_truncate("left-4k", "4 KB of Russian", "left",
  function() return paragraphs(RUSSIAN, 4 * text.KB) end)

-- Names such as "Season 3/license-of-104.mkv", in no order.
local function file_names(count, words)
  return text.list(count, function(i)
    local function word(step) return words[i * step % #words + 1] end
    local ending = ({ "txt", "png", "mkv" })[i % 3 + 1]
    return ("Season %d/%s-%s-%d.%s"):format(i * 7 % 12, word(31), word(97), i * 7919 % 1009, ending)
  end)
end

local function add_sort(id, title, words, target, decode)
  add {
    id = id, title = title, ours = "qs_utf8.sort(layout_rival.copy(s))", decode = decode,
    inputs = function() return { s = { file_names(15000, words()) } } end,
    rivals = { { "padded keys", "layout_rival.sort(layout_rival.copy(s))", target = target } },
  }
end

add_sort("sort", "`sort`, 15,000 file names", text.words, 5)
-- The rival knows the case of ASCII alone.
add_sort("sort-ru", "`sort`, 15,000 Russian file names",
  function() return text.matches(RUSSIAN.read(), "[\128-\255]+", 5000) end, nil,
  function(names) return #names end)
add {
  id = "compare", title = "`compare`, two file names", ours = "qs_utf8.compare(s, t)",
  inputs = function()
    local names = file_names(1001, text.words())
    return { s = text.list(1000, function(i) return names[i + 1] end), t = names }
  end,
  rivals = { { "padded keys", "layout_rival.compare(s, t)" } },
}

add {
  id = "unaccent", title = "`unaccent`, a Czech line", inputs = text.column(scripts.lines, CZECH),
  ours = "qs_utf8.unaccent(s)",
  rivals = { { "NFD and gsub", [[(qs.gsub(qs_utf8.normalize(s, "NFD"), "\204.", ""))]] } },
}
add {
  id = "casefind-accents", title = "`casefind` without accents, a Czech line",
  inputs = function() return with_options(scripts.lines(CZECH), { accents = false }) end,
  ours = [[qs_utf8.casefind(s, "CLOVEK", 1, o)]], decode = function(at) return at ~= nil end,
  rivals = {
    { "the same without a position", [[qs_utf8.casefind(qs_utf8.unaccent(s), "CLOVEK")]] },
  },
}

local function add_escape(id, title, make, target)
  add {
    id = "escape-" .. id, title = "`html.escape`, " .. title, inputs = text.column(make),
    ours = "qs_html.escape(s)",
    rivals = { { "gsub", "layout_rival.escape(s)", target = target } },
  }
end

local function tagged_lines()
  return map(text.lines(), function(s) return "<li>" .. s .. "</li>" end)
end

add_escape("4k", "4 KB", function() return text.slices(4 * text.KB) end, 20)
add_escape("line", "a line", text.lines, 5)
add_escape("tags", "a line between tags", tagged_lines, 5)
add_escape("dense", "4 KB of nothing but `<` and `&`", function() return { ("<&"):rep(2048) } end)
add {
  id = "unescape", title = "`html.unescape`, a line between tags", ours = "qs_html.unescape(s)",
  inputs = function() return { s = map(tagged_lines(), rivals.escape) } end,
  rivals = { { "gsub", "layout_rival.unescape(s)" } },
}

race.rows(rows)

local MARKS = "\204\129\204\163"

-- The id, the title, what the text repeats, and the call.
for _, case in ipairs {
  { "wrap-word", "`wrap`, one word", "a", "qs_utf8.wrap(s, 10)" },
  { "wrap-spaces", "`wrap`, brackets and spaces", "(    « ", "qs_utf8.wrap(s, 10)" },
  { "wrap-wide", "`wrap`, Chinese to half its width", "語",
    "qs_utf8.wrap(s, math.floor(#s / 3), { ansi = true })" },
  { "wrap-flags", "`wrap` with `measure`, marks and flags", " \204\129🇨🇿",
    "qs_utf8.wrap(s, 10, { measure = string.len })" },
  { "truncate", "`truncate`, unfinished titles", "é\27]0;",
    "qs_utf8.truncate(s, 0, '', { ansi = true })" },
  { "truncate-left", "`truncate` at the left, flags", "🇨🇿",
    "qs_utf8.truncate(s, 9, '…', { side = 'left' })" },
  { "truncate-middle", "`truncate` at the middle, colours", "é\27[1m\27]0;\n",
    "qs_utf8.truncate(s, math.floor(#s / 20), '\\27[m', { ansi = true, side = 'middle' })" },
  { "stripansi", "`stripansi`, unfinished colours", "é\27[1;", "qs_utf8.stripansi(s)" },
  { "unaccent", "`unaccent`, one run of marks", MARKS, "qs_utf8.unaccent(s)" },
  { "casefind", "`casefind` without accents, matches inside letters", "ßé",
    "qs_utf8.casefind(s, 'se' .. s:sub(1, 4 * math.floor(#s / 8)), 1, { accents = false })" },
  { "compare", "`compare`, one number", "9", "qs_utf8.compare(s, s)" },
  { "sort", "`sort`, equal names", "name 1,", "qs_utf8.sort(qs.split(s, ','))" },
  { "escape", "`html.escape`, quotes", '"', "qs_html.escape(s)" },
  { "unescape", "`html.unescape`, unknown names", "&ampersand&#&nGt;", "qs_html.unescape(s)" },
} do
  add(growth.row(case[1], case[2], case[3], case[4]))
end

return rows
