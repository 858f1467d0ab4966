-- What a picker needs of a fuzzy matcher: the indexes of the items that match, best first.
--
-- fzy-lua's `filter` does not sort, takes one word, and makes a table of positions for each match.
-- So it is raced both with a sort after it, and through `score`, which makes no positions.
local rival = {}

local find, lower, sort = string.find, string.lower, table.sort

local function ranked(indexes, scores, limit)
  sort(indexes, function(a, b)
    local score, other = scores[a], scores[b]
    if score ~= other then return score > other end
    return a < b
  end)
  for place = #indexes, (limit or #indexes) + 1, -1 do indexes[place] = nil end
  return indexes
end

function rival.by_filter(filter, items, query)
  local indexes, scores = {}, {}
  for place, found in ipairs(filter(query, items)) do
    indexes[place], scores[found[1]] = found[1], found[3]
  end
  return ranked(indexes, scores)
end

local function words_of(query)
  local words = {}
  for word in query:gmatch("%S+") do words[#words + 1] = word end
  return words
end

function rival.by_score(has_match, score, items, query, options)
  local words, key = words_of(query), options and options.key
  local indexes, scores, count = {}, {}, 0
  for index = 1, #items do
    local item, matched = key and items[index][key] or items[index], 0
    while matched < #words and has_match(words[matched + 1], item) do matched = matched + 1 end
    if matched == #words then
      local total = 0
      for word = 1, #words do total = total + score(words[word], item) end
      count = count + 1
      indexes[count], scores[index] = index, total
    end
  end
  return ranked(indexes, scores, options and options.limit)
end

-- The loop that is written by hand takes each byte where it first occurs, and ranks by how far
-- that reaches. It looks for no better alignment.
local function reach(word, item)
  local at = 0
  item = lower(item)
  for i = 1, #word do
    at = find(item, word:sub(i, i), at + 1, true)
    if not at then return nil end
  end
  return -at
end

rival.reach = reach

function rival.by_hand(items, query, options)
  local words, key = words_of(query), options and options.key
  local indexes, scores, count = {}, {}, 0
  for index = 1, #items do
    local item, total = key and items[index][key] or items[index], 0
    for word = 1, #words do
      local score = reach(words[word], item)
      total = score and total + score
      if not total then break end
    end
    if total then
      count = count + 1
      indexes[count], scores[index] = index, total
    end
  end
  return ranked(indexes, scores, options and options.limit)
end

return rival
