-- The first three bytes pick the options and the chunks. The judge is a model in plain Lua.

local csv = require "quickstring.csv"
local model = require "spec.support.csv_model"

local SEPARATORS = { ",", ";", "\t", " " }

local EXTRAS = {
  { skip = 1 }, { comment = "#" }, { comment = "--", escape = "\\" }, { quote = false },
  { charset = "auto" }, { charset = "shift_jis" }, { charset = "utf-16" },
  { charset = "iso-2022-jp", invalid = "replace" }, { charset = "auto", invalid = "replace" },
}

local function same(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for key, value in pairs(a) do
    if not same(value, b[key]) then return false end
  end
  for key in pairs(b) do
    if a[key] == nil then return false end
  end
  return true
end

return function(bytes)
  local flags, length, choice = (bytes .. "\0\0\0"):byte(1, 3)
  local text = bytes:sub(4):rep(flags >= 224 and 9 or 1)
  local sep, trim, header = SEPARATORS[flags % 8], flags % 16 >= 8, flags % 32 >= 16
  local maxrecord = length >= 224 and 40 or nil
  local options = { sep = sep, trim = trim, header = header, maxrecord = maxrecord }
  local extras = EXTRAS[choice % 16]
  for name, value in pairs(extras or {}) do options[name] = value end

  local records, problem = csv.decode(text, options)
  local chunks = model.chunks(text, function() return length % 40 + 1 end)
  options.lines = false
  local streamed, raised = model.drain(csv.records(chunks, options))
  assert(same(records or problem, raised or streamed), "the chunks change the outcome")
  if header then return end

  local written = csv.encode(streamed, { sep = sep, formulas = true })
  assert(same(streamed, csv.decode(written, { sep = sep == " " and sep or nil })),
    "decode does not undo encode")
  if extras or maxrecord or not sep then return end

  -- The model knows no marks, and has no doubts.
  local is_plain = not (text:find("^[\239\254\255]") or text:lower():find("^sep=")
    or text:find("\26", 1, true) or text:find("[\r\n]\239\187\191"))
  if is_plain and (records or problem:find("never closed")) then
    assert(same(records, model.decode(text, sep, trim)), "the model reads other records")
  end
end
