-- The first three bytes pick the options and the chunks. The judge is a model in plain Lua.

local buffer = require "quickstring.buffer"
local csv = require "quickstring.csv"
local model = require "spec.support.csv_model"
local same = require "spec.support.same"

local SEPARATORS = { ",", ";", "\t", " " }

local EXTRAS = {
  { skip = 1 }, { comment = "#" }, { comment = "--", escape = "\\" }, { quote = false },
  { charset = "auto" }, { charset = "shift_jis" }, { charset = "utf-16" },
  { charset = "iso-2022-jp", invalid = "replace" }, { charset = "auto", invalid = "replace" },
}

-- `columns` leaves out fields, and changes nothing else.
local function check_columns(text, options, records, second, choice)
  local columns = { choice % 5 + 1, choice % 3 + 1, choice % 41 + 1 }
  if options.header then
    if not (records and second[1]) then return end
    for i, number in ipairs(columns) do columns[i] = second[number % #second + 1] end
  end
  options.columns = columns
  local picked, problem = csv.decode(text, options)
  options.columns = nil
  local expected = records and model.pick(records, columns, options.header) or second
  assert(same(expected, picked or problem), "the columns change the outcome")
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
  check_columns(text, options, records, problem, choice)
  local chunks = model.chunks(text, function() return length % 40 + 1 end)
  options.lines = false
  local streamed, raised = model.drain(csv.records(chunks, options))
  assert(same(records or problem, raised or streamed), "the chunks change the outcome")
  if header then return end

  local written = csv.encode(streamed, { sep = sep, formulas = true })
  assert(same(streamed, csv.decode(written, { sep = sep == " " and sep or nil })),
    "decode does not undo encode")
  local appended, exact = buffer.new(), { sep = sep or ",", quote = true }
  for _, record in ipairs(streamed) do appended:putcsv(record, { sep = sep, formulas = true }) end
  -- Zero bytes may look like UTF-16, unless the whole text is quoted against that.
  assert(appended:find("\0") or same(streamed, csv.decode(appended:get(), exact)),
    "decode does not undo putcsv")
  if extras or maxrecord or not sep then return end

  -- The model knows no marks, and has no doubts.
  local is_plain = not (text:find("^[\239\254\255]") or text:lower():find("^sep=")
    or text:find("\26", 1, true) or text:find("[\r\n]\239\187\191"))
  if is_plain and (records or problem:find("never closed")) then
    assert(same(records, model.decode(text, sep, trim)), "the model reads other records")
  end
end
