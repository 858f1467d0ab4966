-- The input is a regex and a subject. The judges are the other ways to run it, a set, and for a
-- literal the host's own `find`.

local core = require "quickstring.core"
local input = require "input"

local regex = core.internal.open "regex"

local function describe(...)
  local parts = { ... }
  for i = 1, select("#", ...) do parts[i] = ("%q"):format(tostring(parts[i])) end
  return table.concat(parts, ",")
end

local function answers(re, subject)
  return describe(re:positions(subject))
    .. describe(re:test(subject, 2), re:gsub(subject, "<%0%1>"))
end

local function check_regex(source, subject)
  core.setlimit(20000, "all")
  local is_cheap, re, message = pcall(regex.new, source)
  core.setlimit(1e12, "all")
  if not is_cheap then return assert(re:find("work limit"), re) end
  if not re then return assert(message:find("^bad regex"), message) end
  local capped = answers(re, subject)
  core.setlimit(250000000)
  for _, way in ipairs { "memo", "dfa", "lockstep", false } do
    core.internal.force_regexes(way or nil)
    assert(answers(re, subject) == capped, way or "a cap changes the answer")
  end
  local expected = re:test(subject) and describe(2, re:match(subject)) or describe(nil)
  local set = regex.set { "[a&&b]", source }
  assert(describe(set:match(subject)) == expected, "a set differs")
  assert(describe(set:first(subject)) == expected, "a set's first differs")
end

return function(bytes)
  local fields = input.fields(bytes)
  local source, subject = fields[1], fields[2] or ""
  check_regex(source, subject)
  core.setlimit(250000000)
  local place = describe(subject:find(source, 1, true))
  assert(describe(regex.find(subject, regex.escape(source))) == place, "escape differs")
  assert(describe(regex.words({ source }):find(subject)) == place, "words differs")
  -- So many words get an automaton.
  local copies = {}
  for i = 1, 30 do copies[i] = source end
  assert(describe(regex.words(copies):find(subject)) == place, "many words differ")
end
