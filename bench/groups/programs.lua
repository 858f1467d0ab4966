-- Unchanged programs from Debian's packages, one of each kind, as whole processes with and without
-- `-l quickstring.auto`. None is here, or left out, for the sake of its figure.
local figure = require "bench.harness.figure"
local host = require "bench.harness.host"
local process = require "bench.harness.process"

local SECONDS_EACH = 3
-- COUNT=instructions compares those instead of times.
local COUNTING = os.getenv("COUNT") == "instructions"

local DRIVERS, INPUTS, LIBRARIES = "bench/programs/", "build/bench/inputs/", "/usr/share/lua/5.1/"

-- `$OUT` in `run` is a directory for the program's files. What matches a pattern in `varies`
-- differs between any two runs. A program that `warns` ends with status 1.
local PROGRAMS = {
  {
    id = "luacheck", title = "luacheck, a linter", warns = true,
    run = "/usr/bin/luacheck --no-config --no-color " .. LIBRARIES .. "pl/[a-d]*.lua",
  },
  {
    id = "ldoc", title = "LDoc, a documentation generator",
    run = ("/usr/bin/ldoc --testing --quiet --style %s --template %s --dir $OUT %spl")
      :format(INPUTS, INPUTS, LIBRARIES),
  },
  {
    id = "luaunit", title = "LuaUnit, a test runner",
    varies = { "Started on [^\n]*", "%S+ seconds" },
    run = DRIVERS .. "tests.lua /usr/share/doc/lua-unit/examples/test_luaunit.lua",
  },
  {
    id = "markdown", title = "lua-markdown, markup",
    run = LIBRARIES .. "markdown.lua < " .. INPUTS .. "readmes.md",
  },
  {
    id = "cosmo", title = "Cosmo, templates",
    run = DRIVERS .. "template.lua " .. INPUTS .. "regions.lua",
  },
  {
    id = "dkjson", title = "dkjson, JSON",
    run = DRIVERS .. "json.lua /usr/share/iso-codes/json/iso_3166-[12].json",
  },
  {
    id = "xml", title = "Penlight, XML",
    run = DRIVERS .. "xml.lua /usr/share/xml/iso-codes/iso_3166-[12].xml",
  },
  {
    id = "lyaml", title = "lyaml, YAML",
    run = DRIVERS .. "yaml.lua /usr/share/uap-core/regexes.yaml",
  },
  {
    id = "messagepack", title = "lua-MessagePack, a serialiser",
    run = DRIVERS .. "msgpack.lua " .. INPUTS .. "regions.lua",
  },
  {
    id = "inspect", title = "inspect.lua, a pretty-printer",
    run = DRIVERS .. "pretty.lua " .. INPUTS .. "regions.lua",
  },
  { id = "uri", title = "lua-uri, URLs", run = DRIVERS .. "urls.lua " .. INPUTS .. "urls.txt" },
}

local function command(program, options)
  return function(directory)
    return ("%s %s %s"):format(host.command, options, (program.run:gsub("%$OUT", directory)))
  end
end

local function steady(program, output)
  for _, pattern in ipairs(program.varies or {}) do output = output:gsub(pattern, "") end
  return output
end

-- Every program runs on Lua 5.1, so a failure there is the benchmark's own.
local function expected_output(program, stock)
  local output, status = process.run(stock)
  if status <= (program.warns and 1 or 0) and not output:find("stack traceback") then
    return steady(program, output)
  end
  if _VERSION == "Lua 5.1" then error("it fails without quickstring: " .. output, 0) end
  host.leave_out("it does not run on this host")
end

local function count(program, ours, stock, check)
  local profile = ("build/bench/callgrind/%s-%s."):format(
    program.id:match("[^/]*$"), (host.name:lower():gsub(" ", "")))
  local our_count = process.instructions(ours, profile .. "quickstring", check)
  local stock_count = process.instructions(stock, profile .. "stock", check)
  local note = ("%.1f million instructions against %.1f"):format(our_count / 1e6, stock_count / 1e6)
  return { value = stock_count / our_count, note = note }
end

local function measure(program)
  local ours, stock = command(program, "-l quickstring.auto"), command(program, "")
  local expected = expected_output(program, stock)
  local function check(output) assert(steady(program, output) == expected, "the output differs") end
  local f = COUNTING and count(program, ours, stock, check)
    or process.race(ours, stock, SECONDS_EACH, check)
  f.kind, f.label, f.least = "program", "stock", host.pick(1, 0.97)
  return { f }
end

-- A row that `reduce` makes of the programs' figures, in rising order.
local function summary(id, title, reduce, least)
  local function summarise(figures)
    local values = {}
    for _, f in ipairs(figures) do
      if f.kind == "program" then values[#values + 1] = f.value end
    end
    if #values == 0 then return { { left_out = "no program ran" } } end
    table.sort(values)
    return { { kind = "summary", label = "stock", value = reduce(values), least = least } }
  end
  return { id = id, title = title, summarise = summarise }
end

local function geometric_mean(values)
  local product = 1
  for _, value in ipairs(values) do product = product * value end
  return product ^ (1 / #values)
end

for _, program in ipairs(PROGRAMS) do program.measure = measure end
PROGRAMS[#PROGRAMS + 1] = summary("median", "median", figure.median)
PROGRAMS[#PROGRAMS + 1] = summary("mean", "geometric mean", geometric_mean, 1.5)
return PROGRAMS
