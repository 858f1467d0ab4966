-- URLs, percent-encoding and query strings.

local core = require "quickstring.native"

return core.url --[[@as quickstring.url]]
