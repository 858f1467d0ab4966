-- The names and signatures of luautf8 0.2, so that a program changes only its `require`.

local core = require "quickstring.native"
---@type table<string, any>
local utf8 = require "quickstring.utf8"

---@type table<string, any>
local luautf8 = { version = "0.2.1" }

for _, name in ipairs { "byte", "char", "charpattern", "codepoint", "codes", "isvalid", "sub" } do
  luautf8[name] = utf8[name]
end
for name, value in pairs(core.luautf8) do
  luautf8[name] = value
end

return luautf8 --[[@as quickstring.luautf8]]
