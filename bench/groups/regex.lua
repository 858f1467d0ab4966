-- Regexes, against lrexlib's PCRE2 with and without its JIT. Every side is compiled beforehand.
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"
local timing = require "bench.harness.timing"

local PEAK_LIMIT = 150

local function lrexlib() return host.optional("rex_pcre2") or host.leave_out("no lrexlib") end

local function with_jit(source)
  local compiled = lrexlib().new(source)
  compiled:jit_compile()
  return compiled
end

-- The columns `re`, `theirs` and `jitted`, beside the subjects.
local function columns(subjects, ours, theirs, jitted)
  local function all(value) return text.list(#subjects, function() return value end) end
  return { s = subjects, re = all(ours), theirs = all(theirs), jitted = all(jitted) }
end

local function compiled(source, subjects)
  return function()
    local ours = assert(require("quickstring.regex").new(source))
    return columns(subjects(), ours, lrexlib().new(source), with_jit(source))
  end
end

-- `RE` in the call stands for the rival's regex.
local function rivals(call, target, jit_target)
  return {
    { "PCRE2", (call:gsub("RE", "theirs")), target = target },
    { "PCRE2's JIT", (call:gsub("RE", "jitted")), target = jit_target },
  }
end

local function agents()
  local cases = text.read("/usr/share/uap-core/tests/test_ua.yaml")
  return text.matches(cases, "user_agent_string: '(Mozilla[^\n]*)'", 500)
end

local function paths()
  local words = text.words()
  return text.list(1000,
    function(i) return ("/api/v1/users/%d/posts/%s"):format(i * 7919, words[i]) end)
end

local function log_lines()
  local path = paths()
  return text.list(#path, function(i)
    return ('10.%d.%d.7 - - [12/Mar/2024:10:%02d:07 +0000] "%s %s HTTP/1.1" %d %d'):format(
      i % 251, i % 199, i % 60, i % 5 == 0 and "POST" or "GET", path[i], 200 + i % 3, i * 37)
  end)
end

local function with_groups(id, title, source, subjects, target)
  return {
    id = id, title = "`match`, " .. title, inputs = compiled(source, subjects),
    ours = "re:match(s)", rivals = rivals("RE:match(s)", target),
  }
end

local function long_text() return { text.prose() } end

local function counting(id, title, inputs, target, jit_target)
  local loop = "local n = 0 for word in %s do n = n + #word end return n"
  return {
    id = id, title = "`gmatch` of 130 KB, " .. title, inputs = inputs,
    ours = loop:format("re:gmatch(s)"),
    rivals = rivals(loop:format("rex.gmatch(s, RE)"), target, jit_target),
  }
end

local function distinct_words(source, count)
  local words, seen = {}, {}
  for word in source:lower():gmatch("%a%a%a%a%a+") do
    if not seen[word] and #words < count then words[#words + 1], seen[word] = word, true end
  end
  return words
end

-- Words of another text, of which some are in the prose.
local function word_list()
  local words = distinct_words(text.records(), 500)
  local ours = require("quickstring.regex").words(words)
  table.sort(words, function(a, b) return #a > #b or #a == #b and a < b end)
  local source = table.concat(words, "|")
  return columns(long_text(), ours, lrexlib().new(source), with_jit(source))
end

local function set_of(sources, subjects)
  local function each(compile)
    return text.list(#sources, function(i) return compile(sources[i]) end)
  end
  return columns(subjects, assert(require("quickstring.regex").set(sources)),
    each(lrexlib().new), each(with_jit))
end

local function routes()
  local names = distinct_words(text.prose(), 100)
  local sources = text.list(200, function(i)
    return "^/api/" .. names[math.ceil(i / 2)] .. (i % 2 == 0 and "/(\\d+)$" or "/(\\d+)/([^/]+)$")
  end)
  return set_of(sources, text.list(400, function(i)
    return "/api/" .. names[i * 37 % 100 + 1] .. "/" .. i * 7919 .. (i % 3 == 0 and "/edit" or "")
  end))
end

-- Too many states for one automaton.
local function browser_rules()
  local rules = text.read("/usr/share/uap-core/regexes.yaml")
  return set_of(text.matches(rules, "\n  %- regex: '([^\n]*)'\n", 300), agents())
end

local ROUTE = "^/api/v1/users/(\\d+)/posts/([\\w-]+)$"
local LOG = [=[^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d{3}) (\d+)$]=]
local BROWSER = "(Firefox|Chrome|Safari|Opera|MSIE)[/ ](\\d+)\\.(\\d+)"

local function compiling(id, title, source, subjects)
  return {
    id = id, title = "compile and match once, " .. title,
    inputs = function()
      local s = { host.unpack(subjects(), 1, 50) }
      return { s = s, source = text.list(#s, function() return source end) }
    end,
    ours = "qs_regex.new(source):match(s)",
    rivals = {
      { "PCRE2", "rex.new(source):match(s)" },
      { "PCRE2's JIT", "local r = rex.new(source) r:jit_compile() return r:match(s)" },
    },
  }
end

local rows = race.rows {
  with_groups("groups-log", "a log line", LOG, log_lines, 1),
  with_groups("groups-route", "a route", ROUTE, paths, 1),
  with_groups("groups-browser", "a browser's name", BROWSER, agents, 1),
  with_groups("ambiguous", "groups that one pass cannot settle",
    "^(.*)/(.*?)\\s+(\\d+) (.*)$", log_lines),
  {
    id = "string", title = "`match`, a route given as a string",
    inputs = function()
      local inputs = compiled(ROUTE, paths)()
      inputs.source = text.list(#inputs.s, function() return ROUTE end)
      return inputs
    end,
    ours = "qs_regex.match(s, source)", rivals = rivals("RE:match(s)"),
  },
  {
    id = "missing", title = "`test`, four words in any case, missing from a line",
    inputs = compiled("(?i)timeout|refused|panic|segfault", log_lines),
    ours = "re:test(s)", rivals = rivals("RE:find(s) ~= nil", 5, 2.5),
  },
  counting("any-case", "a word in any case", compiled("(?i)warranty", long_text), 5, 1),
  counting("three", "three words", compiled("copyright|patent|trademark", long_text), 5, 1),
  counting("suffix", "`\\b\\w+ing\\b`", compiled("\\b\\w+ing\\b", long_text), 5, 1),
  counting("dense", "every word", compiled("\\w+", long_text)),
  counting("words", "`words` of 500", word_list, 100, 20),
  {
    id = "set", title = "`set:match`, 200 routes", inputs = routes, ours = "re:match(s)",
    rivals = rivals("local i, a, b for n = 1, #RE do i, a, b = n, RE[n]:match(s) "
      .. "if a then break end end return i, a, b", 10, 5),
    decode = function(index, first, second) return index, first, second end,
  },
  {
    id = "set-agents", title = "`set:which`, 300 user-agent rules", inputs = browser_rules,
    ours = "re:which(s)",
    rivals = rivals("local t = {} for n = 1, #RE do t[#t + 1] = RE[n]:find(s) and n end return t"),
  },
  compiling("compile-route", "a route", ROUTE, paths),
  compiling("compile-browser", "a browser's name", BROWSER, agents),
}

table.insert(rows, 4, {
  id = "groups-mean", title = "the mean of those three",
  summarise = function(figures)
    local product, count = 1, 0
    for _, f in ipairs(figures) do
      if f.kind == "speed" and f.id:find("^regex/groups%-") then
        product, count = product * f.value, count + 1
      end
    end
    if count < 3 then return { { left_out = "not all three ran" } } end
    return { { kind = "speed", label = "PCRE2", value = product ^ (1 / count), least = 1.3 } }
  end,
})

local function peak(id, title, use)
  local function measure()
    local regex = require "quickstring.regex"
    for i = 1, 100000 do assert(use(regex, i .. "=value", "^" .. i .. "=(\\w+)") == "value") end
    local kilobytes = tonumber(text.read("/proc/self/status"):match("VmHWM:%s*(%d+) kB"))
    return {
      { kind = "memory", label = "peak", value = kilobytes / 1024, unit = "MB", most = PEAK_LIMIT },
    }
  end
  rows[#rows + 1] = { id = id, title = "peak, 100,000 regexes " .. title, measure = measure }
end

peak("many-strings", "as strings", function(regex, s, source) return regex.match(s, source) end)
peak("many-dropped", "compiled and dropped",
  function(regex, s, source) return regex.new(source):match(s) end)

rows[#rows + 1] = {
  id = "capped", title = "a quadratic loop over 1 MB, under a cap of 1,000,000 steps",
  measure = function()
    local qs, capitals = require "quickstring", ("A"):rep(text.MB)
    qs.setlimit(1000000, "all")
    local seconds = timing.once(function()
      assert(select(2, pcall(qs.regex.gsub, capitals, ".*[^A-Z]|[A-Z]", "")):find("work limit"))
    end)
    return { { kind = "limit", label = "until the error", value = seconds,
      unit = "s", most = 0.05 } }
  end,
}

return rows
