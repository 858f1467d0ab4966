-- Delimited text, as people save it.

local core = require "quickstring.native"
local records = require "quickstring.records"

return {
  decode = core.csv.decode,
  encode = core.csv.encode,
  records = records "csv",
} --[[@as quickstring.csv]]
