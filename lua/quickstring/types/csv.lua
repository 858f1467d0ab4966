---@meta

---Delimited text, as people save it.
---@class quickstring.csv
local csv = {}

---@class quickstring.csv.ReadOptions
---@field sep? string One byte. By default it is found among `,` `;` tab and `|`.
---@field header? boolean|string[] Key each record by the names in the header, or by these.
---@field columns? string[]|integer[]|false Make only these: names with `header`, or else numbers.
---@field trim? boolean Drop white space around fields. With `false` it is text, even by a quote.
---@field maxrecord? number|false The most bytes in a record. The default is 64 MB.
---@field skip? integer|false Pass over so many lines first, and guess no title.
---@field comment? string|false Pass over the lines that start with this.
---@field escape? string|false Inside quotes, this byte makes the next one literal.
---@field quote? boolean With `false`, a quote is text like any other.
---@field charset? string|false The text's charset, or `"auto"`. Fields are then UTF-8.
---@field invalid? "replace"|false With `charset`: read what does not convert as U+FFFD.
---@field lines? boolean For `records`: each chunk is one line without its end.
---@field names? boolean For `records`: give the header's names beside each record.

---@class quickstring.csv.WriteOptions
---@field sep? string One byte. The default is `,`.
---@field header? string[]|false The names to write first, by which the records are keyed.
---@field names? boolean With `false`, `header` picks the fields but is not written.
---@field newline? "\r\n"|"\n"|"\r" The default is `"\r\n"`.
---@field formulas? boolean Write a string that a spreadsheet would run as it is.
---@field charset? string|false Write the text in this charset.
---@field invalid? "replace"|false With `charset`: write `?` for a character that it lacks.
---@field bom? boolean Write a byte-order mark. That is the default in UTF-16.

---An array of fields, or with `header` a table of them by name.
---@alias quickstring.csv.Record table<integer|string, string>

---Returns all the records, and with `header` the names; or `nil` and a message with the line.
---@param text quickstring.Text
---@param options? quickstring.csv.ReadOptions
---@return quickstring.csv.Record[]? records
---@return string[]|string|nil names_or_message
---@nodiscard
function csv.decode(text, options) end

---Iterates over the records of a string, an open file, or a function that returns chunks and then
---`nil`. Bad data raises an error.
---@param source quickstring.Text|file|fun(): string?, any
---@param options? quickstring.csv.ReadOptions
---@return fun(): quickstring.csv.Record, string[]?
---@nodiscard
function csv.records(source, options) end

---Returns the records as RFC 4180 text. Fields are strings, numbers, booleans or `json.null`.
---With `charset`, a character that it lacks gives `nil` and a message.
---@param records table[]
---@param options? quickstring.csv.WriteOptions
---@return string text
---@return string? message
---@nodiscard
function csv.encode(records, options) end
