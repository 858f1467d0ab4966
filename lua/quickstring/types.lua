---@meta
-- Annotations for editors. Nothing loads this file; docs/reference.md has the details.
-- luacheck: no unused

---A string, or a number that is converted as `tostring` would.
---@alias quickstring.Text string|number

---How `split` and `gsplit` cut.
---@class quickstring.SplitOptions
---@field max? number|false At most this many pieces; the last one holds the rest.
---@field trimempty? boolean Drop the empty pieces at both ends.
---@field pattern? boolean The separator is a Lua pattern.

---What `install` puts into `string`.
---@class quickstring.InstallOptions
---@field extras? boolean Also add the text and packing functions, where their names are free.
---@field force? boolean Also replace the functions that the program has wrapped or replaced.

---The `string` library with the same results, plus text functions, a buffer and UTF-8.
---@class quickstring
---@field buffer quickstring.buffer Growable byte buffers.
---@field base64 quickstring.base64 Base64, as in RFC 4648.
---@field charset quickstring.charset Text in other charsets than UTF-8.
---@field csv quickstring.csv Delimited text, as people save it.
---@field fuzzy quickstring.fuzzy Fuzzy search, as in a file picker.
---@field glob quickstring.glob Globs, and the rules of a `.gitignore`.
---@field html quickstring.html Escaping text for HTML, and reading character references.
---@field json quickstring.json JSON that keeps its meaning.
---@field regex quickstring.regex Regular expressions in linear time.
---@field shell quickstring.shell Quoting and splitting the words of a POSIX shell.
---@field timestamp quickstring.timestamp Reading and writing dates and times.
---@field url quickstring.url URLs, percent-encoding and query strings.
---@field utf8 quickstring.utf8 Lua 5.4's `utf8` library, and the string functions by character.
---@field gfind? fun(s: quickstring.Text, pattern: quickstring.Text): function Lua 5.1's `gmatch`.
local quickstring = {}

-- Drop-in functions

---Returns the codes of the bytes from `i` (default 1) to `j` (default `i`).
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@return integer ...
---@nodiscard
function quickstring.byte(s, i, j) end

---Returns the string whose bytes have these codes.
---@param ... integer
---@return string
---@nodiscard
function quickstring.char(...) end

---Returns the bytecode of a Lua function. This is the host's own function.
---@param f function
---@param strip? boolean
---@return string
---@nodiscard
function quickstring.dump(f, strip) end

---Returns where the first match starts and ends, then its captures; or `nil`.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param init? integer
---@param plain? boolean Take `pattern` literally.
---@return integer? first
---@return integer? last
---@return any ... captures
---@nodiscard
function quickstring.find(s, pattern, init, plain) end

---Returns `format` with each directive replaced by the next value.
---@param format quickstring.Text
---@param ... any
---@return string
---@nodiscard
function quickstring.format(format, ...) end

---Returns an iterator over the captures of each match.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param init? integer Ignored before Lua 5.4.
---@return fun(): string, ...
---@nodiscard
function quickstring.gmatch(s, pattern, init) end

---Replaces every match, or the first `max`.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param replacement quickstring.Text|table|function
---@param max? integer
---@return string
---@return integer matches
function quickstring.gsub(s, pattern, replacement, max) end

---Returns the length in bytes. This is the host's own function.
---@param s quickstring.Text
---@return integer
---@nodiscard
function quickstring.len(s) end

---Returns `s` with `A` to `Z` in lower case.
---@param s quickstring.Text
---@return string
---@nodiscard
function quickstring.lower(s) end

---Returns the captures of the first match, the whole match if it has none, or `nil`.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param init? integer
---@return any ...
---@nodiscard
function quickstring.match(s, pattern, init) end

---Returns the values in the binary layout that `format` describes.
---@param format string
---@param ... quickstring.Text
---@return string
---@nodiscard
function quickstring.pack(format, ...) end

---Returns the size in bytes of a layout with no variable-length field.
---@param format string
---@return integer
---@nodiscard
function quickstring.packsize(format) end

---Returns `n` copies of `s`, with `sep` between them.
---@param s quickstring.Text
---@param n integer
---@param sep? quickstring.Text Ignored on Lua 5.1.
---@return string
---@nodiscard
function quickstring.rep(s, n, sep) end

---Returns the bytes of `s` in reverse order.
---@param s quickstring.Text
---@return string
---@nodiscard
function quickstring.reverse(s) end

---Returns the bytes from `i` to `j` (default: the last).
---@param s quickstring.Text
---@param i integer
---@param j? integer
---@return string
---@nodiscard
function quickstring.sub(s, i, j) end

