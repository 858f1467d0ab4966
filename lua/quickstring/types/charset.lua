---@meta

---Text in other charsets than UTF-8. Names are the labels of the WHATWG Encoding Standard, and
---code pages such as `cp437`, `cp850` and `cp932`.
---@class quickstring.charset
local charset = {}

---@class quickstring.charset.Options
---@field invalid? "replace"|false Give U+FFFD when reading and `?` when writing, and do not fail.
---@field bom? boolean Let `encode` write a byte-order mark.

---Returns the bytes as UTF-8, and the charset's name; or `nil` and a message with the position.
---@param bytes quickstring.Text
---@param name string A charset, or `"auto"`.
---@param options? quickstring.charset.Options
---@return string? text
---@return string name_or_message
---@nodiscard
function charset.decode(bytes, name, options) end

---Returns UTF-8 text in the charset; or `nil` and a message that names the character.
---@param text quickstring.Text
---@param name string
---@param options? quickstring.charset.Options
---@return string? bytes
---@return string? message
---@nodiscard
function charset.encode(text, name, options) end
