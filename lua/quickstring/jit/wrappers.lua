-- The functions that LuaJIT gets in place of native ones. src/host/load/luajit.rs runs the
-- files of this folder, with no globals. Those that many programs never need are run at first use.
--
-- A C call ends a trace, so whatever the JIT compiles stays with the built-in until the input is
-- long enough to pay for that. Both are reached by tail calls, so errors name the caller's line,
-- and with `...`, as errors tell a missing argument from `nil`.

---What the files share.
---@class quickstring.JitParts
---@field secrets table<string, any> What no other code may reach.
---@field builtins table<string, any> The host's own functions. Any may be missing.
---@field mode quickstring.JitMode
---@field calls? quickstring.FfiCalls
---@field run_with_ffi fun(name: string): any Runs a file that uses `calls`.

-- From these lengths on, the native `upper`, `lower` and `reverse` win, and `split.lua` does.
local LONG, LONG_SPLIT = 96, 512

-- The credit that a new iterator takes beside the length of its subject, and a new buffer.
local ITERATOR_COST, BUFFER_COST = 16, 128

---@param secrets table<string, any>
---@param builtins table<string, any>
---@return table<string, any>
return function(secrets, builtins)
  local core, run_file, type = secrets.core, secrets.run_file, builtins.type
  local mode = run_file "mode"(builtins.status)
  local parts = { secrets = secrets, builtins = builtins, mode = mode }
  ---@cast parts quickstring.JitParts

  function parts.run_with_ffi(name)
    parts.calls = parts.calls or run_file "calls"(parts)
    return run_file(name)(parts)
  end

  ---@type table<string, any>
  local wrappers = {
    byte = builtins.byte, char = builtins.char, format = builtins.format, len = builtins.len,
    rep = builtins.rep, sub = builtins.sub, buffer = {},
    lower = builtins.lower, reverse = builtins.reverse, upper = builtins.upper,
  }
  if not type then
    return wrappers
  end

  ---@param builtin function?
  ---@param native function
  ---@return function
  local function by_length(builtin, native)
    return builtin and function(...)
      local text = ...
      if type(text) == "string" and #text >= LONG then
        return native(text)
      end
      return builtin(...)
    end or native
  end
  wrappers.lower = by_length(builtins.lower, core.lower)
  wrappers.reverse = by_length(builtins.reverse, core.reverse)
  wrappers.upper = by_length(builtins.upper, core.upper)

  ---@type quickstring.Wrapper?, fun()?
  local wrap, choose_methods

  ---@param iteration userdata
  ---@param native function
  ---@param subject string
  ---@return function
  local function wrap_iterator(iteration, native, subject)
    if not mode.spend(ITERATOR_COST + #subject) then
      return native
    end
    wrap = wrap or parts.run_with_ffi "iterator"
    return wrap(iteration, native, subject)
  end

  function mode.on_change()
    -- It stays when the JIT goes off, or a loop over regex matches would never see it come back.
    if mode.compiles then secrets.set_iterator_wrapper(wrap_iterator) end
    if choose_methods then choose_methods() end
  end
  mode.on_change()

  local new = core.buffer.new
  function wrappers.buffer.new(...)
    if mode.spend(BUFFER_COST) and not choose_methods then
      choose_methods = parts.run_with_ffi "buffer"
    end
    return new(...)
  end

  local find, gmatch = run_file "search"(parts)
  wrappers.gmatch = gmatch

  -- The rest would only slow a host that keeps its JIT off.
  if not mode.compiles then
    return wrappers
  end
  wrappers.find = find

  ---@type function?
  local split_long
  local split = core.split
  function wrappers.split(...)
    local text, separator, options = ...
    if type(text) == "string" and #text >= LONG_SPLIT and type(separator) == "string"
      and #separator == 1 and options == nil and mode.spend(#text) then
      split_long = split_long or run_file "split"(parts)
      return split_long(text, separator)
    end
    return split(...)
  end
  return wrappers
end
