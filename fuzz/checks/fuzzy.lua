-- The input's first line is a query, and its other lines are the items.

local core = require "quickstring.core"

local fuzzy = core.internal.open "fuzzy"
-- So that the positions fit on any host's stack.
local LONGEST_QUERY = 1000

local function matches_as_ascii(item, query)
  if not query:find("[A-Z]") then item = item:lower() end
  for word in query:gmatch("[^ ]+") do
    local at = 0
    for i = 1, #word do
      at = item:find(word:sub(i, i), at + 1, true)
      if not at then return false end
    end
  end
  return true
end

local function score_of(item, query)
  local found = { fuzzy.match(item, query) }
  for i = 2, #found do
    assert(found[i] > (i > 2 and found[i - 1] or 0) and found[i] <= #item, "a misplaced position")
  end
  if not (item .. query):find("[\128-\255]") then
    assert((found[1] ~= nil) == matches_as_ascii(item, query), "a plain search disagrees")
  end
  return found[1]
end

return function(input)
  local query, rest = input:match("^([^\n]*)(.*)$")
  query = query:sub(1, LONGEST_QUERY)
  assert(score_of(query, query), "the query does not match itself")

  local items, expected, count = {}, {}, 0
  for item in rest:gmatch("\n([^\n]*)") do
    items[#items + 1] = item
    expected[#items] = score_of(item, query)
    count = count + (expected[#items] and 1 or 0)
  end
  local indexes, scores = fuzzy.filter(items, query)
  assert(#indexes == count, "filter and match find different items")
  for place, index in ipairs(indexes) do
    assert(scores[place] == expected[index], "filter and match score differently")
    assert(place == 1 or scores[place] <= scores[place - 1], "the best is not first")
  end
end
