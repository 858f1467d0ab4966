-- What a Lua programmer writes to quote and split the words of a command.
local byte, concat, find, gsub, match, sub =
  string.byte, table.concat, string.find, string.gsub, string.match, string.sub

local rivals = {}

--- Quotes every word, which is quicker than a look at whether it must.
---@param word string
---@return string
function rivals.quote(word)
  if find(word, "'", 1, true) then word = gsub(word, "'", [['\'']]) end
  return "'" .. word .. "'"
end

---@param words string[]
---@return string
function rivals.join(words)
  local quoted = {}
  for i = 1, #words do quoted[i] = rivals.quote(words[i]) end
  return concat(quoted, " ")
end

local APOSTROPHE, QUOTE, BACKSLASH = byte([['"\]], 1, 3)

-- The text up to the closing quote, and the position after that.
local function double_quoted(s, at)
  local text = ""
  while true do
    local piece, stop = match(s, '^([^"\\]*)()', at)
    if byte(s, stop) ~= BACKSLASH then return text .. piece, stop + 1 end
    local escaped = byte(s, stop + 1)
    local from = (escaped == QUOTE or escaped == BACKSLASH) and stop + 1 or stop
    text, at = text .. piece .. sub(s, from, stop + 1), stop + 2
  end
end

--- Takes a run of bytes at a time, and checks nothing.
---@param s string
---@return string[]
function rivals.split(s)
  local words, count, at = {}, 0, find(s, "[^ \t\r\n]")
  local word = ""
  while at do
    local piece, stop = match(s, "^([^ \t\r\n'\"\\]*)()", at)
    local special = byte(s, stop)
    word = word .. piece
    if special == APOSTROPHE then
      piece, at = match(s, "^([^']*)'()", stop + 1)
      word = word .. piece
    elseif special == QUOTE then
      piece, at = double_quoted(s, stop + 1)
      word = word .. piece
    elseif special == BACKSLASH then
      word, at = word .. sub(s, stop + 1, stop + 1), stop + 2
    else
      count = count + 1
      words[count], word, at = word, "", find(s, "[^ \t\r\n]", stop)
    end
  end
  return words
end

return rivals
