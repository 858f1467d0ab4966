-- The parts of URLs. Percent-encoding and queries are in encodings_spec.lua.
local check = require "spec.support.check"
local host = require "spec.support.host"
local laws = require "spec.support.url_laws"
local new_random = require "spec.support.random"
local url = require "quickstring.url"

local function declines(message, f, ...)
  check.returns({ nil, message, n = 2 }, f, ...)
end

local STARTS = { "", "", "/", "//", "a:", "a:/", "http://", "HTTPS://H", "ws://h:80", "s://u:p@h/" }
local PIECES = {
  "/", "/", "/", "/", ".", "..", "./", "../", "/.", "a", "B", "1", "0", ":", "?", "#", "@", "\\",
  " ", "%", "%2e", "%2F", "%34", "%41", "%7b", "é", "[::A]", "[::1%Z]", "[v1.x]", ("x"):rep(31),
}

local function any_url(random)
  return random:pick(STARTS) .. random:join(PIECES, random:int(0, 9))
end

-- A law that refused every input would show nothing.
local function holds_for_many(seed, law)
  local random, taken, count = new_random(seed), 0, host.scaled(5000)
  for _ = 1, count do
    if law(random) then taken = taken + 1 end
  end
  assert(taken > count / 10, "few inputs were taken")
end

