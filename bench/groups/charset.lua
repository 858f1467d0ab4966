-- Charsets against lua-iconv, on real Russian, Chinese and English text.
local growth = require "bench.harness.growth"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local PART = 64 * text.KB

local function russian() return text.read("/usr/share/games/fortunes/ru/2001.03") end
local function chinese() return text.read("/usr/share/games/fortunes/tang300") end

-- With a word processor's quotes and apostrophes.
local function english()
  return (text.prose():gsub('"(.-)"', "“%1”"):gsub("'", "’"))
end

---The lines that the charset can hold: one by one, or joined into a text of about `PART` bytes.
local function inputs(source, label, way, is_by_line)
  return function()
    local charset, lines, size = require "quickstring.charset", {}, 0
    for line in source():rep(8):gmatch("[^\n]+\n") do
      local bytes = size < PART and charset.encode(line, label)
      if bytes then lines[#lines + 1], size = way == "decode" and bytes or line, size + #bytes end
    end
    return { s = is_by_line and lines or { table.concat(lines) } }
  end
end

local function row(way, label, what, source, target, is_by_line)
  local name = label:lower():gsub("windows%-", "cp"):gsub("%-", "")
  return {
    id = way .. "-" .. name .. (is_by_line and "-line" or ""),
    title = ("`charset.%s`, %s of %s in %s")
      :format(way, is_by_line and "a line" or "64 KB", what, label),
    inputs = inputs(source, label, way, is_by_line), floor = "string",
    ours = ("(qs_charset.%s(s, %q))"):format(way, label),
    rivals = { { "lua-iconv", ("iconv.%s_%s(s)"):format(way, name), target = target } },
  }
end

local rows = race.rows {
  row("decode", "Windows-1251", "Russian", russian, 1.5),
  row("decode", "GBK", "Chinese", chinese, 1.5),
  row("decode", "UTF-16LE", "Russian", russian, 1.5),
  row("decode", "CP855", "Russian", russian),
  row("decode", "Windows-1252", "English", english, 8),
  row("decode", "Windows-1251", "Russian", russian, nil, true),
  row("encode", "Windows-1251", "Russian", russian),
  row("encode", "GBK", "Chinese", chinese),
  row("encode", "UTF-16LE", "Russian", russian),
  row("encode", "CP855", "Russian", russian),
}

-- The id, the title, what the text repeats, and the call.
for _, case in ipairs {
  { "invalid", "`charset.decode`, invalid bytes", "\255",
    'decode(s, "gbk", { invalid = "replace" })' },
  { "auto", '`charset.decode`, "auto"', "\207\240\232\226\229\242 ", 'decode(s, "auto")' },
  { "missing", "`charset.encode`, invalid and missing characters", "é😀\255",
    'encode(s, "iso-2022-jp", { invalid = "replace" })' },
} do
  rows[#rows + 1] = growth.row(case[1], case[2], case[3], "qs_charset." .. case[4])
end

return rows
