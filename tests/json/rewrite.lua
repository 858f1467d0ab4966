-- Usage: lua tests/json/rewrite.lua FILE...
-- Prints three lines in hex for each file: sorted and indented, in its own order, and in ASCII.
local qs = require "quickstring"

for _, path in ipairs(arg) do
  local file = assert(io.open(path, "rb"))
  local value, problem = qs.json.decode(file:read("*a"), { bigint = "float" })
  assert(value ~= nil, path .. ": " .. tostring(problem))
  file:seek("set")
  local ordered = qs.json.records(file, { order = true, bigint = "float" })()
  file:close()
  print(qs.hex(qs.json.encode(value, { sort = true, indent = 2 })))
  print(qs.hex(qs.json.encode(ordered)))
  print(qs.hex(qs.json.encode(value, { sort = true, escape = "ascii" })))
end
