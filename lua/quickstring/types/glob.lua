---@meta

---Globs, and the rules of a `.gitignore`. Nothing touches the file system.
---@class quickstring.glob
local glob = {}

---One compiled glob, or any of several.
---@class quickstring.glob.Glob
local Glob = {}

---The rules of one `.gitignore`.
---@class quickstring.glob.Rules
local Rules = {}

---@class quickstring.glob.Options
---@field ignorecase? boolean Letters match in either case.

---Whether the whole path matches. The glob is compiled once and cached, and a bad one raises.
---@param path quickstring.Text
---@param pattern quickstring.Text With `*`, `**`, `?`, `[a-z]`, `{a,b}` and `\`.
---@param options? quickstring.glob.Options
---@return boolean
---@nodiscard
function glob.test(path, pattern, options) end

---Compiles a glob, or an array of them of which any may match.
---@param patterns quickstring.Text|quickstring.Text[]
---@param options? quickstring.glob.Options
---@return quickstring.glob.Glob? compiled
---@return string? message Where the glob is bad, and why.
---@nodiscard
function glob.new(patterns, options) end

---Whether the whole path matches.
---@param path quickstring.Text
---@return boolean
---@nodiscard
function Glob:test(path) end

---Compiles the text of a `.gitignore`.
---@param text quickstring.Text
---@param options? quickstring.glob.Options
---@return quickstring.glob.Rules? rules
---@return string? message Only for a text that is past a limit.
---@nodiscard
function glob.ignore(text, options) end

---Whether git would ignore the path, by a rule for it or for a directory above it.
---@param path quickstring.Text Relative to the rules' directory. A directory's ends in `/`.
---@return boolean
---@nodiscard
function Rules:test(path) end
