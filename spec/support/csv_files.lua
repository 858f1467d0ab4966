-- Seeded files as spreadsheets and scripts save them, each with the table that it holds.
local files = {}

local NAMES = { "id", "name", "Full name", "city", "Amount (EUR)", "date", "tags", "qty", "Note",
  "unit_price", "Status", "země", "e-mail", "Q1", "# of items", "Price, net" }
local WORDS = { "tea", "milk", "Ada", "Alan", "Brno", "New York", "open", "closed", "Zoë", "東京",
  "red wine", "War", "Noir", "Crime", "Sport", "Drama" }
local TITLES = { "Inventory", "Sales report", "Sales 2024", "Orders by region and month",
  "Sales, May 2024", "Exported: 2024-05-01" }
local COMMENTS = { "# made by a tool", "# made by a tool, v2", "#", "## source: a; b | c" }

local function word(random) return random:pick(WORDS) end

-- Each makes a value for a file with this separator.
local KINDS = {
  word, word, word,
  function(random) return tostring(random:int(0, 5000)) end,
  function(random) return tostring(random:int(1, 99)) end,
  function(random, sep)
    return random:int(0, 999) .. (sep == ";" and "," or ".") .. random:int(0, 99)
  end,
  function(random) return ("2024-%02d-%02d"):format(random:int(1, 12), random:int(1, 28)) end,
  function(random) return random:one_in(3) and "" or word(random) end,
  function(random)
    return word(random)
      .. random:pick { "", "", ', "so" they say', "\nsecond line", ", Jr", "; ok" }
  end,
}
for _, joint in ipairs { "|", ";", "," } do
  KINDS[#KINDS + 1] = function(random)
    local parts = {}
    for i = 1, random:pick { 1, 1, 2, 2, 3 } do parts[i] = word(random) end
    return table.concat(parts, joint)
  end
end

local function make_table(random, sep, width)
  local names, kinds, rows, first = {}, {}, {}, random:int(1, #NAMES)
  for column = 1, width do
    names[column] = NAMES[(first + column) % #NAMES + 1] .. (column > #NAMES and column or "")
    kinds[column] = random:pick(KINDS)
  end
  for i = 1, random:pick { 2, 3, 5, 8, 12, 20, 40 } do
    rows[i] = {}
    repeat
      for column = 1, width do rows[i][column] = kinds[column](random, sep) end
    until table.concat(rows[i]) ~= ""
  end
  return names, rows
end

local function line_of(fields, file)
  local texts = {}
  for i, field in ipairs(fields) do
    local is_quoted = file.quotes_all or field:find('[\n"' .. file.sep .. "]")
    texts[i] = is_quoted and '"' .. field:gsub('"', '""') .. '"' or field
  end
  return table.concat(texts, file.sep)
end

-- Adds the lines above the table. Only options can settle a bank's, so that is not ordinary.
local function add_preamble(random, file, lines, width)
  local function add(...)
    local fields = { ... }
    for column = #fields + 1, file.is_spreadsheet and width or 0 do fields[column] = "" end
    lines[#lines + 1] = (... ~= "" or #fields > 1) and line_of(fields, file) or ""
  end
  local kind = random:int(1, 20)
  if kind <= 3 then
    -- Over one column, a title with no gap, or the first of two, can be that column's name.
    for _ = 1, width > 1 and random:pick { 1, 1, 2 } or 1 do add(random:pick(TITLES)) end
    if width == 1 or random:one_in(2) then add("") end
    file.is_ordinary = width > 1
  elseif kind <= 5 and not file.is_spreadsheet then
    for _ = 1, random:int(1, 3) do lines[#lines + 1] = random:pick(COMMENTS) end
    file.is_ordinary = width > 1
  elseif kind == 6 and width > 1 then
    add("Account", tostring(random:int(10000, 99999)))
    add("Month", "May")
    add("")
    file.is_ordinary = false
  end
end

-- Gives the `text`, the `options` to read it with, those that `settle` every doubt, and the
-- `records` that it holds.
function files.make(random)
  local sep = random:pick { ",", ",", ",", ";", ";", "\t", "|" }
  local file = { sep = sep, is_spreadsheet = random:one_in(2), is_ordinary = true }
  file.quotes_all = not file.is_spreadsheet and random:one_in(5)
  local width = random:pick { 1, 2, 2, 3, 3, 4, 5, 6, 9, 20 }
  -- Only a writer's quotes could tell the commas in one column from separators.
  file.sep = width == 1 and "," or sep
  local names, rows = make_table(random, file.sep, width)
  local has_header, lines = width == 1 or not random:one_in(5), {}
  if has_header then
    add_preamble(random, file, lines, width)
    if width > 1 and random:one_in(10) then
      names[1] = ""
      for i, row in ipairs(rows) do row[1] = tostring(i - 1) end
    elseif width > 1 and random:one_in(25) then
      names[2], file.is_ordinary, file.has_unnamed = "", false, true
      rows[1][2] = rows[1][2] == "" and "x" or rows[1][2]
    end
  end
  file.options = { header = has_header }
  file.settle = { header = has_header, sep = file.sep, skip = #lines }
  lines[#lines + 1] = has_header and line_of(names, file) or nil
  file.records = {}
  for i, row in ipairs(rows) do
    lines[#lines + 1], file.records[i] = line_of(row, file), {}
    for column, value in ipairs(row) do
      file.records[i][has_header and names[column] or column] = value
    end
  end
  local newline = random:pick { "\r\n", "\n" }
  file.text = random:pick { "", "", "", "\239\187\191" } .. table.concat(lines, newline)
    .. random:pick { newline, newline, newline, "", newline .. "\26" }
  return file
end

return files
