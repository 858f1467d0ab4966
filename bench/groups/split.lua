-- Splitting a delimited file.
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local function blocks()
  return { s = text.slices(64 * text.KB, text.records()) }
end

local function split(id, title, inputs, separator, target, floor_limit)
  local arguments = ("(s, %q)"):format(separator)
  return {
    id = id, title = title, inputs = inputs, ours = "qs.split" .. arguments,
    rivals = {
      { "find and sub", "idiom.split" .. arguments, target = target },
      { "Penlight", "penlight.split" .. arguments },
    },
    floor = "array", floor_limit = floor_limit,
  }
end

return race.rows {
  split("line", "`split`, a line of 15 fields", text.column(text.record_lines), ";",
    host.pick(3, 1.3)),
  split("fields-64k", "`split`, 64 KB into fields", blocks, ";", host.pick(3, 2), race.BULK_LIMIT),
  split("lines-64k", "`split`, 64 KB into lines", blocks, "\n", nil, race.BULK_LIMIT),
}