describe("url.parse", function()
  it("gives the parts, which build the text again", function()
    for text, parts in pairs {
      ["foo://u:p:q@example.com:8042/over/there?name=a?b#nose#?"] = {
        scheme = "foo", user = "u", password = "p:q", host = "example.com", port = 8042,
        path = "/over/there", query = "name=a?b", fragment = "nose#?",
      },
      ["ldap://[2001:db8::7]/c=GB?objectClass?one"] =
        { scheme = "ldap", host = "2001:db8::7", path = "/c=GB", query = "objectClass?one" },
      ["mailto:a@example.com"] = { scheme = "mailto", path = "a@example.com" },
      ["file:///etc"] = { scheme = "file", host = "", path = "/etc" },
      ["a+b-1.c:d:e"] = { scheme = "a+b-1.c", path = "d:e" },
      ["./a:b"] = { path = "./a:b" },
      [""] = { path = "" },
      ["?#"] = { path = "", query = "", fragment = "" },
      ["//"] = { host = "", path = "" },
      ["////a"] = { host = "", path = "//a" },
      ["//@h"] = { user = "", host = "h", path = "" },
      ["//u:@h:0"] = { user = "u", password = "", host = "h", port = 0, path = "" },
      ["//:p@:65535"] = { user = "", password = "p", host = "", port = 65535, path = "" },
      ["//h?a@b/"] = { host = "h", path = "", query = "a@b/" },
      ["//h#@b"] = { host = "h", path = "", fragment = "@b" },
      ["//[v1.x:y]:1"] = { host = "[v1.x:y]", port = 1, path = "" },
      ["//[fe80::1%25En0]"] = { host = "fe80::1%25En0", path = "" },
      ["//[::ffff:1.2.3.4%1]"] = { host = "::ffff:1.2.3.4%1", path = "" },
      ["//é@bücher.example"] = { user = "é", host = "bücher.example", path = "" },
      ["/a b\\é%?c d\255#%41 "] = { path = "/a b\\é%", query = "c d\255", fragment = "%41 " },
    } do
      check.returns({ parts, n = 1 }, url.parse, text)
      check.returns({ text, n = 1 }, url.build, parts)
    end
  end)

  it("keeps neither the case of scheme and host, nor the spelling of a port", function()
    for text, built in pairs {
      ["HTTP://U:P@H/A?B#C"] = "http://U:P@h/A?B#C", ["//[::A]"] = "//[::a]",
      ["http://h:/"] = "http://h/", ["http://h:080"] = "http://h:80",
      ["//h:" .. ("0"):rep(30) .. "1"] = "//h:1",
      ["//" .. ("H"):rep(9000)] = "//" .. ("h"):rep(9000),
    } do
      assert.are.equal(built, url.build(url.parse(text)))
    end
  end)

  it("says what is wrong and where", function()
    for _, case in ipairs {
      { ":a", "invalid scheme", 1 }, { "127.0.0.1:80/", "invalid scheme", 1 },
      { " http://h", "invalid scheme", 1 }, { "git@h:a", "invalid character in the scheme", 4 },
      { "//a@b@c", "invalid character in the host", 6 },
      { "//a\\@b", "invalid character in the user", 4 },
      { "//u:a b@c", "invalid character in the password", 6 },
      { "//a b", "invalid character in the host", 4 },
      { "//a\\b", "invalid character in the host", 4 },
      { "//a]", "invalid character in the host", 4 },
      { "//a<", "invalid character in the host", 4 },
      { "//a／b", "invalid character in the host", 4 },
      { "//a\194\160", "invalid character in the host", 4 },
      { "//a\255", "invalid character in the host", 4 },
      { "//h:65536", "invalid port", 5 }, { "//h:4294967376", "invalid port", 5 },
      { "//h:+1", "invalid port", 5 }, { "//h:1:2", "invalid port", 5 },
      { "//h:1 ", "invalid port", 5 }, { "//::1", "invalid port", 4 },
      { "//[::1", "invalid IP address in the host", 3 },
      { "//[::1]x", "invalid IP address in the host", 3 },
      { "//[]", "invalid IP address in the host", 3 },
      { "//[1.2.3.4]", "invalid IP address in the host", 3 },
      { "//[v.x]", "invalid IP address in the host", 3 },
      { "//[1::2::3]", "invalid IP address in the host", 4 },
      { "//[::1%]", "invalid IP address in the host", 4 },
      { "/\\h", "path that looks like a host", 1 }, { " //h", "path that looks like a host", 1 },
      { "http:\\\\h", "path that looks like a host", 6 },
      { "/a\n", "invalid character in the path", 3 },
      { "?\0", "invalid character in the query", 2 },
      { "#\127", "invalid character in the fragment", 2 },
    } do
      local message = case[2] .. " at position " .. case[3]
      declines(message, url.parse, case[1])
      declines(message, url.normalize, case[1])
      declines(message .. " of the base", url.resolve, case[1], "")
      declines(message .. " of the reference", url.resolve, "a:", case[1])
    end
  end)

  it("refuses a control byte anywhere", function()
    local text = "s://u:p@[::1%z]:1/" .. ("p"):rep(70) .. "?q#f"
    for at = 0, #text do
      for _, byte in ipairs { "\0", "\t", "\n", "\r", "\31", "\127" } do
        check.declines(url.parse, text:sub(1, at) .. byte .. text:sub(at + 1))
      end
    end
  end)

  it("takes a number, and refuses bad arguments", function()
    assert.are.same({ path = "12" }, url.parse(12))
    check.raises("bad argument #1 to 'parse' (string expected, got nil)", url.parse, nil)
    check.raises("bad argument #1 to 'normalize' (string expected", url.normalize, {})
    check.raises("bad argument #2 to 'resolve' (string expected", url.resolve, "a:")
  end)

  it("loses nothing of any text that it takes", function()
    holds_for_many(61, function(random) return laws.builds_back(any_url(random)) end)
  end)
end)

