-- Wraps real text, colours and all: lua tests/text/real_text.lua FILE...
local laws = require "spec.support.text_laws"
local utf8 = require "quickstring.utf8"

local SAMPLE = 120000

for _, path in ipairs(arg) do
  local file = assert(io.open(path, "rb"))
  -- Each fortune becomes one paragraph.
  local text = file:read("*a"):sub(-SAMPLE):gsub("\n", " "):gsub(" %% ", "\n")
  file:close()
  local count = 0
  for _, columns in ipairs { 1, 2, 10, 37, 80 } do
    for _, line in ipairs(laws.check_wrap(text, columns, true)) do
      assert(columns < 10 or not utf8.stripansi(line):find("^。"), "a line starts with 。")
      count = count + 1
    end
  end
  assert(count > 10000, "too little text")
  laws.check_unaccent(text)
  print(("%s: %d lines are right"):format(path, count))
end
