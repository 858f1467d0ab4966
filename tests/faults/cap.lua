-- Under a memory cap, work that needs far more ends in a memory error, and the process grows by
-- little more than the cap.

local host = require "host"
local regex = require "quickstring.regex"
local suite = require "suite"

local MB = 1024 * 1024
local CAP = 4 * MB
-- The ledger's headers and fences can triple a small block.
local ALLOWED_GROWTH = 3 * CAP + 2 * MB

local text = ("word,"):rep(4 * MB)
local blanks = "x" .. (" "):rep(8 * MB) .. "x"

local function peak_memory()
  local status = assert(io.open("/proc/self/status"))
  local kilobytes = status:read("*a"):match("VmHWM:%s*(%d+)")
  status:close()
  return 1024 * tonumber(kilobytes)
end

local too_large = {
  rep = function(q) q.rep("x", 1024 * MB) end,
  upper = function(q) q.upper(text) end,
  hex = function(q) q.hex(text) end,
  quote = function(q) q.quote(text) end,
  format = function(q) q.format("%s%q", text, text) end,
  pack = function(q) q.pack("c999999999", "") end,
  gsub = function(q) q.gsub(text, "%a", "%0%0%0%0") end,
  replace = function(q) q.replace(text, ",", text) end,
  split = function(q) q.split(text, ",") end,
  tobytes = function(q) q.tobytes(text) end,
  ["utf8.upper"] = function(q) q.utf8.upper(text) end,
  ["regex.new"] = function() regex.new("(?:a|bc){100000}") end,
  ["regex.words"] = function() regex.words({ text:sub(1, MB) }) end,
  ["regex.test"] = function() regex.test(text, "^(?=(?:w|wo|[^w])*$)") end,
  ["regex.gsub"] = function() regex.gsub(text, "(w)|o", "%0%1%0%0") end,
  ["buffer.new"] = function(q) q.buffer.new(1024 * MB) end,
  ["many buffers"] = function(q)
    local kept = {}
    for i = 1, 1000 do
      kept[i] = q.buffer.new():putsub(text, 1, MB / 4)
    end
    return kept
  end,
  -- Long enough for LuaJIT to compile the loop.
  ["buffer:put"] = function(q)
    local buffer, count = q.buffer.new(), 0
    local _, message = pcall(function()
      while count < 100 * MB do
        buffer:put("abc", "defg")
        count = count + 1
      end
    end)
    host.cap()
    assert(#buffer % 7 == 0 and #buffer > 0, "a part of a failed put stayed")
    error(message, 0)
  end,
}

-- These may fit, if the engine finds a frugal way.
local may_fit = {
  ["failure memory"] = function(q) q.find(blanks, (" *"):rep(20) .. "y?%s%d") end,
  ["long pattern"] = function(q) q.find(text, "%a" .. q.rep(".?", MB / 4)) end,
  ["a regex's open choices"] = function() regex.test(text:sub(1, MB / 4), "^(?:.|wo)*$") end,
  ["many patterns"] = function(q)
    for i = 1, 20000 do
      q.find("subject", "[%a]+%d?" .. i)
    end
  end,
}

local function under_cap(module, work, must_fail)
  local q = require(module)
  collectgarbage()
  local before = peak_memory()
  host.mallocs("core.so")
  host.cap(CAP)
  local ok, message = pcall(work, q)
  host.cap()
  assert(host.mallocs() == 0, "the module called malloc")
  assert(ok or suite.is_memory_error(message), message)
  assert(not (ok and must_fail), "the work fitted under the cap")
  local growth = peak_memory() - before
  assert(growth < ALLOWED_GROWTH, "the process grew by " .. growth .. " bytes")
  assert(q.gsub(text:sub(1, 5000), "%a+", q.upper) == ("WORD,"):rep(1000))
end

for _, module in ipairs(suite.modules) do
  for _, works in ipairs({ too_large, may_fit }) do
    for name, work in pairs(works) do
      suite.check(module .. " " .. name, under_cap, module, work, works == too_large)
    end
  end
end

suite.check("two Unicode regexes, and many small ones", function()
  local kept = {}
  collectgarbage()
  host.cap(MB)
  assert(regex.match("x ann@example y", [[(?u)(\w+)@(\w+)]]) == "ann")
  assert(regex.test("ann@example.org", [[(?u)^[\w.+-]{1,64}@[\w.-]{1,255}$]]))
  host.cap(CAP)
  for i = 1, 1000 do
    kept[i] = regex.new("(\\w+)=" .. i)
    assert(regex.match("key=" .. i, "^(\\w+)=" .. i) == "key")
  end
  for i, re in ipairs(kept) do assert(re:match("key=" .. i) == "key") end
end)

suite.check("the watch on malloc sees a library that calls it", function()
  host.mallocs("libc.so")
  io.tmpfile():close()
  assert(host.mallocs() > 0)
end)

suite.finish("under a cap")
