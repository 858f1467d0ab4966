-- Patterns that take a backtracking matcher quadratic time or worse. Most subjects hold every byte
-- that the pattern needs, so that looking for a missing one settles nothing.
local figure = require "bench.harness.figure"
local probe = require "probe"
local race = require "bench.harness.race"
local side = require "bench.harness.side"
local timing = require "bench.harness.timing"

local SIZES = { 10000, 100000, 1000000 }
-- Ten times the subject costs 10 times as much in linear time, and 100 times in quadratic time.
local GROWTH_LIMIT = 20

local function fill(unit, n) return unit:rep(math.floor(n / #unit)) end
local function finding(pattern) return ("(string.find(s, %q))"):format(pattern) end

-- `case(n)` gives a subject of about n bytes and the right answer. Stock is `hopeless` where it
-- needs minutes or more for 10 KB. A case `copies` where its time is mostly that of making the
-- result, which jumps at the size where the allocator starts to map fresh pages.
local CASES = {
  {
    id = "trim", title = "`^%s*(.-)%s*$`, inner spaces",
    stock = [[#string.match(s, "^%s*(.-)%s*$")]], copies = true,
    case = function(n) return " x" .. fill(" ", n) .. "x ", n + 2 end,
  },
  {
    id = "trailing", title = "`gsub` of `%s+$`, inner spaces",
    stock = [[#string.gsub(s, "%s+$", "")]], copies = true,
    case = function(n) return fill(" ", n) .. "x ", n + 1 end,
  },
  {
    id = "last-field", title = "`[^,]+$`, a long first field", stock = finding "[^,]+$",
    case = function(n) return fill("a", n) .. ",b", n + 2 end,
  },
  {
    id = "stars", title = "`a*a*a*a*a*b`, no `b`", stock = finding "a*a*a*a*a*b", hopeless = true,
    case = function(n) return fill("a", n), nil end,
  },
  {
    id = "stars-late", title = "`a*a*a*a*a*b`, a `b` out of reach", stock = finding "a*a*a*a*a*b",
    hopeless = true, case = function(n) return fill("a", n) .. "cb", n + 2 end,
  },
  {
    id = "classes", title = "`%w*%d*%w+[;:]`, digits", stock = finding "%w*%d*%w+[;:]",
    hopeless = true, case = function(n) return fill("1", n) .. " 1;", n + 2 end,
  },
  {
    id = "optionals", title = "30 of `a?`, then 30 of `a`", hopeless = true,
    stock = finding(("a?"):rep(30) .. ("a"):rep(30)),
    case = function(n) return fill(("a"):rep(29) .. ("b"):rep(11), n) .. ("a"):rep(30), n + 1 end,
  },
  {
    id = "dots", title = "`.*.*=.*;`, the `;` too early", stock = finding ".*.*=.*;",
    hopeless = true, case = function(n) return ";" .. fill("x=", n), nil end,
  },
  {
    id = "lazy-fields", title = "`(.-),(.-),(.-);`, the `;` too early",
    stock = finding "(.-),(.-),(.-);", hopeless = true,
    case = function(n) return ";" .. fill("a,", n), nil end,
  },
  {
    id = "comment", title = "`<!%-%-.-%-%->`, never closed", stock = finding "<!%-%-.-%-%->",
    case = function(n) return "-->" .. fill("<!--x", n), nil end,
  },
  {
    id = "frontier", title = "`%f[%a].-%f[%d]`, the digit too early",
    stock = finding "%f[%a].-%f[%d]", case = function(n) return "1 " .. fill("word ", n), nil end,
  },
  {
    id = "unclosed", title = "`%b()`, one closer", stock = finding "%b()",
    case = function(n) return fill("(", n) .. ")", n end,
  },
  {
    id = "nested", title = "`%b()x`, deep nesting", stock = finding "%b()x",
    case = function(n) return fill("(", n / 2) .. fill(")", n / 2) .. "()x", n + 1 end,
  },
  {
    id = "gmatch", title = "`gmatch` of `%b()`, every other opener unclosed",
    stock = [[local n = 0 for _ in string.gmatch(s, "%b()") do n = n + 1 end return n]],
    case = function(n) return fill("((x)", n), n / 4 end,
  },
  {
    id = "gsub", title = "`gsub` of `%b()`, every other opener unclosed",
    stock = [[#string.gsub(s, "%b()", "")]], case = function(n) return fill("((x)", n), n / 4 end,
  },
}

local function measure(row)
  local passes = {}
  for i, size in ipairs(SIZES) do
    local subject, expected = row.case(size)
    local ours = race.our_side(row, { s = { subject } })
    assert(ours.answer(1) == expected, "a wrong answer at " .. size .. " bytes")
    passes[i] = ours.new_pass()
    if row.copies then
      local stash = probe.stash({ subject .. "." }, 1)
      passes[#SIZES + i] = function() probe.make_string(stash) end
    end
  end
  local seconds = timing.interleave(passes, 0.15)
  local function growth(i)
    local copying = row.copies and seconds[#SIZES + i + 1] / seconds[#SIZES + i] or 10
    return seconds[i + 1] / seconds[i] / math.max(1, copying / 10)
  end
  local figures = { {
    kind = "growth", label = "tenfold growth", most = GROWTH_LIMIT, ours = seconds[3],
    value = math.max(growth(1), growth(2)),
    note = ("10 KB: %s, 100 KB: %s")
      :format(figure.duration(seconds[1]), figure.duration(seconds[2])),
  } }
  if not row.hopeless then
    local subject, expected = row.case(SIZES[1])
    local stock = assert(side.compile(row.stock, { s = { subject } }))
    local theirs = timing.once(function() assert(stock.answer(1) == expected, "stock differs") end)
    figures[2] = {
      kind = "worst", label = "stock at 10 KB", ours = seconds[1], theirs = theirs,
      value = theirs / seconds[1],
    }
  end
  return figures
end

for _, row in ipairs(CASES) do
  row.measure = measure
  row.inputs = function() return { s = { (row.case(SIZES[#SIZES])) } } end
end
return CASES
