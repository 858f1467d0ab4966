-- Growable byte buffers.

local core = require "quickstring.core"

if core.luajit then
  require "quickstring.ffi_buffer"(core)
end

---@type quickstring.buffer
return { new = core.buffer.new }
