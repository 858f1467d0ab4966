local check = require "spec.support.check"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local timestamp = require "quickstring.timestamp"

local format, parse = timestamp.format, timestamp.parse

-- Sunday, 1 March 2026: its start, and 08:05:09.
local MIDNIGHT, TIME = 1772323200, 1772352309
local FIRST, LAST, DAY, HOUR = -62135596800, 253402300799, 86400, 3600

local function reads(cases, ...)
  for text, results in pairs(cases) do check.returns(results, parse, text, ...) end
end

local function refuses(cases, ...)
  for text, message in pairs(cases) do
    local seconds, said = parse(text, ...)
    check.same({ false, message }, { seconds or false, said and said:sub(1, #message) }, text)
  end
end

local function any_time(random)
  return FIRST + random:int(1, 3652057) * DAY + random:int(0, DAY - 1)
end

describe("timestamp.parse with no format", function()
  it("reads RFC 3339 and ISO 8601", function()
    reads {
      ["2026-03-01T08:05:09Z"] = { TIME, 0 }, ["2026-03-01t08:05:09z"] = { TIME, 0 },
      ["2026-03-01 08:05:09"] = { TIME }, [" 2026-03-01 08:05:09 UTC\r\n"] = { TIME, 0 },
      ["2026-03-01T09:05:09+01:00"] = { TIME, HOUR }, ["2026-03-01T09:05:09+01"] = { TIME, HOUR },
      ["2026-03-01 04:35:09 -0330"] = { TIME, -12600 }, ["20260301T080509-00:00"] = { TIME, 0 },
      ["2026-03-01T08:58:37+00:53:28"] = { TIME, 3208 }, ["2026-03-01T08:05"] = { TIME - 9 },
      ["2026-03-01T08Z"] = { TIME - 309, 0 }, ["20260301T0805"] = { TIME - 9 },
      ["2026-03-01"] = { MIDNIGHT }, ["20260301"] = { MIDNIGHT }, ["2026-03-01 "] = { MIDNIGHT },
      ["2026-060"] = { MIDNIGHT }, ["2026060T080509"] = { TIME }, ["2026-W09-7"] = { MIDNIGHT },
      ["2026W097T08:05:09"] = { TIME }, ["2026-02-28T24:00"] = { MIDNIGHT },
      ["0001-01-01"] = { FIRST }, ["9999-12-31T23:59:59Z"] = { LAST, 0 },
      ["2038-01-19T03:14:08Z"] = { 2147483648, 0 }, ["1970-01-01T23:59+23:59"] = { 0, DAY - 60 },
    }
    check.returns({ MIDNIGHT }, parse, 20260301)
  end)

  it("gives the nearest float for a fraction, and an integer for a whole time", function()
    reads {
      ["2026-03-01T08:05:09.25"] = { TIME + 0.25 }, ["2026-03-01T08:05:09,5"] = { TIME + 0.5 },
      ["2026-03-01T08:05:09.123456789"] = { 1772352309.123456789 },
      ["1970-01-01T00:00:00.000000001"] = { 1e-9 }, ["1970-01-01T00:00:00.0000000009"] = { 0 },
      ["1969-12-31T23:59:59.9Z"] = { -0.1, 0 }, ["2026-03-01T08:05:09.000"] = { TIME },
      ["2026-03-01T08:05:09.999999999"] = { TIME + 1 },
      ["2026-03-01T08:05:09.5" .. ("0"):rep(1000) .. "Z"] = { TIME + 0.5, 0 },
    }
    local random = new_random(3339)
    for _ = 1, host.scaled(2000) do
      -- Also on both sides of 2^53 nanoseconds, where the arithmetic changes.
      local whole = random:int(0, random:pick { 3, 1000, 18000000, 2000000000 })
      local fraction = (".%09d"):format(random:int(0, 999999999))
      assert.are.equal(tonumber(whole .. fraction), parse(format(whole, "%FT%T") .. fraction))
    end
  end)

  it("reads a leap second only at the end of a day of UTC", function()
    reads {
      ["2016-12-31T23:59:60Z"] = { 1483228800, 0 }, ["2016-12-31T23:59:60.5"] = { 1483228800.5 },
      ["2016-12-31T15:59:60-08:00"] = { 1483228800, -8 * HOUR },
    }
    reads({ ["2017-01-01 08:59:60"] = { 1483228800 } }, nil, { offset = 9 * HOUR })
    refuses {
      ["2016-12-31T23:59:60+01:00"] = "no such second at position 18",
      ["2016-12-31T23:59:61Z"] = "no such second at position 18",
    }
  end)

  it("reads the dates of HTTP, mail and access logs", function()
    reads {
      ["Sun, 01 Mar 2026 08:05:09 GMT"] = { TIME, 0 }, ["Sun Mar  1 08:05:09 2026"] = { TIME },
      ["Sunday, 01-Mar-26 08:05:09 GMT"] = { TIME, 0 }, ["1 Mar 2026 8:05"] = { TIME - 9 },
      ["Sun, 01-Mar-2026 08:05:09 GMT"] = { TIME, 0 }, ["1 march 126 08:05:09 ut"] = { TIME, 0 },
      ["SUN,1 MAR 2026\r\n 09:05:09 +0100 (CET (a \\) b)) ()"] = { TIME, HOUR },
      ["01/Mar/2026:09:05:09 +0100"] = { TIME, HOUR }, ["01/Mar/2026:08:05:09.5"] = { TIME + 0.5 },
      ["[01/Mar/2026:09:05:09 +0100]"] = { TIME, HOUR },
    }
    local zones = { EST = 5, EDT = 4, CST = 6, CDT = 5, MST = 7, MDT = 6, PST = 8, pdt = 7 }
    for name, hours in pairs(zones) do
      check.returns({ TIME + hours * HOUR, -hours * HOUR }, parse, "1 Mar 2026 08:05:09 " .. name)
    end
  end)

  it("gives a year of two digits the century of its standard", function()
    reads {
      ["1 Jan 49 00:00"] = { parse("2049-01-01") }, ["01-Jan-68 00:00"] = { parse("2068-01-01") },
      ["1 Jan 50 00:00"] = { parse("1950-01-01") }, ["01-Jan-69 00:00"] = { parse("1969-01-01") },
    }
    reads({ ["68"] = { parse("2068-01-01") }, ["69"] = { parse("1969-01-01") } }, "%y")
  end)

  it("refuses what does not exist, and says where", function()
    for _, text in ipairs { "2000-02-29", "2024-366", "2026-W53-7", "9999-W52-5", "0001-W01-1" } do
      assert(parse(text))
    end
    refuses {
      ["0000-01-01"] = "no such year at position 1", ["2026-13-01"] = "no such month at position 6",
      ["2026-00-01"] = "no such month", ["2026-03-00"] = "no such day at position 9",
      ["1900-02-29"] = "no such day", ["2026-04-31"] = "no such day",
      ["2026-12-32"] = "no such day", ["2026-366"] = "no such day of the year at position 6",
      ["2025-W53-1"] = "no such week at position 7", ["9999-W52-6"] = "no such week",
      ["2026-W09-8"] = "no such weekday", ["2026-03-01T25:00"] = "no such hour at position 12",
      ["2026-03-01T24:00:01"] = "no such hour", ["2026-03-01T24:00:00.1"] = "no such hour",
      ["2026-03-01T08:60"] = "no such minute", ["31/Apr/2026:08:05:09"] = "no such day",
      ["1 Mar 0000 08:05"] = "no such year at position 7",
      ["Mon, 01 Mar 2026 08:05:09 GMT"] = "the weekday at position 1 does not fit the rest",
      ["Mon Mar  1 08:05:09 2026"] = "the weekday at position 1",
    }
  end)

  it("refuses what it would have to guess, and what is malformed", function()
    for _, text in ipairs {
      "", "01/03/2026", "1/3/2026", "01-03-2026", "01.03.2026", "2026/03/01", "2026", "1772352309",
      "Mar  1 08:05:09", "08:05:09", "[2026-03-01]",
    } do
      refuses { [text] = "unknown form of date at position 1 (give its format)" }
    end
    refuses {
      ["2026-03"] = "expected '-' at position 8", ["2026-3-1"] = "expected 2 digits for the month",
      ["2026-03-01T"] = "expected 2 digits for the hour at position 12",
      ["2026-W09-"] = "expected a digit for the weekday at position 10",
      ["2026-03-01T08:05:09."] = "expected the digits of a fraction at position 21",
      ["2026-03-01 08.05"] = "unexpected text at position 14", ["2026-03-01\0"] = "unexpected text",
      ["2026-03-01T08:05+1"] = "malformed offset at position 17",
      ["2026-03-01T08:05+24"] = "malformed offset", ["2026-03-01T08:05+0160"] = "malformed offset",
      ["2026-03-01 08:05 CST"] = "unknown zone at position 18 (put its name in a format",
      ["1 Mar 2026 08:05 CET"] = "unknown zone", ["1 Mar 2026 08:05 A"] = "unknown zone",
      ["1 Mar 2026 08:05 UTX"] = "unknown zone", ["1 Mar 2026 08:05 GMT+1"] = "unexpected text",
      ["1 Mar 2026 08:05 (a\\)"] = "unclosed comment at position 18",
      ["1 Mai 2026 08:05"] = "expected the name of a month at position 3",
      ["[01/Mar/2026:08:05:09"] = "expected ']'", ["01/Mar/2026:08:05:09]"] = "unexpected text",
    }
  end)
end)

describe("timestamp.parse with a format", function()
  it("reads each directive", function()
    for form, text in pairs {
      ["%d.%m.%Y %H:%M:%S"] = "1.3.2026   8:5:9", ["%Y%m%d%H%M%S"] = "20260301080509",
      ["%A %B %e %Y %r"] = "sun MAR  1 2026 08:05:09 am", ["%c"] = "Sunday March 1 08:05:09 2026",
      ["%C%y %j%n%k%%%M%t%S"] = "2026 60 8%05 09", ["%G-W%V-%u %T"] = "2026-W09-7 08:05:09",
      ["%g %V %a %X"] = "26 9 Sun 08:05:09", ["%Y %U %w %R:%S"] = "2026 09 0 08:05:09",
      ["%Y %W %a %T"] = "2026 08 Sun 08:05:09", ["%D %l:%M:%S%P"] = "03/01/26  8:05:09AM",
      ["%s"] = "1772352309", ["%F %T CET"] = "2026-03-01 08:05:09 CET",
    } do
      check.returns({ TIME }, parse, text, form)
    end
    reads({ ["2026-03-01 12 AM"] = { MIDNIGHT }, ["2026-03-01 12 PM"] = { MIDNIGHT + 12 * HOUR } },
      "%F %I %p")
    reads({ ["1.5"] = { 1.5 }, ["0.1234567891"] = { 0.123456789 }, ["-1.0"] = { -1 } }, "%s.%f")
    check.returns({ 7.25 }, parse, "2507", "%3N%s")
    check.returns({ FIRST }, parse, "1", "%-Y")
  end)

  it("reads any zone by each directive for one", function()
    for _, zone in ipairs { "%z", "%:z", "%Z" } do
      reads({ ["1970Z"] = { 0, 0 }, ["1970 utc"] = { 0, 0 }, ["1970-01:30"] = { 5400, -5400 } },
        "%Y " .. zone)
      refuses({ ["1970 EST"] = "unknown zone at position 6", ["1970"] = "expected a zone" },
        "%Y " .. zone)
    end
    reads({ ["1970 +0100 CET"] = { -HOUR, HOUR }, ["1970 +0000 UTC"] = { 0, 0 } }, "%Y %z %Z")
    refuses({ ["1970 +0100 UTC"] = "a second zone that differs at position 12" }, "%Y %z %Z")
    check.returns({ 5, HOUR }, parse, "5 +0100", "%s %z")
  end)

  it("takes the start of a period", function()
    for form, case in pairs {
      ["%Y"] = { "2026", "2026-01-01" }, ["%b %Y"] = { "Mar 2026", "2026-03-01" },
      ["%G-W%V"] = { "2026-W01", "2025-12-29" }, ["%Y %U"] = { "2026 00", "2026-01-01" },
      ["%Y %W"] = { "2026 01", "2026-01-05" },
    } do
      check.returns({ parse(case[2]) }, parse, case[1], form)
    end
  end)

  it("takes a missing year only from the option", function()
    refuses({ ["Feb 29"] = "no year in the date at position 1 (give the option 'year')" }, "%b %e")
    refuses({ ["Feb 29"] = "no such day at position 5" }, "%b %e", { year = 2026 })
    check.returns({ parse("2024-02-29") }, parse, "Feb 29", "%b %e", { year = 2024 })
    check.returns({ MIDNIGHT }, parse, "2026-03-01", "%F", { year = 2024 })
  end)

  it("refuses a text that is in doubt, or at odds with itself", function()
    for _, case in ipairs {
      { "01/03/26", "%d/%m/%Y", "expected 4 digits for the year at position 7" },
      { "2026111", "%Y%m%d", "expected 2 digits for the day at position 7" },
      { "2026 1", "%Y %d", "a day with no month at position 6" },
      { "2026 09", "%Y %V", "a week of %V with no year of %G at position 6" },
      { "2026 08", "%Y %I", "an hour with no AM or PM at position 6" },
      { "2026 08", "%Y %I %p", "expected AM or PM at position 8" },
      { "2026 08 PM", "%Y %H %p", "the AM or PM at position 9 does not fit the rest" },
      { "2026-03-01 Mon", "%F %a", "the weekday at position 12" },
      { "2026-03-01 061", "%F %j", "the day of the year at position 12" },
      { "2026 2027", "%Y %Y", "the year at position 6" },
      { "2026 00 1", "%Y %W %u", "no such week at position 6" },
      { "0000", "%C%y", "no such year at position 3" },
      { "-1.5", "%s.%f", "negative seconds with a fraction at position 1" },
      { "-0.5", "%s.%f", "negative seconds with a fraction" },
      { "x", "%s", "expected seconds at position 1" },
      { "253402300800", "%s", "a time outside the years 1 to 9999 at position 1" },
      { "-62135596801", "%s", "a time outside" }, { ("9"):rep(40), "%s", "unexpected text" },
      { "2026-03-01", "%Y/%m/%d", "expected '/' at position 5" },
      { "2026-03-01", "%Y-%m", "unexpected text at position 8" },
      { "2026-03-01", "http", "unknown form of date" },
    } do
      refuses({ [case[1]] = case[3] }, case[2])
    end
  end)
end)

describe("timestamp.format", function()
  it("writes RFC 3339, rounded to the microsecond", function()
    for seconds, text in pairs {
      [TIME] = "2026-03-01T08:05:09Z", [TIME + 0.1] = "2026-03-01T08:05:09.1Z",
      [TIME + 0.000001] = "2026-03-01T08:05:09.000001Z", [-0.25] = "1969-12-31T23:59:59.75Z",
      [-1e-9] = "1970-01-01T00:00:00Z", [DAY - 4e-7] = "1970-01-02T00:00:00Z",
      [DAY - 6e-7] = "1970-01-01T23:59:59.999999Z", [1 / 128] = "1970-01-01T00:00:00.007812Z",
      [3 / 128] = "1970-01-01T00:00:00.023438Z", [FIRST] = "0001-01-01T00:00:00Z",
      [LAST + 0.5] = "9999-12-31T23:59:59.5Z",
    } do
      check.returns({ text }, format, seconds)
    end
  end)

  it("writes each directive", function()
    for form, text in pairs {
      ["%Y %C %y %m %b %h %B %d %e %j"] = "2026 20 26 03 Mar Mar March 01  1 060",
      ["%a %A %u %w %G %g %V %U %W"] = "Sun Sunday 7 0 2026 26 09 09 08",
      ["%H %k %I %l %p %P %M %S %s"] = "08  8 08  8 AM am 05 09 1772352309",
      ["%f %N %1N %3f %z %:z %Z"] = "250000 250000000 2 250 +0000 +00:00 UTC",
      ["%F %T %X %R %D %x"] = "2026-03-01 08:05:09 08:05:09 08:05 03/01/26 03/01/26",
      ["%r, %c"] = "08:05:09 AM, Sun Mar  1 08:05:09 2026", ["%n%t%%\0é"] = "\n\t%\0é", [""] = "",
      ["%-d %_m %0e %-j %^a %^B %Ey %Od %EX"] = "1  3 01 60 SUN MARCH 26 01 08:05:09",
    } do
      check.returns({ text }, format, TIME + 0.25, form)
    end
    check.returns({ "0001 1 0 12 12 AM" }, format, FIRST, "%Y %-Y %-H %I %l %p")
    check.returns({ "-2 500" }, format, -1.5, "%s %3N")
  end)

  it("writes what os.date does", function()
    local random, form = new_random(1970), "%a %A %b %B %d %H %I %j %m %M %p %S %U %w %W %y %Y"
    for _ = 1, host.scaled(1000) do
      local seconds = random:int(0, 2000000000)
      check.returns({ os.date("!" .. form, seconds) }, format, seconds, form)
    end
  end)

  it("writes a result of any length", function()
    for _, count in ipairs { 38, 39, 40, 41, 5000 } do
      check.returns({ ("Sun Mar  1 08:05:09 2026!"):rep(count) }, format, TIME, ("%c!"):rep(count))
    end
  end)

  it("raises for what is not a time of the years 1 to 9999", function()
    local message = "bad argument #1 to 'format' (not a time in seconds within the years 1 to 9999)"
    for _, seconds in ipairs { 0 / 0, 1 / 0, -1 / 0, 1e300, 2 ^ 63, LAST + 1, FIRST - 0.5 } do
      check.raises(message, format, seconds)
    end
    check.raises(message, format, LAST, nil, { offset = 1 })
    check.returns({ "0001-01-01T00:00:00+01:00" }, format, FIRST - HOUR, nil, { offset = HOUR })
    check.raises("bad argument #1 to 'format' (number expected, got nil)", format, nil)
  end)
end)

describe("timestamp", function()
  it("reads back what it writes, in any year and zone", function()
    local random = new_random(9999)
    local forms = { "http", "%c", "%G%V%u %r %Z", "%Y %U %a %T%z", "%Y %W %w %T", "%C%y%j%T", "%s" }
    for _ = 1, host.scaled(2000) do
      local seconds, options = any_time(random), { offset = random:int(1 - DAY, DAY - 1) }
      check.returns({ seconds, options.offset }, parse, format(seconds, nil, options))
      local form = random:pick(forms)
      check.same(seconds, parse(format(seconds, form, options), form, options), form)
    end
  end)

  it("uses the offset to write, and for a text with no zone", function()
    local options = { offset = -12600 }
    check.returns({ "2026-03-01T04:35:09-03:30" }, format, TIME, nil, options)
    check.returns({ "-0330 -03:30 1772352309" }, format, TIME, "%z %Z %s", options)
    check.returns({ "+005328" }, format, TIME, "%z", { offset = 3208 })
    check.returns({ TIME }, parse, "2026-03-01 04:35:09", nil, options)
    check.returns({ TIME, 0 }, parse, "2026-03-01 08:05:09Z", nil, options)
    check.returns({ "Sun, 01 Mar 2026 08:05:09 GMT" }, format, TIME, "http", options)
    check.returns({ TIME }, parse, "Sun Mar  1 08:05:09 2026", "http", options)
  end)

  it("checks its options and its format, whatever the text", function()
    for name, call in pairs { parse = parse, format = format } do
      for _, options in ipairs {
        { offset = DAY - 1, year = 1 }, { offset = 1 - DAY, year = 9999 },
        { offset = false, year = false },
      } do
        assert(call(20260301, nil, options))
      end
      for _, offset in ipairs { DAY, -DAY, 0.5, 0 / 0, 2 ^ 32, "+01:00", true } do
        check.raises("option 'offset' must be a whole number", call, 0, nil, { offset = offset })
      end
      for _, year in ipairs { 0, 10000, 2026.5, {} } do
        check.raises("option 'year' must be a whole number", call, 0, nil, { year = year })
      end
      check.raises("bad argument #3 to '" .. name .. "' (unknown option 'zone')", call, 0, nil,
        { zone = 0 })
      check.raises("bad argument #2 to '" .. name .. "' (string expected", call, 0, { offset = 0 })
      for _, directive in ipairs { "%Q", "%", "%-", "%-b", "%^d", "%3d", "%10N", "%::z", "%é" } do
        check.raises(("bad argument #2 to '%s' (unknown directive '%s' in the format)")
          :format(name, directive), call, 0, "x%T" .. directive)
      end
    end
  end)
end)
