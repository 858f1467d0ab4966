-- The input is a text to split, and its fields are words to quote.

local core = require "quickstring.core"
local input = require "input"
local same = require "spec.support.same"

local shell = core.internal.open "shell"

-- Reads a byte at a time. Gives nil for an unfinished text.
local function model_split(text)
  local words, word, quote, is_escaped = {}, nil, nil, false
  for byte in (text .. " "):gmatch(".") do
    if is_escaped then
      local stays = quote and byte ~= '"' and byte ~= "\\"
      word, is_escaped = word .. (stays and "\\" or "") .. byte, false
    elseif byte == "\\" and quote ~= "'" then
      word, is_escaped = word or "", true
    elseif byte == quote then
      quote = nil
    elseif not quote and (byte == "'" or byte == '"') then
      word, quote = word or "", byte
    elseif not quote and byte:find("[ \t\r\n]") then
      words[#words + 1], word = word, nil
    else
      word = (word or "") .. byte
    end
  end
  return not word and words or nil
end

return function(bytes)
  local words, message = shell.split(bytes)
  local expected = model_split(bytes)
  if expected then
    assert(words and same(words, expected), "the model splits otherwise")
  else
    assert(not words and message:find("at position %d"), "an unfinished text was split")
  end

  local fields = input.fields(bytes)
  local ok, quoted = pcall(shell.quote, fields)
  if bytes:find("\0", 1, true) then
    assert(not ok and quoted:find("zero byte"), "a zero byte was quoted")
  else
    assert(ok and same(assert(shell.split(quoted)), fields), "the words do not read back")
  end
end
