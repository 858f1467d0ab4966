---@meta

---Fuzzy search, as in a file picker.
---@class quickstring.fuzzy
local fuzzy = {}

---@class quickstring.fuzzy.Options
---@field ignorecase? boolean By default, case is ignored unless the query has a capital.
---@field limit? number|false `filter` gives only the best so many.
---@field key? string|integer|false|(fun(item: any): quickstring.Text) What `filter` searches.

---Returns a score, then the ascending byte positions of the matched characters, or `nil`.
---Each word of the query must match, with its characters in order.
---@param s quickstring.Text
---@param query quickstring.Text
---@param options? quickstring.fuzzy.Options
---@return integer? score
---@return integer ...
---@nodiscard
function fuzzy.match(s, query, options) end

---Returns the indexes of the items that match, best first, and then their scores.
---@param array any[]
---@param query quickstring.Text
---@param options? quickstring.fuzzy.Options
---@return integer[] indexes
---@return integer[] scores
---@nodiscard
function fuzzy.filter(array, query, options) end
