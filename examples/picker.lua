-- A file picker: prints the files that fit a fuzzy query best, with the matched letters in colour.
-- It reads one path a line, and leaves out those that the rules of a .gitignore would.
--
--   find . -type f | lua examples/picker.lua [--ignore FILE] [query]
local qs = require "quickstring"
local fuzzy, glob, utf8 = qs.fuzzy, qs.glob, qs.utf8

local SHOWN = 15
local WIDEST_NAME, WIDEST_DIRECTORY = 36, 42
local HIGHLIGHT, PLAIN = "\27[1;36m", "\27[0m"

---@param message string
local function fail(message)
  io.stderr:write("picker: ", message, "\n")
  os.exit(1)
end

---@param given string? without it, the .gitignore of this directory, if there is one
---@return quickstring.glob.Rules
local function read_rules(given)
  local file, problem = io.open(given or ".gitignore", "rb")
  local text = ""
  if file then
    text, problem = file:read("*a")
    file:close()
  end
  if not text or given and not file then fail(problem) end
  -- Git leaves out its own directory without being told.
  local rules, refusal = glob.ignore(text .. "\n.git")
  return rules or fail(refusal)
end

---@param rules quickstring.glob.Rules
---@return string[]
local function read_paths(rules)
  local paths = {}
  for line in qs.lines(io.read("*a") or "") do
    local is_relative, is_ignored = pcall(rules.test, rules, line)
    -- A name may hold escape sequences, which must not reach the terminal.
    local path = utf8.gsub(utf8.clean((line:gsub("^%./", ""))), "%c", "?")
    if not is_relative then fail(path .. " is not a path below this directory") end
    if path ~= "" and not is_ignored then paths[#paths + 1] = path end
  end
  return paths
end

---@param path string
---@param query string
---@return string name
---@return string directory
local function highlighted(path, query)
  local positions, is_matched = { select(2, fuzzy.match(path, query)) }, {}
  for _, position in ipairs(positions) do is_matched[position] = true end
  local name, directory = qs.buffer.new(), qs.buffer.new()
  local slash, position = qs.rfind(path, "/") or 0, 1
  for grapheme in utf8.graphemes(path) do
    local part = position > slash and name or directory
    if is_matched[position] then part:put(HIGHLIGHT, grapheme, PLAIN) else part:put(grapheme) end
    position = position + #grapheme
  end
  return name:get(), directory:get()
end

local has_file = arg[1] == "--ignore"
if has_file and not arg[2] then fail("--ignore needs a file") end
local paths = read_paths(read_rules(has_file and arg[2] or nil))
local query = table.concat(arg, " ", has_file and 3 or 1)

local rows, width = {}, 0
for rank, index in ipairs((fuzzy.filter(paths, query, { limit = SHOWN }))) do
  local name, directory = highlighted(paths[index], query)
  rows[rank] = {
    name = utf8.truncate(name, WIDEST_NAME, "…", { ansi = true, side = "middle" }),
    directory = utf8.truncate(directory, WIDEST_DIRECTORY, "…", { ansi = true, side = "left" }),
  }
  width = math.max(width, utf8.width(rows[rank].name, { ansi = true }))
end
if #rows == 0 then fail("no file fits the query") end

for _, row in ipairs(rows) do
  print(qs.rtrim(utf8.ljust(row.name, width + 2, " ", { ansi = true }) .. row.directory))
end
