-- The first field is any text, and the second a shorter one. A model cuts the text into characters,
-- and the other functions must keep the laws that hold between them.

local core = require "quickstring.core"
local input = require "input"

local utf8, luautf8 = core.utf8, core.luautf8

local function characters_of(text)
  local characters, at = {}, 1
  while at <= #text do
    local code = utf8.len(text, at, at) and utf8.codepoint(text, at)
    local character = code and utf8.char(code) or text:sub(at, at)
    characters[#characters + 1], at = character, at + #character
  end
  return characters
end

local function mapped(characters, map)
  local parts = {}
  for i, character in ipairs(characters) do parts[i] = map(character, i) end
  return table.concat(parts)
end

local function check_positions(text, characters)
  local count = #characters
  for i, character in ipairs(characters) do
    assert(utf8.sub(text, i, i) == character, "sub")
    assert(utf8.sub(text, i - count - 1, i) == character, "sub from the end")
  end
  assert(select("#", utf8.byte(text, 1, -1)) == count, "byte")
  local reversed = mapped(characters, function(_, i) return characters[count + 1 - i] end)
  assert(utf8.reverse(text) == reversed, "reverse")
end

local function check_utf16(text, characters)
  local at, units = 1, 0
  for _, character in ipairs(characters) do
    local its = #character == 4 and 2 or 1
    assert(utf8.len16(text, 1, at - 1) == units, "len16 up to a character")
    assert(utf8.len16(text, at, at) == its, "len16 of a character")
    assert(utf8.offset16(text, units + 1) == at, "offset16")
    at, units = at + #character, units + its
    assert(utf8.offset16(text, units) == at - #character, "offset16 of a last unit")
  end
  assert(utf8.len16(text) == units, "len16")
  assert(utf8.offset16(text, units + 1) == at and not utf8.offset16(text, units + 2), "the end")
end

local function check_case(text, characters, needle)
  assert(utf8.upper(text) == mapped(characters, utf8.upper), "upper")
  assert(utf8.fold(text) == mapped(characters, utf8.fold), "fold")
  assert(luautf8.title(text) == mapped(characters, luautf8.title), "title of each")
  assert(utf8.fold(utf8.lower(text)) == utf8.fold(text), "lower")
  assert(utf8.isvalid(utf8.title(text)) == utf8.isvalid(text), "title")
  local folded = utf8.fold(needle)
  assert((luautf8.ncasecmp(text, needle) == 0) == (utf8.fold(text) == folded), "ncasecmp")
  local found, found_last = utf8.casefind(text, needle)
  for first = 1, #characters + 1 do
    local last, taken = first - 1, ""
    while #taken < #folded and last < #characters do
      last = last + 1
      taken = taken .. utf8.fold(characters[last])
    end
    if taken == folded then return assert(found == first and found_last == last, "casefind") end
  end
  assert(not found, "casefind finds too much")
end

local function check_columns(text, columns)
  local clusters, total, fitting = {}, 0, 0
  for cluster in utf8.graphemes(text) do
    clusters[#clusters + 1], total = cluster, total + utf8.width(cluster)
    if total <= columns then fitting = #clusters end
  end
  assert(table.concat(clusters) == text, "graphemes")
  assert(utf8.width(text) == total, "width")
  assert(utf8.truncate(text, columns) == table.concat(clusters, "", 1, fitting), "truncate")
  assert(#utf8.center(text, columns) == #text + math.max(0, columns - total), "center")
end

local function check_forms(text)
  for composed, decomposed in pairs { NFC = "NFD", NFKC = "NFKD" } do
    local joined, apart = utf8.normalize(text, composed), utf8.normalize(text, decomposed)
    assert(utf8.normalize(joined, composed) == joined, "composing twice")
    assert(utf8.normalize(joined, decomposed) == apart, "decomposing the composed")
    assert(utf8.normalize(apart, composed) == joined, "composing the decomposed")
  end
end

local function check_edits(text, characters, other)
  local cleaned, was_valid = utf8.clean(text, "")
  assert(was_valid == utf8.isvalid(text), "clean's verdict")
  assert(cleaned == mapped(characters, function(c) return utf8.isvalid(c) and c or "" end), "clean")
  local chosen, first = {}, 1
  for _, character in ipairs(characters_of(other)) do chosen[character] = true end
  while chosen[characters[first]] do first = first + 1 end
  assert(utf8.ltrim(text, other) == table.concat(characters, "", first), "ltrim")
  assert(luautf8.escape((text:gsub("%%", "%%%%"))) == text, "escape")
  local ok, message = pcall(luautf8.escape, text)
  assert(ok or message:find("bad argument #1"), message)
end

return function(bytes)
  local fields = input.fields(bytes)
  local text, other = fields[1], fields[2] or ""
  local characters = characters_of(text)
  check_positions(text, characters)
  check_utf16(text, characters)
  check_case(text, characters, other)
  check_columns(text, #other)
  check_forms(text)
  check_edits(text, characters, other)
end
