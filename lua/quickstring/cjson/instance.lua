-- Makes a table of lua-cjson's functions, with settings of its own.

local core = require "quickstring.native"

local native = core.internal.open "json"
local error, next, select, tonumber, type = error, next, select, tonumber, type
local getinfo = package.loaded.debug and package.loaded.debug.getinfo

local array_mt, _, null, empty_array = native.marks()
local empty_array_mt = { __jsontype = "emptyarray" }

local INT_MAX = 2147483647

---Gives the setting that an argument stands for, or `nil` and what is wrong with it.
---@alias quickstring.cjson.Reader fun(value: any): any, string?

---@type quickstring.cjson.Reader
local text = function(value)
  if type(value) ~= "string" and type(value) ~= "number" then
    return nil, "string expected, got " .. type(value)
  end
  return value .. ""
end

---@type quickstring.cjson.Reader
local switch = function(value)
  if type(value) == "boolean" then
    return value
  elseif value == "on" or value == "off" then
    return value == "on"
  end
  local word, problem = text(value)
  return nil, problem or "invalid option '" .. word .. "'"
end

---@type quickstring.cjson.Reader
local switch_or_null = function(value)
  if value == "null" then
    return value
  end
  return switch(value)
end

---@param least integer
---@param most integer
---@return quickstring.cjson.Reader
local function integer(least, most)
  return function(value)
    local number = tonumber(value)
    if not number then
      return nil, "number expected, got " .. type(value)
    elseif not (number >= least and number <= most) then
      return nil, "expected integer between " .. least .. " and " .. most
    end
    return tonumber(core.format("%d", number - number % 1))
  end
end

-- For each function, the settings that its arguments change: a reader, the default, and the name
-- where that is not the function's.
---@type table<string, [quickstring.cjson.Reader, any, string?][]>
local FUNCTIONS = {
  decode_allow_comment = { { switch, false } },
  decode_array_with_array_mt = { { switch, false } },
  decode_invalid_numbers = { { switch, true } },
  decode_max_depth = { { integer(1, INT_MAX), 1000 } },
  encode_empty_table_as_object = { { switch, true } },
  encode_escape_forward_slash = { { switch, true } },
  encode_indent = { { text, "" } },
  encode_invalid_numbers = { { switch_or_null, false } },
  encode_keep_buffer = { { switch, true } },
  encode_max_depth = { { integer(1, INT_MAX), 1000 } },
  encode_number_precision = { { integer(1, 16), 14 } },
  encode_skip_unsupported_value_types = { { switch, false } },
  encode_sparse_array = {
    { switch, false, "sparse_convert" },
    { integer(0, INT_MAX), 2, "sparse_ratio" },
    { integer(0, INT_MAX), 10, "sparse_safe" },
  },
}

---Raises for the function that calls this, by its name at the call, as a C function does.
---@param index integer
---@param problem string?
local function bad_argument(index, problem)
  local called = getinfo and getinfo(2, "n")
  local name = called and called.name or "?"
  error("bad argument #" .. index .. " to '" .. name .. "' (" .. problem .. ")", 3)
end

---@param name string
---@param settings table<string, any>
---@param packed string[] Holds the settings as the native functions read them.
---@return function
local function accessor(name, settings, packed)
  local parameters = FUNCTIONS[name]
  return function(...)
    if select("#", ...) > #parameters then
      bad_argument(#parameters + 1, "found too many arguments")
    end
    local values = { ... }
    for index, parameter in next, parameters do
      local problem ---@type string?
      if values[index] == nil then
        values[index] = settings[parameter[3] or name]
      else
        values[index], problem = parameter[1](values[index])
      end
      if problem then
        bad_argument(index, problem)
      end
    end
    for index, parameter in next, parameters do
      settings[parameter[3] or name] = values[index]
    end
    packed[1] = native.cjson_pack(settings)
    if #parameters == 1 then
      return values[1]
    end
    return values[1], values[2], values[3]
  end
end

---@param is_safe boolean
---@return table
local function instance(is_safe)
  ---@type table<string, any>
  local cjson = {
    _NAME = "cjson", _VERSION = "2.1.0.11",
    null = null, empty_array = empty_array, array_mt = array_mt, empty_array_mt = empty_array_mt,
    new = function() return instance(is_safe) end,
  }
  local settings, packed = {}, {} ---@type table<string, any>, string[]
  for name, parameters in next, FUNCTIONS do
    cjson[name] = accessor(name, settings, packed)
    for _, parameter in next, parameters do
      settings[parameter[3] or name] = parameter[2]
    end
  end
  packed[1] = native.cjson_pack(settings)
  cjson.encode, cjson.decode = native.cjson_bind(packed)
  if is_safe then
    cjson.encode = native.cjson_protect(cjson.encode)
    cjson.decode = native.cjson_protect(cjson.decode)
  end
  return cjson
end

return instance