---Returns the values packed at `init` (default 1), then the position after them.
---@param format string
---@param s string
---@param init? integer
---@return any ...
---@nodiscard
function quickstring.unpack(format, s, init) end

---Returns `s` with `a` to `z` in upper case.
---@param s quickstring.Text
---@return string
---@nodiscard
function quickstring.upper(s) end

-- Settings

---Puts the drop-in functions into the host's `string` table.
---@param options? quickstring.InstallOptions
---@return string[] left_alone The names that the program has wrapped or replaced.
function quickstring.install(options) end

---Puts back what `install` replaced and removes what it added, where a name still holds ours.
function quickstring.uninstall() end

---Sets the work limit of patterns with back-references, or of all; `false` removes it.
---@param steps integer|false
---@param scope? "all" Makes it a hard cap for every pattern call.
---@return integer|false previous
---@return "all"? previous_scope
function quickstring.setlimit(steps, scope) end

-- Text functions

---Returns the pieces of `s` between each literal `sep` (default: runs of white space).
---@param s quickstring.Text
---@param sep? quickstring.Text
---@param options? number|quickstring.SplitOptions A number is `max`.
---@return string[]
---@nodiscard
function quickstring.split(s, sep, options) end

---Returns an iterator over the pieces that `split` gives.
---@param s quickstring.Text
---@param sep? quickstring.Text
---@param options? number|quickstring.SplitOptions A number is `max`.
---@return fun(): string?
---@nodiscard
function quickstring.gsplit(s, sep, options) end

---Returns an iterator over the lines of `s`, without their LF, CRLF or CR.
---@param s quickstring.Text
---@return fun(): string?
---@nodiscard
function quickstring.lines(s) end

---Returns an array of the codes of the bytes from `i` to `j` (default: all).
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@return integer[]
---@nodiscard
function quickstring.tobytes(s, i, j) end

---Returns the string whose bytes are `codes[i]` to `codes[j]` (default: all).
---@param codes integer[]
---@param i? integer
---@param j? integer
---@return string
---@nodiscard
function quickstring.frombytes(codes, i, j) end

---Returns `s` without white space, or any of `bytes`, at either end.
---@param s quickstring.Text
---@param bytes? quickstring.Text
---@return string
---@nodiscard
function quickstring.trim(s, bytes) end

---Returns `s` without white space, or any of `bytes`, at its start.
---@param s quickstring.Text
---@param bytes? quickstring.Text
---@return string
---@nodiscard
function quickstring.ltrim(s, bytes) end

---Returns `s` without white space, or any of `bytes`, at its end.
---@param s quickstring.Text
---@param bytes? quickstring.Text
---@return string
---@nodiscard
function quickstring.rtrim(s, bytes) end

---Tells whether `s` begins with the literal `prefix`.
---@param s quickstring.Text
---@param prefix quickstring.Text
---@return boolean
---@nodiscard
function quickstring.startswith(s, prefix) end

---Tells whether `s` ends with the literal `suffix`.
---@param s quickstring.Text
---@param suffix quickstring.Text
---@return boolean
---@nodiscard
function quickstring.endswith(s, suffix) end

---Replaces every literal `old`, or the first `max`, with the literal `new`.
---@param s quickstring.Text
---@param old quickstring.Text Not empty.
---@param new quickstring.Text
---@param max? integer
---@return string
---@return integer replaced
---@nodiscard
function quickstring.replace(s, old, new, max) end

---Counts the occurrences of the literal `sub` that do not overlap.
---@param s quickstring.Text
---@param sub quickstring.Text Not empty.
---@return integer
---@nodiscard
function quickstring.count(s, sub) end

---Returns where the last literal `sub` starts and ends, or `nil`.
---@param s quickstring.Text
---@param sub quickstring.Text
---@return integer? first
---@return integer? last
---@nodiscard
function quickstring.rfind(s, sub) end

---Returns a pattern that matches exactly `s` on this host.
---@param s quickstring.Text
---@return string
---@nodiscard
function quickstring.escape(s) end

---Returns two lower-case hexadecimal digits for each byte.
---@param s quickstring.Text
---@return string
---@nodiscard
function quickstring.hex(s) end

---Returns the bytes that pairs of hexadecimal digits stand for, or `nil` and a message.
---@param digits quickstring.Text
---@return string? bytes
---@return string? message
---@nodiscard
function quickstring.fromhex(digits) end

