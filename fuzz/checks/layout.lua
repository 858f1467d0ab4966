-- The fields are two texts, to strip, wrap, compare and search. The second's length is the width.

local input = require "input"
local laws = require "spec.support.text_laws"
local utf8 = require("quickstring.core").utf8

-- On the left, what stays is whole graphemes and sequences from the end, and is seen in full.
local function check_sides(text, columns, ansi)
  for _, side in ipairs { "left", "middle" } do
    for _, ellipsis in ipairs { "", "." } do
      local cut = utf8.truncate(text, columns, ellipsis, { ansi = ansi, side = side })
      assert(utf8.width(cut, { ansi = ansi }) <= columns, "too wide after a cut at the " .. side)
    end
  end
  local cut = utf8.truncate(text, columns, ".", { ansi = ansi, side = "left" })
  if cut == text then return end
  local shown, tokens, kept = ansi and laws.stripansi(cut) or cut, laws.tokens(text, ansi), ""
  for i = #tokens, 1, -1 do
    if #kept + 1 >= #shown then break end
    if not ansi or tokens[i]:byte() ~= 27 then kept = tokens[i] .. kept end
  end
  assert(shown == "." .. kept, "a cut on the left shows something else")
end

return function(bytes)
  local fields = input.fields(bytes)
  local text, other = fields[1], fields[2] or ""
  local columns = #other + 1
  assert(utf8.stripansi(text) == laws.stripansi(text), "the model strips otherwise")
  laws.check_wrap(text, columns, false)
  laws.check_wrap(text, columns, true)
  local cut = utf8.truncate(text, columns, nil, { ansi = true })
  assert(utf8.width(cut, { ansi = true }) <= columns, "the cut text is too wide")
  check_sides(text, columns, false)
  check_sides(text, columns, true)
  laws.check_unaccent(text)
  laws.check_casefind(text, other)
  local order = utf8.compare(text, other)
  assert(order == laws.compare(text, other), "the model orders otherwise")
  assert(utf8.sort({ text, other })[1] == (order < 0 and text or other), "sort disagrees")
end
