-- Regexes on a second thread, under a limit on the address space. There the C library cannot map an
-- arena, so each small block takes a page, and its own allocations fail as well as Lua's.

local host = require "host"
local regex = require "quickstring.regex"
local suite = require "suite"

local KB = 1024
local STACK = 256 * KB

local words = {}
for i = 1, 200 do words[i] = "word" .. i end
local run, deep = ("a"):rep(3000), ("(?:"):rep(20) .. "(a)" .. (")"):rep(20)

-- Each gives "ann".
local WORK = {
  function() return (regex.match("x ann@example y", [[(?u)(\w+)@(\w+)]])) end,
  function() return regex.match(run .. " ann", [[(?:(?=a*b)a|a)*!|\b\w{3}$]]) end,
  function() return (regex.gsub("word7", regex.words(words), function() return "ann" end)) end,
  function() return select(2, regex.set({ deep .. "b", "a.n" }):first("ann")) end,
}

local function address_space()
  local status = assert(io.open("/proc/self/status"))
  local kilobytes = status:read("*a"):match("VmSize:%s*(%d+)")
  status:close()
  return KB * tonumber(kilobytes)
end

-- Returns "done" or "refused".
local function under_limit(spare, work)
  -- This maps the stacks, and starts no thread.
  host.on_stack("fiber", 1, STACK, function() end)
  collectgarbage()
  host.limit_address_space(address_space() + spare)
  local ok, result = host.on_stack("thread", 1, STACK, work)
  host.limit_address_space()
  assert(work() == "ann", "a wrong result from the next call")
  -- The thread itself may not have started, which leaves the function as the result.
  assert(result == (ok and "ann" or work) or suite.is_memory_error(result), result)
  return ok and "done" or "refused"
end

local outcomes = { done = 0, refused = 0 }
for index, work in ipairs(WORK) do
  local spare = 0
  while spare < 16 * KB * KB do
    local name = ("work %d with %d KB to spare"):format(index, spare / KB)
    local outcome = suite.check(name, under_limit, spare, work)
    if outcomes[outcome] then outcomes[outcome] = outcomes[outcome] + 1 end
    spare = spare + math.max(4 * KB, spare - spare % (4 * KB))
  end
end

assert(outcomes.done > 0 and outcomes.refused > 0, "the limits were all too low, or all too high")
suite.finish(("a limit on the address space (%d calls refused)"):format(outcomes.refused))
