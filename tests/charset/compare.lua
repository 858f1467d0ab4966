-- Converts real text with the `iconv` program and with the module, both ways, and lets "auto"
-- recognise what iconv wrote. Characters that iconv cannot write are left out first.
local charset = require "quickstring.charset"
local texts = require "tests.charset.texts"

local countries, fortunes, read = texts.countries, texts.fortunes, texts.read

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

-- The upper half of each code page of DOS, a byte at a time. Where iconv has no character,
-- Microsoft may have one.
for number in ("437 850 852 855 857 858 860 861 862 863 864 865 869"):gmatch("%d+") do
  local name, bytes = "CP" .. number, {}
  for byte = 128, 255 do bytes[#bytes + 1] = string.char(byte, 10) end
  local byte, known = 128, 0
  for character in iconv(table.concat(bytes), name, "UTF-8"):gmatch("(.-)\n") do
    local own = string.char(byte)
    if character ~= "" and (charset.decode(own, name) ~= character
      or charset.encode(character, name) ~= own) then
      print(("FAILED %s: byte %d"):format(name, byte))
      failures = failures + 1
    end
    byte, known = byte + 1, known + (character == "" and 0 or 1)
  end
  assert(known > 110, "iconv does not know " .. name)
  count = count + 1
end
print(count .. " conversions, " .. failures .. " failed")
os.exit(failures == 0 and 0 or 1)
