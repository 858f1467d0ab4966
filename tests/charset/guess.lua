-- Measures how often "auto" gives the right text, and fails below each floor. docs/charset.md has
-- the rates. With the argument `all`, it prints each language's.
local charset = require "quickstring.charset"
local qs = require "quickstring"
local random = require "spec.support.random" (1)
local texts = require "tests.charset.texts"

local TRIALS, ROWS = 200, 200
local REPLACE = { invalid = "replace" }

-- A script, the language's code, its charsets, and its files of fortunes if it has any.
local LANGUAGES = {
  { "Western", "de", { "cp1252" }, { "de/zitate", "de/witze" } },
  { "Western", "es", { "cp1252" }, { "es/famosos.fortunes", "es/varios.fortunes" } },
  { "Western", "pt_BR", { "cp1252" }, { "brasil" } },
  { "Western", "fr", { "cp1252" } }, { "Western", "sv", { "cp1252" } },
  { "Western", "da", { "cp1252" } }, { "Western", "ca", { "cp1252" } },
  { "other Latin", "cs", { "cp1250", "iso-8859-2" }, { "cs/citace", "cs/klasik-cz" } },
  { "other Latin", "pl", { "cp1250", "iso-8859-2" }, { "pl/sapkowski", "pl/pratchett" } },
  { "other Latin", "hu", { "cp1250" } }, { "other Latin", "tr", { "cp1254" } },
  { "other Latin", "hr", { "cp1250" } }, { "other Latin", "lt", { "cp1257" } },
  { "other Latin", "lv", { "cp1257" } },
  { "other alphabets", "ru", { "cp1251", "koi8-r", "cp866" }, { "ru/knowledge", "ru/2001.03" } },
  { "other alphabets", "bg", { "cp1251" }, { "bg/bgproverb", "bg/intauthors" } },
  { "other alphabets", "el", { "cp1253" } }, { "other alphabets", "he", { "cp1255" } },
  { "other alphabets", "ar", { "cp1256" } }, { "other alphabets", "th", { "windows-874" } },
  { "East Asian", "zh_CN", { "gbk" }, { "chinese", "tang300" } },
  { "East Asian", "zh_TW", { "big5" } }, { "East Asian", "ja", { "shift_jis", "euc-jp" } },
  { "East Asian", "ko", { "euc-kr" } },
}
local SCRIPTS = { "Western", "other Latin", "other alphabets", "East Asian" }

-- The lines that are not ASCII, and that the charset can hold.
local function lines_in(text, name)
  local lines = {}
  for line in qs.lines(text) do
    local bytes = line:find("[\128-\255]") and charset.encode(line, name)
    if bytes and charset.decode(bytes, name) == line then lines[#lines + 1] = line end
  end
  return lines
end

-- A price list, in which `cell` gives one column.
local function table_of(cell)
  local rows = { "id,item,note\r\n" }
  for id = 1, ROWS do
    rows[id + 1] = ("%d,item %d,%s\r\n"):format(id, random:int(1, 999), cell())
  end
  return table.concat(rows)
end

local function table_with(count)
  return function(names)
    local chosen = {}
    for i = 1, count do chosen[i] = random:pick(names) end
    return table_of(function() return random:pick(chosen) end)
  end
end

local function table_with_a_word(lines)
  local word = random:pick(lines):match("%a*[\128-\255][%a\128-\255]*")
  return table_of(function() return word end)
end

local function lines_of_prose(count)
  return function(lines)
    local first = random:int(1, #lines - count)
    return table.concat(lines, "\n", first, first + count - 1)
  end
end

-- What is made, whether of prose, and the floor in per cent for each of the scripts.
local KINDS = {
  { "a table with 1 word", table_with_a_word, true, { 100, 84, 69, 78 } },
  { "a table with 1 name", table_with(1), false, { 100, 74, 94, 92 } },
  { "a table with 5 names", table_with(5), false, { 100, 85, 100, 100 } },
  { "a table with 50 names", table_with(50), false, { 100, 94, 100, 100 } },
  { "1 line of prose", lines_of_prose(1), true, { 100, 91, 96, 85 } },
  { "20 lines of prose", lines_of_prose(20), true, { 100, 100, 100, 71 } },
}

local failures = 0

local function report(what, right, all, floor)
  local rate = 100 * right / all
  failures = failures + (rate < floor and 1 or 0)
  print(("%-58s %5.1f%%%s"):format(what, rate, rate < floor and "  FAILED: below " .. floor or ""))
end

local function count_right(name, make, ...)
  local right = 0
  for _ = 1, TRIALS do
    local text = make(...)
    right = right + (charset.decode(assert(charset.encode(text, name)), "auto") == text and 1 or 0)
  end
  return right
end

local sources = {}
for _, language in ipairs(LANGUAGES) do
  local prose = {}
  for i, file in ipairs(language[4] or {}) do prose[i] = texts.fortunes(file) end
  for _, name in ipairs(language[3]) do
    sources[#sources + 1] = {
      script = language[1], language = language[2], charset = name,
      [false] = lines_in(texts.countries(language[2]), name),
      [true] = prose[1] and lines_in(table.concat(prose), name),
    }
  end
end

for _, kind in ipairs(KINDS) do
  for index, script in ipairs(SCRIPTS) do
    local right, all = 0, 0
    for _, source in ipairs(sources) do
      if source.script == script and source[kind[3]] then
        local own = count_right(source.charset, kind[2], source[kind[3]])
        right, all = right + own, all + TRIALS
        if arg[1] == "all" then
          report("  " .. source.language .. " " .. source.charset, own, TRIALS, 0)
        end
      end
    end
    report(kind[1] .. ", " .. script, right, all, kind[4][index])
  end
end

local AMOUNTS = { "£%d.50", "¥%d", "%d µg", "%dµmol/l", "%d½", "%d¾ in", "±%d", "§ %d", "%d×20",
  "%d × 20", "%d°C", "%d m²", "%d cm³", "€%d", "%d €", "%d¢", "© %d", "Acme® %d", "%d–20", "“%d”",
  "it’s %d", "%d\194\160000", "%d‰", "nº %d", "%d·5" }

local function with_symbols(names)
  local amounts, name = { random:pick(AMOUNTS), random:pick(AMOUNTS) }, names and random:pick(names)
  return table_of(function()
    return name and random:one_in(10) and name or random:pick(amounts):format(random:int(1, 99))
  end)
end
report("a Western table with symbols", count_right("cp1252", with_symbols), TRIALS, 100)
report("a Western table with symbols and 1 name",
  count_right("cp1252", with_symbols, sources[4][false]), TRIALS, 100)

-- Here the right answer is a message, and UTF-8 under the option `invalid`.
local noticed, all = 0, 0
for _, source in ipairs(sources) do
  for _ = 1, source[true] and TRIALS or 0 do
    local text = lines_of_prose(3)(source[true])
    local at = random:int(0, #text)
    text = text:sub(1, at) .. "\233 " .. text:sub(at + 1)
    local is_noticed = not charset.decode(text, "auto")
      and select(2, charset.decode(text, "auto", REPLACE)) == "UTF-8"
    noticed, all = noticed + (is_noticed and 1 or 0), all + 1
  end
end
report("3 lines of UTF-8 with one bad byte", noticed, all, 100)

os.exit(failures == 0 and 0 or 1)
