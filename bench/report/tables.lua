-- The tables of docs/performance.md: a row for each piece of work, a column for each host.
local figure = require "bench.harness.figure"

local tables = {}

-- The host whose absolute times are shown.
local TIMED_HOST = "Lua 5.4"
-- Two runs of one function differ by this much.
local LOSS = 0.95

local function cell(f)
  local value = figure.value(f)
  if f.theirs and f.kind ~= "floor" and f.value < LOSS then value = "**" .. value .. "**" end
  if f.column and not f.own then value = value .. " at " .. f.column end
  return figure.met(f) == false and value .. " †" or value
end

local function by_title(f) return f.title end
local function by_rival(f) return f.title .. ", against " .. f.label end

local LAYOUTS = {
  speed = { name = by_title, rival = true, time = "Time" },
  rival = { name = by_rival },
  floor = { name = by_title },
  sweep = { name = by_title },
  growth = { name = by_title, time = "1 MB" },
  worst = { name = by_title, time = "Time" },
  limit = { name = by_title },
  memory = { name = by_title },
  program = { name = by_title },
}

-- Where a host has several figures for one line, as in the sweep, the lowest is shown.
local function gather(kind, runs)
  local lines, by_name = {}, {}
  for _, run in ipairs(runs) do
    for _, f in ipairs(run.figures) do
      if f.kind == kind then
        local name = LAYOUTS[kind].name(f)
        if not by_name[name] then
          by_name[name] = { name = name }
          lines[#lines + 1] = by_name[name]
        end
        local shown = by_name[name][run]
        if not shown or f.value < shown.value then by_name[name][run] = f end
      end
    end
  end
  return lines
end

-- The different texts that the hosts have for a line, between slashes.
local function distinct(line, runs, describe)
  local texts, seen = {}, { [""] = true }
  for _, run in ipairs(runs) do
    local description = line[run] and describe(line[run]) or ""
    if not seen[description] then texts[#texts + 1], seen[description] = description, true end
  end
  return table.concat(texts, " / ")
end

local function columns_of(layout, runs)
  local columns = {}
  local function add(heading, align, fill)
    columns[#columns + 1] = { heading = heading, align = align, fill = fill }
  end
  local function shared(describe)
    return function(line) return distinct(line, runs, describe) end
  end
  add("Work", "---", function(line) return line.name end)
  if layout.rival then add("Rival", "---", shared(function(f) return f.label end)) end
  add("Target", "---", shared(function(f)
    return (figure.target(f):gsub(">= ", ""):gsub("<= ", "≤ "))
  end))
  for _, run in ipairs(runs) do
    add(run.setting.host:gsub("^Lua ", ""), "--:", function(line)
      return line[run] and cell(line[run]) or ""
    end)
  end
  for _, run in ipairs(runs) do
    if layout.time and run.setting.host == TIMED_HOST then
      add(layout.time .. " on " .. TIMED_HOST, "--:", function(line)
        return (figure.duration(line[run] and line[run].ours):gsub("us", "µs"))
      end)
    end
  end
  return columns
end

local function grid(kind, runs)
  local columns, out = columns_of(assert(LAYOUTS[kind], kind), runs), {}
  local function put(describe)
    for _, column in ipairs(columns) do out[#out + 1] = "| " .. describe(column) .. " " end
    out[#out + 1] = "|\n"
  end
  put(function(column) return column.heading end)
  put(function(column) return column.align end)
  for _, line in ipairs(gather(kind, runs)) do
    put(function(column) return column.fill(line) end)
  end
  return table.concat(out)
end

local function machine(runs)
  local releases, setting = {}, runs[1].setting
  for i, run in ipairs(runs) do releases[i] = run.setting.release end
  return ("Measured on %s (%s, %s cores, %s AVX2) under %s, with\n%s.\n"):format(
    setting.cpu, setting.architecture, setting.cores, setting.avx2 and "with" or "without",
    setting.system, table.concat(releases, ", "))
end

--- The Markdown for the marker `name`: "machine", or a kind of figure.
---@param name string
---@param runs Run[]
---@return string
function tables.render(name, runs)
  return "\n" .. (name == "machine" and machine(runs) or grid(name, runs)) .. "\n"
end

return tables
