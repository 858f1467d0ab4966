local case, bad_case = ...

case("base64.encode", function(q, x) return q.base64.encode(x.text, { url = true }) end)
case("base64.decode",
  function(q, x) return q.base64.decode(x.hex) end,
  function(q, x) return q.base64.decode("\n" .. x.hex) end,
  function(q, x) return q.base64.decode(x.text) end)
case("url.encode", function(q, x) return q.url.encode(x.text, { keep = 1.5 }) end)
case("url.decode", function(q, x) return q.url.decode(x.text .. "%41+", { plus = true }) end)
case("url.decodequery",
  function(q, x) return q.url.encodequery(q.url.decodequery("a=1&a&b+=&a=+" .. x.text)) end,
  function(q) return q.url.decodequery("a&b", { max = 1 }) end)
case("url.encodequery",
  function(q, x) return q.url.encodequery({ a = { x.text, 1.5, true }, [x.hex] = 7, [2] = "" }) end)
bad_case("url.encodequery", "the value of",
  function(q, x) return (q.url.encodequery({ a = { x.text, {} } })) end)

local NESTED = { nested = true }
local function words(x) return (x.text:gsub("%c", "")) end

case("url.decodequery",
  function(q, x)
    local query = "a[1][]=1&a[0][b]=2&a[0][b]&c=3&c[]=+" .. x.text .. "&d[" .. x.hex .. "]"
    return q.url.encodequery(q.url.decodequery(query, NESTED), NESTED)
  end,
  function(q, x) return q.url.decodequery("a=" .. x.text .. "&a[b]", NESTED) end)
case("url.encodequery", function(q, x)
  local deep = { x.text, 1.5 }
  for _ = 1, 15 do deep = { { [7] = deep } } end
  return q.url.encodequery({ a = deep, [x.hex] = { b = true, c = "" } }, NESTED)
end)
bad_case("url.encodequery", "or a cycle", function(q)
  local cycle = {}
  cycle.again = cycle
  return (q.url.encodequery(cycle, NESTED))
end)
case("url.parse",
  function(q, x) return q.url.build(q.url.parse("A://u:p@" .. x.hex .. ":1/?q#" .. words(x))) end,
  function(q, x) return q.url.parse(x.text) end)
case("url.build",
  function(q, x) return q.url.build { host = "::1", port = 1, query = words(x) } end)
bad_case("url.build", "in the path", function(q, x) return (q.url.build { path = x.text }) end)
case("url.resolve",
  function(q, x) return q.url.resolve("a://h/" .. x.hex .. "/b/c", "../" .. words(x)) end,
  function(q, x) return q.url.resolve("a:", x.text) end)
case("url.normalize",
  function(q, x) return q.url.normalize("HTTP://h:80/a/../%7e" .. words(x)) end,
  function(q, x) return q.url.normalize(x.text) end)
