-- Globs and ignore rules on the paths of Linux's sources, against regexes in PCRE2's JIT.
local growth = require "bench.harness.growth"
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local function glob() return require "quickstring.glob" end
local function rival() return host.optional("bench.rivals.glob") or host.leave_out("no lrexlib") end

-- Each of the values becomes a column beside the paths.
local function beside_paths(count, values)
  local columns = { s = text.paths(count) }
  for name, value in pairs(values) do
    columns[name] = text.list(count, function() return value end)
  end
  return columns
end

-- So many rules from all over Linux's top .gitignore, without those that Debian adds at its end.
local function linux_rules(count)
  local all, file = {}, text.read("build/linux/tree/.gitignore")
  for line in file:match("^(.-)# Debian packaging"):gmatch("[^\n]+") do
    if line:find("^[^#!]") then all[#all + 1] = line end
  end
  return text.list(count, function(i) return all[1 + math.floor((i - 1) * #all / count)] end)
end

local function rules_row(count, paths, target)
  return {
    id = "ignore-" .. count, ours = "ours:test(s)",
    title = ("`rules:test`, %d rules on %d,000 paths"):format(count, paths / 1000),
    inputs = function()
      local rules = linux_rules(count)
      return beside_paths(paths, {
        ours = glob().ignore(table.concat(rules, "\n")), regexes = rival().rules(rules),
        joined = rival().joined(rules),
      })
    end,
    rivals = {
      { "a loop with PCRE2's JIT", "glob_rival.any(regexes, s)", target = target },
      { "one regex in PCRE2's JIT", "glob_rival.test(joined, s)" },
    },
  }
end

local function glob_row(id, title, source, ours)
  return {
    id = id, title = title .. ", `" .. source .. "`", ours = ours,
    inputs = function()
      return beside_paths(5000,
        { source = source, ours = glob().new(source), regex = rival().glob(source) })
    end,
    rivals = { { "PCRE2's JIT", "glob_rival.test(regex, s)" } },
  }
end

local rows = race.rows {
  rules_row(30, 50000, 10),
  rules_row(3, 5000),
  {
    id = "ignore-negated", title = "`rules:test`, all but directories and C files",
    ours = "ours:test(s)",
    inputs = function()
      local rules = { "*", "!*/", "!*.c", "!*.h" }
      return beside_paths(5000,
        { ours = glob().ignore(table.concat(rules, "\n")), signed = rival().signed_rules(rules) })
    end,
    rivals = { { "a loop with PCRE2's JIT", "glob_rival.is_ignored(signed, s)" } },
  },
  {
    id = "ignore-compile", title = "`glob.ignore`, 90 rules", ours = "qs_glob.ignore(s) ~= nil",
    inputs = function()
      return { s = { table.concat(linux_rules(90), "\n") }, rules = { linux_rules(90) } }
    end,
    rivals = { { "PCRE2's JIT", "glob_rival.rules(rules) ~= nil" } },
  },
  glob_row("extensions", "`g:test`", "**/*.{c,h}", "ours:test(s)"),
  glob_row("directories", "`g:test`", "drivers/**/net/*/*.c", "ours:test(s)"),
  glob_row("cached", "`glob.test`", "**/*.{c,h}", "qs_glob.test(s, source)"),
  {
    id = "uncached", title = "`glob.test`, 20,000 globs in turn", ours = "qs_glob.test(s, source)",
    inputs = function()
      local paths = text.paths(20000)
      local sources = text.list(#paths, function(i) return ("**/*%d*.{c,h}"):format(i) end)
      return { s = paths, source = sources }
    end,
    rivals = { { "PCRE2", "glob_rival.test_once(s, source)" } },
  },
}

local STARS = ("*a"):rep(20) .. "?b*"
for _, row in ipairs {
  growth.row("stars", "`glob.test`, 21 stars on a name", "a",
    ("qs_glob.test('b' .. s, %q)"):format(STARS)),
  growth.row("segments", "`glob.test`, 10 times `**` on a path", "a/",
    ("qs_glob.test('b/' .. s, %q)"):format(("**/a/"):rep(10) .. "?/b/**")),
  growth.row("braces", "`glob.new`, a glob of nested braces", "{a,{b,c}d}?*/", "qs_glob.new(s)"),
  growth.row("rules", "`glob.ignore`, rules", "!a/**/b*.[ch]\n", "qs_glob.ignore(s)"),
  growth.row("depth", "`rules:test`, a path whose directories all match", "a/",
    "qs_glob.ignore('*\\n!a\\n!a/**/a/a'):test(s)"),
  growth.row("hard", "`rules:test`, directories that match between names that backtrack",
    ("a"):rep(40) .. "/aaaaab/", "qs_glob.ignore('!*a*a*a*a*a*[bc]'):test(s)"),
} do
  rows[#rows + 1] = row
end

-- What Lua allocates in one call, with nothing collected meanwhile.
local function memory(id, title, path, source)
  local function measure()
    local test = glob().test
    collectgarbage()
    collectgarbage("stop")
    local before = collectgarbage("count")
    assert(not test(path, source))
    local megabytes = (collectgarbage("count") - before) / 1024
    return { { kind = "memory", label = "peak", value = megabytes, unit = "MB", most = 1 } }
  end
  rows[#rows + 1] = { id = id, title = "peak, " .. title, measure = measure }
end

memory("stars-memory", "21 stars on a name of 4 KB", "b" .. ("a"):rep(4096), STARS)
memory("braces-memory", "40 nested braces", ("a"):rep(4096), ("{a,{aa,}}"):rep(20) .. "?")

return rows
