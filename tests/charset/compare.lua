-- Converts real text with the `iconv` program and with the module, both ways, and lets "auto"
-- recognise what iconv wrote. Characters that iconv cannot write are left out first.
local charset = require "quickstring.charset"
local qs = require "quickstring"

local function read(path)
  local file = assert(io.open(path, "rb"))
  local content = file:read("*a")
  file:close()
  return content
end

local function iconv(bytes, from, to)
  local input, output = os.tmpname(), os.tmpname()
  local file = assert(io.open(input, "wb"))
  file:write(bytes)
  file:close()
  os.execute(("iconv -c -f %s -t %s %s >%s"):format(from, to, input, output))
  local converted = read(output)
  os.remove(input)
  os.remove(output)
  return converted
end

local function fortunes(name)
  return (qs.gsub(read("/usr/share/games/fortunes/" .. name), "\27%[[%d;]*m", ""))
end

-- The names of countries, from a message catalogue.
local function countries(language)
  local catalogue = read("/usr/share/locale/" .. language .. "/LC_MESSAGES/iso_3166-1.mo")
  local count, _, translations = qs.unpack("<I4I4I4", catalogue, 9)
  local names = {}
  for i = 1, count - 1 do
    local length, start = qs.unpack("<I4I4", catalogue, translations + 8 * i + 1)
    names[i] = catalogue:sub(start + 1, start + length)
  end
  return table.concat(names, "\n") .. "\n"
end

local RUSSIAN, CZECH, CHINESE = fortunes("ru/2001.03"), fortunes("cs/citace"), fortunes("tang300")

-- The text, and the charsets for it: each by iconv's name, which is a label too.
local CASES = {
  { RUSSIAN, "CP1251", "KOI8-R", "CP866", "ISO-8859-5", "UTF-16LE", "UTF-16BE" },
  { CZECH, "CP1250", "ISO-8859-2" },
  { CHINESE, "GBK", "CP936", "GB18030", "UTF-16LE" },
  { countries("zh_TW"), "BIG5", "CP950" },
  { countries("ja"), "CP932", "EUC-JP", "ISO-2022-JP" },
  { countries("ko"), "EUC-KR", "CP949" },
  { countries("fr"), "CP1252", "ISO-8859-15", "CP437", "MACINTOSH" },
  { countries("el"), "CP1253", "ISO-8859-7" },
  { countries("tr"), "CP1254" },
  { countries("he"), "CP1255" },
  { countries("ar"), "CP1256" },
  { countries("lt"), "CP1257" },
  { countries("th"), "WINDOWS-874" },
}
-- A browser does not guess these either.
local NEVER_GUESSED = { ["UTF-16LE"] = true, ["UTF-16BE"] = true, ["ISO-2022-JP"] = true,
  ["ISO-8859-15"] = true, CP437 = true, MACINTOSH = true }

local count, failures = 0, 0
for _, case in ipairs(CASES) do
  for i = 2, #case do
    local name = case[i]
    local bytes = iconv(case[1], "UTF-8", name)
    local text = iconv(bytes, name, "UTF-8")
    assert(#text > #case[1] / 2, "iconv lost the text in " .. name)
    for way, agrees in pairs {
      decode = charset.decode(bytes, name) == text,
      encode = charset.encode(text, name) == bytes,
      auto = NEVER_GUESSED[name] or charset.decode(bytes, "auto") == text,
    } do
      if not agrees then print("FAILED " .. name .. ": " .. way) end
      failures = failures + (agrees and 0 or 1)
    end
    count = count + 1
  end
end
print(count .. " conversions, " .. failures .. " failed")
os.exit(failures == 0 and 0 or 1)
