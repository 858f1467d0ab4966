-- The default work limit: it ends a runaway match soon, and leaves large honest work alone.
local text = require "bench.harness.text"
local timing = require "bench.harness.timing"

-- An odd number of `a` cannot be the same five runs twice, but only trying them all shows it.
local function runaway(size)
  return function()
    local find, subject = require("quickstring").find, ("a"):rep(size + 1) .. "b"
    local seconds = timing.once(function()
      local finished, message = pcall(find, subject, "^(a*)(a*)(a*)(a*)(a*)%1%2%3%4%5b")
      assert(not finished and message:find("setlimit"), "the work limit did not end the match")
    end)
    return { { kind = "limit", label = "until the error", value = seconds, unit = "s", most = 2 } }
  end
end

local function quotes()
  local gsub, pattern = require("quickstring").gsub, "([\"'])(.-)%1"
  local json = text.read("/usr/share/iso-codes/json/iso_3166-2.json")
  local copies = math.ceil(100 * text.MB / #json)
  local subject, unquoted = json:rep(copies), nil
  local seconds = timing.once(function() unquoted = gsub(subject, pattern, "%2") end)
  assert(unquoted == json:gsub(pattern, "%2"):rep(copies), "the answer differs from stock's")
  return { { kind = "limit", label = "to finish", value = seconds, unit = "s", most = math.huge } }
end

return {
  { id = "runaway-1k", title = "a runaway back-reference, 1 KB", measure = runaway(text.KB) },
  { id = "runaway-1m", title = "a runaway back-reference, 1 MB", measure = runaway(text.MB) },
  { id = "quotes-100m", title = "`gsub` of `([\"'])(.-)%1`, 100 MB of JSON", measure = quotes },
}
