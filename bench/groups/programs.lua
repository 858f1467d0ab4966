-- Unchanged programs, whole processes, with and without `-l quickstring.auto`.
local host = require "bench.harness.host"
local text = require "bench.harness.text"
local timing = require "bench.harness.timing"

local SECONDS_EACH = 6

local function copy_output(command, path)
  local output, status = host.capture(command)
  if status ~= 0 then return nil end
  text.write(path, output)
  return path
end

-- `arguments(spare)` may fill the spare file. It gives nothing where the program cannot run.
local ROWS = {
  {
    id = "dkjson", title = "dkjson",
    arguments = function()
      return host.optional("dkjson")
        and "bench/programs/json.lua /usr/share/iso-codes/json/iso_3166-[12].json"
    end,
  },
  {
    id = "markdown", title = "lua-markdown",
    arguments = function(spare)
      local readmes = "zcat /usr/share/doc/lua-compat53/README.md.gz"
        .. " /usr/share/doc/lua-luassert/README.md.gz /usr/share/doc/lua-cliargs/README.md.gz"
      return host.optional("markdown") and copy_output(readmes, spare)
        and "/usr/share/lua/5.1/markdown.lua < " .. spare
    end,
  },
  {
    id = "luacheck", title = "luacheck", warns = true,
    arguments = function()
      return host.optional("lfs") and host.optional("luacheck")
        and "/usr/bin/luacheck --no-config --no-color /usr/share/lua/5.1/pl/[a-l]*.lua"
    end,
  },
  {
    id = "access-log", title = "log summary",
    arguments = function(spare)
      local script = "examples/access_log.lua "
      return script .. assert(copy_output(host.command .. " " .. script .. "--sample", spare))
    end,
  },
}

local function compare(program, arguments)
  local expected
  local function runner(options)
    return function()
      local output, status = host.capture(host.command .. options .. arguments)
      assert(output ~= "" and status <= (program.warns and 1 or 0), "the program failed")
      expected = expected or output
      assert(output == expected, "the output differs")
    end
  end
  timing.count_children()
  local seconds = timing.interleave({ runner " -l quickstring.auto ", runner " " }, SECONDS_EACH)
  return {
    kind = "program", label = "stock", ours = seconds[1],
    theirs = seconds[2], value = seconds[2] / seconds[1], least = 1,
  }
end

local function measure(program)
  local spare = os.tmpname()
  local arguments = program.arguments(spare)
  local f = arguments and compare(program, arguments)
  os.remove(spare)
  return { f or host.leave_out("the program or its input is not available on this host") }
end

local function geometric_mean(figures)
  local product, count = 1, 0
  for _, f in ipairs(figures) do
    if f.kind == "program" then product, count = product * f.value, count + 1 end
  end
  if count == 0 then return { { left_out = "no program ran" } } end
  local mean = product ^ (1 / count)
  return { { kind = "program", label = "geometric mean", value = mean, least = 1.5 } }
end

for _, row in ipairs(ROWS) do row.measure = measure end
ROWS[#ROWS + 1] = { id = "mean", title = "geometric mean", summarise = geometric_mean }
return ROWS
