-- Regular expressions in linear time.

local core = require "quickstring.native"

return core.internal.open "regex" --[[@as quickstring.regex]]
