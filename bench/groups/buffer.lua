-- Building a string from 1,000 parts, or taking one apart, with a new buffer or table each time.
local growth = require "bench.harness.growth"
local host = require "bench.harness.host"
local race = require "bench.harness.race"
local text = require "bench.harness.text"
local buffer = require "quickstring.buffer"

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

local function objects()
  local class, list = { __tostring = function(self) return self[1] end }, text.words()
  return { s = batches(text.list(#list, function(i) return setmetatable({ list[i] }, class) end)) }
end

local function packed_words()
  local all = batches(text.words())
  return {
    s = text.list(#all, function(batch)
      local b = buffer.new()
      for i, word in ipairs(all[batch]) do b:pack("<I2s1", i, word) end
      return b:get()
    end),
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
local PUT_OBJECT = [[b:put("<", s[i], ">")]]
local UNPACK = [[
  local b, n, word = qs_buffer.new():put(s)
  while #b > 0 do n, word = b:unpack("<I2s1") end return n, word]]
local UNPACK_AT = [[
  local at, n, word = 1
  while at <= #s do n, word, at = qs.unpack("<I2s1", s, at) end return n, word]]

-- Text arrives in pieces, and each paragraph is taken once its end is there.
local FRAMES = [[
  local b, init, frame = qs_buffer.new(), 1
  for i = 1, #s do
    local _, last = b:put(s[i]):find("\n\n", init)
    while last do frame = b:get(last) _, last = b:find("\n\n") end
    init = #b
  end
  return frame]]
local STRING_FRAMES = [[
  local held, init, frame = "", 1
  for i = 1, #s do
    held = held .. s[i]
    local _, last = string.find(held, "\n\n", init, true)
    while last do
      frame, held = string.sub(held, 1, last), string.sub(held, last + 1)
      _, last = string.find(held, "\n\n", 1, true)
    end
    init = #held
  end
  return frame]]

local function pieces()
  return { s = { text.matches(text.prose(), ("."):rep(64), PARTS) } }
end

local function peeking(subject)
  return ("local b, last = %s for i = 1, 1000 do last = b:sub(i, i + 7) end return last")
    :format(subject)
end

local rows = race.rows {
  {
    id = "word", title = "`put`, a word a call", inputs = words, calls = PARTS,
    ours = with_buffer("qs_buffer", PUT_WORD),
    rivals = {
      { "string.buffer", with_buffer("jit_buffer", PUT_WORD), target = 0.8 },
      { "insert, concat", with_table("table.insert(t, s[i])"), target = host.pick(1.3, nil) },
      { "t[i], concat", with_table("t[i] = s[i]"), target = host.pick(1.05, nil) },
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
  {
    id = "objects", title = "`put`, text around a `__tostring`", inputs = objects, calls = PARTS,
    ours = with_buffer("qs_buffer", PUT_OBJECT),
    -- Compiled, the `string.buffer` of Debian 12's LuaJIT gives a wrong result here.
    rivals = { { ".. and concat", with_table([[t[i] = "<" .. tostring(s[i]) .. ">"]]) } },
  },
  {
    id = "unpack", title = "`b:unpack`, a record a call", inputs = packed_words, calls = PARTS,
    ours = UNPACK, rivals = { { "`unpack` at a position", UNPACK_AT } },
  },
  {
    id = "find", title = "`b:find`, paragraphs that come in pieces of 64 bytes", inputs = pieces,
    calls = PARTS, ours = FRAMES, rivals = { { ".. and find", STRING_FRAMES } },
  },
  {
    id = "sub", title = "`b:sub`, 8 bytes a call", inputs = text.column(text.slices, 64 * text.KB),
    calls = 1000, ours = peeking("qs_buffer.new():putsub(s, 1, 1024)"),
    rivals = { { "`sub` of a string", peeking("s") } },
  },
}

rows[#rows + 1] = growth.row("find", "`b:find` and `b:sub` as one frame fills", "ab\r\n", [[
  local b, found, last = qs_buffer.new()
  for at = 1, #s, 16 do
    found, last = b:putsub(s, at, at + 15):find("\r\n\r\n", -19), b:sub(-4)
  end
  return found, last]])

return rows
