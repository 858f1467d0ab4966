-- Reading and writing dates and times.

local core = require "quickstring.native"

return core.internal.open "timestamp" --[[@as quickstring.timestamp]]
