-- The text functions, against the idioms that they replace.
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local pages = text.column(text.slices, 4 * text.KB)

local function whole_characters()
  local slices = text.slices(64 * text.KB, text.mixed_scripts())
  return { s = text.list(#slices, function(i) return slices[i]:match("\n(.*)\n") end) }
end

return race.rows {
  {
    id = "trim", title = "`trim`, a line", inputs = text.column(text.lines), ours = "qs.trim(s)",
    rivals = {
      { "match", [[string.match(s, "^%s*(.-)%s*$")]], target = host.pick(8, 6) },
      { "tuned match", "idiom.trim(s)" },
      { "byte loop", "idiom.trim_by_bytes(s)" },
    },
    floor = "string",
  },
  {
    id = "replace-4k", title = "`replace`, a word in 4 KB", inputs = pages,
    ours = [[qs.replace(s, "License", "Agreement")]],
    rivals = { { "gsub", [[string.gsub(s, "License", "Agreement")]], target = 15 } },
    floor = "string", floor_limit = race.BULK_LIMIT,
  },
  {
    id = "hex-4k", title = "`hex`, 4 KB", inputs = pages, ours = "qs.hex(s)",
    rivals = { { "gsub by table", [[(string.gsub(s, ".", idiom.HEX))]], target = 50 } },
    floor = "string", floor_limit = race.BULK_LIMIT,
  },
  {
    id = "utf8-len-64k", title = "`utf8.len`, 64 KB of mixed scripts", inputs = whole_characters,
    ours = "qs_utf8.len(s)",
    rivals = { { "stock", "utf8.len(s)", target = 5 }, { "compat53", "compat_utf8.len(s)" } },
  },
}
