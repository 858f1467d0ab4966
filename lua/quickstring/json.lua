-- JSON that keeps its meaning on the way in and out.

local core = require "quickstring.native"
local records = require "quickstring.records"

local native = core.internal.open "json"
local error, getmetatable, next, rawget, setmetatable, type =
  error, getmetatable, next, rawget, setmetatable, type

local array_mark, object_mark, null = native.marks()

---@param mark table
---@return fun(t: table?): table
local function marker(mark)
  local kind = mark.__jsontype
  return function(t)
    if t == nil then
      return setmetatable({}, mark)
    elseif type(t) ~= "table" then
      error("bad argument #1 to '" .. kind .. "' (table expected, got " .. type(t) .. ")", 2)
    end
    local old = getmetatable(t)
    if type(old) ~= "table" or old == array_mark or old == object_mark then
      return setmetatable(t, mark)
    elseif rawget(old, "__jsontype") == kind then
      return t
    end
    -- Other tables may share the old metatable, so this one gets a copy.
    local copy = {} ---@type table<any, any>
    for name, value in next, old do copy[name] = value end
    copy.__jsontype = kind
    return setmetatable(t, copy)
  end
end

return {
  array = marker(array_mark),
  decode = native.decode,
  encode = native.encode,
  get = native.get,
  null = null,
  object = marker(object_mark),
  raw = native.raw,
  records = records "json",
  set = native.set,
} --[[@as quickstring.json]]
