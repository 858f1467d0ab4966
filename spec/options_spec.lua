-- What the options of every function have in common.
local check = require "spec.support.check"
local qs = require "quickstring"
local values = require "spec.support.values"

local csv, json, utf8 = qs.csv, qs.json, qs.utf8

local function sorted(options)
  local list = { "b", "a" }
  utf8.sort(list, options)
  return list
end

local function serialized(options) return qs.buffer.new(options):encode({ a = 1 }):get() end

-- The names of options, the function, and its arguments before the options.
local CALLS = {
  { "max trimempty pattern", qs.split, "a,b,", "," },
  { "bigint invalid maxdepth comments dropnull order nan vim", json.decode, '{"a":[1]}' },
  { "comments exact only", json.get, '{"a":[1]}', "a" },
  { "indent invalid escape empty maxdepth sort nan vim", json.encode, { {}, "é<" } },
  { "header skip charset invalid comment escape trim maxrecord", csv.decode, "a,b\n1,2" },
  { "header names charset invalid bom formulas", csv.encode, { { "a", 1 } } },
  { "invalid", qs.charset.decode, "caf\233", "utf-8" },
  { "invalid bom", qs.charset.encode, "é😀", "cp1252" },
  { "keep plus", qs.url.encode, "a b/" },
  { "ansi ambiguous", utf8.width, "±a" },
  { "measure indent hanging ansi ambiguous", utf8.wrap, "one two", 4 },
  { "key", sorted },
  { "dict metatable", serialized },
}

describe("an option that is false", function()
  it("is off", function()
    for _, call in ipairs(CALLS) do
      local function results(options)
        local arguments = { call[3], call[4] }
        arguments[#arguments + 1] = options
        return values.list(call[2](arguments[1], arguments[2], arguments[3]))
      end
      for name in call[1]:gmatch("%S+") do
        check.same(results {}, results { [name] = false }, name)
      end
    end
  end)

  it("lifts a limit", function()
    local deep = ("["):rep(1001) .. ("]"):rep(1001)
    check.same(deep, json.encode(json.decode(deep, { maxdepth = false }), { maxdepth = false }))
  end)
end)