---Returns a Lua literal that every host reads back as `s`.
---@param s quickstring.Text
---@param style? "long" Use long brackets where they can hold `s`.
---@return string
---@nodiscard
function quickstring.quote(s, style) end

---Returns the value of the Lua literal at `init` and the position after it, or `nil` and a message.
---@param text quickstring.Text
---@param init? integer
---@return string? value
---@return integer|string position_or_message
---@nodiscard
function quickstring.unquote(text, init) end

-- Buffers

---The module that makes buffers.
---@class quickstring.buffer
local buffer = {}

---What a buffer's `encode` writes as small numbers. `false` drops an entry and keeps its place.
---@class quickstring.BufferOptions
---@field dict? (string|false)[]|false common keys
---@field metatable? (table|false)[]|false the metatables that tables keep

---Returns an empty buffer with room for `size` bytes.
---@param size? integer
---@param options? quickstring.BufferOptions
---@return quickstring.Buffer
---@overload fun(options: quickstring.BufferOptions): quickstring.Buffer
---@nodiscard
function buffer.new(size, options) end

---Returns a value as bytes, in the format of LuaJIT's `string.buffer`.
---@param value any
---@return string
---@nodiscard
function buffer.encode(value) end

---Returns the one value in `s`. Raises on bad, short or left-over data.
---@param s string
---@return any
---@nodiscard
function buffer.decode(s) end

---A queue of bytes: append at the back, take from the front.
---@class quickstring.Buffer: userdata
---@operator len: integer
---@operator concat(quickstring.Text|quickstring.Buffer): string
local Buffer = {}

---Appends strings, numbers, buffers and values with `__tostring`.
---@param ... quickstring.Text|quickstring.Buffer|table|userdata
---@return quickstring.Buffer self
function Buffer:put(...) end

---Appends what `format` returns.
---@param format quickstring.Text
---@param ... any
---@return quickstring.Buffer self
function Buffer:putf(format, ...) end

---Appends the bytes that have these codes.
---@param ... integer
---@return quickstring.Buffer self
function Buffer:putchar(...) end

---Appends what `sub` returns, without making that string.
---@param s quickstring.Text
---@param i integer
---@param j? integer
---@return quickstring.Buffer self
function Buffer:putsub(s, i, j) end

---Appends what `json.encode` returns, or nothing if that raises.
---@param value any
---@param options? quickstring.json.WriteOptions
---@return quickstring.Buffer self
function Buffer:putjson(value, options) end

---Appends one record as `csv.encode` writes it, with no header, mark or `sep=` line; or nothing if
---it raises. A character that `charset` lacks raises an error.
---@param record table
---@param options? quickstring.csv.WriteOptions
---@return quickstring.Buffer self
function Buffer:putcsv(record, options) end

---Appends what `pack` returns.
---@param format string
---@param ... quickstring.Text
---@return quickstring.Buffer self
function Buffer:pack(format, ...) end

---Appends a value, in the format of `buffer.encode`.
---@param value any
---@return quickstring.Buffer self
function Buffer:encode(value) end

---Replaces the content with `s`.
---@param s quickstring.Text
---@return quickstring.Buffer self
function Buffer:set(s) end

---Empties the buffer and keeps its space.
---@return quickstring.Buffer self
function Buffer:reset() end

---Empties the buffer and gives its space back.
---@return quickstring.Buffer self
function Buffer:free() end

---Takes a string off the front for each count; `nil` or no count takes all that is left.
---@param ... integer?
---@return string ...
function Buffer:get(...) end

---Takes the values of a `pack` format off the front. With too few bytes it raises.
---@param format string
---@return any ...
function Buffer:unpack(format) end

---Takes one encoded value off the front. On bad or short data it raises.
---@return any
function Buffer:decode() end

---Drops up to `n` bytes from the front.
---@param n integer
---@return quickstring.Buffer self
function Buffer:skip(n) end

---Returns the start and end of the first literal occurrence from `init` on. It takes nothing out.
---@param text quickstring.Text
---@param init? integer
---@return integer? start
---@return integer? end
---@nodiscard
function Buffer:find(text, init) end

---Returns what `sub` gives for the content. It takes nothing out.
---@param i integer
---@param j? integer
---@return string
---@nodiscard
function Buffer:sub(i, j) end

---Returns the content and leaves it in the buffer.
---@return string
---@nodiscard
function Buffer:tostring() end

---Lua 5.4's `utf8` library on every host, and the string functions by character.
---@class quickstring.utf8
---@field charpattern string A pattern that matches one character of valid UTF-8.
---@field version string The version of Unicode that every table follows.
local utf8 = {}

