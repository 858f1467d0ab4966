-- What a reader sees first: the headline, and a line for each group.
local figure = require "bench.harness.figure"
local highlights = require "bench.report.highlights"
local lines = require "bench.report.lines"
local markdown = require "bench.report.markdown"
local rows = require "bench.harness.rows"

local overview = {}

local HOST = "Lua 5.4"

-- The figures that `wanted` picks, lowest first, each with its host.
local function ranked(runs, wanted)
  local found = {}
  for _, run in ipairs(runs) do
    for _, f in ipairs(run.figures) do
      if not f.left_out and wanted(f, run) then
        found[#found + 1] = { value = f.value, figure = f, run = run }
      end
    end
  end
  table.sort(found, function(a, b) return a.value < b.value end)
  return found
end

local function median(found)
  if #found == 0 then return "" end
  local values = {}
  for i, entry in ipairs(found) do values[i] = entry.value end
  return figure.number(figure.median(values))
end

local function is_program(f) return f.kind == "program" end

local function listed(items)
  if #items == 1 then return items[1] end
  return table.concat(items, ", ", 1, #items - 1) .. " and " .. items[#items]
end

local function named(section)
  local found = {}
  for _, highlight in ipairs(section) do
    if highlight.phrase then found[#found + 1] = highlight end
  end
  return found
end

local function times(f) return (f.value < 9.95 and "%.1f×" or "%.0f×"):format(f.value) end

local function jobs(runs)
  local function find(highlight, host) return highlights.find(runs, host, highlight, true) end
  local function column(host)
    return { host, function(highlight) return times(find(highlight, host)) end, right = true }
  end
  local function rivals(highlight)
    local first, second = find(highlight, HOST).label, find(highlight, "LuaJIT").label
    return first == second and first or first .. "; on LuaJIT, " .. second
  end
  return markdown.grid({
    { "Job", function(highlight) return highlight.phrase end }, column(HOST), column("LuaJIT"),
    { "Fastest rival", rivals },
  }, named(highlights.JOBS))
end

--- Whole jobs, the unchanged programs' median and range, and then the work that gains most.
---@param runs Run[]
---@return string
function overview.headline(runs)
  local programs, gains = ranked(runs, is_program), {}
  for i, highlight in ipairs(named(highlights.DROP_INS)) do
    gains[i] = highlight.phrase .. " " .. times(highlights.find(runs, HOST, highlight))
  end
  return "How many times as fast a whole job is, against the fastest rival measured:\n\n"
    .. jobs(runs) .. "\n" .. markdown.paragraph(([[
    With `-l quickstring.auto`, %d unchanged programs from Debian run **%s times as fast at the
    median**, and from %s to %s times, on Lua 5.1 to 5.5 and LuaJIT. Work that is all strings gains
    far more. On %s: %s.]]):format(
    #lines.gather(runs, is_program), median(programs), figure.number(programs[1].value),
    figure.number(programs[#programs].value), HOST, listed(gains)))
end

local function speedups(group, runs, wanted)
  return ranked(runs, function(f, run)
    return figure.is_speedup(f) and not f.own and lines.group_of(f) == group[1]
      and (not wanted or wanted(f, run))
  end)
end

local function is_main(f) return f.kind ~= "rival" end

local function main_rivals(group, runs)
  local names, seen = {}, {}
  for _, entry in ipairs(speedups(group, runs, is_main)) do
    local name = entry.figure.label
    if not seen[name] then names[#names + 1], seen[name] = name, true end
  end
  table.sort(names)
  return table.concat(names, "; ")
end

local function lowest(entry)
  local f = entry.figure
  return ("%s: %s%s, against %s on %s"):format(figure.number(f.value), f.title,
    f.column and ", " .. f.column or "", f.label, lines.host_name(entry.run))
end

--- Each group's median against the rows' main rivals, and its worst figure against any.
---@param runs Run[]
---@return string
function overview.groups(runs)
  local shown = {}
  for _, group in ipairs(rows.GROUPS) do
    if group[1] ~= "programs" and speedups(group, runs)[1] then shown[#shown + 1] = group end
  end
  local function link(group)
    return ("[%s](figures.md%s)"):format(group.title, markdown.anchor(group.title))
  end
  local function median_on(jit)
    return function(group)
      return median(speedups(group, runs, function(f, run)
        return is_main(f) and (run.setting.host == "LuaJIT") == jit
      end))
    end
  end
  return markdown.grid({
    { "Work", link },
    { "Against", function(group) return main_rivals(group, runs) end },
    { "Median, 5.1 to 5.5", median_on(false), right = true },
    { "Median, LuaJIT", median_on(true), right = true },
    { "Lowest", function(group) return lowest(speedups(group, runs)[1]) end },
  }, shown)
end

---@param runs Run[]
---@return string
function overview.machine(runs)
  local releases, setting = {}, runs[1].setting
  for i, run in ipairs(runs) do releases[i] = run.setting.release end
  return markdown.paragraph(("Measured on %s (%s, %s cores, %s AVX2) under %s, with %s."):format(
    setting.cpu, setting.architecture, setting.cores, setting.avx2 and "with" or "without",
    setting.system, listed(releases)))
end

return overview
