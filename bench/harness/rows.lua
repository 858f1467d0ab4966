-- Finds rows by id.

---@class Row
---@field id string unique in its group; `rows.group` puts "group/" before it
---@field title string
---@field measure? fun(row: Row): Figure[] runs in a process of its own
---@field summarise? fun(earlier: Figure[]): Figure[] instead, works from the rows before it
---@field column? string rows with one title and different columns share a line

local rows = {}

--- The files in bench/groups, in the order that they run and are published.
rows.GROUPS = {
  { "programs", title = "Unchanged programs" },
  { "patterns", title = "Everyday patterns" },
  { "bytes", title = "Byte functions" },
  { "format", title = "Formatting and packing" },
  { "split", title = "Splitting" },
  { "text", title = "Text functions" },
  { "buffer", title = "Buffers" },
  { "serial", title = "Serialising" },
  { "csv", title = "CSV" },
  { "json", title = "JSON" },
  { "json_documents", title = "Real JSON documents" },
  { "json_paths", title = "Parts of JSON" },
  { "charset", title = "Charsets" },
  { "encodings", title = "Base64 and percent-encoding" },
  { "url", title = "Parts of URLs" },
  { "unicode", title = "Unicode text" },
  { "unicode_patterns", title = "Unicode patterns" },
  { "layout", title = "Wrapping, sorting and HTML" },
  { "regex", title = "Regular expressions" },
  { "glob", title = "Globs and ignore rules" },
  { "fuzzy", title = "Fuzzy search" },
  { "timestamp", title = "Timestamps" },
  { "shell", title = "Shell words" },
  { "sweep", title = "From 0 bytes to 100 MB" },
  { "cliffs", title = "Awkward calls" },
  { "luajit", title = "LuaJIT's special cases" },
  { "linear", title = "Patterns that backtrack" },
  { "limits", title = "Work limits" },
  { "memory", title = "Memory" },
}

---@param name string
---@return Row[]
function rows.group(name)
  local group = dofile("bench/groups/" .. name .. ".lua")
  for _, row in ipairs(group) do row.id = name .. "/" .. row.id end
  return group
end

---@param id string
---@return Row
function rows.find(id)
  for _, row in ipairs(rows.group(id:match("^[^/]*"))) do
    if row.id == id then return row end
  end
  error("no row is called " .. id, 0)
end

local function selected(id, only)
  for choice in only:gmatch("[^,]+") do
    if id:find(choice, 1, true) or id:find((choice:gsub("%f[%%%-]%-", "%%-"))) then return true end
  end
  return only == ""
end

---@param only string substrings or patterns between commas, where `-` is itself; "" for every row
---@return Row[]
function rows.select(only)
  local chosen = {}
  for _, group in ipairs(rows.GROUPS) do
    for _, row in ipairs(rows.group(group[1])) do
      if selected(row.id, only) then chosen[#chosen + 1] = row end
    end
  end
  if #chosen == 0 then error("no row matches " .. only, 0) end
  return chosen
end

return rows
