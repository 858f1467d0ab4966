-- One thread's share of the states.

local host = require "host"
local suite = require "suite"

for _ = 1, suite.long and 500 or 15 do
  assert(host.run("tests/faults/one_state.lua"))
end
