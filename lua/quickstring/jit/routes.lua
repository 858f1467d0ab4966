-- The ways through `find` and `match` in compiled code. See search.lua for why they stand apart.

---Gives the call's results, or false to leave it to the native function.
---@alias quickstring.Route fun(subject: any, pattern: any, init: any, purpose?: integer): any ...

---@return false
local function give_up()
  return false
end

---@param parts quickstring.JitParts
---@param near integer The longest subject that is left to the built-in.
---@return quickstring.Route find_text
---@return quickstring.Route find_pattern Its pattern must be a string.
---@return quickstring.Route match_pattern The same.
---@return quickstring.Route give_up
return function(parts, near)
  local calls, builtins = parts.calls, parts.builtins
  local spend, look = parts.mode.spend, parts.mode.look
  local builtin_find, sub, type = builtins.find, builtins.sub, builtins.type
  local ffi_text, search = calls and calls.find_text, calls and calls.find_pattern --[[@as any]]
  local cells = calls and calls.cells --[[@as any]]

  ---@param subject any
  ---@param text any
  ---@param init any
  ---@return any ...
  local function find_text(subject, text, init)
    local kind = type(init)
    -- Past 32 bits, the compiled built-in disagrees with the one that a cold caller would get.
    init = type(subject) == "string" and type(text) == "string" and spend(1)
      and (kind == "nil" and 1 or kind == "number" and init < 2 ^ 31 and init > -2 ^ 31 and init)
    if init and (#text <= 1 or #subject <= near) then
      local first, last = builtin_find(subject, text, init, true)
      return first, last
    elseif init and ffi_text and init >= 1 and init <= #subject then
      local first = ffi_text(subject, #subject, text, #text, init - 1)
      if first >= 0 then
        return first > 0 and first or nil, first + #text - 1
      end
    end
    return false
  end

  -- src/host/luajit/find.rs explains the purposes and the answers. A ticket is checked after the
  -- cells are read, as a hook or a finalizer may have searched since.

  ---@param subject any
  ---@param pattern string
  ---@param init any
  ---@param purpose? integer
  ---@return any ...
  local function find_pattern(subject, pattern, init, purpose)
    if type(subject) ~= "string" or init and type(init) ~= "number" or init == false then
      return false
    end
    local answer = search(cells, subject, #subject, pattern, #pattern, init or 1, purpose or 0)
    if answer > 0 then
      local last = answer % 2 ^ 26
      return (answer - last) / 2 ^ 26, last
    elseif answer == 0 then
      return nil
    elseif answer < -2 then
      local first, last, a, b, c, d = cells[2], cells[3], cells[4], cells[5], cells[6], cells[7]
      if cells[0] == answer then
        return first, last, a > 0 and (b < 0 and a or sub(subject, a, b)),
          c > 0 and (d < 0 and c or sub(subject, c, d))
      end
    elseif answer == -2 then
      look()
    end
    return false
  end

  ---@param subject any
  ---@param pattern string
  ---@param init any
  ---@return any ...
  local function match_pattern(subject, pattern, init)
    if type(subject) ~= "string" or init and type(init) ~= "number" or init == false then
      return false
    end
    local answer = search(cells, subject, #subject, pattern, #pattern, init or 1, 1)
    if answer > 0 then
      local last = answer % 2 ^ 26
      return (sub(subject, (answer - last) / 2 ^ 26, last))
    elseif answer == 0 then
      return nil
    elseif answer < -2 then
      local a, b, c, d, e, f = cells[2], cells[3], cells[4], cells[5], cells[6], cells[7]
      if cells[0] == answer then
        return b < 0 and a or sub(subject, a, b), c > 0 and (d < 0 and c or sub(subject, c, d)),
          e > 0 and (f < 0 and e or sub(subject, e, f))
      end
    elseif answer == -2 then
      look()
    end
    return false
  end

  local searches = calls and sub
  return builtin_find and find_text or give_up, searches and find_pattern or give_up,
    searches and match_pattern or give_up, give_up
end
