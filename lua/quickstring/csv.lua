-- Delimited text, as people save it.

local core = require "quickstring.native"

local open_natives = core.internal.open
---@type quickstring.sources.Builtins
local builtins = {
  concat = table.concat, error = error, pcall = pcall, type = type,
  file_type = package.loaded.io and package.loaded.io.type,
}
local open ---@type (fun(source: any, options: any): function?, any)?

---@param source any
---@param options any
---@return function?
local function records(source, options)
  if not open then
    local native = open_natives "sources"
    open = native.load()()(open_natives "csv", native, builtins)
  end
  local iterator, problem = open(source, options)
  if not iterator then
    builtins.error(problem, 2)
  end
  return iterator
end

return {
  decode = core.csv.decode,
  encode = core.csv.encode,
  records = records,
} --[[@as quickstring.csv]]
