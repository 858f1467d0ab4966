-- The input is both a string to quote and a text to unquote. The host's compiler is the judge.

local core = require "quickstring.core"

local compile = rawget(_G, "loadstring") or load

local function host_value(literal)
  return assert(compile("return " .. literal))()
end

-- The compiler reads one token after `local`, and misses a name only if that token is whole.
local function starts_with_literal(text)
  if not (text:find("^[\"']") or text:find("^%[=*%[")) then
    return false
  end
  local _, message = compile("local " .. text, "=text")
  return message:find("^text:%d+: <name> expected") ~= nil
end

local function check_quote(value, style)
  local literal = core.quote(value, style)
  assert(host_value(literal) == value, "the host reads another string")
  local unquoted, after = core.unquote("x" .. literal .. "]]'", 2)
  assert(unquoted == value and after == #literal + 2, "unquote does not undo quote")
end

local function check_unquote(text)
  local value, after = core.unquote(text)
  assert((value ~= nil) == starts_with_literal(text), "the host disagrees on validity")
  if value then
    assert(host_value(text:sub(1, after - 1)) == value, "the host reads another value")
    assert(not starts_with_literal(text:sub(1, after - 2)), "the literal ends earlier")
  else
    assert(type(after) == "string", "no message")
  end
end

return function(bytes)
  check_quote(bytes)
  check_quote(bytes, "long")
  -- Older hosts have other escapes than unquote.
  if _VERSION >= "Lua 5.4" then
    check_unquote(bytes)
  end
end
