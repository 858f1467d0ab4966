-- What a program writes where LuaSocket has nothing: normal forms, and nested queries.
local encodings = require "bench.rivals.encodings"
local socket_url = require "socket.url"

local char, concat, sort = string.char, table.concat, table.sort
local find, gmatch, gsub, match = string.find, string.gmatch, string.gsub, string.match

local rivals = {}

local DEFAULT_PORTS = { http = ":80", https = ":443", ws = ":80", wss = ":443" }

local function normal_escape(digits)
  local byte = char(tonumber(digits, 16))
  return find(byte, "[%w._~-]") and byte or "%" .. digits:upper()
end

--- For a URL with a host and no user. It checks nothing.
---@param s string
---@return string
function rivals.normalize(s)
  if find(s, "%", 1, true) then s = gsub(s, "%%(%x%x)", normal_escape) end
  local scheme, host, port, path, rest = match(s, "^([^:]+)://([^:/?#]*)(:?%d*)([^?#]*)(.*)")
  scheme = scheme:lower()
  if port == ":" or port == DEFAULT_PORTS[scheme] then port = "" end
  if find(path, "/%.%.?/") then path = socket_url.absolute("/", path) end
  return scheme .. "://" .. host:lower() .. port .. (path == "" and "/" or path) .. rest
end

local function decode_form(s)
  return find(s, "[%%+]") and encodings.decode((gsub(s, "%+", " "))) or s
end

--- For names that do not conflict, and have no indexes.
---@param query string
---@return table
function rivals.decodequery(query)
  local values = {}
  for encoded, value in gmatch(query, "([^&=]+)=([^&]*)") do
    local name = decode_form(encoded)
    local parent, key = values, match(name, "^[^[]*")
    for inner in gmatch(name, "%[([^]]*)%]") do
      local child = parent[key] or {}
      parent[key] = child
      parent, key = child, inner == "" and #child + 1 or inner
    end
    parent[key] = decode_form(value)
  end
  return values
end

local function add_pairs(list, name, value)
  if type(value) ~= "table" then
    list[#list + 1] = name .. "=" .. encodings.encode(value)
  elseif value[1] then
    for _, item in ipairs(value) do add_pairs(list, name .. "%5B%5D", item) end
  else
    local keys = {}
    for key in pairs(value) do keys[#keys + 1] = key end
    sort(keys)
    for _, key in ipairs(keys) do
      local encoded = encodings.encode(key)
      add_pairs(list, name and name .. "%5B" .. encoded .. "%5D" or encoded, value[key])
    end
  end
end

--- For string keys, and arrays of strings. A space is `%20`.
---@param values table
---@return string
function rivals.encodequery(values)
  local list = {}
  add_pairs(list, nil, values)
  return concat(list, "&")
end

return rivals
