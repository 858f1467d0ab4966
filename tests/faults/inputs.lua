-- What the cases work on, in sizes on both sides of the module's thresholds.

local inputs = {}

-- Few fields even in a large text, so that every allocation of a call can be failed in turn.
inputs.sizes = {
  { name = "small", fields = 2, width = 1 },
  { name = "medium", fields = 40, width = 5 },
  { name = "large", fields = 20, width = 2000 },
}

-- `library` makes the buffers, and `size` is one of the above.
function inputs.make(library, size)
  local fields = {}
  for i = 1, size.fields do
    fields[i] = "key" .. i .. "=" .. ("Straße "):rep(size.width) .. i
  end
  local text = " " .. table.concat(fields, ",\n") .. " "
  local x = {
    text = text,
    iterator = false,
    bytes = { text:byte(1, 3000) },
    blanks = "x" .. (" "):rep(math.min(#text, 20000)) .. "x",
    hex = ("4a6B"):rep(math.ceil(#text / 2)),
    literal = ("%q"):format(text),
    long_literal = "[=[\r\n" .. text .. "\r\n]=]",
    record = "\1\2\3\4" .. text .. "\0",
    object = setmetatable({}, { __tostring = function() return text .. "!" end }),
    lookup = setmetatable({}, { __index = function(_, key) return key .. "?" end }),
  }
  if library.buffer then
    x.buffer = library.buffer.new():put("skipped", text):skip(7)
    x.other = library.buffer.new():put(text, "other")
  end
  return x
end

-- Results as one string, to compare across processes.
function inputs.describe(...)
  local parts = { ... }
  for i = 1, select("#", ...) do
    local value = parts[i]
    parts[i] = type(value) == "table" and table.concat(value, "|") or tostring(value)
  end
  return table.concat(parts, ";")
end

return inputs
