-- Regular expressions in linear time.

local core = require "quickstring.native"

-- This wraps the iterators for LuaJIT's compiler, in a program that loads no other module of ours.
if core.internal.luajit then
  core.internal.luajit()
end

return core.internal.open "regex" --[[@as quickstring.regex]]
