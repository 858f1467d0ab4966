---@meta

---JSON that keeps its meaning: what `decode` gives, `encode` writes back.
---@class quickstring.json
---@field null lightuserdata JSON's `null`. It equals `cjson.null` and `ngx.null`.
local json = {}

---@class quickstring.json.ReadOptions
---@field null? any What stands for `null`, such as `dkjson.null`.
---@field vim? boolean Make Neovim's values for `null` and `{}`. It raises outside Neovim.
---@field nan? boolean Read `NaN`, `Infinity` and `-Infinity`.
---@field dropnull? boolean Leave out the members of an object whose value is `null`.
---@field only? string[]|false Make only the values at these paths, such as `"items[*].id"`.
---@field exact? boolean A number whose value would change comes as a raw value.
---@field bigint? "string"|"float"|false What an integer becomes that this Lua cannot hold exactly.
---@field comments? boolean Allow `//` and `/* */` comments, and trailing commas.
---@field order? boolean Each object remembers the order of its keys.
---@field invalid? "replace"|false Read invalid UTF-8 and lone surrogates as U+FFFD.
---@field maxdepth? number|false The default is 1,000.

---@class quickstring.json.RecordsOptions: quickstring.json.ReadOptions
---@field maxrecord? number|false The most bytes in a value. The default is 64 MB.
---@field lines? boolean Each chunk is a line without its end.
---@field at? string|false The records are the values at this path, such as `"data.items[*]"`.
---@field onerror? fun(message: string, line: string)|false Gets each bad line, and reading goes on.

---@class quickstring.json.WriteOptions
---@field null? any One more value that is written as `null`.
---@field vim? boolean Write an unmarked empty table as `[]`. It raises outside Neovim.
---@field nan? boolean Write `NaN`, `Infinity` and `-Infinity`, instead of raising.
---@field sort? boolean Write keys in the order of their bytes.
---@field indent? integer|string|false One item a line, indented by so many spaces or this text.
---@field empty? "array"|"object"|false What an unmarked empty table is; by default an object.
---@field escape? "ascii"|"html"|false Also escape all but ASCII, or what is unsafe in a page.
---@field invalid? "replace"|false Write invalid UTF-8 as U+FFFD.
---@field maxdepth? number|false The default is 1,000.

---@class quickstring.json.SetOptions: quickstring.json.ReadOptions, quickstring.json.WriteOptions

---A JSON text that is written as it is. `tostring` gives the text, and `==` compares it.
---@class quickstring.json.Raw: userdata

---Returns the value of a text; or `nil` and a message with the line and column.
---@param text quickstring.Text
---@param options? quickstring.json.ReadOptions
---@return any value
---@return string? message
---@nodiscard
function json.decode(text, options) end

---Returns the value at a path, such as `items[1].name`, or `nil` if there is none. For bad data it
---returns `nil` and a message.
---@param text quickstring.Text
---@param path string
---@param options? quickstring.json.ReadOptions
---@return any value
---@return string? message
---@nodiscard
function json.get(text, path, options) end

---Returns the text with a value at a path, and every other byte as it was; or `nil` and a message.
---@param text quickstring.Text
---@param path string
---@param value any `nil` removes the member or item.
---@param options? quickstring.json.SetOptions
---@return string? text
---@return string? message
---@nodiscard
function json.set(text, path, value, options) end

---Returns a value that `encode` writes as exactly this text. It raises unless that is one value.
---@param text quickstring.Text
---@return quickstring.json.Raw
---@nodiscard
function json.raw(text) end

---Iterates over the values of a string, an open file, or a function that returns chunks and then
---`nil`. Bad data raises an error.
---@param source quickstring.Text|file|fun(): string?, any
---@param options? quickstring.json.RecordsOptions
---@return fun(): any
---@nodiscard
function json.records(source, options) end

---Returns a value as JSON. What JSON cannot hold raises an error with its path.
---@param value any
---@param options? quickstring.json.WriteOptions
---@return string
---@nodiscard
function json.encode(value, options) end

---Returns the table, or a new one, marked as an array.
---@param t? table
---@return table
function json.array(t) end

---Returns the table, or a new one, marked as an object.
---@param t? table
---@return table
function json.object(t) end

---@alias quickstring.cjson.Switch boolean|"on"|"off"

---What both replacements for lua-cjson have. Each setting's function returns its present values.
---@class quickstring.cjson.Common
---@field _NAME string
---@field _VERSION string
---@field null lightuserdata
---@field empty_array lightuserdata Is written as `[]`.
---@field array_mt table Its tables are written as arrays of their length.
---@field empty_array_mt table Its tables are written as `[]` when they are empty.
---@field decode_allow_comment fun(on?: quickstring.cjson.Switch): boolean
---@field decode_array_with_array_mt fun(on?: quickstring.cjson.Switch): boolean
---@field decode_invalid_numbers fun(on?: quickstring.cjson.Switch): boolean
---@field decode_max_depth fun(depth?: integer): integer
---@field encode_empty_table_as_object fun(on?: quickstring.cjson.Switch): boolean
---@field encode_escape_forward_slash fun(on?: quickstring.cjson.Switch): boolean
---@field encode_indent fun(indent?: string): string
---@field encode_invalid_numbers fun(on?: quickstring.cjson.Switch|"null"): boolean|"null"
---@field encode_keep_buffer fun(on?: quickstring.cjson.Switch): boolean
---@field encode_max_depth fun(depth?: integer): integer
---@field encode_number_precision fun(digits?: integer): integer
---@field encode_skip_unsupported_value_types fun(on?: quickstring.cjson.Switch): boolean
---@field encode_sparse_array quickstring.cjson.Sparse

---@alias quickstring.cjson.Sparse
---| fun(on?: quickstring.cjson.Switch, ratio?: integer, safe?: integer): boolean, integer, integer

---lua-cjson's interface, with OpenResty's additions.
---@class quickstring.cjson: quickstring.cjson.Common
---@field decode fun(text: quickstring.Text): any
---@field encode fun(value: any): string
---@field new fun(): quickstring.cjson Another, with settings of its own.

---The same, but `encode` and `decode` give `nil` and a message in place of an error.
---@class quickstring.cjson.safe: quickstring.cjson.Common
---@field decode fun(text: quickstring.Text): any, string?
---@field encode fun(value: any): string?, string?
---@field new fun(): quickstring.cjson.safe Another, with settings of its own.
