-- The functions of a library, as a set of the names that the cases use. The core's internal
-- helpers are left out, as the cases reach them through the front module.

local IS_INTERNAL = { internal = true, utf8_patterns = true }

-- The front module has these once they are named.
local ON_DEMAND = { "charset", "fuzzy", "glob", "html", "json", "regex", "shell", "timestamp" }

local function add_functions(names, prefix, functions)
  for name, value in pairs(functions) do
    if type(value) == "function" then
      names[prefix .. name] = true
    elseif type(value) == "table" and value ~= functions and not IS_INTERNAL[name] then
      add_functions(names, name == "__index" and prefix or prefix .. name .. ".", value)
    end
  end
  return names
end

return function(library)
  local names = add_functions({}, "", library)
  for _, name in ipairs(ON_DEMAND) do add_functions(names, name .. ".", library[name] or {}) end
  if library.buffer then
    add_functions(names, "buffer:", debug.getmetatable(library.buffer.new()))
  end
  return names
end
