---@meta

---URLs and their parts, percent-encoding, and the queries of URLs and forms.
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
---repeated one. More than `max` pairs (default 1,000) give `nil` and a message. With `nested`,
---names such as `user[name]` and `tags[]` make tables.
---@param s quickstring.Text
---@param options? { max?: number|false, nested?: boolean }
---@return table<string, string|true|table>? values
---@return string? message
---@nodiscard
function url.decodequery(s, options) end

---Returns the query for a table like that of `decodequery`, with sorted keys. `false` is left out.
---With `plus = false`, a space is `%20`. With `nested`, tables may hold tables.
---@param values table
---@param options? { plus?: boolean, nested?: boolean }
---@return string
---@nodiscard
function url.encodequery(values, options) end

---The parts of a URL, not decoded. An absent part is `nil`.
---@class quickstring.url.Parts
---@field scheme? string In lower case.
---@field user? string
---@field password? string
---@field host? string In lower case. An IPv6 address has no brackets.
---@field port? integer
---@field path string
---@field query? string
---@field fragment? string

---What `build` takes. A part that is `false` is absent.
---@class quickstring.url.GivenParts
---@field scheme? string|false
---@field user? quickstring.Text|false
---@field password? quickstring.Text|false
---@field host? quickstring.Text|false
---@field port? integer|string|false
---@field path? quickstring.Text|false
---@field query? quickstring.Text|false
---@field fragment? quickstring.Text|false

---Returns the parts of a URL or a relative reference, or `nil` and a message.
---@param s quickstring.Text
---@return quickstring.url.Parts? parts
---@return string? message
---@nodiscard
function url.parse(s) end

---Returns the URL that has these parts. It raises for a part that would read back as another.
---@param parts quickstring.url.Parts|quickstring.url.GivenParts
---@return string
---@nodiscard
function url.build(parts) end

---Returns the absolute URL that `reference` stands for on the page `base`, or `nil` and a message.
---@param base quickstring.Text
---@param reference quickstring.Text
---@return string? url
---@return string? message
---@nodiscard
function url.resolve(base, reference) end

---Returns the normal form of `s` by RFC 3986, or `nil` and a message.
---@param s quickstring.Text
---@return string? url
---@return string? message
---@nodiscard
function url.normalize(s) end
