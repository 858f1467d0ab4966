-- Reads a delimited file as editors and spreadsheets save it.
local quickstring = require "quickstring"

local input = {}

---`string` or quickstring.
---@alias report.Library any

---@class report.File
---@field text string The table itself, without a byte-order mark or a title.
---@field delimiter string One byte.
---@field names? string[] Column names, for a known file that has no header.
---@field notes string[] What the reader should know about how the file was read.

local UNICODE_DATA_COLUMNS = {
  "code point", "name", "category", "combining class", "bidi class", "decomposition", "decimal",
  "digit", "numeric", "mirrored", "old name", "comment", "upper case", "lower case", "title case",
}
local DELIMITERS = { "\t", ";", "|", ",", ":" }
local SAMPLE_BYTES, TITLE_LINES = 65536, 5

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

---@param bytes string
---@return string
local function as_text(bytes)
  if bytes:find("^\255\254") or bytes:find("^\254\255") then
    error("this is UTF-16 or UTF-32 text; save it as UTF-8", 0)
  elseif quickstring.find(bytes, "\0", 1, true) then
    error("this has zero bytes, so it is binary or UTF-16; save it as delimited UTF-8 text", 0)
  end
  return (quickstring.gsub(bytes, "^\239\187\191", ""))
end

---Prefers the delimiter that most lines hold, and hold equally often.
---@param text string
---@return string
local function guess_delimiter(text)
  local sample = quickstring.gsub(text:sub(1, SAMPLE_BYTES), '"[^"]*"', "")
  local best, best_score = ",", 0.0
  for _, delimiter in ipairs(DELIMITERS) do
    local lines_with, holding, agreeing = {}, 0, 0
    for line in quickstring.lines(sample) do
      local count = quickstring.count(line, delimiter)
      if count > 0 then
        lines_with[count] = (lines_with[count] or 0) + 1
        holding, agreeing = holding + 1, math.max(agreeing, lines_with[count])
      end
    end
    -- A colon is more often part of a time or an address.
    local score = (holding + agreeing) * (delimiter == ":" and 0.4 or 1)
    if score > best_score then
      best, best_score = delimiter, score
    end
  end
  return best
end

---Drops a title: a few lines at the top that have nothing after their first field.
---@param file report.File
local function skip_title(file)
  local delimiter = quickstring.escape(file.delimiter)
  local second_field = quickstring.find(file.text, delimiter .. " *[^%s" .. delimiter .. "]") or 0
  local title = quickstring.match(file.text:sub(1, second_field), "^.*[\r\n]") or ""
  local _, lines = quickstring.gsub(title, "[^\r\n]+", "")
  if lines > 0 and lines <= TITLE_LINES and quickstring.count(title, '"') % 2 == 0 then
    file.text = file.text:sub(#title + 1)
    table.insert(file.notes, "Lines at the top that are left out as a title: " .. lines .. ".")
  end
end

---Raises a message for the user when the file cannot be read as text.
---@param path string
---@param delimiter? string Guessed by default.
---@return report.File
function input.read(path, delimiter)
  if delimiter and not delimiter:find('^[^"\r\n]$') then
    error("the delimiter must be one byte, and not a quote or a line end", 0)
  end
  local text = as_text(contents(path))
  local declared, rest = quickstring.match(text, '^sep=([^"\r\n])[\r\n]()') -- Excel's hint
  text = text:sub(rest or 1)
  local notes = {}
  if text:find("^#%s") then
    text = quickstring.gsub("\n" .. text, "[\r\n]#[^\r\n]*", "")
    notes[1] = "Lines that start with # are left out as comments."
  end
  delimiter = delimiter or declared or guess_delimiter(text)
  local file = { text = text, delimiter = delimiter, notes = notes } ---@type report.File
  skip_title(file)
  if quickstring.endswith(path, "UnicodeData.txt") then
    file.names = UNICODE_DATA_COLUMNS
  end
  if not quickstring.utf8.isvalid(text) then
    table.insert(file.notes, "The file is not UTF-8: bytes above 127 are shown as ?.")
  end
  return file
end

---Splits a line that has quotes. A quoted field may hold delimiters, "" for a quote, and line ends.
---@param library report.Library
---@param line string
---@param next_line fun(): string?
---@param delimiter string
---@return string[]
function input.quoted_fields(library, line, next_line, delimiter)
  local find, sub = library.find, library.sub
  local opening = delimiter == " " and '^"' or '^ *"'
  local first_line, fields, at = line, {}, 1
  while true do
    local value = ""
    local _, quote = find(line, opening, at)
    if quote then
      local parts = {}
      repeat
        at = quote + 1
        quote = find(line, '"', at, true)
        while not quote do
          parts[#parts + 1] = sub(line, at) .. "\n"
          line = next_line() or error("a quote is never closed: " .. sub(first_line, 1, 60), 0)
          at, quote = 1, find(line, '"', 1, true)
        end
        local doubled = sub(line, quote + 1, quote + 1) == '"'
        parts[#parts + 1] = sub(line, at, doubled and quote or quote - 1)
        quote = quote + 1
      until not doubled
      value, at = table.concat(parts), quote
    end
    local stop = find(line, delimiter, at, true)
    fields[#fields + 1] = value .. sub(line, at, stop and stop - 1 or -1)
    if not stop then
      return fields
    end
    at = stop + 1
  end
end

return input
