-- The fields are some options, a path and a text. The judges are `decode`, and Lua's own indexing.

local documents = require "spec.support.json_documents"
local input = require "input"
local json = require "quickstring.json"
local model = require "spec.support.json_model"

-- The keys of a path that the library has taken. Its strings are Lua's, but not every host's.
local function keys_of(path)
  local keys, at = {}, 1
  while at <= #path do
    local key, after = path:match("^%.?([%w_]+)()", at)
    if not key then
      key, after = path:match("^%[(%d+)%]()", at)
      key = tonumber(key or "")
    end
    if not key then
      key, after = require("quickstring").unquote(path, at + 1)
      after = after + 1
    end
    keys[#keys + 1], at = key, after
  end
  return keys
end

local function check_set(text, path, keys, options)
  local edited, problem = json.set(text, path, "new", options)
  assert(edited or problem:find(": the path "), problem)
  assert(not edited or documents.index(assert(json.decode(edited, options)), keys) == "new")
  if #keys > 0 then
    local rest = json.set(edited or text, path, nil, options)
    assert(rest or not edited, "what was set cannot be removed")
    local left = rest and documents.index(assert(json.decode(rest, options)), keys)
    assert(left == nil or type(keys[#keys]) == "number", "the member is still there")
  end
end

local function check_chunks(text, options, size)
  local function events(source)
    local seen = {}
    options.onerror = options.onerror and function(...) seen[#seen + 1] = { ... } end
    return { seen, model.drain(json.records(source, options)) }
  end
  local whole = events(text)
  assert(not whole[3] or whole[3]:find("^line %d+, column %d+: "), whole[3])
  assert(model.same(whole, events(model.chunks(text, function() return size end))), "chunks matter")
end

return function(bytes)
  local fields = input.fields(bytes)
  local flags, size = (fields[1] .. "\0\0"):byte(1, 2)
  local path, text = fields[2] or "", table.concat(fields, "\255", 3)
  local function has(bit) return flags % (2 * bit) >= bit end
  local options = { comments = has(1), nan = has(2), invalid = has(4) and "replace", exact = true }
  local whole, problem = json.decode(text, options)

  options.only = { path }
  local is_path, picked, refusal = pcall(json.decode, text, options)
  if not is_path then return assert(picked:find("(malformed path ", 1, true), picked) end
  assert(refusal == problem, "'only' takes other texts")
  options.only = nil

  local is_single, value, message = pcall(json.get, text, path, options)
  assert(is_single and message == problem or not is_single and value:find("'*' is only", 1, true))
  if is_single and not problem then
    local keys = keys_of(path)
    assert(model.same(documents.index(whole, keys), value), "get differs")
    assert(model.same(documents.only(whole, { keys }), picked), "'only' differs")
    if pcall(json.encode, keys) then check_set(text, path, keys, options) end
  end

  options.at, options.onerror, options.maxrecord = has(8) and path, has(16), has(32) and 20
  options.only = has(64) and { path }
  check_chunks(text:rep(has(128) and 5 or 1), options, size % 40 + 1)
end
