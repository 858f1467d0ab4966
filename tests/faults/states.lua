-- States opened and closed, one after another and on several threads at once.

local host = require "host"
local suite = require "suite"

local STATES, THREADS = suite.long and 10000 or 200, 8
-- What malloc keeps at hand varies by this much.
local ALLOWED_GROWTH = 32 * 1024

local function open_and_close(count)
  for _ = 1, count do
    assert(host.run("tests/faults/one_state.lua"))
  end
  return host.heap()
end

local growth = suite.check("flat memory", function()
  local before = open_and_close(50)
  local bytes = open_and_close(STATES) - before
  assert(bytes < ALLOWED_GROWTH, "the heap grew by " .. bytes .. " bytes")
  return ("%d"):format(bytes)
end)

suite.check("threads", function()
  assert(host.run_on_threads("tests/faults/many_states.lua", THREADS))
end)

suite.finish(("%d states (the heap grew by %s bytes), %d threads"):format(
  STATES, growth or "too many", THREADS))
