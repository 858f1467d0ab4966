---@meta

---Reading and writing dates and times. The process's zone and locale are never used.
---@class quickstring.timestamp
local timestamp = {}

---@class quickstring.timestamp.Options
---@field offset? integer|false Seconds east of UTC: the zone to write in, or of a text with none.
---@field year? integer|false The year of a text whose format has none.

---Returns the Unix time of `s`, then its offset from UTC if it gives one; or `nil` and a message.
---With no format it reads ISO 8601, RFC 3339, and the dates of HTTP, mail and access logs.
---@param s quickstring.Text
---@param format? quickstring.Text Directives of `strftime`, or `"http"`.
---@param options? quickstring.timestamp.Options
---@return number? seconds
---@return integer|string|nil offset_or_message
---@nodiscard
function timestamp.parse(s, format, options) end

---Returns the text of a Unix time, by default as RFC 3339. It raises outside the years 1 to 9999.
---@param seconds number
---@param format? quickstring.Text Directives of `strftime`, or `"http"`.
---@param options? quickstring.timestamp.Options
---@return string
---@nodiscard
function timestamp.format(seconds, format, options) end
