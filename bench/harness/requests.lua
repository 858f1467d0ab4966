-- A seeded log of requests in JSON, as no Debian package has one.
local text = require "bench.harness.text"

local seed = 1
---@param count integer
---@return integer
local function random(count)
  seed = seed * 48271 % 2147483647
  return seed % count + 1
end

---@param id integer
---@return string
local function event(id)
  return ('{"id":%d,"time":%d,"path":"/api/v1/%s/%d","ms":%.3f,"user":{"id":%d,"score":%.2f},'
    .. '"tags":["%s","v%d"]}'):format(id, 1700000000 + id * 7,
    ({ "orders", "users", "items" })[random(3)], random(99999), random(900000) / 1000,
    random(50000), random(10000) / 100, ({ "web", "app" })[random(2)], random(9))
end

---@return string
local function log()
  return table.concat(text.list(3000, event), "\n") .. "\n"
end

return { event = event, log = log, random = random }
