-- The resident memory of the whole process, as Linux reports it.
local text = require "bench.harness.text"

local MB = text.MB
local PEAK_LIMIT = 150
-- Room for what the C allocator keeps; the scratch of one call would be 100 MB.
local KEPT_LIMIT = 10

local function resident(field)
  return tonumber(text.read("/proc/self/status"):match(field .. ":%s*(%d+) kB")) / 1024
end

local function megabytes(label, value, most)
  return { { kind = "memory", label = label, value = value, unit = "MB", most = most } }
end

local function peak(work)
  return function()
    work(require "quickstring")
    return megabytes("peak", resident("VmHWM"), PEAK_LIMIT)
  end
end

local function drop_buffers(qs)
  local block = text.slices(MB)[1]
  for _ = 1, 3000 do assert(#qs.buffer.new():put(block) == MB) end
end

local function queue(qs)
  local blocks, buffer = text.slices(64 * text.KB), qs.buffer.new()
  local backlog = 2 * #blocks
  for i = 1, 32768 do
    local block = blocks[i % #blocks + 1]
    buffer:put(block)
    if i > backlog then assert(buffer:get(#block) == block) end
  end
end

local function many_patterns(qs)
  for i = 1, 1000000 do assert(qs.match(i .. "=value", "^" .. i .. "=(%a+)") == "value") end
end

local function settled()
  -- LuaJIT and Lua 5.1 halve their own scratch buffer at each collection.
  for _ = 1, 16 do collectgarbage() end
  return resident("VmRSS")
end

local function scratch()
  local qs, subject = require "quickstring", text.slices(100 * MB)[1]
  local before = settled()
  assert(#qs.upper(subject) == #subject)
  assert(#qs.gsub(subject, "\n", "\r\n") > #subject)
  local kept = settled() - before
  assert(#subject == 100 * MB, "the subject must outlive both readings")
  return megabytes("still held", math.max(kept, 0), KEPT_LIMIT)
end

return {
  { id = "dropped", title = "peak, 3,000 dropped buffers of 1 MB", measure = peak(drop_buffers) },
  { id = "queue", title = "peak, 2 GB through a queue of 1 MB", measure = peak(queue) },
  { id = "patterns", title = "peak, a million different patterns", measure = peak(many_patterns) },
  { id = "scratch", title = "still held after `upper` and `gsub` of 100 MB", measure = scratch },
}
