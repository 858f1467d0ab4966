-- What the report needs to know beyond the records: charset, delimiter, comments and a title.
local quickstring = require "quickstring"

local csv = quickstring.csv

local input = {}

---`string` or quickstring.
---@alias report.Library any

---@class report.File
---@field text string The table as UTF-8 that stock Lua can read too, without its comments.
---@field delimiter string One byte.
---@field titles integer Records at the top that are left out.
---@field is_plain boolean With no quotes and only ASCII, each value has one spelling.
---@field names? string[] Column names, for a known file that has no header.
---@field notes string[] What the reader should know about how the file was read.

local UNICODE_DATA_COLUMNS = {
  "code point", "name", "category", "combining class", "bidi class", "decomposition", "decimal",
  "digit", "numeric", "mirrored", "old name", "comment", "upper case", "lower case", "title case",
}
local DELIMITERS = { ",", "\t", ";", "|" }
---Stands for the delimiter of a file of one column, which has no zero byte.
local NO_DELIMITER = "\0"
local SAMPLE_RECORDS, TITLE_LINES = 1000, 5

---@param path string
---@return string
local function contents(path)
  local handle, message = io.open(path, "rb")
  local text
  if handle then
    text, message = handle:read("*a")
    handle:close()
  end
  if not text then
    error(quickstring.replace(tostring(message), path .. ": ", ""), 0)
  end
  return text
end

