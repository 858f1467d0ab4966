---@meta quickstring.core
-- Tells editors that the native module exists. Nothing loads this file.

---@type table<string, any>
local core = {}

return core
