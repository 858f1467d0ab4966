-- Runs every ```lua block of README.md and docs/*.md, each by itself, with the module in `qs`.
--
--   expression --> values         gives exactly these values, written as Lua
--   expression --> error: text    raises an error that contains the text
--
-- The expression takes one line. The arrow may start the next line instead.
local child = require "spec.support.child"
local quickstring = require "quickstring"

local function pack(...)
  return { n = select("#", ...), ... }
end

local function compile(source, name, environment)
  local setfenv = rawget(_G, "setfenv")
  if setfenv then
    return setfenv(assert(rawget(_G, "loadstring")(source, name)), environment)
  end
  return assert(load(source, name, "t", environment))
end

local function blocks_in(next_line)
  local blocks, open, number = {}, nil, 0
  for line in next_line do
    number = number + 1
    if open and line:find("^%s*```") then
      blocks[#blocks + 1], open = open, nil
    elseif open then
      open[#open + 1] = line
    elseif line:find("^%s*```lua%s*$") then
      open = { fence = number }
    end
  end
  assert(not open, "a lua block is not closed")
  return blocks
end

-- Turns each arrow into a call of `shows`, and keeps the page's line numbers.
local function instrument(block)
  local lines, arrows = {}, {}
  for index, line in ipairs(block) do
    lines[index] = line
    local before, shown = line:match("^(.-)%-%->%s*(.*)$")
    if before then
      local at = before:find("%S") and index or index - 1
      lines[index] = before
      arrows[block.fence + at] = shown
      lines[at] = ("shows(%d, function() return %s end);"):format(block.fence + at, lines[at])
    end
  end
  return ("\n"):rep(block.fence) .. table.concat(lines, "\n"), arrows
end

local function check(place, shown, evaluate)
  local message = shown:match("^error: (.+)")
  if message then
    local ok, raised = pcall(evaluate)
    assert(not ok, place .. ": no error was raised")
    assert(tostring(raised):find(message, 1, true), place .. ": raised " .. tostring(raised))
  else
    local expected = compile("return " .. shown, "=" .. place, { math = math })
    assert.are.same(pack(expected()), pack(evaluate()), place)
  end
end

local function run(page, block)
  local source, arrows = instrument(block)
  local reached = {}
  local environment = setmetatable({ qs = quickstring, print = function() end }, { __index = _G })
  function environment.shows(line, evaluate)
    reached[line] = true
    check(page .. ":" .. line, arrows[line], evaluate)
  end
  compile(source, "=" .. page, environment)()
  for line in pairs(arrows) do
    assert(reached[line], page .. ":" .. line .. ": this line never ran")
  end
end

local function pages()
  local names = child.files("docs", "%.md$")
  table.insert(names, 1, "README.md")
  return names
end

describe("the documentation", function()
  local was_installed, auto, limit

  before_each(function()
    was_installed = string.gsub == quickstring.gsub
    auto = package.loaded["quickstring.auto"]
    limit = quickstring.setlimit(false)
    quickstring.setlimit(limit)
    quickstring.uninstall()
  end)

  after_each(function()
    quickstring.uninstall()
    if was_installed then
      quickstring.install()
    end
    package.loaded["quickstring.auto"] = auto
    quickstring.setlimit(limit)
  end)

  local examples = 0
  for _, page in ipairs(pages()) do
    for _, block in ipairs(blocks_in(io.lines(page))) do
      examples = examples + 1
      it("is right at " .. page .. ":" .. block.fence, function()
        run(page, block)
      end)
    end
  end

  it("has examples", function()
    assert(examples > 0, "no lua block in README.md or docs/*.md")
  end)

  it("annotates every function, and no other", function()
    local annotated = {}
    local modules = { quickstring = quickstring, buffer = quickstring.buffer }
    modules.utf8 = quickstring.utf8
    local files = { "lua/quickstring/types.lua" }
    for _, name in ipairs {
      "base64", "charset", "csv", "fuzzy", "glob", "html", "json", "luautf8", "regex", "shell",
      "timestamp", "url",
    } do
      modules[name] = require("quickstring." .. name)
      files[#files + 1] = "lua/quickstring/types/" .. name .. ".lua"
    end
    for _, file in ipairs(files) do
      for line in io.lines(file) do
        local name = line:match("^function (%w+%.[%w_]+)") or line:match("^(luautf8%.[%w_]+) = ")
        if name and name ~= "luautf8.charpattern" and name ~= "luautf8.version" then
          annotated[name] = true
        end
      end
    end
    local exported = {}
    for prefix, module in pairs(modules) do
      for name, value in pairs(module) do
        if type(value) == "function" and name ~= "gfind" then
          exported[prefix .. "." .. name] = true
        end
      end
    end
    assert.are.same(exported, annotated)
  end)

  it("would fail on a wrong example", function()
    local function passes(...)
      return (pcall(run, "page", { fence = 1, ... }))
    end
    assert.is_true(passes('{ "a" }, nil', '  --> { "a" }, nil', 'error("ab") --> error: b'))
    assert.is_false(passes('{ "a" } --> { "b" }'))
    assert.is_false(passes("1, nil --> 1"))
    assert.is_false(passes("1 --> error: b"))
    assert.is_false(passes('error("x", 0) --> error: b'))
    assert.is_false(passes("if false then", "1 --> 1", "end"))
  end)
end)
