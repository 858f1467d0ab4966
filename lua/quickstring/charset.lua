-- Text in other charsets than UTF-8.

local core = require "quickstring.native"

return core.internal.open "charset" --[[@as quickstring.charset]]
