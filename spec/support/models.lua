-- The text functions, written the slow and obvious way on the host's own library.
local host = require "spec.support.host"
local stock = host.string
local find, sub = stock.find, stock.sub

host.interpret()

local models = {}

-- The next separator in `s` at or after `from`, as its first and last position.
local function next_separator(s, sep, from, is_pattern)
  if not is_pattern then
    if sep ~= "" then return find(s, sep, from, true) end
    if from < #s then return from + 1, from end
    return nil
  end
  local is_anchored = sub(sep, 1, 1) == "^"
  while from <= (is_anchored and 1 or #s) do
    local first, last = find(s, sep, from)
    if not first or last >= first then return first, last end
    from = first + 1
  end
end

local function words(s, max)
  local pieces = {}
  for from, word in stock.gmatch(s, "()(%S+)") do
    pieces[#pieces + 1] = #pieces + 1 == max and sub(s, from) or word
    if #pieces == max then break end
  end
  return pieces
end

function models.split(s, sep, options)
  if type(options) ~= "table" then options = { max = options } end
  if sep == nil then return words(s, options.max) end
  if s == "" and sep == "" and not options.pattern then return {} end
  local pieces, from = {}, 1
  while #pieces + 1 ~= options.max do
    local first, last = next_separator(s, sep, from, options.pattern)
    if not first then break end
    pieces[#pieces + 1], from = sub(s, from, first - 1), last + 1
  end
  pieces[#pieces + 1] = sub(s, from)
  while options.trimempty and pieces[#pieces] == "" do table.remove(pieces) end
  while options.trimempty and pieces[1] == "" do table.remove(pieces, 1) end
  return pieces
end

function models.lines(s)
  local lines = models.split(stock.gsub(s, "\r\n?", "\n"), "\n")
  if lines[#lines] == "" then table.remove(lines) end
  return lines
end

local function is_among(bytes, s, at)
  return at >= 1 and at <= #s and find(bytes or " \t\n\v\f\r", sub(s, at, at), 1, true)
end

function models.ltrim(s, bytes)
  local first = 1
  while is_among(bytes, s, first) do first = first + 1 end
  return sub(s, first)
end

function models.rtrim(s, bytes)
  local last = #s
  while is_among(bytes, s, last) do last = last - 1 end
  return sub(s, 1, last)
end

function models.trim(s, bytes)
  return models.ltrim(models.rtrim(s, bytes), bytes)
end

function models.startswith(s, prefix)
  return sub(s, 1, #prefix) == prefix
end

function models.endswith(s, suffix)
  return #suffix <= #s and sub(s, #s - #suffix + 1) == suffix
end

function models.replace(s, old, new, max)
  local pieces = models.split(s, old, max and math.max(max, 0) + 1)
  return table.concat(pieces, new), #pieces - 1
end

function models.count(s, part)
  return #models.split(s, part) - 1
end

function models.rfind(s, part)
  for first = #s - #part + 1, 1, -1 do
    if sub(s, first, first + #part - 1) == part then return first, first + #part - 1 end
  end
  return nil
end

function models.tobytes(s, i, j)
  local part, bytes = sub(s, i or 1, j or -1), {}
  for at = 1, #part do bytes[at] = stock.byte(part, at) end
  return bytes
end

local hex_of = {}
for byte = 0, 255 do hex_of[stock.char(byte)] = stock.format("%02x", byte) end

function models.hex(s)
  return (stock.gsub(s, ".", hex_of))
end

return models
