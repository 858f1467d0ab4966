-- Globs and ignore rules in the plainest way: braces are written out, and every split is tried.
-- It knows `*`, `**`, `?`, `\`, braces, and classes of single characters and ranges.
local list = require("spec.support.check").collect

local model = {}

local find, gmatch, sub = string.find, string.gmatch, string.sub

local function characters(s, by_byte)
  return list(gmatch(s, by_byte and "." or "[^\128-\191][\128-\191]*"))
end

-- Whether the class at `g` has the character, and the index after it. UTF-8 sorts as its codes do.
local function in_class(glob, g, character)
  local is_negated, is_listed = glob[g + 1] == "!", false
  g = g + (is_negated and 2 or 1)
  repeat
    local is_range = glob[g + 1] == "-" and glob[g + 2] ~= "]"
    local last = is_range and g + 2 or g
    is_listed = is_listed or glob[g] <= character and character <= glob[last]
    g = last + 1
  until glob[g] == "]"
  return is_listed ~= is_negated, g + 1
end

local function name_matches(name, n, glob, g)
  if glob[g] == "*" then
    return name_matches(name, n, glob, g + 1) or n <= #name and name_matches(name, n + 1, glob, g)
  elseif g > #glob or n > #name then
    return g > #glob and n > #name
  end
  local is_match, after = glob[g] == "?" or glob[g] == name[n], g + 1
  if glob[g] == "[" then is_match, after = in_class(glob, g, name[n]) end
  if glob[g] == "\\" then is_match, after = glob[g + 1] == name[n], g + 2 end
  return is_match and name_matches(name, n + 1, glob, after)
end

local function path_matches(path, p, glob, g, by_byte)
  if g > #glob or p > #path then return g > #glob and p > #path end
  if glob[g] == "**" then
    return g == #glob or path_matches(path, p, glob, g + 1, by_byte)
      or path_matches(path, p + 1, glob, g, by_byte)
  end
  return name_matches(characters(path[p], by_byte), 1, characters(glob[g], by_byte), 1)
    and path_matches(path, p + 1, glob, g + 1, by_byte)
end

local function segments(s) return list(gmatch(s .. "/", "([^/]*)/")) end

function model.test(path, glob)
  local open, close, inside = find(glob, "{([^{}]*)}")
  if not open then return path_matches(segments(path), 1, segments(glob), 1) end
  for choice in gmatch(inside .. ",", "([^,]*),") do
    if model.test(path, sub(glob, 1, open - 1) .. choice .. sub(glob, close + 1)) then
      return true
    end
  end
  return false
end

local function rule_matches(rule, path, is_directory)
  if sub(rule, -1) == "/" then
    if not is_directory then return false end
    rule = sub(rule, 1, -2)
  end
  if not find(rule, "/") then rule = "**/" .. rule end
  return path_matches(path, 1, segments(sub(rule, sub(rule, 1, 1) == "/" and 2 or 1)), 1, true)
end

function model.is_ignored(rules, path)
  local names, above = list(gmatch(path, "[^/]+")), {}
  for depth, name in ipairs(names) do
    above[depth] = name
    local is_ignored = false
    for _, rule in ipairs(rules) do
      local is_negated = sub(rule, 1, 1) == "!"
      if rule_matches(sub(rule, is_negated and 2 or 1), above, depth < #names or find(path, "/$"))
      then
        is_ignored = not is_negated
      end
    end
    if is_ignored then return true end
  end
  return false
end

return model
