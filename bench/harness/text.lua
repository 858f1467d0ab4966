-- The inputs: real text from Debian's packages, cut to size.
local host = require "bench.harness.host"

local text = { KB = 1024, MB = 1024 * 1024 }

--- The `usr/` of the packages that mk/bench.mk unpacks.
text.UNPACKED = "build/bench/documents/usr/"

local LICENCES = { "GPL-3", "Apache-2.0", "GFDL-1.3", "MPL-2.0", "LGPL-2.1", "Artistic", "CC0-1.0" }
local LANGUAGES = { "de", "ru", "ja", "fr", "el", "zh_CN", "hi", "vi", "ar", "ko" }

---@param path string
---@return string
function text.read(path)
  local file = io.open(path, "rb") or host.leave_out("no " .. path)
  local content = file:read("*a")
  file:close()
  return content
end

---@param path string
---@param content string
function text.write(path, content)
  local file = assert(io.open(path, "wb"))
  assert(file:write(content))
  assert(file:close())
end

--- `make(i)` for each i up to `count`.
---@generic T
---@param count integer
---@param make fun(i: integer): T
---@return T[]
function text.list(count, make)
  local list = {}
  for i = 1, count do list[i] = make(i) end
  return list
end

--- The first `count` matches of a pattern.
---@param source string
---@param pattern string
---@param count integer
---@return any[]
function text.matches(source, pattern, count)
  local next_match = source:gmatch(pattern)
  return text.list(count, function() return (assert(next_match(), "too little text")) end)
end

--- About 130 KB of English.
---@return string
function text.prose()
  return table.concat(text.list(#LICENCES, function(i)
    return text.read("/usr/share/common-licenses/" .. LICENCES[i])
  end))
end

--- 1.9 MB of records, each with 15 fields between semicolons.
---@return string
function text.records()
  return text.read("/usr/share/unicode/UnicodeData.txt")
end

--- The paths of files from all over Linux's sources, in the order of its archive. There are 78,000.
---@param count integer
---@return string[]
function text.paths(count)
  local all = {}
  for path in text.read("build/linux/paths.txt"):gmatch("[^\n]+") do
    if path:sub(-1) ~= "/" then all[#all + 1] = path end
  end
  return text.list(count, function(i) return all[math.ceil(i * #all / count)] end)
end

--- The names of countries in ten languages, taking turns.
---@return string
function text.mixed_scripts()
  local names = {}
  for turn, language in ipairs(LANGUAGES) do
    local catalogue = text.read("/usr/share/locale/" .. language .. "/LC_MESSAGES/iso_3166-1.mo")
    local function word(offset)
      local a, b, c = catalogue:byte(offset + 1, offset + 3)
      return a + b * 256 + c * 65536
    end
    for i = 1, 400 do
      local entry = word(16) + 8 * (1 + i % (word(8) - 1))
      local start = word(entry + 4)
      names[(i - 1) * #LANGUAGES + turn] = catalogue:sub(start + 1, start + word(entry))
    end
  end
  return table.concat(names, "\n")
end

---@return string[]
function text.words()
  return text.matches(text.prose(), "%a+", 5000)
end

---@return string[]
function text.lines()
  return text.matches(text.prose(), "[^\n]+", 2000)
end

--- 2,000 records, from all over the file.
---@return string[]
function text.record_lines()
  local lines = text.matches(text.records(), "[^\n]+", 32000)
  return text.list(2000, function(i) return lines[i * 16] end)
end

--- Different slices of `size` bytes: 512 KB in all, but no more than 2,000 and at least one.
---@param size integer
---@param source? string prose by default; repeated where it is too short
---@return string[]
function text.slices(size, source)
  source = source or text.prose()
  local count = math.max(1, math.min(2000, math.floor(512 * text.KB / math.max(size, 1))))
  local repeated = source:rep(math.ceil(size / #source) + 1)
  return text.list(count, function(i)
    local start = i * 7919 % #source
    return repeated:sub(start + 1, start + size)
  end)
end

--- A row's `inputs`, for one column `s` that holds `make(...)`.
---@param make fun(...): any[]
---@return fun(): Columns
function text.column(make, ...)
  local arguments = { ... }
  return function() return { s = make(host.unpack(arguments)) } end
end

--- A size as a reader writes it, and as it goes in a row's id.
---@param size integer
---@return string label
---@return string id
function text.size_name(size)
  if size >= text.MB then
    return ("%d MB"):format(size / text.MB), ("%dm"):format(size / text.MB)
  elseif size >= text.KB then
    return ("%d KB"):format(size / text.KB), ("%dk"):format(size / text.KB)
  end
  return size .. " B", size .. "b"
end

--- The most memory that this process has had.
---@return number
function text.peak_megabytes()
  return tonumber(text.read("/proc/self/status"):match("VmHWM:%s*(%d+) kB")) / 1024
end

return text
