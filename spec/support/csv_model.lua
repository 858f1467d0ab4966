-- The syntax of delimited text a byte at a time, and ways to read one text through the module.
local model = {}

-- The records of a text with no byte-order mark or `sep=` line, or nil for bad data.
function model.decode(text, sep, trim)
  local records, fields, at = {}, {}, 1
  local function byte(offset) return text:sub(at + (offset or 0), at + (offset or 0)) end
  local function is_blank(c) return trim and c ~= sep and c:find("^[ \t\v\f]") end
  local function is_end(c) return c == "" or c == "\n" or c == "\r" end
  while at <= #text or #fields > 0 do
    while is_blank(byte()) do at = at + 1 end
    local inside, rest, is_quoted = "", "", byte() == '"'
    if is_quoted then
      at = at + 1
      while byte() ~= '"' or byte(1) == '"' do
        if byte() == "" then return nil end
        inside, at = inside .. byte(), at + (byte() == '"' and 2 or 1)
      end
      at = at + 1
    end
    while byte() ~= sep and not is_end(byte()) do rest, at = rest .. byte(), at + 1 end
    while is_blank(rest:sub(-1)) do rest = rest:sub(1, -2) end
    if inside:find("[\r\n]") and rest:find("[^ \t\f]") then return nil end
    fields[#fields + 1] = inside .. rest
    if is_end(byte()) then
      if #fields > 1 or is_quoted or rest ~= "" then records[#records + 1] = fields end
      fields = {}
    end
    at = at + 1
  end
  return records
end

-- What the option `columns` leaves of whole records.
function model.pick(records, columns, has_header)
  local picked = {}
  for i, record in ipairs(records) do
    picked[i] = {}
    for j, key in ipairs(columns) do picked[i][has_header and key or j] = record[key] end
  end
  return picked
end

-- A source that cuts the text into chunks of the lengths that `next_length` gives.
function model.chunks(text, next_length)
  local at, has_ended = 1, false
  return function()
    assert(not has_ended, "the source was called after its end")
    has_ended = at > #text
    local from = at
    at = at + next_length()
    return not has_ended and text:sub(from, at - 1) or nil
  end
end

-- The records that an iterator gives, and the message that stopped it, without its position.
function model.drain(next_record)
  local records = {}
  local ok, message = pcall(function()
    for record in next_record do records[#records + 1] = record end
  end)
  return records, not ok and (message:match("^.-:%d+: (line .*)$") or message) or nil
end

-- The code points in UTF-16, after its mark.
function model.utf16(codes, is_big_endian)
  local units = {}
  local function put(unit)
    local high, low = string.char(math.floor(unit / 256)), string.char(unit % 256)
    units[#units + 1] = is_big_endian and high .. low or low .. high
  end
  put(0xFEFF)
  for _, code in ipairs(codes) do
    if code > 0xFFFF then
      put(0xD7C0 + math.floor(code / 1024))
      code = 0xDC00 + code % 1024
    end
    put(code)
  end
  return table.concat(units)
end

return model
