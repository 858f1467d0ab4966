-- `find` and `gmatch`. They go to the built-in where it is faster and cannot take long.
--
-- A function that takes `...` is compiled only as a part of its caller, and each trace through it
-- records it anew. So these do the least that they can.

-- Up to this many bytes, the built-in's literal search mostly wins.
local SHORT_SUBJECT = 256

-- So many patterns are classified, of up to this length. That starts again only after many more
-- have passed, so that a large working set costs next to nothing.
local KNOWN_COUNT, KNOWN_LENGTH, FORGET_AFTER = 256, 64, 32768

-- The credit that a native call takes while the JIT is off.
local NATIVE_COST = 16

---@param parts quickstring.JitParts
---@return function find
---@return function gmatch
return function(parts)
  local secrets, builtins, mode = parts.secrets, parts.builtins, parts.mode
  local core, classify, type, spend = secrets.core, secrets.classify, builtins.type, mode.spend
  local native_find, builtin_find = core.find, builtins.find or core.find
  local native_gmatch, builtin_gmatch = core.gmatch, builtins.gmatch or core.gmatch

  -- For each pattern, what `classify` gives: the longest subject on which the built-in `gmatch` is
  -- sure to be quick, and its length if it is literal text. Either may be -1.
  ---@type table<string, integer>, table<string, integer>, integer
  local safe_lengths, literal_lengths, misses = {}, {}, 0

  local function forget()
    safe_lengths, literal_lengths, misses = {}, {}, 0
  end
  -- `setlimit` calls it: under a hard cap nothing is handed over, as the built-in counts no steps.
  secrets.set_forgetter(forget)

  ---@param pattern any
  ---@return integer # -1, which leaves this one call to the native function.
  local function learn(pattern)
    misses = misses + 1
    if misses > FORGET_AFTER then
      forget()
    elseif misses <= KNOWN_COUNT and type(pattern) == "string" and #pattern <= KNOWN_LENGTH then
      safe_lengths[pattern], literal_lengths[pattern] = classify(pattern)
    end
    return -1
  end

  ---@type quickstring.FindLong
  local find_long
  function find_long(subject, text, init)
    find_long = parts.run_with_ffi("substring") --[[@as quickstring.FindLong]]
    return find_long(subject, text, init)
  end

  -- The JIT compiles the built-in for literal text alone. For any other pattern, the call ends the
  -- trace either way.
  local function find(...)
    local subject, pattern, init, plain = ...
    if (plain or (literal_lengths[pattern] or learn(pattern)) >= 0)
      and type(subject) == "string" then
      if #subject <= SHORT_SUBJECT or literal_lengths[pattern] == 1 then
        return builtin_find(...)
      elseif mode.compiles then
        local first, last = find_long(subject, pattern, init)
        if first then
          return first, last
        elseif first == nil then
          return nil
        end
      end
    end
    return native_find(...)
  end

  local function gmatch(...)
    local subject, pattern = ...
    if type(subject) == "string" then
      if #subject <= (safe_lengths[pattern] or learn(pattern)) then
        return builtin_gmatch(...)
      elseif not mode.compiles then
        spend(NATIVE_COST + #subject)
      end
    end
    return native_gmatch(...)
  end

  return find, gmatch
end
