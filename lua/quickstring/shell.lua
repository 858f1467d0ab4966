-- Quoting and splitting the words of a POSIX shell.

local core = require "quickstring.native"

return core.internal.open "shell" --[[@as quickstring.shell]]
