-- The README's chart: bars on a logarithmic scale, in colours that read on white and on black.
local figure = require "bench.harness.figure"

local chart = {}

local ROWS = {
  "patterns/literal-64k", "text/hex-4k", "patterns/html-4k", "bytes/upper-64k",
  "patterns/trim", "patterns/key-value", "patterns/squeeze", "patterns/words", "split/line",
  "format/float", "buffer/rows", "patterns/token", "bytes/byte", "patterns/once",
}
local SERIES = { { host = "Lua 5.4", colour = "#3b82d6" }, { host = "LuaJIT", colour = "#d9822b" } }
local INK = "#768089"
local WIDTH, LEFT, RIGHT, TOP, ROW, BAR = 780, 270, 50, 58, 32, 12

local function speed(runs, host, id)
  for _, run in ipairs(runs) do
    for _, f in ipairs(run.setting.host == host and run.figures or {}) do
      if f.id == id and f.kind == "speed" then return f end
    end
  end
  error(("%s has no figure for %s"):format(host, id))
end

-- The rows, best first, and the range of their values.
local function gather(runs)
  local lines, lowest, highest = {}, 0.5, 10
  for i, id in ipairs(ROWS) do
    lines[i] = {}
    for j, series in ipairs(SERIES) do
      local f = speed(runs, series.host, id)
      lines[i][j], lowest, highest = f, math.min(lowest, f.value), math.max(highest, f.value)
    end
  end
  table.sort(lines, function(a, b) return a[1].value > b[1].value end)
  return lines, lowest, highest
end

---@param runs Run[]
---@return string
function chart.draw(runs)
  local lines, lowest, highest = gather(runs)
  local bottom, out = TOP + ROW * #lines, {}
  local function x_of(value)
    return LEFT + (WIDTH - LEFT - RIGHT) * math.log(value / lowest) / math.log(highest / lowest)
  end
  local function label(x, y, anchor, size, content)
    out[#out + 1] = ('<text x="%.1f" y="%d" text-anchor="%s" font-size="%d">%s</text>')
      :format(x, y, anchor, size, content)
  end
  local function box(x, y, width, height, colour, opacity)
    out[#out + 1] = ('<rect x="%.1f" y="%d" width="%.1f" height="%d" fill="%s" opacity="%g"/>')
      :format(x, y, width, height, colour, opacity or 1)
  end

  label(8, 20, "start", 15, "Times as fast as the stock library, or the usual idiom (log scale)")
  for j, series in ipairs(SERIES) do
    box(90 * j - 82, 32, BAR, BAR, series.colour)
    label(90 * j - 64, 43, "start", 13, series.host)
  end
  for _, tick in ipairs { 1, 3, 10, 30, 100, 300, 1000 } do
    if tick <= highest then
      box(x_of(tick) - 0.5, TOP - 4, 1, bottom - TOP + 4, INK, tick == 1 and 1 or 0.25)
      label(x_of(tick), bottom + 16, "middle", 12, tick .. "×")
    end
  end
  for i, line in ipairs(lines) do
    local top = TOP + ROW * (i - 1)
    label(LEFT - 12, top + BAR + 5, "end", 13, (line[1].title:gsub("`", "")))
    for j, f in ipairs(line) do
      local y, one, tip = top + (BAR + 1) * (j - 1), x_of(1), x_of(f.value)
      box(math.min(one, tip), y, math.abs(tip - one), BAR, SERIES[j].colour)
      local rival = f.label == line[1].label and "" or " (against " .. f.label .. ")"
      label(math.max(one, tip) + 5, y + BAR - 2, "start", 11, figure.number(f.value) .. rival)
    end
  end

  return ('<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %d %d"'
    .. ' role="img" font-family="Helvetica, Arial, sans-serif" fill="%s">\n'
    .. "<title>The speed of quickstring over its rivals</title>\n%s\n</svg>\n")
    :format(WIDTH, bottom + 24, WIDTH, bottom + 24, INK, table.concat(out, "\n"))
end

return chart
