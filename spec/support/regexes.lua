-- Random regexes and subjects, in the syntax that PCRE2 shares.
local regexes = {}

local BYTES = {
  "a", "b", "c", "A", "1", " ", "\\n", ".", "\\d", "\\w", "\\s", "\\W", "[ab]", "[^a]", "[a-c1]",
  "[[:upper:]]", "\\.", "ab", "abc", "\\xFF", "\255", "[\128-\255]", "é", "\\h", "\\H", "\\e",
  "\\0(?#)", "\\Qa.\\E", "[\\Q^\\E\\h]", "{a", "a(?#c)",
}
local CHARACTERS = {
  "a", "b", "A", "1", " ", ".", "\\d", "\\w", "\\s", "\\W", "[^a]", "é", "É", "[а-я]", "\\p{Lu}",
  "\\p{Cyrillic}", "\\x{416}", "ab",
}
local ANCHORS = { "^", "\\z", "\\b", "\\B", "\\A", "(?m:$)", "\\Z" }
local REPEATS = {
  "*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{0,2}?", "{2,}", "*+", "++", "?+", "{1,3}+",
}
local OPENINGS = { "(", "(", "(", "(?:", "(?i:", "(?s:", "(?>" }
local AHEAD, BEHIND = { "(?=", "(?!" }, { "(?<=", "(?<!" }

local SUBJECT_BYTES = {
  "a", "a", "b", "c", "A", "B", "1", " ", "\n", ".", "ab", "\255", "é", "\0", "\27", "{", "\t",
}
local SUBJECT_CHARACTERS = { "a", "b", "A", "1", " ", "\n", "é", "É", "ж", "Ж", "語", "ab" }

local alternation

-- PCRE2 takes an alternative of varying length there only from 10.43 on.
local function behind(random, grammar)
  local branches = {}
  for branch = 1, random:int(1, 2) do
    local items = {}
    for i = 1, random:int(0, 3) do
      items[i] = random:pick(grammar.atoms) .. random:pick(grammar.repeats_behind)
      if random:one_in(5) then items[i] = random:pick { "(", "(?=", "(?<!" } .. items[i] .. ")" end
    end
    branches[branch] = table.concat(items)
  end
  return random:pick(BEHIND) .. table.concat(branches, "|") .. ")"
end

-- Each of these gives a regex, and whether it can match nothing.
local function item(random, grammar, depth, is_nested)
  if random:one_in(9) then return random:pick(ANCHORS), true end
  if depth > 0 and random:one_in(14) then return behind(random, grammar), true end
  if depth > 0 and random:one_in(10) then
    return random:pick(AHEAD) .. alternation(random, grammar, depth - 1, true) .. ")", true
  end
  local text, may_be_empty = random:pick(grammar.atoms), false
  if depth > 0 and random:one_in(3) then
    local opening = random:pick(OPENINGS)
    text, may_be_empty = alternation(random, grammar, depth - 1, is_nested or opening == "(?>")
    text = opening .. text .. ")"
  end
  -- Outside a nested match, the engines end a repeat of something empty in different ways.
  if may_be_empty and not is_nested or random:one_in(2) then return text, may_be_empty end
  local count = random:pick(REPEATS)
  return text .. count, may_be_empty or count:find("^[*?]") ~= nil or count:find("^{0") ~= nil
end

function alternation(random, grammar, depth, is_nested)
  local branches, any_empty = {}, false
  for branch = 1, random:pick { 1, 1, 2, 3 } do
    local items, all_empty = {}, true
    for i = 1, random:int(random:one_in(8) and 0 or 1, 3) do
      local text, may_be_empty = item(random, grammar, depth, is_nested)
      items[i], all_empty = text, all_empty and may_be_empty
    end
    branches[branch], any_empty = table.concat(items), any_empty or all_empty
  end
  return table.concat(branches, "|"), any_empty
end

function regexes.regex(random, is_unicode, varies_behind)
  local grammar = {
    atoms = is_unicode and CHARACTERS or BYTES,
    repeats_behind = varies_behind and { "", "", "?", "{1,3}", "{0,2}?" } or { "", "", "{2}" },
  }
  return (alternation(random, grammar, 2, false))
end

function regexes.subject(random, is_unicode)
  return random:join(is_unicode and SUBJECT_CHARACTERS or SUBJECT_BYTES, random:length())
end

return regexes
