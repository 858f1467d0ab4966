---@meta

---Regular expressions in linear time, with look-around and atomic groups.
---@class quickstring.regex
local regex = {}

---A compiled regex.
---@class quickstring.regex.Regex
local Regex = {}

---Regexes that are searched together.
---@class quickstring.regex.Set
local Set = {}

---@class quickstring.regex.Options
---@field unicode? boolean Match by character, with Unicode's classes and case, as `(?u)` does.
---With `false`, even a typed character goes by byte, as with `(?-u)`.
---@field ignorecase? boolean As `(?i)`.
---@field multiline? boolean `^` and `$` also match at each line, as with `(?m)`.
---@field dotall? boolean `.` also matches `\n`, as with `(?s)`.
---@field extended? boolean White space and `#` comments are passed over, as with `(?x)`.

---@class quickstring.regex.SplitOptions
---@field max? number|false At most this many pieces; the last holds the rest.
---@field trimempty? boolean Drop the empty pieces at both ends.

---@alias quickstring.regex.Source quickstring.Text|quickstring.regex.Regex
---@alias quickstring.regex.Replacement quickstring.Text|table|function

---The text of a group, or `false` if it took no part.
---@alias quickstring.regex.Group string|false

---Returns where the first match starts and ends, then its groups; or `nil`.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param init? integer
---@return integer? first
---@return integer? last
---@return quickstring.regex.Group ...
---@nodiscard
function regex.find(s, re, init) end

---Returns the groups of the first match, or all of it if there are none; or `nil`.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param init? integer
---@return quickstring.regex.Group? ...
---@nodiscard
function regex.match(s, re, init) end

---Returns the first match as a table: `[0]`, and each group by number and by name; or `nil`.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param init? integer
---@return table<integer|string, quickstring.regex.Group>?
---@nodiscard
function regex.groups(s, re, init) end

---Returns where the first match starts and ends, then where each group does; or `nil`.
---A group that took no part gives `false, false`.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param init? integer
---@return integer? first
---@return integer? last
---@return integer|false ...
---@nodiscard
function regex.positions(s, re, init) end

---Tells whether there is a match.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param init? integer
---@return boolean
---@nodiscard
function regex.test(s, re, init) end

---Iterates over the matches, giving what `match` gives for each.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param init? integer
---@return fun(): quickstring.regex.Group, ...
---@nodiscard
function regex.gmatch(s, re, init) end

---Replaces each match, or the first `n`. A text takes `%0` to `%9`, `%{name}` and `%%`.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param replacement quickstring.regex.Replacement
---@param n? integer
---@return string
---@return integer count
---@nodiscard
function regex.gsub(s, re, replacement, n) end

---Returns the pieces between the matches that are not empty.
---@param s quickstring.Text
---@param re quickstring.regex.Source
---@param options? number|quickstring.regex.SplitOptions
---@return string[]
---@nodiscard
function regex.split(s, re, options) end

---Returns a regex that matches exactly `s`.
---@param s quickstring.Text
---@return string
---@nodiscard
function regex.escape(s) end

---Compiles a regex, or returns `nil` and a message with the position.
---@param source quickstring.Text
---@param options? quickstring.regex.Options
---@return quickstring.regex.Regex?
---@return string? message
---@nodiscard
function regex.new(source, options) end

---Compiles a regex for any of these literal strings, the longest first.
---@param words quickstring.Text[]
---@param options? quickstring.regex.Options
---@return quickstring.regex.Regex
---@nodiscard
function regex.words(words, options) end

---Compiles a set of regexes, or returns `nil` and a message with the index and the position.
---@param sources quickstring.Text[]
---@param options? quickstring.regex.Options
---@return quickstring.regex.Set?
---@return string? message
---@nodiscard
function regex.set(sources, options) end

---Returns where the first match starts and ends, then its groups; or `nil`.
---@param s quickstring.Text
---@param init? integer
---@return integer? first
---@return integer? last
---@return quickstring.regex.Group ...
---@nodiscard
function Regex:find(s, init) end

---Returns the groups of the first match, or all of it if there are none; or `nil`.
---@param s quickstring.Text
---@param init? integer
---@return quickstring.regex.Group? ...
---@nodiscard
function Regex:match(s, init) end

---Returns the first match as a table: `[0]`, and each group by number and by name; or `nil`.
---@param s quickstring.Text
---@param init? integer
---@return table<integer|string, quickstring.regex.Group>?
---@nodiscard
function Regex:groups(s, init) end

---Returns where the first match starts and ends, then where each group does; or `nil`.
---A group that took no part gives `false, false`.
---@param s quickstring.Text
---@param init? integer
---@return integer? first
---@return integer? last
---@return integer|false ...
---@nodiscard
function Regex:positions(s, init) end

---Tells whether there is a match.
---@param s quickstring.Text
---@param init? integer
---@return boolean
---@nodiscard
function Regex:test(s, init) end

---Iterates over the matches, giving what `match` gives for each.
---@param s quickstring.Text
---@param init? integer
---@return fun(): quickstring.regex.Group, ...
---@nodiscard
function Regex:gmatch(s, init) end

---Replaces each match, or the first `n`. A text takes `%0` to `%9`, `%{name}` and `%%`.
---@param s quickstring.Text
---@param replacement quickstring.regex.Replacement
---@param n? integer
---@return string
---@return integer count
---@nodiscard
function Regex:gsub(s, replacement, n) end

---Returns the pieces between the matches that are not empty.
---@param s quickstring.Text
---@param options? number|quickstring.regex.SplitOptions
---@return string[]
---@nodiscard
function Regex:split(s, options) end

---Returns the ascending indexes of the regexes that match.
---@param s quickstring.Text
---@param init? integer
---@return integer[]
---@nodiscard
function Set:which(s, init) end

---Returns the index of the regex with the leftmost match, then what `match` gives; or `nil`.
---@param s quickstring.Text
---@param init? integer
---@return integer? index
---@return quickstring.regex.Group ...
---@nodiscard
function Set:match(s, init) end

---Returns the index of the first regex in the list that matches, then what `match` gives; or `nil`.
---@param s quickstring.Text
---@param init? integer
---@return integer? index
---@return quickstring.regex.Group ...
---@nodiscard
function Set:first(s, init) end

---Returns the index of that same regex, then what `groups` gives; or `nil`.
---@param s quickstring.Text
---@param init? integer
---@return integer? index
---@return table<integer|string, quickstring.regex.Group>?
---@nodiscard
function Set:groups(s, init) end