---Returns the UTF-8 encoding of the code points.
---@param ... integer
---@return string
---@nodiscard
function utf8.char(...) end

---Returns the code points that start from byte `i` (default 1) to byte `j` (default `i`).
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@param lax? boolean Accept surrogates and values up to 2^31 - 1.
---@return integer ...
---@nodiscard
function utf8.codepoint(s, i, j, lax) end

---Iterates over the position and the code point of each character.
---@param s quickstring.Text
---@param lax? boolean Accept surrogates and values up to 2^31 - 1.
---@return fun(s: string, position: integer): integer, integer
---@return string
---@return integer
---@nodiscard
function utf8.codes(s, lax) end

---Counts the characters that start from byte `i` to byte `j`, or finds the first invalid one.
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@param lax? boolean Accept surrogates and values up to 2^31 - 1.
---@return integer? count
---@return integer? invalid_position
---@nodiscard
function utf8.len(s, i, j, lax) end

---Returns the position of the `n`th character counted from byte `i`, or `nil`.
---@param s quickstring.Text
---@param n integer
---@param i? integer
---@return integer?
---@nodiscard
function utf8.offset(s, n, i) end

---Returns the UTF-16 units of the characters that start from byte `i` to `j`. An invalid byte is
---one unit.
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@return integer
---@nodiscard
function utf8.len16(s, i, j) end

---Returns the byte at which the character with UTF-16 unit `n` starts, counting from 1. Just past
---the end that is `#s + 1`, and then `nil`.
---@param s quickstring.Text
---@param n integer A negative one counts from the end.
---@return integer?
---@nodiscard
function utf8.offset16(s, n) end

---Returns `s` in upper case, by the full Unicode mappings; invalid bytes pass through.
---@param s quickstring.Text
---@return string
---@nodiscard
function utf8.upper(s) end

---Returns `s` in lower case, by the full Unicode mappings; invalid bytes pass through.
---@param s quickstring.Text
---@return string
---@nodiscard
function utf8.lower(s) end

---Tells whether `s` is well-formed UTF-8.
---@param s quickstring.Text
---@return boolean
---@nodiscard
function utf8.isvalid(s) end

---Returns the characters from `i` to `j` (default -1).
---@param s quickstring.Text
---@param i integer
---@param j? integer
---@return string
---@nodiscard
function utf8.sub(s, i, j) end

---Returns the code points of the characters from `i` (default 1) to `j` (default `i`).
---An invalid byte gives U+FFFD.
---@param s quickstring.Text
---@param i? integer
---@param j? integer
---@return integer ...
---@nodiscard
function utf8.byte(s, i, j) end

---Returns the characters of `s` in reverse order.
---@param s quickstring.Text
---@return string
---@nodiscard
function utf8.reverse(s) end

---Returns `s` without Unicode white space, or the given characters, at either end.
---@param s quickstring.Text
---@param characters? quickstring.Text
---@return string
---@nodiscard
function utf8.trim(s, characters) end

---Returns `s` without Unicode white space, or the given characters, at its start.
---@param s quickstring.Text
---@param characters? quickstring.Text
---@return string
---@nodiscard
function utf8.ltrim(s, characters) end

---Returns `s` without Unicode white space, or the given characters, at its end.
---@param s quickstring.Text
---@param characters? quickstring.Text
---@return string
---@nodiscard
function utf8.rtrim(s, characters) end

---Returns the full case folding of `s`, for comparing.
---@param s quickstring.Text
---@return string
---@nodiscard
function utf8.fold(s) end

---Returns `s` with each word's first letter in title case, and the rest in lower case.
---@param s quickstring.Text
---@return string
---@nodiscard
function utf8.title(s) end

---@class quickstring.utf8.FindOptions
---@field accents? boolean With `false`, ignore accents, stress marks and the curl of an apostrophe.
---@field bytes? boolean `init` and the results count bytes.

---Finds `text` in any case, from character `init` on. Positions count characters.
---@param s quickstring.Text
---@param text quickstring.Text
---@param init? integer
---@param options? quickstring.utf8.FindOptions
---@return integer? first
---@return integer? last
---@nodiscard
function utf8.casefind(s, text, init, options) end

---Returns `s` in NFC, without the accents of Latin and Greek or the points of Hebrew and Arabic.
---@param s quickstring.Text
---@return string
---@nodiscard
function utf8.unaccent(s) end

---Compares in natural order: without case or accents, with numbers by value, and then by bytes.
---@param a quickstring.Text
---@param b quickstring.Text
---@return integer order -1, 0 or 1.
---@nodiscard
function utf8.compare(a, b) end

