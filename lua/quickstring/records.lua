-- Makes the function `records` of a format. Its work is in `sources.lua`, which loads at the first
-- call, so the built-ins that it needs are noted now.

local open_natives = require("quickstring.native").internal.open

---@type quickstring.sources.Builtins
local builtins = {
  error = error, pcall = pcall, type = type,
  file_type = package.loaded.io and package.loaded.io.type,
}

---@param format "csv"|"json"
---@return fun(source: any, options: any): function?
return function(format)
  local open ---@type (fun(source: any, options: any): function?, any)?
  return function(source, options)
    if not open then
      local native = open_natives "sources"
      open = native.load()()(open_natives(format), native, builtins)
    end
    local iterator, problem = open(source, options)
    if not iterator then
      builtins.error(problem, 2)
    end
    return iterator
  end
end
