-- What a Lua programmer writes for text, with the stock library alone.
local byte, find, gmatch, gsub, lower, rep, upper =
  string.byte, string.find, string.gmatch, string.gsub, string.lower, string.rep, string.upper

local rivals = {}

rivals.CHARACTER = "[^\128-\191][\128-\191]*"

---@param s string
---@param columns integer
---@return string
function rivals.ljust(s, columns)
  return s .. rep(" ", columns - #s)
end

local function capitalise(first, rest) return upper(first) .. lower(rest) end

---@param s string
---@return string
function rivals.title(s)
  return (gsub(s, "(%w)([%w']*)", capitalise))
end

--- Characters `i` to `j`, which are inside the text.
---@param s string
---@param i integer
---@param j integer
---@return string
function rivals.sub(s, i, j)
  local count, first = 0, 1
  for at in gmatch(s, "()[^\128-\191]") do
    count = count + 1
    if count == i then first = at end
    if count > j then return s:sub(first, at - 1) end
  end
  return s:sub(first)
end

--- A loop over bytes, which LuaJIT compiles. The text is valid.
---@param s string
---@return integer
function rivals.len16_by_bytes(s)
  local units = 0
  for at = 1, #s do
    local lead = byte(s, at)
    if lead < 128 or lead >= 192 then units = units + (lead >= 240 and 2 or 1) end
  end
  return units
end

--- Counts the bytes that start no character, and those that start a pair. The text is valid.
---@param s string
---@return integer
function rivals.len16_by_gsub(s)
  if find(s, "^[\1-\127]*$") then return #s end
  local _, continuations = gsub(s, "[\128-\191]", "")
  local _, doubles = gsub(s, "[\240-\244]", "")
  return #s - continuations + doubles
end

--- For a unit that is inside a valid text.
---@param s string
---@param n integer
---@return integer?
function rivals.offset16(s, n)
  for at = 1, #s do
    local lead = byte(s, at)
    if lead < 128 or lead >= 192 then
      n = n - (lead >= 240 and 2 or 1)
      if n <= 0 then return at end
    end
  end
  return nil
end

return rivals
