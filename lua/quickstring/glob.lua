-- Globs, and the rules of a `.gitignore`.

local core = require "quickstring.native"

return core.internal.open "glob" --[[@as quickstring.glob]]
