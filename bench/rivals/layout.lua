-- What a Lua programmer writes to wrap, sort, strip colours and escape HTML.
local width = require("quickstring.utf8").width

local byte, concat, sort, sub = string.byte, table.concat, table.sort, string.sub
local gmatch, gsub, lower, rep = string.gmatch, string.gsub, string.lower, string.rep

local rivals = {}

--- Breaks at spaces only.
---@param s string
---@param columns number
---@param measure? fun(word: string): number
---@return string[]
function rivals.wrap(s, columns, measure)
  measure = measure or width
  local lines, words, space = {}, {}, measure(" ")
  for paragraph in gmatch(s, "[^\n]+") do
    local count, used = 0, -space
    for word in gmatch(paragraph, "[^ ]+") do
      local taken = measure(word)
      if count > 0 and used + space + taken > columns then
        lines[#lines + 1] = concat(words, " ", 1, count)
        count, used = 0, -space
      end
      count, used = count + 1, used + space + taken
      words[count] = word
    end
    lines[#lines + 1] = concat(words, " ", 1, count)
  end
  return lines
end

--- Cuts between characters, and gives the start `share` of the room.
---@param s string
---@param columns integer
---@param share number
---@return string
function rivals.truncate(s, columns, share)
  if width(s) <= columns then return s end
  local room, first, last = columns - 1, 1, #s
  local for_end = room - math.ceil(room * share)
  for character in gmatch(s, "[^\128-\191][\128-\191]*") do
    local taken = width(character)
    if room - taken < for_end then break end
    room, first = room - taken, first + #character
  end
  for at = #s, 1, -1 do
    local lead = byte(s, at)
    if lead < 128 or lead >= 192 then
      room = room - width(sub(s, at, last))
      if room < 0 then break end
      last = at - 1
    end
  end
  return sub(s, 1, first - 1) .. "…" .. sub(s, last + 1)
end

local function pad(digits) return rep("0", 12 - #digits) .. digits end

local function key_of(name) return gsub(lower(name), "%d+", pad) .. "\0" .. name end

--- Sorts the keys themselves, which is faster than a comparison function.
---@param names string[]
---@return string[]
function rivals.sort(names)
  local keys, name_of = {}, {}
  for i = 1, #names do
    local key = key_of(names[i])
    keys[i], name_of[key] = key, names[i]
  end
  sort(keys)
  for i = 1, #keys do names[i] = name_of[keys[i]] end
  return names
end

---@param a string
---@param b string
---@return integer
function rivals.compare(a, b)
  return a == b and 0 or key_of(a) < key_of(b) and -1 or 1
end

--- So that each sort starts from the same order.
---@param list string[]
---@return string[]
function rivals.copy(list)
  local copy = {}
  for i = 1, #list do copy[i] = list[i] end
  return copy
end

local REFERENCES =
  { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }
local CHARACTERS = {}
for character, reference in pairs(REFERENCES) do CHARACTERS[reference] = character end

---@param s string
---@return string
function rivals.escape(s)
  return (gsub(s, "[&<>\"']", REFERENCES))
end

--- Knows five references.
---@param s string
---@return string
function rivals.unescape(s)
  return (gsub(s, "&[#%w]+;", CHARACTERS))
end

return rivals
