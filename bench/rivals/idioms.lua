-- What a careful Lua programmer writes with the stock library.
local find, match, sub = string.find, string.match, string.sub

local idioms = {}

---@param s string
---@param separator string
---@return string[]
function idioms.split(s, separator)
  local pieces, count, start = {}, 0, 1
  while true do
    local first, last = find(s, separator, start, true)
    count = count + 1
    if not first then
      pieces[count] = sub(s, start)
      return pieces
    end
    pieces[count] = sub(s, start, first - 1)
    start = last + 1
  end
end

--- The fastest trim with patterns: `.*` runs to the end, and backs up only over the white space.
---@param s string
---@return string
function idioms.trim(s)
  local start = match(s, "^%s*()")
  return start > #s and "" or match(s, ".*%S", start)
end

local byte = string.byte

--- The fastest trim where loops are compiled.
---@param s string
---@return string
function idioms.trim_by_bytes(s)
  local first, last = 1, #s
  while first <= last do
    local b = byte(s, first)
    if b ~= 32 and (b < 9 or b > 13) then break end
    first = first + 1
  end
  while last > first do
    local b = byte(s, last)
    if b ~= 32 and (b < 9 or b > 13) then break end
    last = last - 1
  end
  return sub(s, first, last)
end

idioms.ENTITIES = {
  ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;",
}

idioms.HEX = {}
for b = 0, 255 do idioms.HEX[string.char(b)] = ("%02x"):format(b) end

return idioms
