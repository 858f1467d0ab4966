-- Calls of everything that the module exports. Each takes the library and the inputs.
-- A buffer case changes `x.buffer` with one call at most, so an error must leave it as it was.

local cases = {}

local function case(export, ...)
  for i, run in ipairs({ ... }) do
    cases[#cases + 1] = { export = export, name = export .. " #" .. i, run = run }
  end
end

-- A call that raises an error containing `message`: wording that error takes memory too.
local function bad_case(export, message, run)
  local name = export .. " (" .. message .. ")"
  cases[#cases + 1] = { export = export, name = name, run = run, raises = message }
end

-- Leaves the iterator in `x`, so that it can be resumed after an error.
local function gather(x, ...)
  local values = {}
  x.iterator = ...
  for value in ... do
    values[#values + 1] = value
  end
  return values
end

for _, group in ipairs({
  "strings", "utf8", "utf8_patterns", "buffer", "charset", "csv", "encodings", "html", "json",
  "regex", "glob", "fuzzy", "timestamp", "shell",
}) do
  assert(loadfile("tests/faults/cases/" .. group .. ".lua"))(case, bad_case, gather)
end

return cases
