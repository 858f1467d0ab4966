-- The input is a text to read, and after its first "|" a format. It also chooses a time to write.

local timestamp = require("quickstring.core").internal.open "timestamp"

local FIRST, LAST, DAY = -62135596800, 253402300799, 86400
local WHOLE_FORMATS = { "http", "%c %z", "%G-W%V-%u %r %Z", "%Y %U %a %T%:z", "%C%y%j%H%M%S", "%s" }

local function check_result(text, seconds, detail)
  if not seconds then
    local position = tonumber(detail:match(" at position (%d+)"))
    return assert(position and position <= #text + 1, "the message has no place in the text")
  end
  assert(seconds > FIRST - DAY and seconds <= LAST + DAY + 1, "the time is outside the calendar")
  if seconds < FIRST + DAY or seconds > LAST - DAY then return end
  local again, offset = timestamp.parse(timestamp.format(seconds, nil, { offset = detail }))
  assert(math.abs(again - seconds) < 2e-6 and offset == (detail or 0), "it does not read back")
end

local function check_format(text, format, seconds)
  local writes, written = pcall(timestamp.format, seconds, format)
  local reads, read, detail = pcall(timestamp.parse, text, format, { year = 2024 })
  assert(writes == reads, "a format serves only one way")
  if not writes then
    return assert(written:find("unknown directive", 1, true) and read:find("unknown directive"))
  end
  check_result(text, read, detail)
  check_result(written, timestamp.parse(written, format))
end

return function(input)
  local text, format = input:match("^([^|]*)|?(.*)$")
  check_result(text, timestamp.parse(text))
  check_result(text, timestamp.parse(text, "http"))

  local hash = 0
  for i = 1, #input do hash = (hash * 257 + input:byte(i)) % (LAST - FIRST - 2 * DAY) end
  local seconds, options = FIRST + DAY + hash, { offset = hash % (2 * DAY - 1) - DAY + 1 }
  check_format(text, format, seconds)
  for _, whole in ipairs(WHOLE_FORMATS) do
    local written = timestamp.format(seconds, whole, options)
    assert(timestamp.parse(written, whole, options) == seconds, "a time does not read back")
  end
end
