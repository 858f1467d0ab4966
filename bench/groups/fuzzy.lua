-- Fuzzy search, against fzy-lua where it is installed, and a greedy loop that is written by hand.
local growth = require "bench.harness.growth"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local BY_FILTER = "fuzzy_rival.by_filter(fzy_native.filter, s, query)"
local BY_SCORE = "fuzzy_rival.by_score(fzy_native.has_match, fzy_native.score, s, query, options)"
local BY_HAND = { "greedy loop", "fuzzy_rival.by_hand(s, query, options)" }
local NATIVE = { "fzy-lua's C `score`", BY_SCORE }

local function once(make)
  local made
  return function()
    made = made or make()
    return made
  end
end

local paths = once(function() return text.paths(50000) end)

local function files()
  return text.list(#paths(), function(i) return { path = paths()[i] } end)
end

local function accented_paths()
  return text.list(5000, function(i) return "Téléchargements/" .. paths()[10 * i] end)
end

local function countries()
  return text.matches(text.mixed_scripts(), "[^\n]+", 4000)
end

local function repeated(count, item)
  return function() return text.list(count, function() return item end) end
end

-- Each matcher has a ranking of its own, so only which items match is compared.
local function as_set(indexes)
  local set = {}
  for _, index in ipairs(indexes) do set[index] = true end
  return set
end

local function filter_row(id, title, items, query, options, rivals)
  return {
    id = id, title = "`fuzzy.filter`, " .. title, ours = "qs_fuzzy.filter(s, query, options)",
    inputs = function() return { s = { items() }, query = { query }, options = { options } } end,
    decode = options and options.limit and function(indexes) return #indexes end or as_set,
    rivals = rivals or { NATIVE, BY_HAND },
  }
end

local function letters_row(id, title, query)
  return filter_row(id, "50,000 paths, " .. title, paths, query, nil, {
    { NATIVE[1], BY_SCORE, target = 1.5 },
    { "fzy-lua's C `filter`", BY_FILTER, target = 1.5 },
    { "fzy-lua in Lua", (BY_FILTER:gsub("fzy_native", "fzy_lua")), target = 30 },
    BY_HAND,
  })
end

local function matching_paths()
  local found = {}
  for _, path in ipairs(paths()) do
    if #found < 2000 and path:find("u.*s.*b") then found[#found + 1] = path end
  end
  return found
end

local rows = race.rows {
  letters_row("filter-1", "1 letter", "k"),
  letters_row("filter-3", "3 letters", "usb"),
  letters_row("filter-8", "8 letters", "netdevic"),
  filter_row("filter-limit", "the best 50 of 50,000 paths", paths, "drm", { limit = 50 }),
  filter_row("filter-key", "50,000 tables by `key`", files, "usb", { key = "path" }),
  filter_row("filter-words", "50,000 paths, 3 words", paths, "usb net core"),
  -- The rivals go by bytes, and know neither the case nor the accents of these items.
  filter_row("filter-accents", "5,000 paths with accents", accented_paths, "usb"),
  filter_row("filter-scripts", "4,000 names in ten languages", countries, "共和"),
  filter_row("filter-dense", "500 items of one repeated letter", repeated(500, ("a"):rep(60)),
    "aaaaaaaa"),
  filter_row("filter-few", "3 paths", repeated(3, "drivers/usb/core/hub.c"), "hub"),
  {
    id = "match", title = "`fuzzy.match`, a path", inputs = text.column(matching_paths),
    ours = [[qs_fuzzy.match(s, "usb")]], decode = function(found) return found ~= nil end,
    rivals = {
      { "fzy-lua's C `positions`", [[fzy_native.positions("usb", s)]] },
      { "greedy loop, with no positions", [[fuzzy_rival.reach("usb", s)]] },
    },
  },
}

for _, row in ipairs {
  growth.row("match", "`fuzzy.match`, a long line", "src/main.c ",
    [[qs_fuzzy.match(s, "srcmain")]]),
  growth.row("accents", "`fuzzy.match`, a long line with accents", "Déjà vu, ",
    [[qs_fuzzy.match(s, "deja")]]),
  growth.row("query", "`fuzzy.filter`, a query as long as its item", "abcd",
    "qs_fuzzy.filter({ s }, s)"),
  growth.row("words", "`fuzzy.match`, many words", "src main ",
    [[qs_fuzzy.match("src/main.c", s)]]),
} do
  rows[#rows + 1] = row
end

return rows
