-- The running Lua: what it is, and its own string functions, which are the specs' oracle.
local host = {}

host.version = tonumber(string.sub(_VERSION, -3))
host.jit = rawget(_G, "jit")
host.is_puc51 = host.version == 5.1 and not host.jit
host.has_integers = host.version >= 5.3
host.has_ffi = host.jit ~= nil and pcall(require, "ffi")
host.is_installed = package.loaded["quickstring.auto"] ~= nil

host.unpack = rawget(table, "unpack") or rawget(_G, "unpack")
host.load = rawget(_G, "loadstring") or load
host.number_type = rawget(math, "type") or type

function host.copy(source)
  local result = {}
  for key, value in pairs(source) do result[key] = value end
  return result
end

-- Under `-l quickstring.auto` the host's functions are reachable only while uninstalled.
if host.is_installed then require("quickstring").uninstall() end
host.string = host.copy(string)
if host.is_installed then require("quickstring").install() end

-- Keeps LuaJIT from compiling a function, by default the calling file. Compiled calls of its own
-- `string` functions do not always agree with interpreted ones, which are the oracle.
function host.interpret(f)
  if host.jit then host.jit.off(f or debug.getinfo(2, "f").func, true) end
end

local scale = tonumber(os.getenv("SPEC_SCALE") or 1)
assert(scale and scale > 0, "SPEC_SCALE must be a positive number")

-- A count or a size, multiplied by SPEC_SCALE.
function host.scaled(amount)
  return math.ceil(amount * scale)
end

host.MB = 1024 * 1024

return host
