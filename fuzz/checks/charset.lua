-- The first byte picks the charset. The rest is bytes to decode, and text to encode.

local core = require "quickstring.core"
local charset, utf8 = core.internal.open "charset", core.utf8

local NAMES = { "auto", "utf-8", "utf-16le", "utf-16be", "windows-1252", "windows-1253", "cp437",
  "cp857", "gbk", "gb18030", "big5", "euc-jp", "iso-2022-jp", "shift_jis", "euc-kr" }
local REPLACE = { invalid = "replace" }
local MARKS = { "\239\187\191", "\255\254", "\254\255", "\0\0\254\255" }

return function(input)
  local choice = input:byte() or 0
  local name, bytes = NAMES[choice % #NAMES + 1], input:sub(2):rep(choice >= 224 and 40 or 1)
  local replaced, taken = charset.decode(bytes, name, REPLACE)
  if not replaced then return assert(taken:find("UTF-32", 1, true), taken) end
  assert(utf8.isvalid(replaced), "the result is not UTF-8")
  local text, message = charset.decode(bytes, name)
  assert(text == replaced or message:find("position %d") and replaced:find("\239\191\189"),
    "replacing changes a valid text, or hides a fault")

  local written, lenient = charset.encode(bytes, taken), charset.encode(bytes, taken, REPLACE)
  assert(written == lenient or not written and lenient:find("?", 1, true), "? hides a fault")
  local may_seem_marked = taken:find("16")
  for _, mark in ipairs(MARKS) do
    may_seem_marked = may_seem_marked or lenient:sub(1, #mark) == mark
  end
  assert(charset.decode(lenient, taken) or may_seem_marked, "what was written does not decode")
end
