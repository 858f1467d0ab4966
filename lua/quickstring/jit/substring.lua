-- A literal `find` in a long subject, which stays in compiled code. It takes no `...` and makes no
-- tail call, so it is compiled even where its caller is not.

---Gives the call's results, or false to leave it to the native function.
---@alias quickstring.FindLong fun(subject: string, text: any, init: any): any, any

---@param parts quickstring.JitParts
---@return quickstring.FindLong
return function(parts)
  local builtin_find, type, spend = parts.builtins.find, parts.builtins.type, parts.mode.spend
  local find_text = parts.calls and parts.calls.find_text

  return function(subject, text, init)
    local kind = type(init)
    -- Past 32 bits, the compiled built-in disagrees with the one that a cold caller would get.
    init = type(text) == "string" and spend(1)
      and (kind == "nil" and 1 or kind == "number" and init < 2 ^ 31 and init > -2 ^ 31 and init)
    if init and #text <= 1 and builtin_find then
      local first, last = builtin_find(subject, text, init, true)
      return first, last
    elseif init and #text > 1 and find_text and init >= 1 and init <= #subject then
      local first = find_text(subject, #subject, text, #text, init - 1)
      if first >= 0 then
        return first > 0 and first or nil, first + #text - 1
      end
    end
    return false
  end
end
