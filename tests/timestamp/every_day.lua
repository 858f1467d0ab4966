-- Counts through the calendar from the year 1 to 9999, and reads and writes every day of it.
local timestamp = require "quickstring.timestamp"

local LENGTHS = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }
local MIDNIGHTS = {}
for day = 1, 32 do MIDNIGHTS[day] = ("%02d"):format(day) .. "T00:00:00Z" end

local seconds, days = -62135596800, 0
for year = 1, 9999 do
  LENGTHS[2] = year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0) and 29 or 28
  for month, length in ipairs(LENGTHS) do
    local start = ("%04d-%02d-"):format(year, month)
    for day = 1, length do
      local text = start .. MIDNIGHTS[day]
      assert(timestamp.parse(text) == seconds and timestamp.format(seconds) == text, text)
      seconds, days = seconds + 86400, days + 1
    end
    assert(not timestamp.parse(start .. MIDNIGHTS[length + 1]), start)
  end
end
print(("every day: %d cases, 0 differ"):format(days))
