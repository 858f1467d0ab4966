-- A wrk script: every request differs, and every reply is checked.
-- Its last line of output is the number of requests and the number of faults.
local threads = {}
local last_id = 0
wrong = 0

local function padding(id)
  return ("x"):rep(id % 1500)
end

function setup(thread)
  threads[#threads + 1] = thread
end

function request()
  last_id = last_id + 1
  local order = ("%d;  <tea>=%d ;jam%s=7"):format(last_id, last_id % 1000, padding(last_id))
  return wrk.format("GET", "/order", { ["X-Order"] = order })
end

function response(status, _, body)
  local id = tonumber(body:match("^%d+")) or 0
  local expected = ("%d\n%03d &lt;TEA&gt;\n007 JAM%s\n"):format(id, id % 1000, padding(id):upper())
  if status ~= 200 or body ~= expected then
    wrong = wrong + 1
  end
end

function done(summary)
  local errors = summary.errors
  local faults = errors.connect + errors.read + errors.write + errors.timeout
  for _, thread in ipairs(threads) do
    faults = faults + thread:get("wrong")
  end
  print(summary.requests .. " " .. faults)
end
