---@meta

---Quoting and splitting the words of a POSIX shell. It is not for `cmd.exe`.
---@class quickstring.shell
local shell = {}

---Returns text that a POSIX shell reads as exactly this word, or these words. A zero byte raises
---an error. Quoting does not stop a program from taking a word for an option.
---@param words quickstring.Text|quickstring.Text[]
---@return string
---@nodiscard
function shell.quote(words) end

---Returns the words of `s`, by its quotes and backslashes. Nothing is expanded or run. An unclosed
---quote or a backslash at the end gives `nil` and a message.
---@param s quickstring.Text
---@return string[]? words
---@return string? message
---@nodiscard
function shell.split(s) end
