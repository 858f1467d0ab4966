-- What must hold for any URL or nested query, for the specs and the fuzzers. Each law tells
-- whether its input was taken.
local same = require "spec.support.same"
local url = require("quickstring.core").url

local laws = {}

laws.PARTS = { "scheme", "user", "password", "host", "port", "path", "query", "fragment" }

local function holds(condition, law, ...)
  if not condition then error(law .. (": %q"):rep(select("#", ...)):format(...), 2) end
end

-- The five components of RFC 3986, each with its punctuation, or else "".
local function components(text)
  local scheme = text:match("^[^:/?#]+:") or ""
  local authority = text:match("^//[^/?#]*", #scheme + 1) or ""
  return scheme, authority, text:match("^([^?#]*)([^#]*)(.*)$", #scheme + #authority + 1)
end

-- Section 5.2.4, step by step.
local function without_dots(input)
  local output = ""
  while input ~= "" do
    local first = input:match("^/?[^/]*")
    input = input:sub(#first + 1)
    if first == "." or first == ".." then
      input = input:sub(2)
    elseif first == "/." or first == "/.." then
      input = input == "" and "/" or input
      output = first == "/." and output or output:gsub("/?[^/]*$", "", 1)
    else
      output = output .. first
    end
  end
  return output
end

-- Section 5.2.2, which gives the components.
local function resolved(base, reference)
  local base_scheme, base_authority, base_path, base_query = components(base)
  local scheme, authority, path, query, fragment = components(reference)
  if scheme ~= "" or authority ~= "" then
    return scheme ~= "" and scheme or base_scheme, authority, without_dots(path), query, fragment
  elseif path == "" then
    return base_scheme, base_authority, base_path, query ~= "" and query or base_query, fragment
  elseif path:sub(1, 1) ~= "/" then
    path = (base_path:match("^.*/") or base_authority ~= "" and "/" or "") .. path
  end
  return base_scheme, base_authority, without_dots(path), query, fragment
end

function laws.builds_back(text)
  local parts, message = url.parse(text)
  if not parts then
    local position = tonumber(message:match("at position (%d+)$"))
    holds(position >= 1 and position <= #text, "the position is outside the text", text)
    return false
  end
  local scheme, authority, path, query, fragment = components(text)
  local userinfo, address = authority:match("^(.*@)(.*)$")
  address = (address or authority):lower():gsub(":0*(%d+)$", ":%1"):gsub(":$", "")
  local built = url.build(parts)
  local front = scheme:lower() .. (userinfo or "")
  local back = path .. query .. fragment
  -- A zone keeps its case.
  local middle = built:sub(#front + 1, #built - #back)
  holds(built == front .. middle .. back and middle:lower() == address, "it changed", text, built)
  holds(parts.path == path and same(parts, url.parse(built)), "it reads otherwise", text, built)
  return true
end

-- Each of the parts is a string.
function laws.keeps_parts_apart(parts)
  local is_built, built = pcall(url.build, parts)
  if not is_built then
    holds(built:find("bad argument #1 to 'build'", 1, true), "another error", built)
    return false
  end
  local back = url.parse(built)
  holds(back, "it does not parse", built)
  for _, name in ipairs(laws.PARTS) do
    local given, read = parts[name], back[name]
    if given and read and (name == "scheme" or name == "host") then
      given, read = given:lower(), read:lower()
    elseif name == "port" then
      given = given and tonumber(given)
    elseif name == "path" then
      given = given or ""
    end
    holds(given == read, "the " .. name .. " reads back otherwise", built)
  end
  return true
end

function laws.resolves(base, reference)
  local target = url.resolve(base, reference)
  local is_valid = (url.parse(base) or {}).scheme and url.parse(reference)
  holds(not target == not is_valid, "parse judges otherwise", base, reference)
  if not target then return false end
  local expected = { resolved(base, reference) }
  local path = expected[3]
  if expected[2] == "" and path:find("^ *[/\\][/\\]") then
    expected[3] = (path:find("^/") and "/." or "./") .. path
  end
  holds(same(expected, { components(target) }), "the RFC differs", base, reference, target)
  holds(url.parse(target), "it does not parse", base, reference, target)
  return true
end

function laws.normalizes(text)
  local normal, before = url.normalize(text), url.parse(text)
  holds(not normal == not before, "parse judges otherwise", text)
  if not normal then return false end
  holds(url.normalize(normal) == normal, "it changes again", text, normal)
  local after = url.parse(normal)
  holds(after.scheme == before.scheme, "another scheme", text, normal)
  for _, name in ipairs { "user", "password", "host", "query", "fragment" } do
    local function meaning(part)
      return part and (name == "host" and url.decode(part):lower() or url.decode(part))
    end
    holds(meaning(before[name]) == meaning(after[name]), "another " .. name, text, normal)
  end
  -- `resolve` takes `%2E` for no dot.
  if not text:find("%%2[Ee]") then
    local function target(reference) return url.normalize(url.resolve("s://h/a/b/c", reference)) end
    holds(target(text) == target(normal), "it leads elsewhere", text, normal)
  end
  return true
end

local function count_values(value)
  if type(value) ~= "table" then return 1 end
  local count = 0
  for _, inner in pairs(value) do count = count + count_values(inner) end
  return count
end

function laws.nests(query)
  local options = { nested = true }
  local values = url.decodequery(query, options)
  if not values then return false end
  holds(count_values(values) == select(2, query:gsub("[^&]+", "")), "a pair is lost", query)
  local again = url.encodequery(values, options)
  holds(same(values, url.decodequery(again, options)), "it reads back otherwise", query, again)
  return true
end

return laws
