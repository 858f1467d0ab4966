-- The first two bytes pick the options and the chunks. The judge is a reader in plain Lua.

local cjson = require "quickstring.cjson.safe"
local json = require "quickstring.json"
local model = require "spec.support.json_model"

local ESCAPES = { "ascii", "html" }

local function check_reader(text)
  local value, expected = json.decode(text, { bigint = "float" }), model.decode(text)
  local has_mark = text:find("^[\239\254\255]")
  assert(has_mark or model.same(value, expected), "the model reads another value")
  local loose, problem = cjson.decode(text)
  assert(not (problem and problem:find("internal error", 1, true)), problem)
  assert(has_mark or value == nil or loose ~= nil, "the twin refuses good text")
  local written = loose ~= nil and cjson.encode(loose)
  assert(not written or cjson.decode(written) ~= nil, "the twin refuses its own text")
end

local function check_chunks(text, options, size)
  local whole, problem = model.drain(json.records(text, options))
  local cut, raised =
    model.drain(json.records(model.chunks(text, function() return size end), options))
  assert(model.same(whole, cut) and problem == raised, "the chunks change the outcome")
  assert(not problem or problem:find("^line %d+, column %d+: "), problem)
  return whole
end

local function check_writer(value, options)
  local text = json.encode(value, options)
  assert(model.same(value, model.decode(text)), "decode does not undo encode")
end

return function(bytes)
  local flags, length = (bytes .. "\0\0"):byte(1, 2)
  local text = bytes:sub(3)
  local function has(bit) return flags % (2 * bit) >= bit end
  check_reader(text)
  local records = check_chunks(text:rep(has(128) and 9 or 1), {
    comments = has(1), order = has(2), dropnull = has(4), invalid = has(8) and "replace" or nil,
    bigint = has(16) and "string" or nil, maxrecord = length >= 224 and 40 or nil,
  }, length % 40 + 1)
  check_chunks(text, { nan = true }, length % 40 + 1)
  local style = { sort = has(32), indent = has(64) and 1 or nil, escape = ESCAPES[length % 4] }
  for _, record in ipairs(records) do
    check_writer(record, style)
  end
  style.invalid = "replace"
  local replaced = assert(json.decode(json.encode(text, style)))
  assert((replaced == text) == pcall(json.encode, text), "only invalid text is replaced")
end
