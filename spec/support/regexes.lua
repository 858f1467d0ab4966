-- Random regexes and subjects, in the syntax that PCRE2 shares.
local regexes = {}

local BYTES = {
  "a", "b", "c", "A", "1", " ", "\\n", ".", "\\d", "\\w", "\\s", "\\W", "[ab]", "[^a]", "[a-c1]",
  "[[:upper:]]", "\\.", "ab", "abc", "\\xFF", "\255", "[\128-\255]", "é",
}
local CHARACTERS = {
  "a", "b", "A", "1", " ", ".", "\\d", "\\w", "\\s", "\\W", "[^a]", "é", "É", "[а-я]", "\\p{Lu}",
  "\\p{Cyrillic}", "\\x{416}", "ab",
}
local ANCHORS = { "^", "\\z", "\\b", "\\B", "\\A", "(?m:$)" }
local REPEATS = { "*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?", "{2,}" }
local OPENINGS = { "(", "(", "(", "(?:", "(?i:", "(?s:" }

local SUBJECT_BYTES = { "a", "a", "b", "c", "A", "B", "1", " ", "\n", ".", "ab", "\255", "é", "\0" }
local SUBJECT_CHARACTERS = { "a", "b", "A", "1", " ", "\n", "é", "É", "ж", "Ж", "語", "ab" }

local alternation

-- Each of these gives a regex, and whether it can match nothing.
local function item(random, atoms, depth)
  if random:one_in(9) then return random:pick(ANCHORS), true end
  local text, may_be_empty = random:pick(atoms), false
  if depth > 0 and random:one_in(3) then
    text, may_be_empty = alternation(random, atoms, depth - 1)
    text = random:pick(OPENINGS) .. text .. ")"
  end
  -- The engines end a repeat of something empty in different ways.
  if may_be_empty or random:one_in(2) then return text, may_be_empty end
  local count = random:pick(REPEATS)
  return text .. count, count:find("^[*?]") ~= nil or count:find("^{0") ~= nil
end

function alternation(random, atoms, depth)
  local branches, any_empty = {}, false
  for branch = 1, random:pick { 1, 1, 2, 3 } do
    local items, all_empty = {}, true
    for i = 1, random:int(random:one_in(8) and 0 or 1, 3) do
      local text, may_be_empty = item(random, atoms, depth)
      items[i], all_empty = text, all_empty and may_be_empty
    end
    branches[branch], any_empty = table.concat(items), any_empty or all_empty
  end
  return table.concat(branches, "|"), any_empty
end

function regexes.regex(random, is_unicode)
  return (alternation(random, is_unicode and CHARACTERS or BYTES, 2))
end

function regexes.subject(random, is_unicode)
  return random:join(is_unicode and SUBJECT_CHARACTERS or SUBJECT_BYTES, random:length())
end

return regexes
