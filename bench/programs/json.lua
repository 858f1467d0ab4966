-- Reads JSON files and writes them again, with dkjson's plain Lua code.
local json = require "dkjson"

-- The order of `pairs` changes from run to run.
local KEYS = {
  "alpha_2", "alpha_3", "code", "common_name", "flag", "name", "numeric", "official_name", "parent",
  "type",
}

for _, path in ipairs(arg) do
  local file = assert(io.open(path, "rb"))
  local document = assert(json.decode(file:read("*a")))
  file:close()
  print(json.encode(document, { indent = true, keyorder = KEYS }))
end
