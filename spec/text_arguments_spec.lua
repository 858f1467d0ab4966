local check = require "spec.support.check"
local host = require "spec.support.host"
local values = require "spec.support.values"
local quickstring = require "quickstring"
local list = values.list

-- A good call of each text function, and how many of its arguments are required.
local CALLS = {
  split = { 1, "1121", "2", 2 }, gsplit = { 1, "1121", "2", 2 }, lines = { 1, "12" },
  tobytes = { 1, "123", 1, 2 }, frombytes = { 1, { 65, 66 }, 1, 2 },
  trim = { 1, "121", "1" }, ltrim = { 1, "121", "1" }, rtrim = { 1, "121", "1" },
  startswith = { 2, "12", "1" }, endswith = { 2, "12", "2" }, replace = { 3, "121", "1", "3", 1 },
  count = { 2, "121", "1" }, rfind = { 2, "121", "1" }, escape = { 1, "1.5" }, hex = { 1, "12" },
  fromhex = { 1, "12" }, quote = { 1, "12" }, unquote = { 1, "'a'", 1 },
}

local function results(name, ...)
  local all = list(quickstring[name](...))
  return type(all[1]) == "function" and check.collect(values.spread(all)) or all
end

for name, call in pairs(CALLS) do
  local required, good = call[1], list(host.unpack(call, 2))

  local function with(place, value)
    local arguments = host.copy(good)
    arguments[place] = value
    return values.spread(arguments)
  end

  local function refuses(place, ...)
    local renamed = quickstring[name]
    local text = "bad argument #" .. place .. " to '" .. name .. "' ("
    check.raises(text, renamed, ...)
    check.raises(text, function(...) return list(renamed(...)) end, ...)
  end

  describe("the arguments of " .. name, function()
    it("are named by position when wrong or missing", function()
      for place = 1, good.n do
        for _, wrong in ipairs { true, type, io.stdout } do refuses(place, with(place, wrong)) end
        if place <= required then
          refuses(place, with(place, nil))
          refuses(place, host.unpack(good, 1, place - 1))
        end
        if type(good[place]) == "number" then
          for _, wrong in ipairs { 1.5, 0 / 0, "x" } do refuses(place, with(place, wrong)) end
        end
      end
    end)

    it("are converted between numbers and strings", function()
      local expected = results(name, values.spread(good))
      for place, value in ipairs(good) do
        local converted = type(value) == "number" and tostring(value) or tonumber(value) or value
        check.same(expected, results(name, with(place, converted)), name, with(place, converted))
      end
    end)

    it("raise with the caller's position", function()
      local line = debug.getinfo(1, "l").currentline + 1
      check.raises("_spec.lua:" .. line .. ": bad argument", function() quickstring[name]() end)
    end)
  end)
end
