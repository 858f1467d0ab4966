-- The input is a glob, which is also read as ignore rules, and a path. The judges are the other
-- ways to run it, and for a glob of the simplest syntax a Lua pattern.

local core = require "quickstring.core"
local input = require "input"

local glob = core.internal.open "glob"

local AS_PATTERN = { ["*"] = "[^/]*", ["?"] = "[^/]", ["."] = "%.", ["-"] = "%-" }

local function check_glob(source, path)
  local compiled, message = glob.new(source)
  if not compiled then return assert(message:find("^bad glob"), message) end
  local answer = compiled:test(path)
  for _, way in ipairs { "memo", "lockstep", false } do
    core.internal.force_regexes(way or nil)
    assert(glob.test(path, source) == answer, way or "a string differs")
  end
  local several = glob.new { source, "a", source }
  assert(several:test(path) == (answer or path == "a"), "an array differs")
  if not (source:find("[^%w*?./-]") or source:find("%*%*") or path:find("[\128-\255]")) then
    local pattern = "^" .. source:gsub(".", AS_PATTERN) .. "$"
    assert(answer == (core.find(path, pattern) ~= nil), "a pattern differs")
  end
end

local function check_rules(text, path)
  local rules = assert(glob.ignore(text))
  local is_inside, answer = pcall(rules.test, rules, path)
  if not is_inside then return assert(answer:find("must be relative"), answer) end
  assert(rules:test("./" .. path) == answer, "a dot changes the answer")
  assert(not answer or rules:test(path .. "/a"), "a file in an ignored directory is not ignored")
  assert(not glob.ignore(text .. "\n!*"):test(path), "the last rule does not win")
end

return function(bytes)
  local fields = input.fields(bytes)
  local source, path = fields[1], fields[2] or ""
  check_glob(source, path)
  check_rules(source, path)
  assert(glob.test(path, (path:gsub("[%[*?{\\]", "\\%0"))), "an escaped path differs from itself")
end
