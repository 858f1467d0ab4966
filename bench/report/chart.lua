-- The README's chart: bars on a logarithmic scale, in colours that read on white and on black.
local figure = require "bench.harness.figure"
local highlights = require "bench.report.highlights"

local chart = {}

local SERIES = { { host = "Lua 5.4", colour = "#3b82d6" }, { host = "LuaJIT", colour = "#d9822b" } }
local INK = "#768089"
local WIDTH, LEFT, RIGHT, TOP, HEADING, ROW, BAR = 850, 320, 150, 56, 28, 28, 11
local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", ["`"] = "" }

-- Each section's rows, best first, and the range of all their values.
local function gather(runs)
  local sections, lowest, highest = {}, 0.7, 10
  for i, section in ipairs(highlights.SECTIONS) do
    sections[i] = { title = section.title }
    for j, highlight in ipairs(section) do
      local line = {}
      for k, series in ipairs(SERIES) do
        local f = highlights.find(runs, series.host, highlight, section.against_fastest)
        line.title = highlight.title or f.title
        line[k], lowest, highest = f, math.min(lowest, f.value), math.max(highest, f.value)
      end
      sections[i][j] = line
    end
    table.sort(sections[i], function(a, b) return a[1].value > b[1].value end)
  end
  return sections, lowest, highest
end

---@param runs Run[]
---@return string
function chart.draw(runs)
  local sections, lowest, highest = gather(runs)
  local out = {}
  local function x_of(value)
    return LEFT + (WIDTH - LEFT - RIGHT) * math.log(value / lowest) / math.log(highest / lowest)
  end
  local function label(x, y, anchor, size, content, bold)
    out[#out + 1] = ('<text x="%.1f" y="%d" text-anchor="%s" font-size="%d"%s>%s</text>'):format(
      x, y, anchor, size, bold and ' font-weight="bold"' or "", (content:gsub("[&<`]", ENTITIES)))
  end
  local function box(x, y, width, height, colour, opacity)
    out[#out + 1] = ('<rect x="%.1f" y="%d" width="%.1f" height="%d" fill="%s" opacity="%g"/>')
      :format(x, y, width, height, colour, opacity or 1)
  end
  local function bars(line, top)
    label(LEFT - 10, top + BAR + 5, "end", 13, line.title)
    for j, f in ipairs(line) do
      local y, one, tip = top + (BAR + 1) * (j - 1), x_of(1), x_of(f.value)
      box(math.min(one, tip), y, math.abs(tip - one), BAR, SERIES[j].colour)
      local named = f.label ~= (j == 1 and "stock" or line[1].label)
      label(math.max(one, tip) + 5, y + BAR - 2, "start", 11,
        figure.number(f.value) .. (named and " against " .. f.label or ""))
    end
  end

  label(8, 20, "start", 15, "Times as fast as the stock library, or the rival named (log scale)")
  for j, series in ipairs(SERIES) do
    box(90 * j - 82, 32, BAR, BAR, series.colour)
    label(90 * j - 66, 42, "start", 13, series.host)
  end
  local bottom = TOP
  for _, section in ipairs(sections) do bottom = bottom + HEADING + ROW * #section end
  for _, tick in ipairs { 1, 3, 10, 30, 100, 300, 1000, 3000 } do
    if tick <= highest then
      box(x_of(tick) - 0.5, TOP + 20, 1, bottom - TOP - 20, INK, tick == 1 and 1 or 0.25)
      label(x_of(tick), bottom + 16, "middle", 12, tick .. "×")
    end
  end
  local top = TOP
  for _, section in ipairs(sections) do
    label(LEFT - 10, top + HEADING - 8, "end", 13, section.title, true)
    for i, line in ipairs(section) do bars(line, top + HEADING + ROW * (i - 1)) end
    top = top + HEADING + ROW * #section
  end

  return ('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %d %d"'
    .. ' role="img" font-family="Helvetica, Arial, sans-serif" fill="%s">\n'
    .. "<title>The speed of quickstring over its rivals</title>\n%s\n</svg>\n")
    :format(WIDTH, bottom + 24, WIDTH, bottom + 24, INK, table.concat(out, "\n"))
end

return chart
