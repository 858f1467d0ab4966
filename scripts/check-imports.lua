-- Usage: lua scripts/check-imports.lua FILE...   (every Rust file under src/)
-- Fails if imports go against the layers, or in a circle among the modules of any one folder.
-- A module may use what its folder's mod.rs defines. Tests may use anything.

-- Each may import those before it.
local LAYERS = {
  "span", "error", "dialect", "kernel", "text", "utf8", "fuzzy", "printf", "pattern", "regex",
  "formats", "host", "api",
}

---@type table<string, string> The code of each module, by its path, such as "crate::host::lua".
local modules = {}
for _, file in ipairs(arg) do
  local path = file:gsub("^src", "crate"):gsub("%.rs$", ""):gsub("/mod$", ""):gsub("/", "::")
  if not (path:find("::test") or path:find("::generate")) then
    local handle = assert(io.open(file))
    local code = handle:read("*a"):gsub("//[^\n]*", ""):gsub("#%[cfg%(test%)%]\nmod %w+ {.*", "")
    modules[path == "crate::lib" and "crate" or path] = code
    handle:close()
  end
end

---The paths of a `use` tree: "a::{b, c::d}" gives "a::b" and "a::c::d".
---@param tree string
---@param paths string[]
---@return string[]
local function flatten(tree, paths)
  local prefix, group = tree:match("^([^{]*)(%b{})")
  if not prefix then
    paths[#paths + 1] = tree:match("[%w_:*]+")
    return paths
  end
  local items = group:sub(2, -2):gsub("%b{}", function(inner) return (inner:gsub(",", ";")) end)
  for item in items:gmatch("[^,%s][^,]*") do flatten(prefix .. item:gsub(";", ","), paths) end
  return paths
end

---@param module string
---@param name string
---@return string? # The path, from `module`, that a `use` in it gives this name.
local function imported(module, name)
  for tree in modules[module]:gmatch("use ([^;]*);") do
    for _, path in ipairs(flatten(tree, {})) do
      local glob = modules[module .. "::" .. path:gsub("::%*$", "")]
      if path:find("::" .. name .. "$") then
        return path
      elseif path:find("%*$") and glob
        and glob:find("pub [^\n(]*%f[%w_]" .. name .. "%f[^%w_]") then
        return (path:gsub("%*", name))
      end
    end
  end
  return nil
end

---@param module string
---@param path string
---@return string # The module that defines what `path` names in `module`.
local function resolve(module, path)
  for name in path:gmatch("[%w_]+") do
    if name == "crate" then
      module = name
    elseif name == "super" then
      module = module:match("^(.*)::")
    elseif modules[module .. "::" .. name] then
      module = module .. "::" .. name
    elseif name ~= "self" then
      local source = imported(module, name)
      return source and not path:find("^" .. source .. "$") and resolve(module, source) or module
    end
  end
  return module
end

---@type table<string, table<string, string>> For two modules of one folder, a file that joins them.
local edges = {}
for module, code in pairs(modules) do
  for start in code:gmatch("%f[%w_$]()[cs][ru][ap][te][er]::") do
    local tree = code:match("^[%w_:]+%b{}", start) or code:match("^[%w_:]+", start)
    for _, path in ipairs(flatten(tree, {})) do
      local next_own, next_other = module:gmatch("[%w_]+"), resolve(module, path):gmatch("[%w_]+")
      local folder, own, other = "", next_own(), next_other()
      while own and own == other do
        folder, own, other = folder .. own .. "::", next_own(), next_other()
      end
      if own and other then
        edges[folder .. own] = edges[folder .. own] or {}
        edges[folder .. own][folder .. other] = module
      end
    end
  end
end

local problems = {}

local rank = {}
for index, name in ipairs(LAYERS) do rank["crate::" .. name] = index end
for from, targets in pairs(edges) do
  for to, module in pairs(from:find("^crate::[%w_]+$") and targets or {}) do
    if not (rank[from] and rank[to] and rank[to] < rank[from]) then
      problems[#problems + 1] = ("%s imports %s, which is no lower layer"):format(module, to)
    end
  end
end

local depths, trail = {}, {}
---@param from string
local function visit(from)
  trail[#trail + 1] = from
  depths[from] = #trail
  for to, module in pairs(edges[from] or {}) do
    if depths[to] == nil then
      visit(to)
    elseif depths[to] then
      local circle = table.concat(trail, " -> ", depths[to])
      problems[#problems + 1] = ("%s closes a circle: %s"):format(module, circle)
    end
  end
  trail[#trail], depths[from] = nil, false
end
for from in pairs(edges) do
  if depths[from] == nil then visit(from) end
end

table.sort(problems)
for _, problem in ipairs(problems) do io.stderr:write(problem, "\n") end
os.exit(next(edges) and #problems == 0 and 0 or 1)
