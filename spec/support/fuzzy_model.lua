-- The rules of docs/fuzzy.md in plain Lua, for texts that are made of the characters below.
-- LuaJIT 2.1.0-beta3 sometimes gets another score from it once it is compiled.
require("spec.support.host").interpret()

local model = {}

-- Each has its letters with and without accents, in both cases where they differ.
local CHARACTERS = {}

local function define(text, kind, small, bare, bare_small)
  CHARACTERS[text] = {
    kind = kind, accent = bare ~= nil,
    exact = { text }, small = small or { text },
    bare = bare or { text }, bare_small = bare_small or bare or small or { text },
  }
  return CHARACTERS[text]
end

for byte = 0, 127 do
  local text = string.char(byte)
  local kind = text:find("[/\\]") and "slash" or text:find("[A-Z]") and "capital"
    or text:find("[a-z0-9]") and "small" or "separator"
  define(text, kind, { text:lower() })
end
define("é", "small", nil, { "e" })
define("É", "capital", { "é" }, { "E" }, { "e" })
define("ł", "small", nil, { "l" })
define("ß", "small", { "s", "s" })
define("ж", "small")
define("Ж", "capital", { "ж" })
-- These two share the low bits of their code points with ж.
define("丶", "small")
define("‶", "separator")
define("\255", "small")
CHARACTERS["e\204\129"], CHARACTERS["E\204\129"] = CHARACTERS["é"], CHARACTERS["É"]

local function letters_of(characters, form)
  local letters, position = {}, 1
  for _, text in ipairs(characters) do
    for _, letter in ipairs(CHARACTERS[text][form]) do
      letters[#letters + 1] = { letter, kind = CHARACTERS[text].kind, position = position }
    end
    position = position + #text
  end
  return letters
end

local function points(item, previous, at, query_has_capital)
  local kind, before = item[at].kind, at == 1 and "slash" or item[at - 1].kind
  local in_word = kind == "small" or kind == "capital"
  local total = 0
  if previous == at - 1 then
    total = 80
  elseif before == "slash" then
    total = 60
  elseif in_word and before == "separator" or kind == "capital" and before == "small" then
    total = 45
  end
  if previous and previous < at - 1 then total = total - 10 - (at - previous - 1) end
  if at >= item.name then total = total + 10 end
  if at == #item then total = total + 10 end
  if kind == "capital" and not query_has_capital then total = total - 1 end
  return total
end

-- Tries every place for each letter after every place for the one before.
local function best_of_word(item, word, has_capital, allowed)
  local row = {}
  for i, letter in ipairs(word) do
    local above = row
    row = {}
    for at = 1, #item do
      if item[at][1] == letter and (not allowed or allowed[item[at].position]) then
        if i == 1 then row[at] = points(item, nil, at, has_capital) end
        for previous, score in pairs(above) do
          if previous < at then
            local total = score + points(item, previous, at, has_capital)
            row[at] = math.max(row[at] or total, total)
          end
        end
      end
    end
  end
  local best
  for _, score in pairs(row) do best = math.max(best or score, score) end
  return best
end

-- The best score or nil, for two lists of characters, and how many letters the query has. With
-- `allowed`, a set of byte positions, only those may match.
function model.score(text, query, ignorecase, allowed)
  local has_capital, has_accent = false, false
  for _, character in ipairs(query) do
    has_capital = has_capital or CHARACTERS[character].kind == "capital"
    has_accent = has_accent or CHARACTERS[character].accent
  end
  if ignorecase == nil then ignorecase = not has_capital end
  local form = has_accent and (ignorecase and "small" or "exact")
    or ignorecase and "bare_small" or "bare"

  local item, words, count = letters_of(text, form), { {} }, 0
  item.name = 1
  for at = 1, #item - 1 do
    if item[at].kind == "slash" then item.name = at + 1 end
  end
  for _, letter in ipairs(letters_of(query, form)) do
    if letter[1] == " " then
      words[#words + 1] = {}
    else
      table.insert(words[#words], letter[1])
      count = count + 1
    end
  end

  local total = 0
  for _, word in ipairs(words) do
    local score = #word == 0 and 0 or best_of_word(item, word, has_capital, allowed)
    if not score then return nil end
    total = total + score
  end
  return total, count
end

return model