---@class quickstring.utf8.SortOptions
---@field key? string|integer|false|(fun(item: any): quickstring.Text) What to sort each item by.
---@field reverse? boolean

---Sorts the array in place and stably, in the order of `compare`, and returns it.
---@generic T
---@param array T[]
---@param options? quickstring.utf8.SortOptions
---@return T[]
function utf8.sort(array, options) end

---Returns `s` without terminal escape sequences.
---@param s quickstring.Text
---@return string
---@nodiscard
function utf8.stripansi(s) end

---@class quickstring.utf8.WidthOptions
---@field ambiguous? 1|2|false The width of East Asian ambiguous characters; 1 by default.
---@field ansi? boolean Escape sequences have no width, and are never cut or lost.

---@class quickstring.utf8.TruncateOptions: quickstring.utf8.WidthOptions
---@field side? "left"|"middle"|"right"|false Where the text is cut; on the right by default.

---@class quickstring.utf8.WrapOptions: quickstring.utf8.WidthOptions
---@field indent? quickstring.Text|false Goes before the first line of each paragraph.
---@field hanging? quickstring.Text|false Goes before its other lines.
---@field measure? false|fun(piece: string): number Gives widths, in place of a terminal's columns.

---Returns the lines of `s`, each as full as fits.
---@param s quickstring.Text
---@param columns number Whole, unless there is a `measure`.
---@param options? quickstring.utf8.WrapOptions
---@return string[]
---@nodiscard
function utf8.wrap(s, columns, options) end

---Returns the columns that `s` takes in a terminal.
---@param s quickstring.Text
---@param options? quickstring.utf8.WidthOptions|1|2 A number is the option `ambiguous`.
---@return integer
---@nodiscard
function utf8.width(s, options) end

---Returns `s` if it fits, or else as many whole graphemes as fit together with `ellipsis`.
---@param s quickstring.Text
---@param columns integer
---@param ellipsis? quickstring.Text
---@param options? quickstring.utf8.TruncateOptions
---@return string
---@nodiscard
function utf8.truncate(s, columns, ellipsis, options) end

---Returns `s` padded on the right to a width of `columns`. It is never cut.
---@param s quickstring.Text
---@param columns integer
---@param fill? quickstring.Text One column wide; a space by default.
---@param options? quickstring.utf8.WidthOptions
---@return string
---@nodiscard
function utf8.ljust(s, columns, fill, options) end

---Returns `s` padded on the left to a width of `columns`. It is never cut.
---@param s quickstring.Text
---@param columns integer
---@param fill? quickstring.Text One column wide; a space by default.
---@param options? quickstring.utf8.WidthOptions
---@return string
---@nodiscard
function utf8.rjust(s, columns, fill, options) end

---Returns `s` padded on both sides to a width of `columns`. It is never cut.
---@param s quickstring.Text
---@param columns integer
---@param fill? quickstring.Text One column wide; a space by default.
---@param options? quickstring.utf8.WidthOptions
---@return string
---@nodiscard
function utf8.center(s, columns, fill, options) end

---Iterates over the extended grapheme clusters.
---@param s quickstring.Text
---@return fun(): string?
---@nodiscard
function utf8.graphemes(s) end

---Returns `s` in a normal form, by default NFC.
---@param s quickstring.Text
---@param form? "NFC"|"NFD"|"NFKC"|"NFKD"
---@return string
---@nodiscard
function utf8.normalize(s, form) end

---Returns `s` with each run of invalid bytes replaced, by default with U+FFFD.
---@param s quickstring.Text
---@param replacement? quickstring.Text
---@return string cleaned
---@return boolean was_valid
---@nodiscard
function utf8.clean(s, replacement) end

---Like `string.find`, by character.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param init? integer
---@param plain? boolean
---@return integer? first
---@return integer? last
---@return any ... captures
---@nodiscard
function utf8.find(s, pattern, init, plain) end

---Like `string.match`, by character.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param init? integer
---@return any ... captures
---@nodiscard
function utf8.match(s, pattern, init) end

---Like `string.gmatch`, by character.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param init? integer From Lua 5.4 on.
---@return fun(): any ...
---@nodiscard
function utf8.gmatch(s, pattern, init) end

---Like `string.gsub`, by character.
---@param s quickstring.Text
---@param pattern quickstring.Text
---@param replacement quickstring.Text|table|function
---@param n? integer
---@return string result
---@return integer count
function utf8.gsub(s, pattern, replacement, n) end
