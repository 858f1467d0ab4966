-- Shows or changes one setting in a JSON file, and keeps the file's comments and its layout:
--
--   lua examples/settings.lua settings.json editor.tabs           shows it
--   lua examples/settings.lua settings.json editor.tabs 2         sets it, to any JSON value
--   lua examples/settings.lua settings.json editor.tabs --remove  removes it
--
-- With no arguments it edits a sample, and prints that.

local json = require "quickstring.json"

local OPTIONS = { comments = true, exact = true }

local SAMPLE = [[
{
  // How text looks.
  "editor": {
    "tabs": 4, // in spaces
    "minimap": true
  },
  "account": 18446744073709551615
}
]]

---@param name string
---@return string
local function read(name)
  local file = assert(io.open(name, "rb"))
  local text = assert(file:read("*a"))
  file:close()
  return text
end

--- The old file stays whole until the new one is. Windows cannot rename onto a file.
---@param name string
---@param text string
local function save(name, text)
  local new = name .. ".new"
  local file = assert(io.open(new, "wb"))
  assert(file:write(text))
  assert(file:close())
  if not os.rename(new, name) then
    assert(os.remove(name))
    assert(os.rename(new, name))
  end
end

---@param name? string
---@param path? string
---@param change? string
local function run(name, path, change)
  if not name then
    local text = assert(json.set(SAMPLE, "editor.tabs", 2, OPTIONS))
    text = assert(json.set(text, "editor.minimap", nil, OPTIONS))
    io.write(assert(json.set(text, "editor.font.size", 13, OPTIONS)))
  elseif change then
    local value = change ~= "--remove" and json.raw(change) or nil
    save(name, assert(json.set(read(name), path or "", value, OPTIONS)))
  else
    local value, problem = json.get(read(name), path or "", OPTIONS)
    assert(value ~= nil, problem or "there is no such setting")
    print(json.encode(value, { indent = 2, sort = true }))
  end
end

local ok, problem = pcall(run, arg[1], arg[2], arg[3])
if not ok then
  io.stderr:write((tostring(problem):gsub("^.-%.lua:%d+: ", "")), "\n")
  os.exit(1)
end
