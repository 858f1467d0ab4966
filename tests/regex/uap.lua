-- The user-agent rules of Debian's uap-core on its own test cases, one by one and as a set.
local check = require "spec.support.check"
local lyaml = require "lyaml"
local regex = require "quickstring.regex"

local ROOT = "/usr/share/uap-core/"

local function load_yaml(name)
  local file = assert(io.open(ROOT .. name, "rb"))
  local content = file:read("*a")
  file:close()
  return lyaml.load(content)
end

-- Each field of a result: its name, the rule's replacement for it, and its group by default.
local PARSERS = {
  { "user_agent_parsers", "tests/test_ua.yaml", { "family", "family_replacement", 1 },
    { "major", "v1_replacement", 2 }, { "minor", "v2_replacement", 3 },
    { "patch", "v3_replacement", 4 } },
  { "os_parsers", "tests/test_os.yaml", { "family", "os_replacement", 1 },
    { "major", "os_v1_replacement", 2 }, { "minor", "os_v2_replacement", 3 },
    { "patch", "os_v3_replacement", 4 }, { "patch_minor", "os_v4_replacement", 5 } },
  { "device_parsers", "tests/test_device.yaml", { "family", "device_replacement", 1 },
    { "brand", "brand_replacement" }, { "model", "model_replacement", 1 } },
}

local function value_of(field, rule, groups)
  if not rule then return field[1] == "family" and "Other" or "" end
  local template = rule[field[2]]
  if not template then return groups[field[3]] or "" end
  local text = template:gsub("%$(%d)", function(digit) return groups[tonumber(digit)] or "" end)
  return text:match("^%s*(.-)%s*$")
end

local function first_match(compiled, agent)
  for index, re in ipairs(compiled) do
    local groups = re:groups(agent)
    if groups then return index, groups end
  end
end

local all_rules = load_yaml("regexes.yaml")

for _, parser in ipairs(PARSERS) do
  local rules, sources, compiled = all_rules[parser[1]], {}, {}
  for index, rule in ipairs(rules) do
    sources[index] = (rule.regex_flag == "i" and "(?i)" or "") .. rule.regex
    compiled[index] = assert(regex.new(sources[index]))
  end
  local set, cases = assert(regex.set(sources)), load_yaml(parser[2]).test_cases
  local each_seconds, set_seconds = 0, 0
  for _, case in ipairs(cases) do
    local agent, before = case.user_agent_string, os.clock()
    local index, groups = first_match(compiled, agent)
    local between = os.clock()
    local first, of_set = set:groups(agent)
    each_seconds, set_seconds = each_seconds + between - before, set_seconds + os.clock() - between
    assert(first == index and set:which(agent)[1] == index, "the set differs on " .. agent)
    check.same(groups, of_set, "the set's groups", agent)
    for i = 3, #parser do
      local expected, actual = case[parser[i][1]], value_of(parser[i], rules[index], groups)
      if expected == nil or expected == lyaml.null then expected = "" end
      assert(actual == expected, ("%s of %s is %q, not %q"):format(
        parser[i][1], agent, actual, tostring(expected)))
    end
  end
  print(("%s: %d rules, none refused; %d cases pass one by one (%.2f s) and as a set (%.2f s)")
    :format(parser[1], #rules, #cases, each_seconds, set_seconds))
end
