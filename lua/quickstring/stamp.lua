-- Raises a clear error if the native module was built for another version of Lua.

-- The Lua version that src/host/load/stamp.rs put in the first such file on the C path.
---@return string? version
---@return string? path
local function stamp()
  for template in package.cpath:gmatch("[^;]+") do
    local path = template:gsub("%?", "quickstring/core")
    local file = io.open(path, "rb")
    if file then
      local content = file:read("*a") or ""
      file:close()
      return content:match("quickstring built for (Lua %d%.%d)"), path
    end
  end
end

return function()
  -- A sandbox may hide what the search needs.
  local searched, version, path = pcall(stamp)
  if searched and version and version ~= _VERSION then
    local host = package.loaded.jit and "LuaJIT, which takes the build for " or ""
    error("quickstring: " .. path .. " was built for " .. version .. ", but this is " .. host
      .. _VERSION .. ". Install quickstring for " .. _VERSION .. ".", 0)
  end
end
