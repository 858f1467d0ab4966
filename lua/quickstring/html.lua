-- Escaping text for HTML, and reading character references.

local core = require "quickstring.native"

return core.internal.open "html" --[[@as quickstring.html]]
