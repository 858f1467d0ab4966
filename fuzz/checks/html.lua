-- The input is a text to escape, and one to unescape.

local core = require "quickstring.core"

local html = core.internal.open "html"
local REFERENCES =
  { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

return function(text)
  local escaped, unescaped = html.escape(text), html.unescape(text)
  assert(escaped == text:gsub("[&<>\"']", REFERENCES), "gsub escapes otherwise")
  assert(html.unescape(escaped) == text, "the text does not read back")
  assert(unescaped == text:gsub("&[^&]*", html.unescape), "a reference depends on its neighbours")
  assert(core.utf8.isvalid(unescaped) or not core.utf8.isvalid(text), "invalid UTF-8 was made")
end
