-- Buffer methods that LuaJIT can compile. Each handles the usual case, and tail-calls the C method
-- for the rest, so that errors come from there and name the caller's line. Gain: 3 to 8 times.

---@param parts quickstring.JitParts
---@return fun() choose Gives buffers the methods that suit the mode.
return function(parts)
  local secrets, builtins, mode, calls = parts.secrets, parts.builtins, parts.mode, parts.calls
  local metatable, new = secrets.metatable, secrets.core.buffer.new
  -- Only the real metatable proves that a value is a buffer, and `getmetatable` hides that.
  local metatable_of, select, type = builtins.getmetatable, builtins.select, builtins.type
  if not (calls and select and metatable_of and metatable_of(new()) == metatable) then
    return function() end
  end

  local char, spend, methods = builtins.char or secrets.core.char, mode.spend, {}
  local append, append_number = calls.append, calls.append_number
  local clear, length = calls.reset, calls.len
  local natives, len = secrets.native_metatable.__index, secrets.native_metatable.__len
  local put, putchar, reset = natives.put, natives.putchar, natives.reset

  ---Adds a value to the `total` bytes so far, or gives -1. They all join the content together,
  ---when no values `remain`.
  ---@param buffer userdata
  ---@param total integer
  ---@param value any
  ---@param remain integer
  ---@return integer
  local function add(buffer, total, value, remain)
    if total < 0 then
      return total
    elseif type(value) == "string" then
      return (append(buffer, value, #value, total, remain))
    elseif type(value) == "number" then
      return (append_number(buffer, value, total, remain))
    end
    return -1
  end

  ---Unrolled, as a loop over `...` would not compile. See search.lua for why it stands apart.
  ---@param count integer The arguments of `put`, with the buffer.
  ---@param buffer any
  ---@return userdata?
  local function try_put(count, buffer, a, b, c, d, e, f, g, h)
    if count >= 2 and count <= 9 and spend(1) and metatable_of(buffer) == metatable then
      local total = add(buffer, 0, a, count - 2)
      if count >= 3 then total = add(buffer, total, b, count - 3) end
      if count >= 4 then total = add(buffer, total, c, count - 4) end
      if count >= 5 then total = add(buffer, total, d, count - 5) end
      if count >= 6 then total = add(buffer, total, e, count - 6) end
      if count >= 7 then total = add(buffer, total, f, count - 7) end
      if count >= 8 then total = add(buffer, total, g, count - 8) end
      if count >= 9 then total = add(buffer, total, h, count - 9) end
      if total >= 0 then
        return buffer
      end
    end
    return nil
  end

  function methods.put(...)
    local buffer = try_put(select("#", ...), ...)
    if buffer then
      return buffer
    end
    return put(...)
  end

  ---@param count integer
  ---@param buffer any
  ---@param code any
  ---@return userdata|false
  local function try_putchar(count, buffer, code)
    return count == 2 and type(code) == "number" and code >= 0 and code <= 255 and spend(1)
      and metatable_of(buffer) == metatable
      and append(buffer, char(code --[[@as integer]]), 1, 0, 0) >= 0 and buffer
  end

  function methods.putchar(...)
    local buffer = try_putchar(select("#", ...), ...)
    if buffer then
      return buffer
    end
    return putchar(...)
  end

  ---@param buffer any
  ---@return boolean
  local function try_reset(buffer)
    local is_ours = spend(1) and metatable_of(buffer) == metatable
    if is_ours then clear(buffer) end
    return is_ours
  end

  function methods.reset(...)
    local buffer = ...
    if try_reset(buffer) then
      return buffer
    end
    return reset(...)
  end

  ---@param buffer userdata
  local function compiled_len(buffer)
    if spend(1) and metatable_of(buffer) == metatable then
      return (length(buffer))
    end
    return len(buffer)
  end

  local function choose()
    local chosen, index = mode.compiles and methods or natives, metatable.__index
    index.put, index.putchar, index.reset = chosen.put, chosen.putchar, chosen.reset
    metatable.__len = mode.compiles and compiled_len or len
  end
  choose()
  return choose
end
