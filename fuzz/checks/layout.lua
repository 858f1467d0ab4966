-- The fields are two texts, to strip, wrap, compare and search. The second's length is the width.

local input = require "input"
local laws = require "spec.support.text_laws"
local utf8 = require("quickstring.core").utf8

return function(bytes)
  local fields = input.fields(bytes)
  local text, other = fields[1], fields[2] or ""
  local columns = #other + 1
  assert(utf8.stripansi(text) == laws.stripansi(text), "the model strips otherwise")
  laws.check_wrap(text, columns, false)
  laws.check_wrap(text, columns, true)
  local cut = utf8.truncate(text, columns, nil, { ansi = true })
  assert(utf8.width(cut, { ansi = true }) <= columns, "the cut text is too wide")
  laws.check_unaccent(text)
  laws.check_casefind(text, other)
  local order = utf8.compare(text, other)
  assert(order == laws.compare(text, other), "the model orders otherwise")
  assert(utf8.sort({ text, other })[1] == (order < 0 and text or other), "sort disagrees")
end