describe("url.build", function()
  it("takes numbers, a port in digits, and false for an absent part", function()
    assert.are.equal("", url.build {})
    assert.are.equal("//h:80?1", url.build { host = "h", port = "80", query = 1, fragment = false })
    assert.are.equal("S://H:80", url.build { scheme = "S", host = "H", port = 80.0 })
  end)

  it("raises for a part that would read back as another", function()
    for problem, parts in pairs {
      ["invalid scheme at position 1"] = { scheme = "" },
      ["invalid character in the scheme at position 2"] = { scheme = "a:b" },
      ["invalid character in the user at position 2"] = { user = "a:b", host = "h" },
      ["invalid character in the password at position 1"] = { user = "", password = "/" },
      ["invalid character in the host at position 2"] = { host = "a@b" },
      ["invalid IP address in the host"] = { host = "[::1]" },
      ["invalid character in the host at position 5"] = { host = "host:80" },
      ["invalid character in the path at position 3"] = { path = "/a?b" },
      ["invalid character in the query at position 2"] = { query = "a#b" },
      ["invalid character in the fragment at position 1"] = { fragment = "\r\n" },
      ["path that looks like a host"] = { scheme = "a", path = "//h" },
      ["a path after a host must start with '/'"] = { host = "h", path = ".example.com" },
      ["a path with ':' in its first segment needs a scheme"] = { path = "a:b" },
      ["a password needs a user"] = { password = "p", host = "h" },
      ["a user or a port needs a host"] = { port = 1 },
      ["unknown part 'params'"] = { params = "a" },
      ["unknown part: its name must be a string"] = { "a" },
      ["the query must be a string or a number"] = { query = {} },
      ["table expected, got string"] = "a",
    } do
      check.raises("bad argument #1 to 'build' (" .. problem, url.build, parts)
    end
    for _, port in ipairs { -1, 65536, 1.5, 0 / 0, "", "0x50", " 1", "1/", true } do
      check.raises("the port must be a whole number", url.build, { host = "h", port = port })
    end
  end)

  it("lets no byte in one part reach another", function()
    local whole = { "s", "u", "p", "h", "1", "/a", "q", "f" }
    for index, name in ipairs(laws.PARTS) do
      for byte = 0, 255 do
        local parts = {}
        for i, other in ipairs(laws.PARTS) do parts[other] = whole[i] end
        parts[name] = whole[index] .. string.char(byte) .. "1"
        assert(laws.keeps_parts_apart(parts) or byte ~= ("1"):byte())
      end
    end
    local HOSTILE = { ":", "/", "//", "?", "#", "@", "[", "]", "\\", " ", "%", "\n", "::1", "v1.x" }
    holds_for_many(62, function(random)
      local parts = {}
      for i, name in ipairs(laws.PARTS) do
        if random:int(1, 8) <= (name == "host" and 6 or 3) then
          parts[name] = random:one_in(2) and whole[i] or random:damage(whole[i], HOSTILE)
          if random:one_in(9) then parts[name] = random:join(HOSTILE, random:int(0, 3)) end
        end
      end
      return laws.keeps_parts_apart(parts)
    end)
  end)
end)

describe("url.resolve", function()
  it("gives the examples of RFC 3986, section 5.4", function()
    for reference, target in pairs {
      ["g:h"] = "g:h", ["//g"] = "http://g", ["http:g"] = "http:g",
    } do
      check.returns({ target, n = 1 }, url.resolve, "http://a/b/c/d;p?q", reference)
    end
    for reference, rest in pairs {
      ["g"] = "/b/c/g", ["./g"] = "/b/c/g", ["g/"] = "/b/c/g/", ["/g"] = "/g",
      ["?y"] = "/b/c/d;p?y", ["g?y"] = "/b/c/g?y", ["#s"] = "/b/c/d;p?q#s", ["g#s"] = "/b/c/g#s",
      ["g?y#s"] = "/b/c/g?y#s", [";x"] = "/b/c/;x", ["g;x"] = "/b/c/g;x",
      ["g;x?y#s"] = "/b/c/g;x?y#s", [""] = "/b/c/d;p?q", ["."] = "/b/c/", ["./"] = "/b/c/",
      [".."] = "/b/", ["../"] = "/b/", ["../g"] = "/b/g", ["../.."] = "/", ["../../"] = "/",
      ["../../g"] = "/g",
      ["../../../g"] = "/g", ["../../../../g"] = "/g", ["/./g"] = "/g", ["/../g"] = "/g",
      ["g."] = "/b/c/g.", [".g"] = "/b/c/.g", ["g.."] = "/b/c/g..", ["..g"] = "/b/c/..g",
      ["./../g"] = "/b/g", ["./g/."] = "/b/c/g/", ["g/./h"] = "/b/c/g/h", ["g/../h"] = "/b/c/h",
      ["g;x=1/./y"] = "/b/c/g;x=1/y", ["g;x=1/../y"] = "/b/c/y", ["g?y/./x"] = "/b/c/g?y/./x",
      ["g?y/../x"] = "/b/c/g?y/../x", ["g#s/./x"] = "/b/c/g#s/./x", ["g#s/../x"] = "/b/c/g#s/../x",
    } do
      check.returns({ "http://a" .. rest, n = 1 }, url.resolve, "http://a/b/c/d;p?q", reference)
    end
  end)

  it("changes nothing else, and needs a scheme", function()
    assert.are.equal("HTTP://U@[::A]:080/%7e", url.resolve("HTTP://U@[::A]:080?q#f", "%7e"))
    assert.are.equal("a://h/b?", url.resolve("a://h/b?q#f", "?"))
    declines("the base has no scheme", url.resolve, "//h/a", "a:b")
  end)

  it("never turns a path into an authority", function()
    assert.are.equal("a:/.//b", url.resolve("a:/c", "/.//b"))
    assert.are.equal("a:/.//b", url.resolve("a:c/d", "..//b"))
    assert.are.equal("a:/./\\b", url.resolve("a:/", "\\b"))
    assert.are.equal("a://h//b", url.resolve("a://h", "/.//b"))
  end)

  it("follows the steps of the RFC for any two texts", function()
    holds_for_many(63, function(random) return laws.resolves(any_url(random), any_url(random)) end)
  end)
end)

