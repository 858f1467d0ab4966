-- Real text in UTF-8, from Debian's packages.
local qs = require "quickstring"

local function read(path)
  local file = assert(io.open(path, "rb"))
  local content = file:read("*a")
  file:close()
  return content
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

return { read = read, fortunes = fortunes, countries = countries }
