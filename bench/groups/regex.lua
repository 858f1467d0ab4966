-- Regexes, against lrexlib's PCRE2 with and without its JIT. Every side is compiled beforehand.
local growth = require "bench.harness.growth"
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

-- `RE` in the call stands for the rival's regex. The JIT comes first, as the main rival.
local function rivals(call, target, jit_target)
  return {
    { "PCRE2's JIT", (call:gsub("RE", "jitted")), target = jit_target },
    { "PCRE2", (call:gsub("RE", "theirs")), target = target },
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

local function combined_lines()
  local lines, agent = log_lines(), agents()
  return text.list(#lines, function(i)
    return ('%s "https://example.org/%d" "%s"'):format(lines[i], i, agent[i % #agent + 1])
  end)
end

local function with_groups(id, title, source, subjects, jit_target)
  return {
    id = id, title = "`match`, " .. title, inputs = compiled(source, subjects),
    ours = "re:match(s)", rivals = rivals("RE:match(s)", nil, jit_target),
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
local function word_list(count, frame)
  return function()
    local words, regex = distinct_words(text.records(), count), require "quickstring.regex"
    table.sort(words, function(a, b) return #a > #b or #a == #b and a < b end)
    local source = (frame or "%s"):format(table.concat(words, "|"))
    local ours = frame and regex.new(source) or regex.words(words)
    return columns(long_text(), ours, lrexlib().new(source), with_jit(source))
  end
end

local function each(sources, compile)
  return text.list(#sources, function(i) return assert(compile(sources[i])) end)
end

local function set_of(sources, subjects)
  local regex = require "quickstring.regex"
  local inputs = columns(subjects, assert(regex.set(sources)),
    each(sources, lrexlib().new), each(sources, with_jit))
  local singly = each(sources, regex.new)
  inputs.singly = text.list(#subjects, function() return singly end)
  return inputs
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

local function uap_rules(count)
  local sources = {}
  local rules = text.read("/usr/share/uap-core/regexes.yaml")
  for source, rest in rules:gmatch("\n  %- regex: '([^\n]*)'[^\n']*\n( *[%a_]*)") do
    if #sources == count then break end
    sources[#sources + 1] = (rest:find("regex_flag") and "(?i)" or "") .. source:gsub("''", "'")
  end
  return sources
end

local function browser_rules() return set_of(uap_rules(300), agents()) end

local IN_TURN = "local i, a, b for n = 1, #RE do i, a, b = n, RE[n]:match(s) "
  .. "if a ~= nil then break end end if a == nil then i = nil end return i, a, b"

local function first_three(index, first, second) return index, first, second end

local ROUTE = "^/api/v1/users/(\\d+)/posts/([\\w-]+)$"
local LOG = [=[^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d{3}) (\d+)$]=]
local LAZY_LOG = [=[^(.*?) .*? .*? \[(.*?)\] "(.*?) (.*?) .*?" (.*?) (.*?)$]=]
local BROWSER = "(Firefox|Chrome|Safari|Opera|MSIE)[/ ](\\d+)\\.(\\d+)"

-- In the manner of Logstash's rules: each field is checked, with look-around and atomic groups.
local function combined_log()
  local parts = {
    OCTET = [[(?:25[0-5]|2[0-4]\d|[01]?\d\d?)]], HEX = "[[:xdigit:]]{1,4}",
    IPV6 = "(?:<HEX>:){7}<HEX>|(?:<HEX>:){1,6}(?::<HEX>){1,6}|::(?:<HEX>(?::<HEX>){0,6})?",
    IPV4 = [[(?<!\d)<OCTET>(?:\.<OCTET>){3}(?!\d)]], LABEL = "[[:alnum:]][[:alnum:]-]{0,62}",
    HOST = [[\b<LABEL>(?:\.<LABEL>)*\.?]], USER = [[[\w.+-]+@<HOST>|[\w.-]+]],
    NUMBER = [[(?<![\d.])(?>[+-]?\d+(?:\.\d+)?)]], QUOTED = [["(?>[^"\\]+|\\.)*+"]],
    MONTH = [[\b(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|]]
      .. [[Sep(?:tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\b]],
    TIME = [[(?:2[0-3]|[01]?\d):[0-5]\d:(?:[0-5]\d|60)(?!\d)]],
    DATE = [[(?:3[01]|[12]\d|0?[1-9])/<MONTH>/(?>\d\d){1,2}:<TIME> [+-]?\d+]],
  }
  local function expand(source)
    local function part(name) return "(?:" .. expand(parts[name]) .. ")" end
    return (source:gsub("<(%u+%d?)>", part))
  end
  return expand([[(<IPV6>|<IPV4>|<HOST>) (<USER>) (<USER>) \[(<DATE>)\] ]]
    .. [["(?:\b(\w+)\b (\S+)(?: HTTP/(<NUMBER>))?|(.*?))" (?:-|(<NUMBER>)) (?:-|(<NUMBER>)) ]]
    .. "(<QUOTED>) (<QUOTED>)")
end

local function replacing(id, title, inputs, replacement, jit_target)
  return {
    id = id, title = "`gsub` of " .. title, inputs = inputs,
    ours = ("re:gsub(s, %q)"):format(replacement),
    rivals = rivals(("rex.gsub(s, RE, %q)"):format(replacement), nil, jit_target),
    decode = function(result, count) return result, count end,
  }
end

-- For one match, PCRE2 is quicker without its JIT, so that is the main rival.
local function compiling(id, title, source, subjects, target)
  return {
    id = id, title = "compile and match once, " .. title,
    inputs = function()
      local s = { host.unpack(subjects(), 1, 50) }
      return { s = s, source = text.list(#s, function() return source end) }
    end,
    ours = "qs_regex.new(source):match(s)",
    rivals = {
      { "PCRE2", "rex.new(source):match(s)", target = target },
      { "PCRE2's JIT", "local r = rex.new(source) r:jit_compile() return r:match(s)" },
    },
  }
end

local rows = race.rows {
  with_groups("groups-log", "a log line", LOG, log_lines, 1),
  with_groups("groups-lazy", "the same with `.*?`", LAZY_LOG, log_lines, 1),
  with_groups("groups-route", "a route", ROUTE, paths, 1),
  with_groups("groups-browser", "a browser's name", BROWSER, agents, 1),
  with_groups("combined", "a combined log line, every field checked", combined_log(),
    combined_lines, 0.9),
  with_groups("ambiguous", "groups that need backtracking", "^(.*)/(.*?)\\s+(\\d+) (.*)$",
    log_lines),
  with_groups("empty-loop", "a loop whose pass may be empty",
    "^((?:\\w*[./ -]?)*)\\[", log_lines),
  with_groups("deep", "more open choices than fit on the C stack", "^(?:\\S+?\\s+|\\s)*(\\w+)",
    function() return { text.prose():sub(1, 4096) } end),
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
    id = "positions", title = "`positions`, a log line", inputs = compiled(LOG, log_lines),
    ours = "re:positions(s)", rivals = rivals("RE:exec(s)"),
    decode = function(first, last) return first, last end,
  },
  {
    id = "path", title = "`test`, a path", inputs = compiled("^/api/v\\d+/users/\\d+/", paths),
    ours = "re:test(s)", rivals = rivals("RE:find(s) ~= nil", nil, 1.3),
  },
  {
    id = "missing", title = "`test`, four words in any case, missing from a line",
    inputs = compiled("(?i)timeout|refused|panic|segfault", log_lines),
    ours = "re:test(s)", rivals = rivals("RE:find(s) ~= nil", 5, 2.5),
  },
  replacing("date", "a date in a line", compiled("(\\d\\d)/(\\w{3})/(\\d{4})", log_lines),
    "%3-%2-%1", 1),
  replacing("spaces", "`\\s+` in 130 KB", compiled("\\s+", long_text), " ", 2),
  counting("any-case", "a word in any case", compiled("(?i)warranty", long_text), 5, 1),
  counting("three", "three words", compiled("copyright|patent|trademark", long_text), 5, 1),
  counting("suffix", "`\\b\\w+ing\\b`", compiled("\\b\\w+ing\\b", long_text), 5, 1),
  counting("no-landmark", "`\\b\\w{12,}\\b`, by the DFA", compiled("\\b\\w{12,}\\b", long_text)),
  counting("many-states", "a regex with too many states for the DFA",
    compiled("[a-m][^u-z]{20}[a-m]\\W\\W", long_text)),
  counting("dense", "every word", compiled("\\w+", long_text), nil, 1.1),
  counting("few-words", "`words` of 30", word_list(30)),
  counting("words", "`words` of 500", word_list(500), 100, 20),
  counting("alternatives", "500 words between `\\b`", word_list(500, "\\b(?:%s)\\b")),
  {
    id = "set", title = "`set:match`, 200 routes", inputs = routes, ours = "re:match(s)",
    rivals = rivals(IN_TURN, 10, 5), decode = first_three,
  },
  {
    id = "set-agents", title = "`set:which`, 300 user-agent rules", inputs = browser_rules,
    ours = "re:which(s)",
    rivals = rivals("local t = {} for n = 1, #RE do t[#t + 1] = RE[n]:find(s) and n end return t"),
  },
  {
    id = "in-turn", title = "the first of those rules that matches, each in turn",
    inputs = browser_rules, ours = IN_TURN:gsub("RE", "singly"), rivals = rivals(IN_TURN, nil, 1.2),
  },
  {
    id = "set-first", title = "the same by `set:first`", inputs = browser_rules,
    ours = "re:first(s)", rivals = rivals(IN_TURN, nil, 3), decode = first_three,
  },
  {
    id = "set-plain", title = "`set:first`, 5 regexes that need no text",
    inputs = function()
      local sources = { "^\\d+$", "[A-Z]{5}", "\\s\\s", "[[:cntrl:]]", "(\\w)\\W(\\w+)$" }
      return set_of(sources, log_lines())
    end,
    ours = "re:first(s)", rivals = rivals(IN_TURN), decode = first_three,
  },
  compiling("compile-route", "a route", ROUTE, paths, 1.5),
  compiling("compile-browser", "a browser's name", BROWSER, agents),
  {
    id = "compile-rules", title = "compile all of uap-core's rules",
    inputs = function() return { s = { uap_rules() } } end,
    ours = "local t = {} for n = 1, #s do t[n] = qs_regex.new(s[n]) end return #t",
    rivals = {
      { "PCRE2", "local t = {} for n = 1, #s do t[n] = rex.new(s[n]) end return #t", target = 1 },
    },
  },
}

table.insert(rows, 5, {
  id = "groups-mean", title = "the mean of those four",
  summarise = function(figures)
    local product, count = 1, 0
    for _, f in ipairs(figures) do
      if f.label == "PCRE2's JIT" and f.theirs and f.id:find("^regex/groups%-") then
        product, count = product * f.value, count + 1
      end
    end
    if count < 4 then return { { left_out = "not all four ran" } } end
    return { { kind = "speed", label = "PCRE2's JIT", value = product ^ (1 / count), least = 1.2 } }
  end,
})

for _, case in ipairs {
  { "nested", "repeats of repeats that fail", "qs_regex.find(s, '(a|aa)*(a*)*\\\\d|$')" },
  { "ahead", "a look-ahead to the end for each match", "#qs_regex.gsub(s, 'a(?=a*$)', '')" },
  { "atomic", "an atomic group that fails at each place", "qs_regex.find(s, '(?>(?:a|b.)*)a')" },
  { "groups", "groups in a look-ahead in a loop", "qs_regex.find(s, '(?:(?=(a+)(b|$))a)*')" },
  { "compiling", "compiling", "qs_regex.new(s:gsub('aaaa', '.|a?'), nil) ~= nil" },
  { "word", "compiling one long word", "qs_regex.words({ s, 'cat', 'dog' }) ~= nil" },
} do
  rows[#rows + 1] = growth.row(case[1], case[2], "a", case[3])
end

-- One hard place at the start brings in both the memo and the DFA. The DFA's room grows with the
-- subject, so it must not be emptied each time that the memo is.
rows[#rows + 1] = growth.row("memo-and-dfa", "a loop with both memo and DFA, on 40 copies",
  " ababababababababc",
  "#qs_regex.gsub(('x'):rep(60) .. s:rep(40), '(?:x|xx)+y|' .. ('[ab]?'):rep(16) .. 'c', '')")

-- A trace that called each new iterator would be slower than no trace.
rows[#rows + 1] = {
  id = "iterators", title = "`gmatch` of each of 30,000 lines, with the JIT on",
  measure = function()
    if not host.jit then host.leave_out("no JIT") end
    local regex, lines = require "quickstring.regex", log_lines()
    local seconds = {}
    for _, mode in ipairs { "off", "on", "off", "on", "off", "on" } do
      host.jit[mode]()
      -- The wrappers notice the change only after some work.
      regex.gmatch(text.prose(), "x")
      host.jit.flush()
      seconds[mode] = math.min(seconds[mode] or math.huge, timing.once(function()
        local count = 0
        for i = 1, 30000 do
          for _ in regex.gmatch(lines[i % #lines + 1], [[\d+]]) do count = count + 1 end
        end
        assert(count > 30000)
      end))
    end
    return { { kind = "speed", label = "the JIT off", ours = seconds.on, theirs = seconds.off,
      value = seconds.off / seconds.on, least = 1 } }
  end,
}

-- The most that Lua holds beyond what it did, with nothing collected meanwhile.
local function memory(id, title, most, prepare)
  local function measure()
    local regex = require "quickstring.regex"
    local work = prepare(regex)
    collectgarbage()
    collectgarbage("stop")
    local before = collectgarbage("count")
    work()
    local megabytes = (collectgarbage("count") - before) / 1024
    return { { kind = "memory", label = "peak", value = megabytes, unit = "MB", most = most } }
  end
  rows[#rows + 1] = { id = id, title = "peak, " .. title, measure = measure }
end

memory("rules-memory", "all of uap-core's rules", 4, function(regex)
  local sources = uap_rules()
  return function() each(sources, regex.new) end
end)
memory("unicode-memory", "two small Unicode regexes", 1, function(regex)
  return function()
    assert(regex.match("x ann@example y", [[(?u)(\w+)@(\w+)]]))
    assert(regex.test("ann@example.org", [[(?u)^[\w.+-]{1,64}@[\w.-]{1,255}$]]))
  end
end)
memory("huge-memory", "a match of 10 MB with a choice at each byte", nil, function(regex)
  local subject = ("a"):rep(10 * text.MB)
  return function() assert(regex.test(subject, "^(?:a|ab)*$")) end
end)

local function peak(id, title, use)
  local function measure()
    local regex = require "quickstring.regex"
    for i = 1, 100000 do assert(use(regex, i .. "=value", "^" .. i .. "=(\\w+)") == "value") end
    local value = text.peak_megabytes()
    return { { kind = "memory", label = "peak", value = value, unit = "MB", most = PEAK_LIMIT } }
  end
  rows[#rows + 1] = { id = id, title = "peak, 100,000 regexes " .. title, measure = measure }
end

peak("many-strings", "as strings", function(regex, s, source) return regex.match(s, source) end)
peak("many-dropped", "compiled and dropped",
  function(regex, s, source) return regex.new(source):match(s) end)

rows[#rows + 1] = {
  id = "capped", title = "a loop over 1 MB that needs the memo, under a cap of 1,000,000 steps",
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
