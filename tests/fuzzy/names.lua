-- A query of a file's name puts a file of that name first: lua tests/fuzzy/names.lua PATHS
local fuzzy = require "quickstring.fuzzy"
local random = require "spec.support.random" (413)

local SAMPLES = 2000

local function name_of(path)
  return path:match("[^/]*$")
end

local paths, files = {}, {}
for path in io.lines(arg[1]) do
  paths[#paths + 1] = path
  if name_of(path) ~= "" then files[#files + 1] = path end
end

local function check(name)
  local first = paths[fuzzy.filter(paths, name, { limit = 1 })[1]]
  assert(first and name_of(first) == name, ("%s finds %s first"):format(name, tostring(first)))
end

for _ = 1, SAMPLES do check(name_of(random:pick(files))) end

-- The hardest are the names that differ only in case, which a sample would miss.
local spellings, twins = {}, 0
for _, path in ipairs(files) do
  local name = name_of(path)
  local other = spellings[name:lower()] or name
  if other ~= name then
    check(name)
    check(other)
    twins = twins + 1
  end
  spellings[name:lower()] = name
end
assert(twins > 0, "no two names differ only in case")

print(("fuzzy: %d names, and %d pairs that differ in case, come first among %d paths")
  :format(SAMPLES, twins, #paths))
