-- The running interpreter, and the processes that it starts.
local host = {}

host.jit = rawget(_G, "jit")
host.name = host.jit and "LuaJIT" or _VERSION
host.load = rawget(_G, "loadstring") or load
host.unpack = rawget(_G, "unpack") or rawget(table, "unpack")

local first = 0
while arg[first - 1] do first = first - 1 end
--- The command that started this interpreter.
host.command = arg[first]

--- Chooses between a value for Lua 5.1-5.5 and one for LuaJIT.
---@generic T
---@param puc T
---@param luajit T
---@return T
function host.pick(puc, luajit)
  if host.jit then return luajit end
  return puc
end

--- The module, or nil where this host lacks it.
---@param name string
---@return table?
function host.optional(name)
  local found, module = pcall(require, name)
  return found and module or nil
end

--- Runs a shell command. The status travels in the output, since 5.1's `close` drops it.
---@param command string
---@return string output
---@return integer status
function host.capture(command)
  local pipe = assert(io.popen(command .. "; printf '%3d' $?"))
  local output = pipe:read("*a")
  pipe:close()
  return output:sub(1, -4), assert(tonumber(output:sub(-3)))
end

--- Ends a row that cannot run here.
---@param reason string
function host.leave_out(reason)
  error({ left_out = reason })
end

return host
