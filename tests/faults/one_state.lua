-- The life of one state: it loads the module twice, and leaves a buffer and an iterator open.

local q = require "quickstring"

-- Each state has its own text and limit, so that anything shared between states shows.
local word = tostring({}):gsub("%W", "")
local limit = 1e6 + tonumber(word:sub(-4), 16)
local text = (word .. " "):rep(100)
q.setlimit(limit)

local buffer, words = q.buffer.new(), q.gmatch(text, "%w+")
for _ = 1, 5 do
  assert(q.gsub(text, word .. "(%s)", "%1" .. word) == (" " .. word):rep(100))
  assert(q.upper(text) == text:upper())
  assert(#q.split(text) == 100)
  assert(buffer:reset():putf("%s%d", text, 7):tostring() == text .. 7)
  assert(q.regex.gsub(text, "(" .. word .. ")\\s", "%1") == word:rep(100))
end
assert(q.setlimit(limit) == limit)

for name in pairs(package.loaded) do
  if name:find("^quickstring") then
    package.loaded[name] = nil
  end
end
local again = require "quickstring"
collectgarbage()
assert(again.buffer.new():put(buffer, words()):tostring() == text .. 7 .. word)
