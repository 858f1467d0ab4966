-- `wrap` against Unicode's LineBreakTest.txt: lua tests/text/line_breaks.lua FILE
local ucd = require "spec.support.ucd"
local utf8 = require "quickstring.utf8"

local file = assert(io.open(arg[1], "rb"))
assert(file:read("*l") == "# LineBreakTest-" .. utf8.version .. ".txt", "another version's file")

-- The pieces of a case, with the manual's tailoring: no break is inside a grapheme.
local function pieces_of(case)
  local pieces, text = {}, ""
  for codes in case:gsub("×", ""):gmatch("%x[%x ]*") do
    pieces[#pieces + 1] = ucd.text(codes)
    text = text .. pieces[#pieces]
  end
  local is_boundary, at = { [0] = true }, 0
  for grapheme in utf8.graphemes(text) do
    at = at + #grapheme
    is_boundary[at] = true
  end
  local joined, tailored = {}, false
  at = 0
  for _, piece in ipairs(pieces) do
    if is_boundary[at] then
      joined[#joined + 1] = piece
    else
      joined[#joined], tailored = joined[#joined] .. piece, true
    end
    at = at + #piece
  end
  return text, joined, tailored
end

-- Each word fills a line. Lines with no word are left out.
local function words(lines)
  local shown = {}
  for _, line in ipairs(lines) do
    local word = line:gsub("[ \r\n]+$", "")
    if word ~= "" then shown[#shown + 1] = word end
  end
  return table.concat(shown, "\n")
end

local ONE_A_LINE = { measure = function() return 1 end }
local count, tailored_count, failed = 0, 0, 0
for line in file:lines() do
  local case = line:match("^([^#]+)#")
  if case then
    local text, pieces, tailored = pieces_of(case)
    count, tailored_count = count + 1, tailored_count + (tailored and 1 or 0)
    if words(pieces) ~= words(utf8.wrap(text, 1, ONE_A_LINE)) then
      failed = failed + 1
      print("differs: " .. case)
    end
  end
end
print(("LineBreakTest.txt: %d cases, %d with a break inside a grapheme, %d failed")
  :format(count, tailored_count, failed))
assert(count > 10000 and failed == 0)
