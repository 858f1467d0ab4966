-- Whole URLs against LuaSocket's `socket.url`, and nested queries against plain Lua.
local growth = require "bench.harness.growth"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local function map(list, change)
  return text.list(#list, function(i) return change(list[i], i) end)
end

-- Real URLs, but for the few that are invalid, or that LuaSocket cuts in the wrong place.
local function urls()
  local parse, list = require("quickstring.url").parse, {}
  -- A full stop belongs to the sentence that the URL was in.
  for line in text.read("build/bench/inputs/urls.txt"):gmatch("([^\n]-)%.?\n") do
    if parse(line) and not line:find("^[^/]*//[^/]*[?#]") then list[#list + 1] = line end
  end
  return list
end

-- As a tracker or a sign-in page makes them: with other URLs in the query.
local function long_urls()
  local all, encode = urls(), require("quickstring.url").encode
  return text.list(100, function(i)
    local others = text.list(40, function(n) return encode(all[(i * 40 + n) % #all + 1]) end)
    return "https://example.com/go?to=" .. table.concat(others, "&to=")
  end)
end

-- Each URL is a page, with a link to another or to its path.
local function links()
  local pages, paths = {}, {}
  for _, page in ipairs(urls()) do
    local path = page:match("^[^/]*//[^/]*/(%w[^:]*)$")
    if path and not path:find("//") and not path:find("/%.") then
      pages[#pages + 1], paths[#paths + 1] = page, path
    end
  end
  local function link(_, i)
    local other = i * 7 % #pages + 1
    return i % 4 == 0 and pages[other] or ({ "", "/", "./" })[i % 4] .. paths[other]
  end
  return { s = pages, link = map(pages, link) }
end

-- The parts in the form that both libraries can give.
local function common(parts)
  local path = (parts.path or "") .. (parts.params and ";" .. parts.params or "")
  return parts.scheme, parts.user, parts.host:lower(), tonumber(parts.port or ""), path,
    parts.query, parts.fragment
end

local function tables()
  return { s = map(urls(), require("quickstring.url").parse) }
end

-- Ten pairs, as a search page sends them.
local function forms()
  return map(text.lines(), function(line, i)
    local words = text.matches(line .. (" and more"):rep(3), "%S+", 6)
    return {
      q = table.concat(words, " ", 1, 3), sort = words[4], tags = { words[1], words[2], words[5] },
      page = { number = tostring(i), size = "20" },
      filter = { author = { name = words[6] }, year = { from = "1990", to = tostring(i + 1990) } },
    }
  end)
end

local function queries()
  local encodequery = require("quickstring.url").encodequery
  return map(forms(), function(form) return encodequery(form, { nested = true }) end)
end

local function with_options(make, options)
  return function()
    local inputs = make()
    return { s = inputs, options = map(inputs, function() return options end) }
  end
end

local function parse(id, label, make, target)
  return {
    id = id, title = "`url.parse`, " .. label, inputs = text.column(make), floor = "tree",
    ours = "qs_url.parse(s)", decode = common,
    rivals = { { "LuaSocket", "socket_url.parse(s)", target = target } },
  }
end

local function normalize(id, label, make)
  return {
    id = id, title = "`url.normalize`, " .. label, inputs = text.column(make), floor = "string",
    ours = "qs_url.normalize(s)", rivals = { { "match and gsub", "url_rival.normalize(s)" } },
  }
end

local rows = race.rows {
  parse("parse", "real URLs", urls, 5),
  parse("parse-long", "40 URLs in a query", long_urls),
  {
    id = "resolve", title = "`url.resolve`, real URLs", inputs = links, floor = "string",
    ours = "qs_url.resolve(s, link)",
    rivals = { { "LuaSocket", "socket_url.absolute(s, link)", target = 10 } },
  },
  {
    id = "build", title = "`url.build`, real URLs", inputs = tables, floor = "string",
    ours = "qs_url.build(s)",
    rivals = { { "LuaSocket, which checks nothing", "socket_url.build(s)" } },
  },
  normalize("normalize", "real URLs", urls),
  normalize("normalize-long", "40 URLs in a query", long_urls),
  {
    id = "decodequery", title = "`url.decodequery`, ten nested pairs", floor = "tree",
    inputs = with_options(queries, { nested = true }), ours = "qs_url.decodequery(s, options)",
    rivals = { { "gmatch and gsub", "url_rival.decodequery(s)" } },
  },
  {
    id = "encodequery", title = "`url.encodequery`, ten nested pairs", floor = "string",
    inputs = with_options(forms, { nested = true, plus = false }),
    ours = "qs_url.encodequery(s, options)",
    rivals = { { "gsub and concat", "url_rival.encodequery(s)" } },
  },
}

local DECODE = "qs_url.decodequery(s, { nested = true, max = false })"

-- The id, the title, what the text repeats, and the call.
for _, case in ipairs {
  { "parse", "`parse` and `build`, one host", "É", "qs_url.build(qs_url.parse('//' .. s))" },
  { "resolve", "`resolve`, down and up again", "a/",
    "qs_url.resolve('a:/' .. s, ('../'):rep(#s / 2))" },
  { "normalize", "`normalize`, dots and escapes", "%61/%2e%2e/../%%34/", "qs_url.normalize(s)" },
  { "decodequery", "`decodequery`, nested items", "a[][0][b]=1&", DECODE },
  { "encodequery", "`decodequery` and `encodequery`, 32 levels", "a[]" .. ("[k]"):rep(31) .. "&",
    "qs_url.encodequery(" .. DECODE .. ", { nested = true })" },
} do
  rows[#rows + 1] = growth.row(case[1], case[2], case[3], case[4])
end

return rows
