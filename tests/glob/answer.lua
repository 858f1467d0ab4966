-- Reads questions as JSON, one a line: `{"glob" or "rules": text, "paths": [...]}`, where each text
-- is in hex. For each it writes a line, with a 1 or a 0 for each path.
local qs = require "quickstring"

for line in io.lines() do
  local question = assert(qs.json.decode(line))
  local compile = question.glob and qs.glob.new or qs.glob.ignore
  local compiled = assert(compile(qs.fromhex(question.glob or question.rules)))
  for _, path in ipairs(question.paths) do io.write(compiled:test(qs.fromhex(path)) and 1 or 0) end
  io.write("\n")
end
