-- Growable byte buffers.

local core = require "quickstring.core"

if core.ffi_calls then
  require "quickstring.ffi_buffer"(core)
end

---@type quickstring.buffer
return { new = core.buffer.new }
