-- For compare.py: answers each line of standard input with `quote` or `split`. A word is written as
-- `x` and its bytes in hex.
local quickstring = require "quickstring"
local shell = require "quickstring.shell"

for line in io.lines() do
  local words = {}
  for hex in line:gmatch("x(%x*)") do words[#words + 1] = quickstring.fromhex(hex) end
  local answer
  if arg[1] == "quote" then
    answer = { shell.quote(#words == 1 and words[1] or words) }
  else
    answer = shell.split(words[1])
  end
  for i, word in ipairs(answer or {}) do answer[i] = "x" .. quickstring.hex(word) end
  print(answer and table.concat(answer, " ") or "nil")
end
