-- The Lua wrappers of LuaJIT: in compiled code, under a caller that is not compiled, and with the
-- JIT turned off after loading.
local figure = require "bench.harness.figure"
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

if not host.jit then return {} end

local SHORT_CALL, FIRST_USE = 0.9, 0.8
local COUNT = 1000

local function offsets()
  local source = text.read("/usr/share/lua/5.1/dkjson.lua")
  return {
    s = text.list(COUNT, function() return source end),
    at = text.matches(source, "%f[%S]()", COUNT),
  }
end

local function names()
  local found = text.matches(text.read("/usr/share/lua/5.1/pl/tablex.lua"), "%a+%.%a+", 100)
  return { s = text.list(COUNT, function(i) return found[i % #found + 1] end) }
end

local function names_and_patterns(count, form)
  return function()
    local all = names().s
    return {
      s = text.list(math.max(count, COUNT), function(i) return all[i % #all + 1] end),
      pattern = text.list(math.max(count, COUNT), function(i) return form:format(i % count) end),
    }
  end
end

-- The needle's first byte stands at so many places, and the rest is the text's own period.
local function periodic(places)
  return function()
    local needle = "a" .. ("z"):rep(30) .. "b" .. ("z"):rep(30)
    local body = ("a" .. ("z"):rep(4000 / places)):rep(places)
    return {
      s = text.list(100, function(i) return body .. i end),
      needle = text.list(100, function() return needle end),
    }
  end
end

-- A Cookie header of so many bytes, whose names and values are real words.
local function cookies(size)
  return function()
    local words, at = text.words(), 0
    local function word()
      at = at % #words + 1
      return words[at]
    end
    return { s = text.list(COUNT, function()
      local header = ""
      while #header < size do header = header .. ("%s=%s%d; "):format(word(), word(), at * 7919) end
      return header:sub(1, size)
    end) }
  end
end

local function with_jit_off(inputs)
  return function()
    require "quickstring"
    host.jit.off()
    return inputs()
  end
end

local function each(call)
  return "local n = 0 for part in " .. call .. " do n = n + #part end return n"
end

local function row(id, title, inputs, stock, target)
  return { id = id, title = title, inputs = inputs, stock = stock, target = target, budget = 0.12 }
end

-- The loop that makes the calls is never compiled, as happens to many in a large program.
local function uncompiled(source)
  local keep_off = "if input == 1 then host.jit.off(true) end "
  return keep_off .. (source:find("return") and source or "return " .. source)
end

local lines = text.column(text.lines)
local DOT, TOKEN = 'string.find(s, ".", at)', 'string.find(s, "^[%a_][%w_]*", at)'
local PLAIN, PARTS = 'string.find(s, ".", 1, true)', each('string.gmatch(s, "[^.]+")')
local WORDS, NEEDLE = each('string.gmatch(s, "%a+")'), "string.find(s, needle, 1, true)"
local function pages() return { s = text.slices(4 * text.KB) } end
local COOKIE = 'local n = 0 for name, value in string.gmatch(s, "([^=; ]+)=([^;]*)") do '
  .. "n = n + #name + #value end return n"

local function put(library)
  return ("local b = %s.new() for i = 1, 1000 do b:put(s) end return #b"):format(library)
end

-- Encoding fills the JIT with traces that the decoding then has to live with. A process prints how
-- long its decoding took, and the median of several counts.
local function decoding_in_turns()
  local times = { ours = {}, theirs = {} }
  for round = 1, 18 do
    local side = round % 2 == 0 and "ours" or "theirs"
    local printed = host.capture(("%s %s bench/programs/json_turns.lua %s"):format(host.command,
      side == "ours" and "-l quickstring.auto" or "", "/usr/share/iso-codes/json/iso_3166-2.json"))
    table.insert(times[side], (assert(tonumber(printed), printed)))
  end
  table.sort(times.ours)
  table.sort(times.theirs)
  local ours, theirs = figure.median(times.ours), figure.median(times.theirs)
  return { {
    kind = "speed", label = "stock", ours = ours, theirs = theirs, value = theirs / ours,
    least = 0.97,
  } }
end

local rows = race.rows {
  row("dot", "`find`, any byte at an offset", offsets, DOT, SHORT_CALL),
  row("token", "`find`, a token at an offset", offsets, TOKEN, SHORT_CALL),
  row("capture", "`find`, a capture at an offset", offsets, 'string.find(s, "^(%p?)", at)',
    SHORT_CALL),
  row("captures", "`find`, three captures at an offset", offsets,
    'string.find(s, "^(%a*)(%p?)()", at)', SHORT_CALL),
  row("match", "`match`, the first part of a name", names, 'string.match(s, "%a+")', SHORT_CALL),
  row("line-end", "`find`, the next line end", offsets, 'string.find(s, "\\n", at)', SHORT_CALL),
  row("plain", "`find`, plain, in a name", names, PLAIN, SHORT_CALL),
  row("plain-line", "`find`, plain, in a line", lines, 'string.find(s, "--", 1, true)', SHORT_CALL),
  row("periodic-1", "`find`, a periodic needle with one candidate", periodic(1), NEEDLE),
  row("periodic-8", "`find`, a periodic needle with 8 candidates", periodic(8), NEEDLE),
  row("periodic-40", "`find`, a periodic needle with 40 candidates", periodic(40), NEEDLE),
  row("texts-100", "`find`, 100 texts in turn", names_and_patterns(100, "word%d"),
    "string.find(s, pattern)", FIRST_USE),
  row("texts-100k", "`find`, 100,000 texts in turn", names_and_patterns(1e5, "word%d"),
    "string.find(s, pattern)", FIRST_USE),
  row("parts", "`gmatch`, the parts of a name", names, PARTS, SHORT_CALL),
  row("parts-2", "`gmatch`, two repeats on a name", names, each('string.gmatch(s, "%a+%.%a+")'),
    SHORT_CALL),
  row("cookie", "`gmatch`, the pairs of a cookie of 60 B", cookies(60), COOKIE, 0.95),
  -- The far side of handing a loop to the host's own.
  row("cookie-long", "`gmatch`, the pairs of a cookie of 140 B", cookies(140), COOKIE),
  row("parts-100k", "`gmatch`, 100,000 patterns in turn", names_and_patterns(1e5, "[^.%d]+"),
    each("string.gmatch(s, pattern)"), FIRST_USE),

  row("uncompiled-token", "`find`, a token, from a loop that is not compiled", offsets,
    uncompiled(TOKEN), SHORT_CALL),
  row("uncompiled-plain", "`find`, plain, from a loop that is not compiled", names,
    uncompiled(PLAIN), SHORT_CALL),

  row("off-token", "`find`, a token, after `jit.off()`", with_jit_off(offsets), TOKEN, SHORT_CALL),
  row("off-upper", "`upper`, a name, after `jit.off()`", with_jit_off(names), "string.upper(s)",
    SHORT_CALL),
  row("off-parts", "`gmatch`, a name, after `jit.off()`", with_jit_off(names), PARTS, SHORT_CALL),
  row("off-words", "`gmatch`, 4 KB, after `jit.off()`", with_jit_off(pages), WORDS, SHORT_CALL),
  {
    id = "off-put", title = "`put`, after `jit.off()`", calls = 1000,
    inputs = with_jit_off(function() return { s = { "a", "word", "a few words" } } end),
    ours = put("qs_buffer"), rivals = { { "string.buffer", put("jit_buffer") } }, budget = 0.12,
  },
}
rows[#rows + 1] = {
  id = "dkjson-turns", title = "dkjson's decoding, in turns with its encoding",
  measure = decoding_in_turns,
}
return rows
