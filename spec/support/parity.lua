-- Makes one call on the host's function and on ours, and compares all that a caller can see.
local check = require "spec.support.check"
local host = require "spec.support.host"
local samples = require "spec.support.samples"
local values = require "spec.support.values"
local front, core = require "quickstring", require "quickstring.core"
local stock, list = host.string, values.list

host.interpret()

local parity = {}

local function call_on_line(f, ...)
  return list(f(...))
end

local function call_method(self, ...)
  return list(self:tested(...))
end

local function flatten(ok, results)
  if not ok then return list(false, results) end
  results.ok = true
  return results
end

local function split_status(ok, ...)
  return flatten(ok, ok and list(...) or (...))
end

local string_metatable = getmetatable("")
local methods = setmetatable({}, { __index = string })

-- The way a function is called decides the position prefix and the numbering of its arguments.
local styles = {}

function styles.line(f, ...)
  return flatten(pcall(call_on_line, f, ...))
end

function styles.pcall(f, ...)
  return split_status(pcall(f, ...))
end

function styles.method(f, self, ...)
  local index = string_metatable.__index
  methods.tested, string_metatable.__index = f, methods
  local ok, results = pcall(call_method, type(self) == "string" and self or methods, ...)
  string_metatable.__index = index
  return flatten(ok, results)
end

-- The one part of a message that may differ.
function parity.without_name(message)
  if type(message) ~= "string" then return message end
  return (stock.gsub(message, "(bad argument #%d+ to )'[^']*'", "%1'?'", 1))
end

local function outcome(style, f, ...)
  local results = styles[style](f, ...)
  if not results.ok then results[2] = parity.without_name(results[2]) end
  return results
end

-- Every step of an iterator, up to an error or one call past its end.
local function steps(style, iterator)
  local results, ends = {}, 0
  repeat
    local step = outcome(style == "method" and "line" or style, iterator)
    results[#results + 1] = step
    if step[1] == nil then ends = ends + 1 end
  until ends == 2 or not step.ok
  return results
end

local function observe(style, f, ...)
  local results = outcome(style, f, ...)
  if type(results[1]) == "function" then results[1] = steps(style, results[1]) end
  return results
end

local function compare(style, name, ...)
  local expected = observe(style, stock[name], ...)
  for _, library in ipairs(front[name] == core[name] and { front } or { front, core }) do
    local actual = observe(style, library[name], ...)
    if not values.same(expected, actual) then
      local label = stock.format("[%s] %s.%s", style, library == core and "core" or "front", name)
      check.fail(label, list(...), expected, actual)
    end
  end
  return expected
end

-- Compares a call made from a Lua line. Returns the host's results, with `ok` unless it raised.
function parity.call(name, ...)
  return compare("line", name, ...)
end

function parity.every_style(name, ...)
  for style in pairs(styles) do compare(style, name, ...) end
end

-- Like `call`; a call that raises is also compared in the other styles.
function parity.thorough(name, ...)
  local expected = compare("line", name, ...)
  if not expected.ok then
    compare("pcall", name, ...)
    compare("method", name, ...)
  end
  return expected
end

-- Compares a good call with each argument missing, or replaced by every odd value.
function parity.odd_arguments(name, ...)
  samples.vary(samples.anything, function(...) parity.every_style(name, ...) end, ...)
end

return parity
