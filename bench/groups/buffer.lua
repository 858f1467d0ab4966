-- Building a string from 1,000 parts, with a new buffer or table each time.
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local PARTS = 1000

local function batches(list)
  return text.list(math.floor(#list / PARTS), function(batch)
    return text.list(PARTS, function(i) return list[(batch - 1) * PARTS + i] end)
  end)
end

local function words()
  return { s = batches(text.words()) }
end

local function characters()
  local lines = text.record_lines()
  return {
    s = batches(text.list(#lines, function(i)
      local code, name, category = lines[i]:match("^(%x+);([^;]*);(%a+)")
      return { name = name, code = tonumber(code, 16), category = category }
    end)),
  }
end

local function with_buffer(library, step)
  return ("local b = %s.new() for i = 1, #s do %s end return b:tostring()"):format(library, step)
end

local function with_table(step)
  return ("local t = {} for i = 1, #s do %s end return table.concat(t)"):format(step)
end

local PUT_WORD = "b:put(s[i])"
local PUT_ROW = [[local r = s[i] b:put(r.name, ",", r.code, ",", r.category, ",", i, "\n")]]
local JOIN_ROW = [[
  local r = s[i] t[i] = r.name .. "," .. r.code .. "," .. r.category .. "," .. i .. "\n"]]

return race.rows {
  {
    id = "word", title = "`put`, a word a call", inputs = words, calls = PARTS,
    ours = with_buffer("qs_buffer", PUT_WORD),
    rivals = {
      { "string.buffer", with_buffer("jit_buffer", PUT_WORD), target = 0.8 },
      { "insert, concat", with_table("table.insert(t, s[i])"), target = host.pick(1.3, nil) },
      { "t[i], concat", with_table("t[i] = s[i]") },
    },
  },
  {
    id = "rows", title = "`put`, a row of strings and integers", inputs = characters, calls = PARTS,
    ours = with_buffer("qs_buffer", PUT_ROW),
    rivals = {
      { "string.buffer", with_buffer("jit_buffer", PUT_ROW), target = 0.7 },
      { ".. and concat", with_table(JOIN_ROW), target = host.pick(2, nil) },
    },
  },
}
