---@meta

---Percent-encoding, and the queries of URLs and forms.
---@class quickstring.url
local url = {}

---@class quickstring.url.Options
---@field keep? string|false More bytes that `encode` leaves as they are.
---@field plus? boolean Let `+` stand for a space.

---Returns `s` with each byte outside RFC 3986's unreserved set as `%XX`.
---@param s quickstring.Text
---@param options? quickstring.url.Options
---@return string
---@nodiscard
function url.encode(s, options) end

---Returns `s` with each `%XX` as its byte. Any other `%` stays.
---@param s quickstring.Text
---@param options? quickstring.url.Options
---@return string
---@nodiscard
function url.decode(s, options) end

---Returns the values of a query by name: `true` for a name with no `=`, and an array for a
---repeated one. More than `max` pairs (default 1,000) give `nil` and a message.
---@param s quickstring.Text
---@param options? { max?: number|false }
---@return table<string, string|true|(string|true)[]>? values
---@return string? message
---@nodiscard
function url.decodequery(s, options) end

---Returns the query for a table like that of `decodequery`, with sorted keys. `false` is left out.
---@param values table
---@param options? { plus?: boolean } With `plus = false`, a space is `%20`.
---@return string
---@nodiscard
function url.encodequery(values, options) end
