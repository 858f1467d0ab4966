-- What must hold of `wrap`, `stripansi`, `unaccent`, `compare` and `casefind` on any text. The
-- specs, the fuzzer and the check on real text share these.
local stock = require("spec.support.host").string
local utf8 = require("quickstring.core").utf8

local laws = {}

local function starts(s, at, pattern)
  return select(2, stock.find(s, "^" .. pattern, at))
end

-- The last byte of the escape sequence at `at`.
local function sequence_end(s, at)
  local body = starts(s, at, "\27[%]PX^_][^\7\27\n\r]*")
  if body then return starts(s, body + 1, "\7") or starts(s, body + 1, "\27\\") or body end
  return starts(s, at, "\27%[[ -?]*[@-~]?") or starts(s, at, "\27[ -/]*[0-~]?")
end

-- The graphemes of a text. With `ansi`, each escape sequence is one too.
function laws.tokens(s, ansi)
  local tokens, at = {}, 1
  while at <= #s do
    local escape = ansi and stock.find(s, "\27", at, true) or #s + 1
    for grapheme in utf8.graphemes(stock.sub(s, at, escape - 1)) do
      tokens[#tokens + 1] = grapheme
    end
    if escape > #s then break end
    at = sequence_end(s, escape) + 1
    tokens[#tokens + 1] = stock.sub(s, escape, at - 1)
  end
  return tokens
end

function laws.stripansi(s)
  local kept = {}
  for _, token in ipairs(laws.tokens(s, true)) do
    if stock.byte(token) ~= 27 then kept[#kept + 1] = token end
  end
  return table.concat(kept)
end

local function add_without_spaces(list, s, ansi)
  for _, token in ipairs(laws.tokens(s, ansi)) do
    token = stock.gsub(token, "[ \r\n]", "")
    if token ~= "" then list[#list + 1] = token end
  end
end

-- No line is too wide, only spaces are lost, and no grapheme or sequence is cut.
function laws.check_wrap(s, columns, ansi)
  local options = { ansi = ansi }
  local lines, before, after = utf8.wrap(s, columns, options), {}, {}
  add_without_spaces(before, s, ansi)
  for _, line in ipairs(lines) do
    add_without_spaces(after, line, ansi)
    if utf8.width(line, options) > columns then
      local shown = 0
      for _, token in ipairs(laws.tokens(line, ansi)) do
        if utf8.width(token, options) > 0 then shown = shown + 1 end
      end
      assert(shown == 1, "a line is too wide: " .. line)
    end
  end
  assert(table.concat(before, "\n") == table.concat(after, "\n"), "something was lost or cut")
  -- A `measure` takes the way with no short cut.
  options.measure = utf8.width
  local by_words = utf8.wrap(s, columns, options)
  assert(table.concat(lines, "\n") == table.concat(by_words, "\n"), "measuring breaks elsewhere")
  return lines
end

local function plain(s) return utf8.fold(utf8.unaccent(s)) end

local function compare_bytes(a, b)
  for i = 1, math.max(#a, #b) do
    local x, y = stock.byte(a, i) or -1, stock.byte(b, i) or -1
    if x ~= y then return x < y and -1 or 1 end
  end
  return 0
end

function laws.compare(a, b)
  local function padded(s)
    return (stock.gsub(plain(s), "%d+", function(digits)
      return stock.rep("0", #a + #b - #digits) .. digits
    end))
  end
  local order = compare_bytes(padded(a), padded(b))
  return order ~= 0 and order or compare_bytes(a, b)
end

function laws.check_unaccent(s)
  local bare = utf8.unaccent(s)
  assert(bare == utf8.normalize(bare), "the result is not NFC")
  assert(bare == utf8.unaccent(bare), "a second pass changes it")
  assert(bare == utf8.unaccent(utf8.normalize(s, "NFD")), "the encoding of accents matters")
end

-- A search also passes over some stress marks, and the curl of an apostrophe.
local function as_searched(s)
  local unstressed = stock.gsub(utf8.normalize(s, "NFD"), "\204[\128\129]", "")
  return plain((stock.gsub(unstressed, "’", "'")))
end

-- What is found equals the needle, and a text holds itself.
function laws.check_casefind(s, needle)
  local first, last = utf8.casefind(s, needle, 1, { accents = false, bytes = true })
  if first then
    local found = stock.sub(s, first, last)
    assert(as_searched(found) == as_searched(needle), "something else was found")
    local i, j = utf8.casefind(s, needle, 1, { accents = false })
    assert(utf8.sub(s, i, j) == found, "characters and bytes disagree")
  end
  assert(utf8.casefind(s, s, 1, { accents = false }), "a text does not hold itself")
end

return laws
