local case, bad_case = ...
local core = require "quickstring.core"

local NAMED = { header = true, trim = true }
local GIVEN = { header = { "name", "text" }, charset = "auto", comment = "#" }
local PICKING = { header = true, sep = ";", columns = { "text", "name", "text" } }
local NUMBERED = { sep = ";", columns = { 1, 1 } }
local REPLACING = { charset = "utf-8", invalid = "replace" }

-- Few records, so that every allocation can be failed in turn.
local function sample(x)
  return "Title\nname;;text\n" .. ('a;;"' .. x.text .. '""!"\r\n'):rep(2)
end

local function in_two(text)
  local chunks = { text:sub(10), text:sub(1, 9) }
  return function() return table.remove(chunks) end
end

local function utf16(text)
  return "\255\254" .. text:gsub(".", function(byte) return byte .. "\0" end)
end

local function written(records, names)
  return core.csv.encode(records, { header = names })
end

local function drain(q, x, source, options)
  local records = {}
  x.iterator = q.csv.records(source, options)
  for record in x.iterator do
    records[#records + 1] = record
  end
  return written(records, options and options.header and { "name", "text" })
end

case("csv.decode",
  function(q, x) return written(q.csv.decode(x.text:sub(1, 100))) end,
  function(q, x) return written(q.csv.decode(sample(x), NAMED)) end,
  function(q, x) return written(q.csv.decode(utf16("a,b\n") .. ("x\0"):rep(#x.text))) end,
  function(q, x) return written(q.csv.decode("\233," .. #x.text, GIVEN)) end,
  function(q, x) return written(q.csv.decode("\255," .. #x.text, REPLACING)) end,
  function(q, x) return written(q.csv.decode(sample(x), PICKING)) end,
  function(q, x) return written(q.csv.decode(sample(x), NUMBERED)) end,
  function(q, x) return q.csv.decode(sample(x), { header = true, columns = { 7 } }) end,
  function(q, x) return q.csv.decode(sample(x) .. '"') end)
case("csv.records",
  function(q, x) return drain(q, x, sample(x), NAMED) end,
  function(q, x) return drain(q, x, in_two(sample(x)), PICKING) end,
  function(q, x) return drain(q, x, sample(x), NUMBERED) end,
  function(q, x) return drain(q, x, ",name\n1,a\n", { header = true, names = true }) end,
  function(q, x) return drain(q, x, in_two("caf\233,cr\232me\n1,2\n"), GIVEN) end,
  function(q, x) return drain(q, x, in_two(utf16("a,b\n1,2\n"))) end)
bad_case("csv.records", "unknown option", function(q) return (q.csv.records("", { x = 1 })) end)
case("csv.encode",
  function(q, x) return q.csv.encode({ { x.text, 1.5, true }, { x.literal } }) end,
  function(q, x) return q.csv.encode({ { "a|b" }, { "c|" .. x.text } }, { charset = "utf-16" }) end,
  function(q, x) return q.csv.encode({ x.lookup, { a = x.text } }, { header = { "a", "b" } }) end,
  function(q, x) return q.csv.encode({ { x.text } }, { header = { "a" }, names = false }) end)
bad_case("csv.encode", "field 'a'",
  function(q, x) return (q.csv.encode({ { x.text }, { a = {} } }, { header = { "a" } })) end)
bad_case("csv.encode", "record 2", function(q, x) return (q.csv.encode({ { x.text }, { {} } })) end)
case("buffer:putcsv",
  function(_, x) return x.buffer:putcsv({ x.text, 1.5, true }) end,
  function(_, x) return x.buffer:putcsv(x.lookup, { header = { "a", x.text } }) end,
  function(q, x) return q.buffer.new():putcsv({ "a|" .. x.hex }, { charset = "utf-16" }) end)
bad_case("buffer:putcsv", "field 2", function(_, x) return (x.buffer:putcsv { x.text, {} }) end)
bad_case("buffer:putcsv", "has no U+00DF",
  function(_, x) return (x.buffer:putcsv({ x.text }, { charset = "koi8-r" })) end)
