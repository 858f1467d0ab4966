local case, bad_case, gather = ...
local raise_again = require("suite").raise_again

local FIELD = "(?<key>\\w+)=(\\S+)( +)?"
-- Too many groups for the C stack, and too long for Lua to keep one copy of.
local MANY = ("(.?)"):rep(100) .. "(.*)(\\d)"
-- This takes a workspace, for its memo.
local HARD = "(?:\\w*\\s*)*(?=(=)|$)"

local function set_of(q) return assert(q.regex.set({ "^x", FIELD, "key\\d", "(?u)ß\\b", HARD })) end

-- Each search, as a function with a string and as a method.
for name, search in pairs({
  find = function(call) return call(FIELD, 3) end,
  match = function(call) return call(MANY) end,
  groups = function(call) return call(FIELD).key end,
  positions = function(call) return call(HARD) end,
  test = function(call) return call("(?iu)STRAẞE\\b") end,
  gmatch = function(call, x) return gather(x, call(FIELD)) end,
  gsub = function(call) return call(FIELD, "%2%3=%{key}") end,
  split = function(call) return call(",\\s*|=", { trimempty = true }) end,
}) do
  case("regex." .. name, function(q, x)
    return search(function(...) return q.regex[name](x.text, ...) end, x)
  end, function(q, x)
    return search(function(source, ...)
      local re = q.regex.new(source)
      return re[name](re, x.text, ...)
    end, x)
  end)
end

case("regex.gsub",
  function(q, x) return q.regex.gsub(x.text, "^ (\\w+)", x.lookup) end,
  function(q, x)
    return q.regex.gsub(x.text, "k(e)y1", function(e) return q.regex.gsub("key1", "k(e)y1", e) end)
  end)
bad_case("regex.gsub", "from the callback", function(q, x)
  return (q.regex.gsub(x.text, FIELD, function() error("from the callback") end))
end)
case("regex.gsub", function(q, x)
  local yielded, problem = coroutine.resume(coroutine.create(function()
    return (q.regex.gsub(x.text, FIELD, coroutine.yield))
  end))
  if yielded or not problem:find("yield") then raise_again(problem) end
  return q.regex.match(x.text, FIELD)
end)
case("regex.gsub", function(q, x) return q.regex.gsub(x.text, HARD, "<%1>") end,
  function(q, x) return q.regex.gsub(x.text, "\\s+", " ") end)
case("regex.gmatch", function(q, x)
  return gather(x, q.regex.gmatch(x.text, "(" .. HARD .. ")"))
end)
case("regex.split", function(q, x) return q.regex.split(x.text, HARD) end)
bad_case("regex.find", "recursion", function(q, x) return (q.regex.find(x.text, "a(?R)")) end)
case("regex.escape", function(q, x) return q.regex.escape(x.text) end)
case("regex.new", function(q) return q.regex.new("\255(a") end)
case("regex.words",
  function(q, x) return q.regex.words({ "key", "Straße", 12 }):gsub(x.text, "<%0>") end,
  function(q, x) return q.regex.words(q.split(("key,value,"):rep(20) .. "1", ",")):find(x.text) end,
  function(q, x) return q.regex.words({ "", "key" }):find(x.text) end)
case("regex.set",
  function(q, x) return set_of(q):which(x.text) end,
  function(q, x) return set_of(q):match(x.text, 2) end,
  function(q, x) return set_of(q):first(x.text) end,
  function(q, x) return select(2, set_of(q):groups(x.text)).key end,
  function(q) return q.regex.set({ "a", "(" }) end)
