-- Globs and ignore rules as regexes for PCRE2's JIT. It knows the syntax that the rows use.
local rex = require "rex_pcre2"

local rival = {}

local MEANINGS = {
  ["**/"] = "(?:.*/)?", ["*"] = "[^/]*", ["."] = "\\.", ["{"] = "(?:", [","] = "|", ["}"] = ")",
}

local function translate(glob)
  return (rex.gsub(glob, [=[\*\*/|[*.{,}]]=], MEANINGS))
end

local function with_jit(source)
  local regex = rex.new(source)
  regex:jit_compile()
  return regex
end

local find = rex.new("").find

function rival.glob(glob) return with_jit("^" .. translate(glob) .. "\\z") end

function rival.test(regex, path) return find(regex, path) ~= nil end

-- A glob that is used once is not worth the JIT.
function rival.test_once(path, glob)
  return find(rex.new("^" .. translate(glob) .. "\\z"), path) ~= nil
end

local function of_rule(rule, ending)
  local glob, slash = rule:match("^!?(.-)(/?)$")
  local start = glob:find("/") and "^" or glob:find("^%*") and "" or "(?<![^/])"
  return start .. translate(glob:match("^[/*]?(.*)")) .. (slash == "/" and "/" or ending)
end

local function sources(rules)
  local list = {}
  for i, rule in ipairs(rules) do list[i] = of_rule(rule, "(?:/|\\z)") end
  return list
end

-- With no `!`, the first rule that matches the path, or a directory above it, decides.
function rival.rules(rules)
  local regexes = sources(rules)
  for i, source in ipairs(regexes) do regexes[i] = with_jit(source) end
  return regexes
end

function rival.any(regexes, path)
  for i = 1, #regexes do
    if find(regexes[i], path) then return true end
  end
  return false
end

function rival.joined(rules) return with_jit(table.concat(sources(rules), "|")) end

-- With a `!`, each directory on the way has its own last rule.
function rival.signed_rules(rules)
  local signed = {}
  for i, rule in ipairs(rules) do
    signed[i] = { with_jit(of_rule(rule, "/?") .. "\\z"), rule:sub(1, 1) ~= "!" }
  end
  return signed
end

function rival.is_ignored(signed, path)
  local stop = 0
  while stop < #path do
    stop = path:find("/", stop + 1, true) or #path
    local part = path:sub(1, stop)
    for i = #signed, 1, -1 do
      if find(signed[i][1], part) then
        if signed[i][2] then return true end
        break
      end
    end
  end
  return false
end

return rival
