---@meta

---Escaping text for HTML, and reading character references.
---@class quickstring.html
local html = {}

---Returns `s` with `&`, `<`, `>`, `"` and `'` written as references.
---@param s quickstring.Text
---@return string
---@nodiscard
function html.escape(s) end

---Returns `s` with each named and numeric reference replaced, as a browser does in text.
---@param s quickstring.Text
---@return string
---@nodiscard
function html.unescape(s) end
