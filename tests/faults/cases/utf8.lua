local case, bad_case, gather = ...
local raise_again = require("suite").raise_again
local unpack = table.unpack or unpack

for _, name in ipairs({
  "upper", "lower", "fold", "title", "len", "isvalid", "reverse", "trim", "ltrim", "rtrim", "width",
}) do
  case("utf8." .. name, function(q, x) return q.utf8[name](x.text) end)
end
case("utf8.char", function(q, x) return q.utf8.char(0x10FFFF, unpack(x.bytes)) end)
case("utf8.codepoint", function(q, x) return q.utf8.codepoint(x.text, 1, #x.bytes) end)
case("utf8.codes", function(q, x) return gather({}, q.utf8.codes(x.text:sub(1, 6))) end)
case("utf8.offset", function(q) return q.utf8.offset(12345.5, 3) end)
case("utf8.len16", function(q, x) return q.utf8.len16(x.text, 2), q.utf8.len16(12345.5) end)
case("utf8.offset16", function(q) return q.utf8.offset16(12345.5, 3) end)
case("utf8.version", function(q) return q.utf8.version() end)

-- These outgrow the room that they take first.
case("utf8.upper", function(q, x) return q.utf8.upper(("ΐ"):rep(#x.text)) end)
case("utf8.clean", function(q, x) return q.utf8.clean(("a\255"):rep(40), x.text) end)
case("utf8.normalize",
  function(q, x) return q.utf8.normalize(("한"):rep(#x.text), "NFKD") end,
  function(q, x) return q.utf8.normalize(x.text .. "e" .. ("\204\129\204\163"):rep(#x.text)) end)
bad_case("utf8.normalize", "unknown option", function(q, x) return q.utf8.normalize(x.text, 5) end)

case("utf8.sub", function(q, x) return q.utf8.sub(x.text, 300, -300), q.utf8.sub(x.text, -200) end)
case("utf8.byte", function(q, x) return q.utf8.byte(x.text, -#x.bytes, -1) end)
case("utf8.trim", function(q, x) return q.utf8.trim(x.text .. "»", x.text) end)
case("utf8.casefind",
  function(q, x) return q.utf8.casefind(x.text, "STRASSE 2", 100) end,
  function(q, x) return q.utf8.casefind("é" .. x.text, x.text) end)
case("utf8.graphemes", function(q, x) return gather(x, q.utf8.graphemes(x.text:sub(1, 14))) end)
case("utf8.truncate", function(q, x) return q.utf8.truncate(x.text, #x.bytes - 9, "…") end)
for _, name in ipairs({ "ljust", "rjust", "center" }) do
  case("utf8." .. name, function(q, x) return q.utf8[name](x.text, 2 * #x.text, "·") end)
end

local function coloured(x) return (x.text:gsub("key", "\27[31mkey\27[0m")) end
case("utf8.stripansi", function(q, x) return q.utf8.stripansi(coloured(x)) end)
case("utf8.truncate", function(q, x) return q.utf8.truncate(coloured(x), 9, 1, { ansi = true }) end)
case("utf8.truncate",
  function(q, x) return q.utf8.truncate(x.text, #x.bytes - 9, "…", { side = "middle" }) end,
  function(q, x)
    return q.utf8.truncate(coloured(x):rep(5), 9, 1, { ansi = true, side = "left" })
  end)
case("utf8.unaccent", function(q, x) return q.utf8.unaccent(x.text .. "é") end)
case("utf8.casefind",
  function(q, x) return q.utf8.casefind("é" .. x.text, x.text, 1, { accents = false }) end)
case("utf8.compare", function(q, x) return q.utf8.compare(x.text, x.text .. 1) end)
case("utf8.wrap",
  function(q, x) return q.utf8.wrap(x.text:gsub("\n", ""), #x.text, nil) end,
  function(q, x) return q.utf8.wrap(coloured(x), 9000, { ansi = true, indent = 1.5 }) end,
  function(q, x) return q.utf8.wrap(x.text:sub(1, 30), 5, { measure = string.len }) end)
bad_case("utf8.wrap", "no room", function(q, x) return q.utf8.wrap("", 1, { indent = x.text }) end)

-- A failure must leave the array whole.
local function sort_case(options)
  case("utf8.sort", function(q, x)
    local list = { x.text, 12.5, "é" .. x.hex, 3 }
    local sorted, message = pcall(q.utf8.sort, list, options)
    if sorted then return list end
    assert(list[1] == x.text and list[2] == 12.5 and list[4] == 3, "the array changed")
    raise_again(message)
  end)
end
sort_case(nil)
sort_case({ key = function(item) return item .. "!" end, reverse = true })
case("utf8.sort",
  function(q, x) return #q.utf8.sort({ x.lookup, { name = x.text } }, { key = "name" }) end)
bad_case("utf8.sort", "item 2", function(q, x) return q.utf8.sort({ x.text, {} }) end)

-- Only the core has these as a field.
local function luautf8_case(name, run)
  case("luautf8." .. name, function(q, x) return run(q.luautf8[name], x) end)
end

for _, name in ipairs({
  "upper", "lower", "title", "fold", "width", "invalidoffset", "isnfc", "normalize_nfc", "remove",
  "escape", "clean", "len",
}) do
  luautf8_case(name, function(f, x) return f(x.text .. "%x41e\204\129\255") end)
end
for _, name in ipairs({ "charpos", "next", "widthindex", "widthlimit" }) do
  luautf8_case(name, function(f, x) return f(x.text, 300) end)
end
luautf8_case("reverse",
  function(f, x) return f(x.hex .. "e\204\129"), f(x.text .. "\255", true) end)
luautf8_case("find", function(f, x) return f(x.text .. "e\204\129", "(.)%t", 300) end)
luautf8_case("match", function(f, x) return f(x.text .. "e\204\129", "(.)(%t)()") end)
luautf8_case("gsub", function(f, x) return f(x.text, "%T%t*", "%0\0") end)
luautf8_case("gmatch", function(f, x) return f(x.text, "(%g)()")() end)
luautf8_case("offset", function(f, x) return f(x.text, 300) end)
luautf8_case("ncasecmp", function(f, x) return f(x.text, 12.5) end)
luautf8_case("insert", function(f, x) return f(x.text, -20, x.text) end)
luautf8_case("grapheme_indices", function(f, x) return gather(x, f(x.text, 1, 14)) end)
