-- Writes an HTML chart of the characters that UnicodeData.txt names: a few megabytes, through one
-- small buffer that is emptied as it fills.
--
--   lua examples/character_chart.lua [UnicodeData.txt] > chart.html
local quickstring = require "quickstring"

local FLUSH_AT = 64 * 1024
local ENTITIES = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" }

---@param message? string
local function fail(message)
  io.stderr:write("character_chart: ", tostring(message), "\n")
  os.exit(1)
end

---Turns the `nil, message` of an `io` function into a message for the user.
---@param result any
---@param message? any
---@return any
local function checked(result, message)
  return result or fail(message)
end

---@param text string
---@return string
local function escape_html(text)
  return (quickstring.gsub(text, "[<>&]", ENTITIES))
end

local path = arg[1] or "/usr/share/unicode/UnicodeData.txt"
local data = checked(checked(io.open(path, "rb")):read("*a"))

local out = quickstring.buffer.new(2 * FLUSH_AT)
out:put('<!DOCTYPE html>\n<meta charset="utf-8">\n<title>Unicode characters</title>\n<table>\n')
out:put("<tr><th>Code point<th>Character<th>UTF-8<th>Name\n")

local count = 0
for line in quickstring.lines(data) do
  local digits, name = quickstring.match(line, "^(%x%x%x%x%x?%x?);([^;]+);")
  if not digits then
    fail(path .. " is not UnicodeData.txt: " .. quickstring.quote(line:sub(1, 40)))
  end
  -- Control characters and the ends of ranges have a <label> in place of a name.
  if not quickstring.startswith(name, "<") then
    local character = quickstring.utf8.char(tonumber(digits, 16) --[[@as integer]])
    out:put("<tr><td>U+", digits, "<td>", escape_html(character))
    out:putf("<td>%s<td>%s\n", quickstring.hex(character), escape_html(name))
    count = count + 1
  end
  if #out >= FLUSH_AT then
    checked(io.write(out:get()))
  end
end

out:put("</table>\n<p>", count, " characters\n")
checked(io.write(out:get()))
checked(io.stdout:flush())
