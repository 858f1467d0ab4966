-- `len16` and `offset16` agree with Neovim's own conversions, which count from 0.
local utf8 = require "quickstring.utf8"

local function units_before(line, byte) return (select(2, vim.str_utfindex(line, byte))) end
local function byte_of(line, unit) return vim.str_byteindex(line, unit, true) end
if vim.fn.has("nvim-0.11") == 1 then
  function units_before(line, byte) return vim.str_utfindex(line, "utf-16", byte) end
  function byte_of(line, unit) return vim.str_byteindex(line, "utf-16", unit) end
end

local function check(line)
  local function agree(ours, theirs, call)
    if ours ~= theirs then error(("%s of %q: %s, not %s"):format(call, line, ours, theirs)) end
  end
  local total = units_before(line, #line)
  agree(utf8.len16(line), total, "len16")
  for byte = 0, #line do agree(utf8.len16(line, 1, byte), units_before(line, byte), "len16") end
  for unit = 0, total do
    local byte = byte_of(line, unit)
    -- From the second half of a pair, Neovim goes on to the next character.
    if units_before(line, byte) > unit then byte = byte - 4 end
    agree(utf8.offset16(line, unit + 1), byte + 1, "offset16")
  end
  agree(utf8.offset16(line, total + 2), nil, "offset16")
end

-- Neovim counts one unit for a surrogate, an overlong form, or a character that the line's end cuts
-- short. We count each byte of those, so the invalid bytes here are only single ones.
local PIECES = {
  "a", "some words ", "é", "e\204\129", "я", "語", "😀", "👩‍🔬", "\239\191\191", "\240\144\128\128",
  "\244\143\191\191", "\t", "\255", "a\128", "\226a",
}
math.randomseed(16)
for _ = 1, 3000 do
  local parts, kinds = {}, math.random(#PIECES)
  for i = 1, math.random(0, 40) do parts[i] = PIECES[math.random(kinds)] end
  check(table.concat(parts))
end
-- Real text, with characters of many scripts.
for _, line in ipairs(vim.fn.readfile(vim.env.VIMRUNTIME .. "/doc/digraph.txt")) do check(line) end