---The first records, as far as they can be read, and how many have the most usual width past one.
---@param text string
---@param delimiter? string
---@return string[][] records
---@return integer agreeing
local function sample(text, delimiter)
  local next_record = csv.records(text, { sep = delimiter, trim = true, escape = false })
  local records, with_width, agreeing = {}, {}, 0
  for i = 1, SAMPLE_RECORDS do
    local ok, record = pcall(next_record)
    if not (ok and record) then break end
    records[i], with_width[#record] = record, (with_width[#record] or 0) + 1
    agreeing = math.max(agreeing, #record > 1 and with_width[#record] or 0)
  end
  return records, agreeing
end

---The delimiter that `csv` finds, or a colon, which it does not try.
---@param text string
---@param notes string[]
---@return string
local function find_delimiter(text, notes)
  local records, agreeing = sample(text)
  -- A colon is more often part of a time or an address.
  local colon_records, colon_agreeing = sample(text, ":")
  if colon_agreeing * 0.4 > agreeing and colon_agreeing * 2 > #colon_records then
    return ":"
  end
  local found, best, most = csv.encode(records), ",", 0
  for _, delimiter in ipairs(DELIMITERS) do
    local own_records, own_agreeing = sample(text, delimiter)
    if #records > 0 and csv.encode(own_records) == found then
      return delimiter
    elseif own_agreeing > 0 and own_agreeing >= most then
      best, most = delimiter, own_agreeing
    end
  end
  if #records == 0 and most > 0 then
    table.insert(notes, "Another delimiter fits as well, or none: give one after the file.")
  end
  return #records == 0 and best or NO_DELIMITER
end

---The number of records at the top that have nothing after their first field, if they are few.
---@param records string[][]
---@return integer records
---@return integer filled
local function count_titles(records)
  local filled = 0
  for i, record in ipairs(records) do
    if table.concat(record, "", 2) ~= "" then
      return filled <= TITLE_LINES and i - 1 or 0, filled
    end
    filled = filled + (record[1] == "" and 0 or 1)
  end
  return 0, 0
end

---The file as UTF-8, with no mark.
---@param bytes string
---@param name? string The charset, which is found by default.
---@param notes string[]
---@return string
local function as_utf8(bytes, name, notes)
  -- The reader can name a workbook, and the charset of UTF-16 that has no mark.
  local _, problem = csv.decode(bytes:sub(1, 1024), { sep = "," })
  problem = tostring(problem)
  if problem:find("not text$") or problem:find("UTF%-32") then
    error(problem:gsub("^line 1: ", ""), 0)
  end
  local given = name or problem:match("'(UTF%-16.E)'")
  local text, taken = quickstring.charset.decode(bytes, given or "auto")
  if not text then
    error(taken:gsub(" %(see .*", ""), 0)
  elseif quickstring.find(text, "\0", 1, true) then
    error("this has zero bytes, so it is not text", 0)
  end
  local is_sure = name or taken == "UTF-8" or bytes:find("^[\254\255][\254\255]")
  table.insert(notes, "Charset: " .. taken
    .. (is_sure and "." or ", by a guess. To choose, give one after the delimiter."))
  return text
end

---The text without what stands around a table, and the delimiter that it declares.
---@param text string
---@return string text
---@return string? delimiter
local function unwrapped(text)
  text = quickstring.rtrim(text, "\26")
  text = quickstring.match(text, "^```%w*(\r?\n.*)```%s*$") or text -- pasted from Markdown
  local declared, rest = quickstring.match(text, '^[Ss][Ee][Pp]=([^"\r\n])()[\r\n]')
  return text:sub(rest or 1), declared
end

---The text with its quotes as RFC 4180 has them, which is all that the stock parser knows.
---@param text string
---@param delimiter string
---@param notes string[]
---@return string
local function with_standard_quotes(text, delimiter, notes)
  ---@type table<string, any>
  local options = { sep = delimiter, trim = true, maxrecord = math.huge }
  local _, problem = csv.decode(quickstring.find(text, '"', 1, true) and text or "", options)
  if tostring(problem):find("option 'escape'") then
    options.escape = "\\"
    table.insert(notes, "Inside quotes, a backslash is taken as an escape.")
  elseif tostring(problem):find("option 'quote'") then
    options.quote = false
    table.insert(notes, "Some quotes look like ditto marks, so all quotes are taken as text.")
  else
    return text
  end
  local records, message = csv.decode(text, options)
  return (csv.encode(records or error(message, 0), { sep = delimiter, formulas = true }))
end

---Says so if the reader has another line in mind for the header.
---@param text string
---@param delimiter string
---@param notes string[]
local function note_other_header(text, delimiter, notes)
  local _, problem = csv.decode(text:sub(1, 65536), { sep = delimiter, trim = true, header = true })
  local first, second = tostring(problem):match("^line (%d+): the header may be .* on line (%d+)")
  if first then
    table.insert(notes, ("The header may be on line %s or on line %s. Any lines above the true one"
      .. " are best taken out."):format(first, second))
  end
end

---Raises a message for the user when the file cannot be read as text.
---@param path string
---@param chosen? string The delimiter, which is found by default.
---@param charset? string So is the charset.
---@return report.File
function input.read(path, chosen, charset)
  if chosen and not chosen:find('^[^"\r\n]$') then
    error("the delimiter must be one byte, and not a quote or a line end", 0)
  end
  local notes = {}
  local text, declared = unwrapped(as_utf8(contents(path), charset, notes))
  if text:find("^%s*#%s") and not text:find("^# of ") then
    -- Each leaves a blank line, so that a message has the right line number.
    text = quickstring.gsub("\n" .. text, "([\r\n])#[^\r\n]*", "%1"):sub(2)
    table.insert(notes, "Lines that start with # are left out as comments.")
  end
  local delimiter = chosen or declared or find_delimiter(text, notes)
  text = with_standard_quotes(text, delimiter, notes)
  note_other_header(text, delimiter, notes)
  local titles, filled = count_titles((sample(text, delimiter)))
  if titles > 0 and filled > 0 then
    table.insert(notes, "Lines at the top that are left out as a title: " .. filled .. ".")
  end
  local names = quickstring.endswith(path, "UnicodeData.txt") and UNICODE_DATA_COLUMNS or nil
  local is_plain = not quickstring.find(text, '["\128-\255]')
  return {
    text = text, delimiter = delimiter, titles = titles, is_plain = is_plain, names = names,
    notes = notes,
  }
end

return input
