-- Random JSON texts with their trees, random paths into them, and what those paths must give.
--
-- A node has its `first` and `last` byte. An array or an object has `items`, each with its `key`,
-- its `start` and its `node`. Keys repeat, and are written with escapes.
local host = require "spec.support.host"
local json = require "quickstring.json"
local format, gsub, match, sub = host.string.format, host.string.gsub, host.string.match,
  host.string.sub

local documents = {}

documents.EVERY_ITEM, documents.EVERY_MEMBER = { "[*]" }, { ".*" }

local KEYS = { "a", "a", "b", "id", "odd key", "", "é", "*", '"\\', "\n1", "10", ("long"):rep(20) }
local SCALARS = {
  "null", "true", "false", "0", "-12", "1.5", "-2E+3", '""', '"text"', '"]},\\"//"',
  '"\\ud83d\\ude00"',
  '"' .. ("é\\n\\u20ac"):rep(150) .. '"', "1." .. ("25"):rep(600) .. "e-1",
}
local BLANKS = { "", "", "", " ", "\n", "\n  ", "\r\n\t" }
local COMMENTS = { "/*#%d*/", " /* #%d \n" .. ("*,"):rep(600) .. " */ ", "//#%d\n",
  " // #%d ]\r\n  " }

local function spelled(random, key)
  return random:one_in(3) and '"' .. gsub(gsub(key, "[%c -~]", function(character)
    return format("\\u%04x", character:byte())
  end), "é", "\\u00E9") .. '"' or json.encode(key)
end

-- With `has_comments` there are trailing commas too. Each comment holds its own `#number`.
function documents.random(random, has_comments)
  local parts, size = {}, 0
  local function put(text) parts[#parts + 1], size = text, size + #text end
  local function blank()
    put(random:pick(BLANKS))
    if has_comments and random:one_in(6) then put(format(random:pick(COMMENTS), size)) end
  end
  local function value(depth)
    local node = { first = size + 1 }
    if random:int(1, 4) > depth then
      put(random:pick(SCALARS))
    else
      node.items, node.is_object = {}, not random:one_in(3)
      put(node.is_object and "{" or "[")
      local count = random:int(0, 4)
      for index = 1, count do
        blank()
        local item = { start = size + 1, key = node.is_object and random:pick(KEYS) or index }
        if node.is_object then
          put(spelled(random, item.key))
          blank()
          put(":")
          blank()
        end
        item.node, node.items[index] = value(depth - 1), item
        blank()
        put((index < count or has_comments and random:one_in(4)) and "," or "")
      end
      blank()
      put(node.is_object and "}" or "]")
    end
    node.last = size
    return node
  end
  blank()
  local root = value(random:one_in(12) and 0 or 4)
  blank()
  return table.concat(parts), root
end

-- A list of keys, which mostly leads somewhere.
function documents.random_keys(random, node, has_wildcards)
  local keys = {}
  while random:int(1, 20) <= (#keys == 0 and 19 or node and node.items and 15 or 4) do
    local item = node and node.items and node.items[1] and random:pick(node.items)
    local key = item and not random:one_in(6) and item.key
      or random:one_in(3) and random:int(1, 4) or random:pick(KEYS)
    node = item and item.key == key and item.node or nil
    if has_wildcards and random:one_in(3) then
      key = type(key) == "number" and documents.EVERY_ITEM or documents.EVERY_MEMBER
    end
    keys[#keys + 1] = key
  end
  return keys
end

function documents.path(keys)
  local steps = {}
  for index, key in ipairs(keys) do
    steps[index] = type(key) == "table" and key[1] or type(key) == "number" and "[" .. key .. "]"
      or match(key, "^[A-Za-z_][A-Za-z0-9_]*$") and "." .. key or format("[%q]", key)
  end
  return (gsub(table.concat(steps), "^%.", ""))
end

function documents.index(value, keys)
  for _, key in ipairs(keys) do
    if type(value) ~= "table" then return nil end
    value = value[key]
  end
  return value
end

local function matches(step, key)
  return step == key or step == (type(key) == "number" and documents.EVERY_ITEM
    or documents.EVERY_MEMBER)
end

local function pick(value, paths, depth)
  for _, keys in ipairs(paths) do
    if #keys < depth then return value end
  end
  if type(value) ~= "table" then return nil end
  local picked = setmetatable({}, getmetatable(value))
  for key, item in pairs(value) do
    local rest = {}
    for _, keys in ipairs(paths) do rest[#rest + 1] = matches(keys[depth], key) and keys or nil end
    if rest[1] then picked[key] = pick(item, rest, depth + 1) end
  end
  return picked
end
host.interpret(pick)

-- What `only` leaves of a decoded value, for some lists of keys.
function documents.only(value, paths)
  if type(value) ~= "table" then return value end
  return pick(value, paths, 1)
end

-- The text of each value at the keys, in the order of the text.
function documents.texts_at(text, root, keys)
  local texts = {}
  local function visit(node, depth)
    if depth > #keys then texts[#texts + 1] = sub(text, node.first, node.last) end
    for _, item in ipairs(depth <= #keys and node.items or {}) do
      if matches(keys[depth], item.key) then visit(item.node, depth + 1) end
    end
  end
  visit(root, 1)
  return texts
end

return documents
