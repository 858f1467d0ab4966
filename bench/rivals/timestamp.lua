-- Reading times in plain Lua, at its fastest: one pattern, tables in place of `tonumber`, and
-- arithmetic in place of `os.time`. Each refuses a date that does not exist, and knows one form.
local byte, match = string.byte, string.match

local rivals = {}

local function numbers(first, last, unit)
  local values = {}
  for n = first, last do values[("%02d"):format(n)] = n * unit end
  return values
end

local MONTHS, DAYS = numbers(1, 12, 1), numbers(1, 31, 1)
local HOURS, MINUTES, SECONDS = numbers(0, 23, 3600), numbers(0, 59, 60), numbers(0, 60, 1)
local number = 0
for name in ("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"):gmatch("%a+") do
  number = number + 1
  MONTHS[name] = number
end

--- A table that works each value out once.
local function remembered(make)
  return setmetatable({}, { __index = function(known, key)
    local value = make(key)
    known[key] = value
    return value
  end })
end

-- For each year, the days from 1970 to the start of each month, and to the end of the last.
local STARTS = remembered(function(digits)
  local year, floor = assert(tonumber(digits)), math.floor
  local is_leap, past = year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0), year - 1
  local starts = { 365 * past + floor(past / 4) - floor(past / 100) + floor(past / 400) - 719162 }
  local lengths = { 31, is_leap and 29 or 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }
  for month, length in ipairs(lengths) do starts[month + 1] = starts[month] + length end
  return starts
end)

local OFFSETS = remembered(function(zone)
  if zone == "Z" then return 0 end
  local sign, hours, minutes = match(zone, "^([+-])(%d%d):?(%d%d)$")
  return sign and (sign == "-" and -1 or 1) * (HOURS[hours] + MINUTES[minutes])
end)

local function unix(year, month, day, hour, minute, second)
  month, day = MONTHS[month], DAYS[day]
  hour, minute, second = HOURS[hour], MINUTES[minute], SECONDS[second]
  if not (month and day and hour and minute and second) then return nil end
  local starts = STARTS[year]
  day = starts[month] + day - 1
  return day < starts[month + 1] and day * 86400 + hour + minute + second or nil
end

function rivals.rfc_3339(s)
  local year, month, day, hour, minute, second, zone =
    match(s, "^(%d%d%d%d)%-(..)%-(..)T(..):(..):(..)(.+)")
  local time = unix(year, month, day, hour, minute, second)
  local offset = time and OFFSETS[zone]
  if offset then return time - offset, offset end
end

function rivals.with_fraction(s)
  local year, month, day, hour, minute, second, fraction, zone =
    match(s, "^(%d%d%d%d)%-(..)%-(..)T(..):(..):(..)(%.%d+)(.+)")
  local time = unix(year, month, day, hour, minute, second)
  local offset = time and OFFSETS[zone]
  if offset then return time - offset + tonumber(fraction), offset end
end

function rivals.access_log(s)
  local day, month, year, hour, minute, second, zone =
    match(s, "^(..)/(...)/(%d%d%d%d):(..):(..):(..) (.....)$")
  local time = unix(year, month, day, hour, minute, second)
  local offset = time and OFFSETS[zone]
  if offset then return time - offset, offset end
end

function rivals.http(s)
  local day, month, year, hour, minute, second =
    match(s, "^..., (..) (...) (%d%d%d%d) (..):(..):(..) GMT$")
  return unix(year, month, day, hour, minute, second), 0
end

function rivals.day_first(s)
  local day, month, year, hour, minute, second = match(s, "^(..)%.(..)%.(%d%d%d%d) (..):(..):(..)$")
  return unix(year, month, day, hour, minute, second)
end

local function two_digits(s, at)
  local tens, ones = byte(s, at, at + 1)
  return tens * 10 + ones - 528
end

--- With no pattern, which LuaJIT can compile whole. It trusts its text, and checks nothing.
function rivals.unchecked_bytes(s)
  local starts = STARTS[two_digits(s, 1) * 100 + two_digits(s, 3)]
  local time = (starts[two_digits(s, 6)] + two_digits(s, 9) - 1) * 86400
    + two_digits(s, 12) * 3600 + two_digits(s, 15) * 60 + two_digits(s, 18)
  local offset = #s == 20 and 0
    or (44 - byte(s, 20)) * (two_digits(s, 21) * 3600 + two_digits(s, 24) * 60)
  return time - offset, offset
end

rivals.date = os.date

return rivals
