-- Quoting and splitting the words of a command.
local growth = require "bench.harness.growth"
local race = require "bench.harness.race"
local shell = require "quickstring.shell"
local text = require "bench.harness.text"

local rows = {}

local function paths() return text.paths(2000) end

-- Commands such as `grep -n -e 'a line of prose' -- path path`.
local function commands()
  local lines, files = text.lines(), paths()
  return text.list(1000, function(i)
    return { "grep", "-n", "-e", lines[i], "--", files[i], files[i + 1000] }
  end)
end

-- The rival quotes every word, so the answers compare by what they read as.
local function add_quote(id, title, make, rival)
  rows[#rows + 1] = {
    id = "quote-" .. id, title = "`quote`, " .. title, inputs = text.column(make),
    ours = "qs_shell.quote(s)", decode = shell.split,
    rivals = { { "gsub", rival or "shell_rival.quote(s)" } },
  }
end

add_quote("path", "a path", paths)
add_quote("line", "a line", text.lines)
add_quote("4k", "4 KB", function() return text.slices(4 * text.KB) end)
add_quote("command", "an array of seven words", commands, "shell_rival.join(s)")
add_quote("dense", "4 KB of nothing but `'`", function() return { ("'"):rep(4096) } end)

local function add_split(id, title, make)
  rows[#rows + 1] = {
    id = "split-" .. id, title = "`split`, " .. title, inputs = text.column(make),
    ours = "qs_shell.split(s)", rivals = { { "loop over runs", "shell_rival.split(s)" } },
    floor = "array",
  }
end

add_split("command", "a command of seven words", function()
  local arrays = commands()
  return text.list(#arrays, function(i) return shell.quote(arrays[i]) end)
end)
add_split("paths", "2,000 paths", function() return { shell.quote(paths()) } end)
add_split("dense", "4 KB of short words with escapes",
  function() return { ([[a\ "\"" ]]):rep(512) } end)

race.rows(rows)

-- The id, the title, what the text repeats, and the call.
for _, case in ipairs {
  { "quote", "`quote`, apostrophes", "a'", "qs_shell.quote(s)" },
  { "array", "`quote`, an array", "a b,", "qs_shell.quote(qs.split(s, ','))" },
  { "split", "`split`, short words", "a 'b' ", "qs_shell.split(s)" },
  { "split-word", "`split`, one word", [['a'"\""\ ]], "qs_shell.split(s)" },
} do
  rows[#rows + 1] = growth.row(case[1], case[2], case[3], case[4])
end

return rows
