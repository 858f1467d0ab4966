-- `install` and `uninstall`.

local DROP_INS = {
  "byte", "char", "find", "format", "gfind", "gmatch", "gsub", "lower", "match", "pack",
  "packsize", "rep", "reverse", "sub", "unpack", "upper",
}

local EXTRAS = {
  "count", "endswith", "escape", "frombytes", "fromhex", "gsplit", "hex", "lines", "ltrim", "pack",
  "packsize", "quote", "replace", "rfind", "rtrim", "split", "startswith", "tobytes", "trim",
  "unpack", "unquote",
}

-- Before 5.3 these are not the host's, so any that are there belong to the program.
local PACKING = { pack = true, packsize = true, unpack = true }
local HOST_PACKS = _VERSION >= "Lua 5.3"

---@param options any
---@return string? problem
local function check_options(options)
  if type(options) ~= "table" then
    return "table expected, got " .. type(options)
  end
  for name, value in next, options do
    if name ~= "extras" then
      return "unknown option '" .. tostring(name) .. "'"
    elseif type(value) ~= "boolean" then
      return "option 'extras' must be a boolean"
    end
  end
  return nil
end

---@param functions table<string, any> The module.
---@param host table<string, any> The host's `string` table.
---@return fun(options?: quickstring.InstallOptions) install
---@return fun() uninstall
return function(functions, host)
  -- What each name held before, in a box so that nil can be told from untouched.
  ---@type table<string, { value: any }>
  local replaced = {}

  ---@param name string
  local function replace(name)
    replaced[name] = replaced[name] or { value = rawget(host, name) }
    rawset(host, name, functions[name])
  end

  ---@param options? quickstring.InstallOptions
  local function install(options)
    local problem = options ~= nil and check_options(options)
    if problem then
      error("bad argument #1 to 'install' (" .. problem .. ")", 2)
    end
    for _, name in ipairs(DROP_INS) do
      if rawget(host, name) ~= nil and functions[name] and (HOST_PACKS or not PACKING[name]) then
        replace(name)
      end
    end
    for _, name in ipairs(options and options.extras and EXTRAS or {}) do
      if host[name] == nil then
        replace(name)
      end
    end
  end

  local function uninstall()
    for name, box in pairs(replaced) do
      rawset(host, name, box.value)
    end
    replaced = {}
  end

  return install, uninstall
end