describe("url.normalize", function()
  local function gives(cases)
    for text, normal in pairs(cases) do check.returns({ normal, n = 1 }, url.normalize, text) end
  end

  it("gives the examples of RFC 3986, sections 5.2.4 and 6.2", function()
    gives {
      ["a:/a/b/c/./../../g"] = "a:/a/g", ["a:mid/content=5/../6"] = "a:mid/6",
      ["eXAMPLE://a/./b/../b/%63/%7bfoo%7d"] = "example://a/b/c/%7Bfoo%7D",
      ["HTTP://www.EXAMPLE.com/"] = "http://www.example.com/", ["%3a"] = "%3A",
      ["http://example.com"] = "http://example.com/",
      ["http://example.com/"] = "http://example.com/",
      ["http://example.com:/"] = "http://example.com/",
      ["http://example.com:80/"] = "http://example.com/",
      ["http://example.com/?"] = "http://example.com/?",
      ["http://example.com/#"] = "http://example.com/#",
      ["mailto:Joe@Example.COM"] = "mailto:Joe@Example.COM",
    }
  end)

  it("knows the ports of four schemes", function()
    gives {
      ["HTTPS://h:0443?q"] = "https://h/?q", ["ws://h:80"] = "ws://h/",
      ["wss://h:443"] = "wss://h/", ["http://h:443"] = "http://h:443/",
      ["https://h:80"] = "https://h:80/", ["ftp://h:021"] = "ftp://h:21", ["//h:80"] = "//h:80",
      ["a://h:"] = "a://h", ["http:"] = "http:",
    }
  end)

  it("decodes only what needs no escape, and only once", function()
    gives {
      ["//%55:%2f@%48%c3%a9/%7e%2f é?%41%26#%2d%23"] = "//U:%2F@h%C3%A9/~%2F é?A%26#-%23",
      ["/a/%2e%2E/b"] = "/b", ["/%252e"] = "/%252e", ["/100%"] = "/100%", ["/%%67"] = "/%g",
      ["/%%32%65"] = "/%%32e", ["/%2%65"] = "/%2%65", ["//[FE80::1%25En0]"] = "//[fe80::1%25En0]",
    }
  end)

  it("leaves a relative reference leading where it did", function()
    gives {
      ["../a/../../b"] = "../../b", ["./a/./b"] = "a/b", ["a/.."] = "./", [".."] = "../", [""] = "",
      ["./a:b"] = "./a:b", ["c/../a:b"] = "./a:b", [".//b"] = ".//b", ["/.//b"] = "/.//b",
      ["a:/.//b"] = "a:/.//b", ["a:/c/..//b"] = "a:/.//b", ["/%2e/\\b"] = "/./\\b",
    }
  end)

  it("keeps the meaning of any text, and is then done", function()
    holds_for_many(64, function(random) return laws.normalizes(any_url(random)) end)
  end)
end)
