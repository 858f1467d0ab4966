-- Counts the values in each column of a table, and lays the counts out.
local utf8 = require "quickstring.utf8"

---@class report.Summary
---@field file report.File
---@field names? string[]
---@field header? boolean Whether the first row gave the names.
---@field columns table<string, integer>[] How often each value occurs, by column.
---@field rows integer
---@field ragged integer Rows with more or fewer fields than the first.
---@field width? integer Fields in the first row.
local Summary = {}
Summary.__index = Summary

local NAME_WIDTH, VALUE_WIDTH = 20, 28

---@param file report.File
---@return report.Summary
function Summary.new(file)
  local summary = { file = file, names = file.names, columns = {}, rows = 0, ragged = 0 }
  return setmetatable(summary, Summary)
end

---@param fields string[]
---@return boolean
local function holds_a_number(fields)
  for _, field in ipairs(fields) do
    if field:find("^[-+]?%d[%d.,]*$") then
      return true
    end
  end
  return false
end

---Counts one row. Blank rows are skipped, and a first row with no number in it is a header.
---@param fields string[]
function Summary:add(fields)
  if fields[1] == "" and table.concat(fields) == "" then
    return
  end
  local columns = self.columns
  for i = #columns + 1, #fields do
    columns[i] = {}
  end
  if not self.width then
    self.width = #fields
    if not self.names and not holds_a_number(fields) then
      self.names, self.header = fields, true
      return
    end
  end
  self.rows = self.rows + 1
  if #fields ~= self.width then
    self.ragged = self.ragged + 1
  end
  for i = 1, #fields do
    local value, counts = fields[i], columns[i] ---@cast counts -?
    if value ~= "" then
      counts[value] = (counts[value] or 0) + 1
    end
  end
end

---Makes a value safe for a terminal, and exactly `width` characters long.
---@param library report.Library
---@param value string
---@param width integer
---@return string
local function cell(library, value, width)
  local text = library.gsub(value, "%c", " ")
  if not utf8.isvalid(text) then
    text = library.gsub(text, "[\128-\255]", "?")
  end
  local length = assert(utf8.len(text))
  if length > width then
    return library.sub(text, 1, assert(utf8.offset(text, width - 2)) - 1) .. "..."
  end
  return text .. library.rep(" ", width - length)
end

---@param library report.Library
---@param name string
---@param counts table<string, integer>
---@return string
local function column_line(library, name, counts)
  local filled, distinct, commonest, most = 0, 0, "", 0
  for value, count in pairs(counts) do
    filled, distinct = filled + count, distinct + 1
    if count > most or count == most and value < commonest then
      commonest, most = value, count
    end
  end
  return library.format("%s %8d %8d  %s %8d", cell(library, name, NAME_WIDTH), filled, distinct,
    cell(library, commonest, VALUE_WIDTH), most)
end

---@param library report.Library
---@return string
function Summary:render(library)
  local format, delimiter = library.format, self.file.delimiter
  local lines = {
    format("Rows: %d. Columns: %d. Delimiter: %s", self.rows, #self.columns,
      delimiter == "\t" and "tab" or '"' .. delimiter .. '"'),
  }
  for _, note in ipairs(self.file.notes) do
    lines[#lines + 1] = note
  end
  if self.header then
    lines[#lines + 1] = "The first row is taken as the names of the columns."
  end
  if self.ragged > 0 then
    lines[#lines + 1] = format("Rows with more or fewer fields than the first: %d.", self.ragged)
  end
  lines[#lines + 1] = format("\n%s %8s %8s  %s %8s", cell(library, "column", NAME_WIDTH), "filled",
    "distinct", cell(library, "most common value", VALUE_WIDTH), "times")
  for i, counts in ipairs(self.columns) do
    lines[#lines + 1] = column_line(library, self.names and self.names[i] or "#" .. i, counts)
  end
  return table.concat(lines, "\n") .. "\n"
end

return Summary
