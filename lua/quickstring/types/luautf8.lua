---@meta

---The names and signatures of luautf8 0.2.
---@class quickstring.luautf8
local luautf8 = {}

---@type quickstring.utf8
local utf8

luautf8.byte = utf8.byte
luautf8.char = utf8.char
luautf8.charpattern = utf8.charpattern
luautf8.clean = utf8.clean
luautf8.codepoint = utf8.codepoint
luautf8.codes = utf8.codes
luautf8.find = utf8.find
luautf8.gmatch = utf8.gmatch
luautf8.gsub = utf8.gsub
luautf8.isvalid = utf8.isvalid
luautf8.len = utf8.len
luautf8.match = utf8.match
luautf8.sub = utf8.sub

---The release of luautf8 that this follows.
luautf8.version = "0.2.1"

---The first and last byte of character number `n`, counting from byte `i`.
---@param s quickstring.Text
---@param n integer
---@param i? integer
---@return integer? first
---@return integer? last
---@nodiscard
function luautf8.offset(s, n, i) end

---Reverses valid text, and keeps each combining mark after its letter.
---@param s quickstring.Text
---@param lax? boolean Takes any text, and moves marks as it does letters.
---@return string
---@nodiscard
function luautf8.reverse(s, lax) end

---Maps every character of a string, or one code point, to upper case.
---@generic T: string|integer
---@param s T
---@return T
---@nodiscard
function luautf8.upper(s) end

---Maps every character of a string, or one code point, to lower case.
---@generic T: string|integer
---@param s T
---@return T
---@nodiscard
function luautf8.lower(s) end

---Maps every character of a string, or one code point, to title case.
---@generic T: string|integer
---@param s T
---@return T
---@nodiscard
function luautf8.title(s) end

---Maps every character of a string, or one code point, to folded case.
---@generic T: string|integer
---@param s T
---@return T
---@nodiscard
function luautf8.fold(s) end

---Compares the case foldings: -1 if `a` comes first, 1 if `b` does, or else 0.
---@param a quickstring.Text
---@param b quickstring.Text
---@return integer
---@nodiscard
function luautf8.ncasecmp(a, b) end

---Replaces `%65`, `%{65}`, `%u65`, `%u{65}`, `%x41` and `%x{41}` with that code point, and any
---other character after a `%` with itself.
---@param s quickstring.Text
---@return string
---@nodiscard
function luautf8.escape(s) end

---Finds character `i`; or, with `n`, the character that is `n` on from the one at byte `i`.
---@param s quickstring.Text
---@param i? integer
---@param n? integer
---@return integer? position
---@return integer? code
---@nodiscard
function luautf8.charpos(s, i, n) end

---Finds the first character, or the one that is `n` (default 1) on from the one at byte `i`.
---@param s quickstring.Text
---@param i? integer
---@param n? integer
---@return integer? position
---@return integer? code
---@nodiscard
function luautf8.next(s, i, n) end

---Returns `s` with `text` put before character `n`, or at the end.
---@overload fun(s: quickstring.Text, text: quickstring.Text): string
---@param s quickstring.Text
---@param n integer
---@param text quickstring.Text
---@return string
---@nodiscard
function luautf8.insert(s, n, text) end

---Returns `s` without the characters from `i` to `j`. Both default to -1.
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@return string
---@nodiscard
function luautf8.remove(s, i, j) end

---Sums the widths of the code points from byte `i` to byte `j`. A number is one code point.
---@param s string|integer
---@param i? integer
---@param j? integer
---@param ambiwidth? 1|2
---@param default? integer The width of marks and unseen characters; 0 by default.
---@return integer
---@nodiscard
function luautf8.width(s, i, j, ambiwidth, default) end

---Finds the character that covers a column.
---@param s quickstring.Text
---@param column integer
---@param i? integer
---@param j? integer
---@param ambiwidth? 1|2
---@param default? integer The width of marks and unseen characters; 0 by default.
---@return integer index
---@return integer? column_in_character
---@return integer? width
---@nodiscard
function luautf8.widthindex(s, column, i, j, ambiwidth, default) end

---Returns the last byte of the prefix that fits in `limit` columns; or, if that is negative,
---the first byte of such a suffix.
---@param s quickstring.Text
---@param limit integer
---@param i? integer
---@param j? integer
---@param ambiwidth? 1|2
---@param default? integer The width of marks and unseen characters; 0 by default.
---@return integer position
---@return integer columns_left
---@nodiscard
function luautf8.widthlimit(s, limit, i, j, ambiwidth, default) end

---Returns the position of the first invalid byte from byte `i` on.
---@param s quickstring.Text
---@param i? integer
---@return integer?
---@nodiscard
function luautf8.invalidoffset(s, i) end

---Tells whether `s` is in NFC.
---@param s quickstring.Text
---@return boolean
---@nodiscard
function luautf8.isnfc(s) end

---Returns `s` in NFC.
---@param s quickstring.Text
---@return string normalized
---@return boolean was_nfc
---@nodiscard
function luautf8.normalize_nfc(s) end

---Iterates over the first and last byte of each grapheme cluster from byte `i` to byte `j`.
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@return fun(): integer?, integer?
---@nodiscard
function luautf8.grapheme_indices(s, i, j) end
