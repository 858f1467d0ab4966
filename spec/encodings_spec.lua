-- Base64, percent-encoding and queries.
local base64 = require "quickstring.base64"
local check = require "spec.support.check"
local host = require "spec.support.host"
local laws = require "spec.support.url_laws"
local models = require "spec.support.encoding_models"
local new_random = require "spec.support.random"
local samples = require "spec.support.samples"
local url = require "quickstring.url"

local function declines(message, f, ...)
  check.returns({ nil, message, n = 2 }, f, ...)
end

describe("base64", function()
  local function variant(random)
    return { url = random:one_in(2), pad = random:one_in(2), strict = true }
  end

  it("gives the test vectors of RFC 4648", function()
    local texts = { [0] = "", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy" }
    for length, text in pairs(texts) do
      check.returns({ text, n = 1 }, base64.encode, ("foobar"):sub(1, length))
      check.returns({ ("foobar"):sub(1, length), n = 1 }, base64.decode, text)
    end
  end)

  it("agrees with the model at every length, and reads it back", function()
    local random = new_random(51)
    for _, length in ipairs(samples.concat(samples.lengths, { 767, 768, 769, 6143, 6144, 6145 })) do
      local bytes, options = random:bytes(length), variant(random)
      local text = base64.encode(bytes, options)
      if length < 9000 then
        check.same(models.to_base64(bytes, options), text, "encode", bytes, options)
      end
      check.same(bytes, base64.decode(text, options), "decode", text, options)
      check.same(bytes, base64.decode(text), "decode", text)
      check.same(bytes, base64.decode((text:gsub(("."):rep(76), "%0\r\n"))), "decode lines", text)
    end
  end)

  it("takes of damaged text what the model does, and when strict only its own", function()
    local random = new_random(52)
    local odd = { "=", "==", " ", "\n", "\v", "-", "_", "+", "/", "A", "B", "\0", "\200", "!" }
    for _ = 1, host.scaled(4000) do
      local options = variant(random)
      local text = random:damage(base64.encode(random:bytes(random:length()), variant(random)), odd)
      local bytes = models.from_base64(text)
      check.same(bytes, (base64.decode(text)), "decode", text)
      local is_own = bytes and base64.encode(bytes, options) == text
      check.same(is_own and bytes or nil, (base64.decode(text, options)), "decode", text, options)
    end
  end)

  it("says what is wrong and where", function()
    declines("invalid base64 character at position 6", base64.decode, "Zm\n9v!")
    declines("base64 is cut short at position 7", base64.decode, "Zm9v Y")
    declines("invalid base64 padding at position 3", base64.decode, "Zg=")
    declines("invalid base64 padding at position 3", base64.decode, "Zg==Zg==")
    local strict = { strict = true }
    declines("invalid base64 character at position 5", base64.decode, "Zm9v\n", strict)
    declines("invalid base64 character at position 1", base64.decode, "-_-_", strict)
    declines("invalid base64 padding at position 3", base64.decode, "Zg", strict)
    declines("base64 has stray bits at position 2", base64.decode, "Zh==", strict)
  end)

  it("takes a number, and refuses bad arguments", function()
    assert.are.equal("MTI=", base64.encode(12))
    check.raises("bad argument #1 to 'encode' (string expected, got nil)", base64.encode, nil)
    check.raises("bad argument #2 to 'decode' (unknown option 'safe')",
      base64.decode, "", { safe = true })
    check.raises("option 'pad' must be a boolean", base64.encode, "", { pad = 0 })
  end)
end)

describe("url", function()
  local PIECES = { "%", "%", "%4", "%41", "%2b", "%2F", "%26", "%3d", "%00", "%ff", "+", "&", "=",
    " ", "a", "g", "0", "/", "é", "\0", ("x"):rep(13) }

  it("encodes every byte outside the unreserved set", function()
    assert.are.equal("aZ09-._~%20%2B%2F%25%C3%A9%00", url.encode("aZ09-._~ +/%é\0"))
    assert.are.equal(models.to_url(samples.all_bytes, {}), url.encode(samples.all_bytes))
  end)

  it("agrees with the model at every length", function()
    local random = new_random(53)
    for _, length in ipairs(samples.lengths) do
      for _ = 1, length < 300 and 5 or length < 9000 and 1 or 0 do
        local text = random:join(PIECES, length):sub(1, length)
        local options = { plus = random:one_in(2), keep = random:pick { "", "/", " %\0é" } }
        check.same(models.to_url(text, options), url.encode(text, options), "encode", text, options)
        check.same(models.from_url(text, options), url.decode(text, options),
          "decode", text, options)
      end
    end
    local bytes = random:bytes(samples.large)
    assert(url.decode(url.encode(bytes)) == bytes)
  end)

  it("decodes an escape wherever it falls", function()
    for offset = 0, 460 do
      local before = ("x"):rep(offset)
      assert.are.equal(before .. "A %4", url.decode(before .. "%41+%4", { plus = true }))
    end
  end)

  it("reads a query", function()
    assert.are.same({ a = { "1", "2" }, b = "x y", flag = true },
      url.decodequery("a=1&b=x+y&a=2&flag"))
    assert.are.same({ [""] = "x", a = { true, "", "b=c" } }, url.decodequery("&=x&&a&%61=&a=b=c&"))
    local random = new_random(54)
    for _ = 1, host.scaled(3000) do
      local query = random:join(samples.concat(PIECES, { "&", "&a", "=" }), random:length())
      local expected = models.from_query(query)
      assert.are.same({ query, expected }, { query, url.decodequery(query) })
      assert.are.same(expected, url.decodequery(url.encodequery(expected)))
    end
  end)

  it("limits the pairs of a query", function()
    assert.are.equal(1000, #url.decodequery(("a&&"):rep(1000)).a)
    declines("more than 1000 pairs at position 2001 (see the option 'max')", url.decodequery,
      ("a&"):rep(1001))
    check.declines(url.decodequery, "a&b", { max = 1 })
    assert.are.equal(5000, #url.decodequery(("a&"):rep(5000), { max = math.huge }).a)
  end)

  it("writes a query with sorted keys", function()
    assert.are.equal("", url.encodequery { off = false, none = {} })
    local values = {
      ab = 1.5, a = { 2, true, false, "1" }, ["a b"] = "&=+", B = "", [7] = "x", ["é"] = true,
    }
    assert.are.equal("7=x&B=&a=2&a&a=1&a+b=%26%3D%2B&ab=1.5&%C3%A9", url.encodequery(values))
    local many, sorted = {}, {}
    for i = 1, 500 do many["k" .. 1000 + i], sorted[i] = i, "k" .. 1000 + i .. "=" .. i end
    assert.are.equal(table.concat(sorted, "&"), url.encodequery(many))
  end)

  it("writes a space as %20 on request, and all the digits of an ID", function()
    assert.are.equal("a%20b=c%20%2B", url.encodequery({ ["a b"] = "c +" }, { plus = false }))
    assert.are.equal("a+b", url.encodequery({ ["a b"] = true }, { plus = true }))
    assert.are.equal("123456789012345=-9007199254740991",
      url.encodequery { [123456789012345] = -9007199254740991 })
  end)

  it("refuses bad arguments", function()
    check.raises("unknown option 'keep'", url.encodequery, {}, { keep = "/" })
    check.raises("bad argument #1 to 'encodequery' (table expected", url.encodequery, "a=1")
    check.raises("keys must be strings or numbers", url.encodequery, { [true] = 1 })
    for _, value in ipairs {
      print, { {} }, { x = 1 }, { 1, nil, 3 }, { 1, [9] = 2 }, { 1, y = 2 }, { 1, [0] = 2 },
    } do
      check.raises("the value of 'a' is not", url.encodequery, { a = value })
    end
    check.raises("option 'keep' must be a string", url.encode, "", { keep = true })
    check.raises("unknown option 'plus'", url.decodequery, "", { plus = true })
    check.raises("max must be a whole number", url.decodequery, "", { max = 0 })
  end)
end)

describe("a nested query", function()
  local NESTED = { nested = true }

  local function reads(query, expected)
    assert.are.same({ query, expected }, { query, url.decodequery(query, NESTED) })
  end

  local function writes(expected, values)
    assert.are.equal(expected, url.decode(url.encodequery(values, NESTED)))
  end

  it("is off unless asked for", function()
    for _, options in ipairs { {}, { nested = false } } do
      assert.are.same({ ["a[b]"] = "1" }, url.decodequery("a[b]=1", options))
      assert.are.equal("a=1&a=2", url.encodequery({ a = { 1, 2 } }, options))
    end
    check.raises("option 'nested' must be a boolean", url.decodequery, "", { nested = 1 })
    check.raises("option 'nested' must be a boolean", url.encodequery, {}, { nested = 1 })
  end)

  it("reads keys and items", function()
    reads("", {})
    reads("u[name]=a+b&u[on]&t[]=1&t%5B%5d=2",
      { u = { name = "a b", on = true }, t = { "1", "2" } })
    reads("a=1&a[]=2&a=3&b[c]=4&b[c]=5", { a = { "1", "2", "3" }, b = { c = { "4", "5" } } })
    reads("a[][x]=1&a[][y]=2&a[][]=3", { a = { { x = "1" }, { y = "2" }, { "3" } } })
    for _, name in ipairs { "", "[a]", "[]", "a[", "a]", "a[b", "a[b]c", "a[b[c]]", "a[b]]" } do
      reads(name .. "=1", { [name] = "1" })
    end
  end)

  it("makes an array only of indexes from 0 with no gap", function()
    reads("a[1]=y&a[2][0]=z&a[0]=x", { a = { "x", "y", { "z" } } })
    reads("a[0]=x&a[0]=y", { a = { { "x", "y" } } })
    reads("0=x&1=y", { ["0"] = "x", ["1"] = "y" })
    reads("a[1]=x", { a = { ["1"] = "x" } })
    for _, key in ipairs { "2", "01", "+1", "-1", "1.0", "b", "4294967297", ("9"):rep(30) } do
      reads("a[0]=x&a[" .. url.encode(key) .. "]=y", { a = { ["0"] = "x", [key] = "y" } })
    end
  end)

  it("refuses names that conflict, in either order", function()
    for _, pair in ipairs {
      { "a", "a[b]" }, { "a[]", "a[b]" }, { "a[]", "a[0]" }, { "a[b]", "a[b][c]" },
    } do
      for first = 1, 2 do
        local one, other = pair[first], pair[3 - first]
        declines(("'%s' conflicts with an earlier name at position %d"):format(other, #one + 4),
          url.decodequery, one .. "=1&" .. other .. "=2", NESTED)
      end
    end
  end)

  it("limits levels and pairs", function()
    local name = "a" .. ("[k]"):rep(32)
    local deepest = url.decodequery(name .. "=1", NESTED)
    writes(name .. "=1", deepest)
    check.raises("has more than 32 levels", url.encodequery, { b = deepest }, NESTED)
    declines("more than 32 levels at position 3", url.decodequery, "b&" .. name .. "[]", NESTED)
    declines("more than 32 levels at position 99", url.decodequery, name .. "&" .. name, NESTED)
    assert.are.equal(1000, #url.decodequery(("a[]&"):rep(1000), NESTED).a)
    declines("more than 1000 pairs at position 4001 (see the option 'max')",
      url.decodequery, ("a[]&"):rep(1001), NESTED)
  end)

  it("writes sorted keys, and items in their order", function()
    writes("", { a = {}, b = { c = false } })
    writes("a[b]=1&a[c][]&a[c][]=x&b=2", { b = 2, a = { c = { true, false, "x" }, b = 1 } })
    writes("a[0][id]=1&a[1]=x&a[2][]=2", { a = { { id = 1 }, {}, "x", false, { 2 } } })
    writes("a[1]=x&a[3]=y&b[1]=x&b[k]=y", { a = { [1] = "x", [3] = "y" }, b = { "x", k = "y" } })
    writes("=1&=2&a[=3", { [""] = { 1, 2 }, ["a["] = 3 })
    assert.are.equal("a%5Bb%20c%5D=%26",
      url.encodequery({ a = { ["b c"] = "&" } }, { nested = true, plus = false }))
    local shared = { x = 1 }
    writes("a[x]=1&b[x]=1", { a = shared, b = shared })
  end)

  it("raises for what would not read back", function()
    local cycle = {}
    cycle[1], cycle[2] = cycle, cycle
    check.raises("or a cycle", url.encodequery, { a = cycle }, NESTED)
    check.raises("'a[b]' is not a string", url.encodequery, { a = { b = print } }, NESTED)
    check.raises("keys must be strings or numbers", url.encodequery, { a = { [{}] = 1 } }, NESTED)
    for key, values in pairs {
      ["a[b]"] = { ["a[b]"] = 1 }, ["b]"] = { a = { ["b]"] = 1 } }, [""] = { a = { [""] = 1 } },
      ["a["] = { ["a["] = { b = 1 } }, ["["] = { ["["] = { 1 } }, ["1"] = { a = { 1, ["1"] = 2 } },
    } do
      check.raises("the key '" .. key .. "' would read back as", url.encodequery, values, NESTED)
    end
    check.raises("the key '' would", url.encodequery, { [""] = true }, NESTED)
    check.raises("the key 'a[' would", url.encodequery, { ["a["] = { "x", false } }, NESTED)
  end)

  it("reads back any tables", function()
    local random = new_random(55)
    local BYTES = { "a", "b", "1", "&", "=", "%", "+", " ", "é", "\0", ("x"):rep(90) }
    local function make(depth)
      if depth < 4 and (depth == 0 or random:one_in(3)) then
        return random:one_in(9) or random:join(BYTES, random:int(0, 3)) .. random:pick { "", "[]" }
      end
      local values, is_array = {}, depth < 4 and random:one_in(2)
      for i = 1, random:one_in(9) and 12 or random:int(1, 3) do
        values[is_array and i or random:join(BYTES, random:int(1, 2))] = make(depth - 1)
      end
      return values
    end
    for _ = 1, host.scaled(300) do
      local values = make(4)
      assert.are.same(values,
        url.decodequery(url.encodequery(values, NESTED), { nested = true, max = false }))
    end
  end)

  it("keeps every pair of any query that it takes", function()
    local random, taken, count = new_random(56), 0, host.scaled(4000)
    local PIECES = { "&a", "&a", "&b", "&", "[]", "[0]", "[0]", "[1]", "[a]", "[", "]", "=1" }
    for _ = 1, count do
      if laws.nests(random:join(PIECES, random:int(0, 14))) then taken = taken + 1 end
    end
    assert(taken > count / 3)
  end)
end)
