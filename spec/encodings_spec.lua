-- Base64, percent-encoding and queries.
local base64 = require "quickstring.base64"
local check = require "spec.support.check"
local host = require "spec.support.host"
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
