-- Runs code in a new process, for a fresh state, a small heap or another interpreter.
local host = require "spec.support.host"
local values = require "spec.support.values"
local stock = host.string

local child = {}

function child.shell_word(text)
  return "'" .. stock.gsub(text, "'", "'\\''") .. "'"
end

-- What a shell command prints. Raises unless it exits with 0.
function child.shell(command)
  -- Lua 5.1 does not report the status of a pipe.
  local pipe = assert(io.popen("(" .. command .. ") 2>&1; echo \" exit $?\""))
  local output = pipe:read("*a")
  pipe:close()
  local ending = " exit 0\n"
  if stock.sub(output, -#ending) ~= ending then error(command .. ": " .. output, 0) end
  return stock.sub(output, 1, -#ending - 1)
end

-- What `command FILE` prints, where FILE holds `source`.
function child.script(command, source)
  local path = os.tmpname()
  local file = assert(io.open(path, "wb"))
  assert(file:write(source))
  assert(file:close())
  local ok, output = pcall(child.shell, command .. " " .. child.shell_word(path))
  os.remove(path)
  if not ok then error(output, 0) end
  return output
end

function child.interpreter()
  local index = 0
  while arg[index - 1] do index = index - 1 end
  return arg[index]
end

local function same_mode()
  if not host.jit then return "" end
  return (host.jit.status() and "" or "jit.off() ")
    .. (host.has_ffi and "" or "package.preload.ffi, package.loaded.ffi = nil ")
end

-- What `body` prints on this host, in this mode, with nothing installed. It can use no upvalue.
-- `options` may hold `environment` and `flags` for the command line, and `arguments` for `body`.
function child.run(body, options)
  options = options or {}
  for index = 1, 2 do
    local name = debug.getupvalue(body, index)
    assert(name == nil or name == "_ENV", "a child cannot share an upvalue")
  end
  local command = stock.format("%s LUA_PATH=%s LUA_CPATH=%s %s -e %s %s",
    options.environment or "", child.shell_word(package.path), child.shell_word(package.cpath),
    child.shell_word(child.interpreter()), child.shell_word(same_mode() .. "do end"),
    options.flags or "")
  return child.script(command, stock.format("assert((loadstring or load)(%s))(%s)",
    values.literal(stock.dump(body)), values.literals(options.arguments or {})))
end

return child
