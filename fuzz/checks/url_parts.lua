-- The fields of the input are a URL and a reference, and also the parts of a URL to build.

local input = require "input"
local laws = require "spec.support.url_laws"

return function(bytes)
  local fields, parts = input.fields(bytes), {}
  laws.builds_back(fields[1])
  laws.normalizes(fields[1])
  laws.resolves(fields[1], fields[2] or "")
  laws.resolves("http://a/b/c?q", fields[1])
  -- The first byte of a field picks its part.
  for _, field in ipairs(fields) do
    parts[laws.PARTS[(field:byte() or 0) % #laws.PARTS + 1]] = field:sub(2)
  end
  laws.keeps_parts_apart(parts)
end
