-- Random patterns from a grammar, each with subjects that it is likely to match.
local host = require "spec.support.host"
local stock = host.string

local patterns = {}

local ALPHABET = "aabbcxyzABZ0179  \t\n,.;-_=()[]%^$*+?'\"\0\1\127\128\233\255"

local LITERALS = {
  "a", "a", "b", "b", "c", "x", "A", "1", " ", ",", "=", "_", "\n", "\233", "]", "'", "%.", "%-",
  "%(", "%)", "%[", "%%", "%^", "%$", "%*", "%?", "%;",
}
local CLASSES = {
  ".", ".", "%a", "%c", "%d", "%g", "%l", "%p", "%s", "%s", "%u", "%w", "%w", "%x", "%z", "%A",
  "%C", "%D", "%G", "%L", "%P", "%S", "%U", "%W", "%X", "%Z", "%y",
}
local SET_PARTS = {
  "a", "b", "c", ",", " ", "_", ".", "(", "$", "[", "a-c", "a-z", "0-9", "A-z", "z-a", "\128-\255",
  "%a", "%d", "%s", "%w", "%S", "%W", "%p", "%z", "%]", "%-", "%%", "%^", "+--",
}
local REPEATS = { "", "", "", "", "*", "+", "+", "-", "?" }
local BALANCED = {
  { "%b()", "()", "(a)", "(a(b)c)", "((x)" }, { "%b[]", "[]", "[[1]]", "[a" },
  { "%b''", "''", "'a b'" }, { "%bab", "ab", "aabb", "axb" },
}
local DAMAGE = {
  "(", ")", "[", "]", "[^", "%", "%b", "%bx", "%f", "%f[", "%0", "%1", "%2", "%9", "^", "$", "*",
  "+", "-", "?", "\0", "[\0]", "%\0", "()", "[]", "[a-", "[%",
}

local function bytes_of(text)
  local bytes = {}
  for i = 1, #text do bytes[i] = stock.sub(text, i, i) end
  return bytes
end

local alphabet = bytes_of(ALPHABET)
local FILLERS = { alphabet, { "a", "b" }, { "a", " " }, { "q" }, { "word ", "x=1,", "(a)", "\n" } }

local members_of = setmetatable({}, {
  __index = function(known, atom)
    local members = {}
    for member in stock.gmatch(ALPHABET, atom) do members[#members + 1] = member end
    known[atom] = #members > 0 and members or alphabet
    return known[atom]
  end,
})

local function random_set(random)
  return "[" .. random:pick { "", "", "", "^", "^", "]", "^]", "-" }
    .. random:join(SET_PARTS, random:int(1, 3)) .. random:pick { "]", "]", "]", "]", "-]" }
end

local function random_atom(random)
  local kind = random:int(1, 5)
  return kind == 1 and random_set(random) or random:pick(kind <= 3 and LITERALS or CLASSES)
end

-- An item has its `text`, and the `members` of which a match takes `low` to `high`.
local function random_item(random, captures)
  local kind = random:int(1, 24)
  if kind == 1 then return { text = "%f" .. random_set(random) } end
  if kind == 2 then
    local pair = random:pick(BALANCED)
    return { text = pair[1], members = { host.unpack(pair, 2) }, low = 1, high = 1 }
  end
  if kind <= 5 and captures > 0 then
    return { text = "%" .. random:int(1, captures), members = { "", "a", "b" }, low = 1, high = 1 }
  end
  if kind == 6 then
    local word = random:join({ "a", "b", "c", " " },
      random:pick { 2, 3, 5, 15, 17, 31, 32, 33, 70 })
    return { text = word, members = { word }, low = 1, high = 1 }
  end
  local atom, mark = random_atom(random), random:pick(REPEATS)
  local repeats = mark ~= "" and mark ~= "?"
  return {
    text = atom .. mark,
    members = members_of[atom],
    low = (mark == "" or mark == "+") and 1 or 0,
    high = repeats and random:pick { 2, 4, 4, 40 } or 1,
    repeats = repeats,
  }
end

-- A well-formed pattern: its `text`, its `items` and how many of them are `repeats`.
function patterns.well_formed(random)
  local parts, items = { random:one_in(5) and "^" or "" }, {}
  local open, opened, closed, repeats = 0, 0, 0, 0
  for i = 1, random:int(1, random:pick { 2, 4, 7 }) do
    if random:one_in(4) then
      local is_position = random:one_in(5)
      parts[#parts + 1] = is_position and "()" or "("
      open, opened = open + (is_position and 0 or 1), opened + 1
    end
    items[i] = random_item(random, closed)
    parts[#parts + 1] = items[i].text
    if items[i].repeats then repeats = repeats + 1 end
    if open > 0 and random:one_in(2) then parts[#parts + 1], open = ")", open - 1 end
    if open == 0 then closed = opened end
  end
  parts[#parts + 1] = stock.rep(")", open) .. (random:one_in(6) and "$" or "")
  return { text = table.concat(parts), items = items, repeats = repeats }
end

-- A pattern that is usually malformed somewhere after a part that can match.
function patterns.damaged(random)
  local pattern = patterns.well_formed(random)
  for _ = 1, random:int(1, 2) do pattern.text = random:damage(pattern.text, DAMAGE) end
  return pattern
end

local function likely_match(random, pattern)
  local parts = {}
  for _, item in ipairs(pattern.items) do
    if item.members then
      parts[#parts + 1] = random:join(item.members, random:int(item.low, item.high))
    end
  end
  return table.concat(parts)
end

-- The host backtracks, so the more repeats a pattern has, the shorter its subjects must be.
local LONGEST = { [0] = 1500, 400, 130, 60, 40 }

-- Matches, near misses and filler.
function patterns.subject(random, pattern)
  local filler, parts = random:pick(FILLERS), {}
  for i = 1, random:int(1, 4) do
    local kind = random:int(1, 6)
    if kind <= 3 then
      parts[i] = likely_match(random, pattern)
    elseif kind == 4 then
      parts[i] = random:damage(likely_match(random, pattern), alphabet)
    else
      parts[i] = stock.rep(random:join(filler, random:int(0, 5)), random:pick { 1, 1, 2, 9, 30 })
    end
  end
  local subject = stock.rep(table.concat(parts), random:one_in(16) and random:int(2, 20) or 1)
  return stock.sub(subject, 1, LONGEST[pattern.repeats] or 25)
end

return patterns
