-- Fuzzy search, as in a file picker.

local core = require "quickstring.native"

return core.internal.open "fuzzy" --[[@as quickstring.fuzzy]]
