-- Counts the values in each column of a table, and lays the counts out.
local quickstring = require "quickstring"

local trim, utf8 = quickstring.trim, quickstring.utf8

---@class report.Summary
---@field file report.File
---@field names? string[]
---@field header? boolean Whether the first row gave the names.
---@field columns table<string, integer>[] How often each value occurs, by column.
---@field rows integer
---@field ragged integer Rows with more or fewer fields than the first.
---@field width? integer Fields in the first row.
---@field first? string[] The first row that is counted.
---@field last? string[]
local Summary = {}
Summary.__index = Summary

local NAME_WIDTH, VALUE_WIDTH, PAGE_WIDTH = 20, 28, 77
local DELIMITER_NAMES = { ["\t"] = "tab", ["\0"] = "none" }

---@param file report.File
---@param next_record fun(): string[]?
---@return report.Summary
function Summary.of(file, next_record)
  local summary = { file = file, names = file.names, columns = {}, rows = 0, ragged = 0 }
  setmetatable(summary, Summary)
  for _ = 1, file.titles do
    next_record()
  end
  for fields in next_record do
    summary:add(fields)
  end
  return summary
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
  self.rows, self.first, self.last = self.rows + 1, self.first or fields, fields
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

---Makes a value safe for a terminal.
---@param library report.Library
---@param value string
---@return string
local function printable(library, value)
  return (library.gsub(library.gsub(utf8.stripansi(value), "\r\n", " "), "%c", " "))
end

---@param text string
---@param width integer
---@return string
local function cell(text, width)
  return utf8.ljust(utf8.truncate(text, width, "..."), width)
end

---Counts as one the values that differ in their composition, or by white space inside their quotes.
---@param counts table<string, integer>
---@return table<string, integer>
local function merged(counts)
  local respelled = {}
  for value in pairs(counts) do
    local usual = utf8.normalize(trim(value))
    respelled[value] = usual ~= value and usual or nil
  end
  for value, usual in pairs(respelled) do
    counts[usual], counts[value] = (counts[usual] or 0) + counts[value], nil
  end
  counts[""] = nil
  return counts
end

---One line, and more if the name needs them.
---@param library report.Library
---@param name string
---@param counts table<string, integer>
---@return string
local function column_lines(library, name, counts)
  local filled, distinct, commonest, most = 0, 0, "", 0
  for value, count in pairs(counts) do
    filled, distinct = filled + count, distinct + 1
    if count > most or count == most and utf8.compare(value, commonest) < 0 then
      commonest, most = value, count
    end
  end
  local lines = utf8.wrap(printable(library, trim(name)), NAME_WIDTH, { hanging = "  " })
  lines[1] = library.format("%s %8d %8d  %s %8d", cell(lines[1] or "", NAME_WIDTH),
    filled, distinct, cell(printable(library, commonest), VALUE_WIDTH), most)
  return table.concat(lines, "\n")
end

---Rows that people add to a table are counted like any other, so the reader is told of them.
---@param lines string[]
function Summary:note_odd_rows(lines)
  local first, last = self.first or {}, self.last or {}
  if self.header and not holds_a_number(first) and holds_a_number(last) then
    lines[#lines + 1] = "The next row has no number. If it is more of the header, take it out."
  end
  if (last[1] or ""):lower():find("^totals?:?$") then
    lines[#lines + 1] = "The last row looks like a total, and is counted like the others."
  end
end

---@param library report.Library
---@return string
function Summary:render(library)
  local columns, names = self.columns, self.names or {}
  -- A delimiter at the end of each line makes no column.
  while names[#columns] == "" and not next(columns[#columns]) do
    columns[#columns] = nil
  end
  local format, delimiter = library.format, self.file.delimiter
  local lines = {
    format("Rows: %d. Columns: %d. Delimiter: %s", self.rows, #columns,
      DELIMITER_NAMES[delimiter] or '"' .. delimiter .. '"'),
  }
  for _, note in ipairs(self.file.notes) do
    lines[#lines + 1] = note
  end
  if self.header then
    lines[#lines + 1] = "The first row is taken as the names of the columns."
  end
  self:note_odd_rows(lines)
  if self.ragged > 0 then
    lines[#lines + 1] = format("Rows with more or fewer fields than the first: %d.", self.ragged)
  end
  lines = utf8.wrap(table.concat(lines, "\n"), PAGE_WIDTH, { hanging = "  " })
  lines[#lines + 1] = format("\n%s %8s %8s  %s %8s", cell("column", NAME_WIDTH), "filled",
    "distinct", cell("most common value", VALUE_WIDTH), "times")
  for i, counts in ipairs(columns) do
    local name = names[i] or "#" .. i
    lines[#lines + 1] = column_lines(library, name, self.file.is_plain and counts or merged(counts))
  end
  return table.concat(lines, "\n") .. "\n"
end

return Summary
