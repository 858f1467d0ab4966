-- Prints a table of names in several scripts, with its columns lined up. Given some text, it prints
-- only the rows that hold it, in any case and with or without accents.
--
--   lua examples/names.lua [text]
local utf8 = require "quickstring.utf8"

local WIDEST = 24
local HEADER = { "Name", "Born in", "Known for" }
local PEOPLE = {
  { "Antonín Dvořák", "Nelahozeves", "🎻 symphonies" },
  { "Carl Friedrich Gauß", "Braunschweig", "📐 number theory" },
  { "Софья Ковалевская", "Москва", "📐 differential equations" },
  { "Νίκος Καζαντζάκης", "Ηράκλειο", "✍️ novels" },
  { "葛飾北斎", "江戸", "🌊 woodblock prints" },
  { "세종", "한성", "👑 the Korean alphabet" },
  { "Nguyễn Du", "Thăng Long", "✍️ poetry" },
  { "Maria Skłodowska-Curie", "Warszawa", "👩‍🔬 radioactivity" },
}

---@param row string[]
---@param text string
---@return boolean
local function mentions(row, text)
  for _, cell in ipairs(row) do
    if utf8.casefind(cell, text, 1, { accents = false }) then return true end
  end
  return false
end

local wanted = table.concat(arg, " ")
local rows = { HEADER }
for _, person in ipairs(PEOPLE) do
  if mentions(person, wanted) then rows[#rows + 1] = person end
end
if #rows == 1 then
  io.stderr:write("names: nothing holds '", (utf8.clean(wanted)), "'\n")
  os.exit(1)
end

local widths = {}
for _, row in ipairs(rows) do
  for column, cell in ipairs(row) do
    widths[column] = math.min(WIDEST, math.max(widths[column] or 0, utf8.width(cell)))
  end
end

for _, row in ipairs(rows) do
  local cells = {}
  for column, cell in ipairs(row) do
    cells[column] = utf8.ljust(utf8.truncate(cell, widths[column], "…"), widths[column])
  end
  print("| " .. table.concat(cells, " | ") .. " |")
end
