-- Fails each allocation of each case in turn. Every trial starts from a copy of one process.

local cases = require "cases"
local exports = require "exports"
local host = require "host"
local inputs = require "inputs"
local suite = require "suite"

local LUA_ERRMEM = 4
local QUICK_SAMPLES = 2

suite.avoid_the_hosts_crash()

-- A LuaJIT with assertions reports a leak at close once it has failed to make an upvalue: it frees
-- the half-made closure with the wrong size. This looks for that fault with no module loaded.
local MISCOUNT = "LuaJIT ASSERT [^\n]*close_state: memory leak"
local host_miscounts = select(2, host.isolate(function()
  local function make_closure(value) return function() return value end end
  for first = 1, 4 do
    host.starve(first, first, make_closure)
  end
  return ""
end)):find(MISCOUNT)

-- Runs a job with some allocations refused. Returns how many it asked for, and its results
-- as a string, or nil when it ran out of memory.
local function attempt(job, first, last)
  local function judge(requests, status, ...)
    local ok = status == 0
    assert(host.mallocs() == 0, "the module called malloc")
    if ok then
      assert(not job.raises, "no error was raised")
      return requests, host.digest(job.describe(...))
    end
    local message = ...
    if suite.is_memory_error(message) then
      local must_be_own = message:find("not enough memory$")
        and not (job.may_lose_status or suite.has_raised_again)
      assert(status == LUA_ERRMEM or not must_be_own, "the status is not LUA_ERRMEM: " .. message)
      return requests, nil
    end
    assert(job.raises and message:find(job.raises, 1, true), message)
    return requests, host.digest(message)
  end
  host.mallocs("core.so")
  suite.has_raised_again = false
  return judge(host.starve(first, last, job.run))
end

-- Returns "REQUESTS DIGEST". With nothing refused and nothing expected, it is the reference.
local function trial(job, first, last, expected)
  local requests, result = attempt(job, first, last)
  if not expected then
    return ("%d %s"):format(requests, assert(result, "a memory error with nothing refused"))
  elseif result then
    assert(result == expected, "a wrong result")
    job.reset()
  else
    job.after_failure()
  end
  assert(select(2, attempt(job, 0, 0)) == expected, "a wrong result from the next call")
  return ("%d %s"):format(requests, expected)
end

-- Returns the number of trials in which an allocation was refused. Each one fails once, which
-- Lua 5.2 and later answer with a full collection and a retry, and then for good.
local function sweep(job, thorough)
  local function isolated_trial(first, last, expected)
    local ok, reply = host.isolate(trial, job, first, last, expected)
    local requests, digest = reply:match("^(%d+) (%b<>)")
    if not (ok or requests and host_miscounts and reply:find(MISCOUNT)) then
      error(("refusing allocations %d to %d: %s"):format(first, last, reply), 0)
    end
    return tonumber(requests), digest
  end
  -- Every copy starts with no garbage, and with the collector in the same phase.
  collectgarbage()
  collectgarbage("stop")
  local requests, expected = isolated_trial(0, 0)
  local samples = thorough and requests or QUICK_SAMPLES
  local count, refused = math.min(requests, samples), 0
  for i = 1, count do
    local first = count == requests and i or math.random(requests)
    for _, last in ipairs({ first, -1 }) do
      refused = refused + (isolated_trial(first, last, expected) >= first and 1 or 0)
    end
  end
  return refused
end

local function sweep_case(module, case, size, warm)
  local library = require(module)
  if warm then
    suite.pcall(case.run, library, inputs.make(library, inputs.sizes[2]))
  end
  local x = inputs.make(library, size)
  return sweep({
    raises = case.raises,
    run = function() return case.run(library, x) end,
    describe = function(...) return inputs.describe(x.buffer, ...) end,
    reset = function() x = inputs.make(library, size) end,
    after_failure = function()
      assert(not x.buffer or x.buffer:tostring() == x.text, "the buffer changed")
      for _ in x.iterator or function() end do end
    end,
  }, suite.long)
end

local function sweep_require(module)
  local function forget_failed_loads()
    for name, value in pairs(package.loaded) do
      -- Lua 5.1 and LuaJIT leave a mark that refuses the next try.
      if type(value) ~= "table" and type(value) ~= "function" then
        package.loaded[name] = nil
      end
    end
  end
  return sweep({
    run = function() return (require(module)) end,
    -- The host's `require` makes an error of its own of a load that fails.
    may_lose_status = true,
    describe = function()
      local q = require "quickstring"
      return inputs.describe(q.buffer.new():put(q.gsub("a b", "%a", q.utf8.upper)))
    end,
    reset = forget_failed_loads,
    after_failure = forget_failed_loads,
  }, suite.long or module == "quickstring.core")
end

local trials = 0

local function run(name, ...)
  trials = trials + (tonumber(suite.check(name, ...)) or 0)
  math.random() -- or the next copy would draw the same numbers
end

for _, module in ipairs({ "", ".core", ".buffer", ".utf8", ".auto" }) do
  run("require quickstring" .. module, sweep_require, "quickstring" .. module)
end

for _, module in ipairs(suite.modules) do
  local exported, untested = exports(require(module)), exports(require(module))
  for _, case in ipairs(cases) do
    untested[case.export] = nil
    -- The quick form takes one size, with or without an earlier call to warm the module.
    local variant, chosen = 0, math.random(2 * #inputs.sizes)
    for _, size in ipairs(exported[case.export] and inputs.sizes or {}) do
      local name = ("%s %s, %s"):format(module, case.name, size.name)
      for _, warm in ipairs({ false, true }) do
        variant = variant + 1
        if suite.long or variant == chosen then
          run(name .. (warm and ", warm" or ""), sweep_case, module, case, size, warm)
        end
      end
    end
  end
  assert(not next(untested), "no case calls " .. tostring(next(untested)))
end

assert(trials > #cases, "hardly any allocation was refused")
suite.finish(trials .. " refused allocations")
