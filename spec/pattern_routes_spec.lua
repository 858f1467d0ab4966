-- The routes of typical calls. The answers are the same on every route, so only this notices a fast
-- path that has gone dead. src/pattern/tests/plans.rs does the same for prefilters and engines.
local core = require "quickstring.core"
local host = require "spec.support.host"
local quickstring = require "quickstring"
local last_route, set_plain = core.internal.last_route, core.internal.set_plain

local LINE = "  local name = value -- and a few more words, to make <a line> of a usual length"
local ENTITIES = { ["<"] = "&lt;", [">"] = "&gt;" }

-- Often enough for the pattern to be compiled.
local function route_in_use(call, ...)
  for _ = 1, 300 do call(...) end
  return last_route()
end

describe("the route", function()
  before_each(function() set_plain(false) end)
  after_each(function() set_plain(package.loaded["spec.support.plain"]) end)

  local CALLS = {
    { "program", "match", LINE, "^%s*(.-)%s*$" },
    { "program", "find", LINE, "%S" },
    { "program", "gsub", LINE, "^%s+", "" },
    { "program", "gsub", LINE, "%%(%x%x)", print },
    { "search", "gsub", LINE, "(%a)(%a*)", "%2%1" },
    { "search", "gmatch", LINE, "%a+" },
    { "rewrite", "gsub", LINE, "%s+", " " },
    { "rewrite", "gsub", LINE, "[<>]", ENTITIES },
    { "interleave", "gsub", LINE, "", "-" },
    { "substring", "find", LINE, "words" },
    -- The far side of each condition.
    { "search", "gsub", LINE, "%s+", " ", 3 },
    { "rewrite", "gsub", LINE, " ", ("-"):rep(7) },
    { "search", "gsub", LINE, " ", ("-"):rep(16) },
    { "rewrite", "gsub", LINE:sub(-48), "[<>]", ENTITIES },
    { "search", "gsub", LINE:sub(-47), "[<>]", ENTITIES },
    { "search", "gsub", LINE, "[<>]", setmetatable({}, { __index = ENTITIES }) },
  }

  for index, call in ipairs(CALLS) do
    local route, name, pattern = call[1], call[2], call[4]
    it(("of %s with %q is %s (%d)"):format(name, pattern, route, index), function()
      assert.are.equal(route, route_in_use(core[name], host.unpack(call, 3)))
      set_plain(true)
      assert.are.equal(route == "substring" and route or "search",
        route_in_use(core[name], host.unpack(call, 3)))
    end)
  end

  it("of a new pattern is the interpreter, until it has earned its compilation", function()
    local pattern = "(%a+) = (%a+)" .. " ?"
    core.match(LINE, pattern)
    local first = last_route()
    assert.are.equal("interpreter", first)
    assert.are.equal("program", route_in_use(core.match, LINE, pattern))
  end)

  it("of a pattern by character is a rewrite on ASCII alone", function()
    assert.are.equal("rewrite", route_in_use(quickstring.utf8.gsub, LINE, "%s+", " "))
    assert.are.equal("search", route_in_use(quickstring.utf8.gsub, LINE .. "é", "%s+", " "))
  end)

  it("under a cap is a search", function()
    local limit = core.setlimit(1e6, "all")
    finally(function() core.setlimit(limit) end)
    assert.are.equal("search", route_in_use(core.match, LINE, "%a+"))
    assert.are.equal("search", route_in_use(core.gsub, LINE, "%s+", " "))
  end)

  if host.jit and host.jit.status() then
    it("on LuaJIT leaves short literal searches and short loops to the built-ins", function()
      local function is_left(name, subject, pattern)
        route_in_use(quickstring[name], subject, pattern)
        core.gsub("", "", "")
        quickstring[name](subject, pattern)
        return last_route() == "interleave"
      end
      assert.is_true(is_left("find", LINE, "words"))
      assert.are.equal((pcall(require, "ffi")), is_left("find", LINE:rep(10), "words"))
      assert.is_true(is_left("gmatch", LINE, "%a+"))
      assert.is_false(is_left("find", LINE, "%a+"))
      assert.is_false(is_left("gmatch", LINE:rep(10), "%a+"))
    end)
  end
end)
