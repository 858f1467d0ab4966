-- lua-iconv in its fastest form: each converter is opened once.
local iconv = require "iconv"

local rivals = {}

for name, charset in pairs {
  cp1251 = "CP1251", cp1252 = "CP1252", cp855 = "CP855", gbk = "GBK", utf16le = "UTF-16LE",
} do
  for way, converter in pairs {
    decode = iconv.new("UTF-8", charset), encode = iconv.new(charset, "UTF-8"),
  } do
    rivals[way .. "_" .. name] = function(s) return (converter:iconv(s)) end
  end
end

return rivals
