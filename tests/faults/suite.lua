-- What the scripts here share: their settings, their tally, and what counts as a memory error.

local host = require "host"

local suite = { long = os.getenv("FAULTS") == "long" }

-- On LuaJIT the front module has other functions than the core, and replaces buffer methods.
suite.modules = rawget(_G, "jit") and { "quickstring.core", "quickstring" } or { "quickstring" }

math.randomseed(tonumber(os.getenv("SEED")) or 1)

-- The last three are how the hosts' own functions report a stack or a buffer that cannot grow.
local memory_errors = {
  "not enough memory", "stack overflow", "too many results to unpack", "unable to dump",
}

function suite.is_memory_error(message)
  for _, text in ipairs(memory_errors) do
    if type(message) == "string" and message:find(text, 1, true) then
      return true
    end
  end
  return false
end

-- For a case that has caught an error. Before Lua 5.4 a memory error loses its status this way.
suite.has_raised_again = false
function suite.raise_again(message)
  suite.has_raised_again = true
  error(message, 0)
end

-- Lua 5.1's own makes no room for its status after many results, which a checked build rejects.
function suite.pcall(f, a, b)
  local function all(...) return { n = select("#", ...), ... } end
  local ok, results = pcall(function() return all(f(a, b)) end)
  if not ok then return false, results end
  return true, (rawget(table, "unpack") or rawget(_G, "unpack"))(results, 1, results.n)
end

local function starve_a_plain_loop(allocation)
  local text, sub = ("abcdefghij"):rep(100), string.sub
  host.starve(allocation, allocation, function()
    local kept = {}
    for i = 1, 100 do
      kept[1] = sub(text, 1, i + 1)
      if i % 2 == 0 then kept[2] = sub(text, 2, i + 1) end
    end
    return kept
  end)
  return ""
end

-- LuaJIT's counters of hot code are shared and add up over the checks, so each check resets them.
local function cool_down() end

-- An older LuaJIT crashes when an allocation fails in any compiled code. If this one does with no
-- module loaded, no loop is compiled from here on. The module still takes its paths for the JIT.
function suite.avoid_the_hosts_crash()
  for allocation = 50, rawget(_G, "jit") and 200 or 0 do
    if select(2, host.isolate(starve_a_plain_loop, allocation)):find("Segmentation fault") then
      print("this LuaJIT crashes by itself when compiled code runs out of memory: compiling none")
      require "ffi" -- it also leaks when this runs out of memory
      function cool_down() require("jit.opt").start("hotloop=32000") end
      cool_down()
      return require("jit").flush()
    end
  end
end

local passed, failed = 0, 0

-- Runs `test` in a process of its own. It fails on an error, a leak or a crash.
function suite.check(name, test, ...)
  cool_down()
  local ok, text = host.isolate(test, ...)
  if ok then
    passed = passed + 1
  else
    failed = failed + 1
    print("FAILED " .. name .. ": " .. text)
  end
  return ok and text
end

function suite.finish(summary)
  print(("%s: %d passed, %d failed"):format(summary, passed, failed))
  assert(passed > 0 and failed == 0, "there were failures")
end

return suite
