-- Runs each case with a whole collection at every chance, and a finalizer that calls back into
-- the module each time. The ledger poisons what is freed, so a stale pointer shows in the result.

local cases = require "cases"
local exports = require "exports"
local inputs = require "inputs"
local suite = require "suite"

local function on_collection(finalizer)
  local newproxy = rawget(_G, "newproxy")
  if not newproxy then
    return setmetatable({}, { __gc = finalizer })
  end
  local proxy = newproxy(true)
  getmetatable(proxy).__gc = finalizer
  return proxy
end

local function collect_at_every_chance()
  if _VERSION == "Lua 5.5" then
    collectgarbage("param", "pause", 0)
    collectgarbage("param", "stepmul", 0)
  elseif _VERSION == "Lua 5.4" then
    collectgarbage("incremental", 1, 1000, 30)
  else
    collectgarbage("setpause", 0)
    collectgarbage("setstepmul", 2 ^ 24)
  end
  collectgarbage()
end

-- Returns the description of the case's results, and how often `intrude` ran during the case.
local function with_intruder(intrude, case, q, x)
  local active, count, problem = true, 0, nil
  local function finalize()
    if active then
      count = count + 1
      local ok, message = pcall(intrude, count)
      problem = problem or not ok and message
      on_collection(finalize)
    end
  end
  local function stop(...)
    active = false
    assert(not problem, problem)
    return inputs.describe(...), count
  end
  collect_at_every_chance()
  on_collection(finalize)
  return stop(suite.pcall(case.run, q, x))
end

local function outcome(case, q, size)
  return inputs.describe(suite.pcall(case.run, q, inputs.make(q, size)))
end

-- The same function runs inside itself, and other calls take the scratch space and the cache.
local function disturb_shared_state(q, case, size)
  local expected = outcome(case, q, size)
  local expected_inside = outcome(case, q, inputs.sizes[1])
  local filler = ("-"):rep(3000)
  local result, count = with_intruder(function(round)
    assert(outcome(case, q, inputs.sizes[1]) == expected_inside, "a wrong result inside")
    assert(q.gsub(filler, "%p", "+") == ("+"):rep(3000))
    for i = 1, round <= 3 and 600 or 0 do
      q.match("", "%d" .. i)
    end
  end, case, q, inputs.make(q, size))
  assert(result == expected, "a wrong result: " .. result:sub(1, 100))
  return count
end

-- Any interleaving is right, but no byte may come from freed or unwritten memory.
local function disturb_buffers(q, case, size, disturb)
  local x = inputs.make(q, size)
  local result, count = with_intruder(function(round)
    if round <= 5 then
      disturb(x.buffer, x)
      disturb(x.other, x)
    end
  end, case, q, x)
  assert(not (result .. x.buffer .. x.other):find("\221\221", 1, true), "poison in a result")
  return count
end

local disturbances = {
  free = function(buffer) buffer:free() end,
  grow = function(buffer, x) buffer:put(x.hex, x.hex) end,
  drain = function(buffer) buffer:skip(#buffer - #buffer % 3) end,
}

local intrusions = 0

local function run(...)
  intrusions = intrusions + (tonumber(suite.check(...)) or 0)
end

local function run_case(module, case, size)
  local q, name = require(module), ("%s %s, %s"):format(module, case.name, size.name)
  run(name, disturb_shared_state, q, case, size)
  for how, disturb in pairs(case.export:find("^buffer:") and disturbances or {}) do
    run(name .. ", " .. how, disturb_buffers, q, case, size, disturb)
  end
end

-- Lua 5.1 and LuaJIT unload a module before they finalize the objects older than it.
suite.check("a finalizer calls the module while the state closes", function()
  local q, buffer, words
  package.loaded.older_than_the_module = on_collection(function()
    local ok, result = pcall(function()
      return buffer:put(q.gsub(("a "):rep(2000), "%a", q.upper), words()):tostring()
    end)
    if not ok or result ~= "kept" .. ("A "):rep(2000) .. "word" then
      os.exit(1)
    end
  end)
  q = require "quickstring"
  buffer, words = q.buffer.new():put("kept"), q.gmatch("word", "%a+")
end)

suite.check("finalizers compile regexes while the state closes", function()
  local regex, re
  local function finalize()
    local ok, result = pcall(function()
      return re:match("a1") .. regex.new("(b+)"):match("abb") .. regex.match("c", "c|" .. #"c")
    end)
    if not ok or result ~= "1bbc" then os.exit(1) end
  end
  package.loaded.older_than_the_module = on_collection(finalize)
  regex = require "quickstring.regex"
  re = regex.new("\\d")
  package.loaded.newer_than_the_module = on_collection(finalize)
end)

suite.check("the first regex is compiled while the state closes", function()
  local q = require "quickstring"
  package.loaded.first_user_of_regexes = on_collection(function()
    if select(2, pcall(function() return q.regex.match("a1", "\\d") end)) ~= "1" then os.exit(1) end
  end)
end)

for _, module in ipairs(suite.modules) do
  local exported = exports(require(module))
  for _, case in ipairs(cases) do
    -- Installing inside an install is a race in the program, not in the module.
    if exported[case.export] and not case.export:find("install") then
      for _, size in ipairs(suite.long and inputs.sizes or { inputs.sizes[2] }) do
        run_case(module, case, size)
      end
    end
  end
end

assert(intrusions > #cases, "the finalizer hardly ran")
suite.finish(intrusions .. " finalizers inside calls")
