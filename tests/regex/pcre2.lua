-- Usage: pcre2.lua [COUNT]. Seeded random regexes and subjects, against PCRE2 through lrexlib.
local check = require "spec.support.check"
local force = require("quickstring.core").internal.force_regexes
local qs = require "quickstring"
local regexes = require "spec.support.regexes"
local rex = require "rex_pcre2"
local list = require("spec.support.values").list

local COUNT, SUBJECTS = tonumber(arg[1]) or 3000, 8
local random, flags = require "spec.support.random"(17), rex.flags()
local varies_behind = tonumber(rex.version():match("^10%.(%d+)")) >= 43

-- Lua 5.4's loop over matches, on PCRE2's single searches. Its check of UTF-8 would hide the start
-- of the subject from a look-behind inside another.
local function their_gsub(theirs, subject, is_unicode)
  local parts, at, done, last = {}, 1, 0, nil
  while at <= #subject + 1 do
    local first, final = theirs:find(subject, at, flags.NO_UTF_CHECK)
    if not first then break end
    if final == last then
      at = at + 1
      while is_unicode and subject:find("^[\128-\191]", at) and at <= #subject do at = at + 1 end
    else
      parts[#parts + 1] = subject:sub(done + 1, first - 1)
        .. "<" .. subject:sub(first, final) .. ">"
      at, done, last = final + 1, final, final
    end
  end
  return table.concat(parts) .. subject:sub(done + 1), #parts
end

local matches, abandoned = 0, 0

local function compare(source, ours, theirs, subject, is_unicode)
  local init = is_unicode and 1 or random:int(1, random:pick { 1, #subject + 1 })
  local finished, found, replaced = pcall(function()
    return list(theirs:find(subject, init)), list(their_gsub(theirs, subject, is_unicode))
  end)
  if not finished then
    assert(found:find("LIMIT"), found)
    abandoned = abandoned + 1
    return
  end
  -- With no memo a hard search ends at the work limit, but PCRE2 has then given up before.
  for _, way in ipairs { "no memo", "memo", false } do
    force(way or nil)
    check.same(found, list(ours:find(subject, init)), "find", subject, source, init, way)
    check.same(found[1] ~= nil, ours:test(subject, init), "test", subject, source, init, way)
    check.same(replaced, list(ours:gsub(subject, "<%0>")), "gsub", subject, source, way)
  end
  matches = matches + (found[1] and 1 or 0)
end

for round = 1, COUNT do
  local is_unicode = round % 10 == 0
  local source = regexes.regex(random, is_unicode, varies_behind)
  local ignorecase = random:one_in(5)
  -- Under `(?i)` PCRE2 leaves a property's case alone.
  if not (source:find("{Lu}") and (ignorecase or source:find("(?i", 1, true))) then
    local ours = assert(qs.regex.new(source, { unicode = is_unicode, ignorecase = ignorecase }))
    local theirs = rex.new(source, flags.NO_START_OPTIMIZE + flags.NO_AUTO_POSSESS
      + (is_unicode and flags.UTF + flags.UCP or 0) + (ignorecase and flags.CASELESS or 0))
    for _ = 1, SUBJECTS do
      compare(source, ours, theirs, regexes.subject(random, is_unicode), is_unicode)
    end
  end
end

-- The manual's differences: a regex, a subject, our match, PCRE2's, and whether it is by character.
for _, case in ipairs {
  { "a$", "a\n", nil, "a" }, { "(?m)\n^", "a\n", "\n", nil }, { "\\<a", "<a", "a", "<a" },
  { "\\v", "\n", nil, "\n" }, { "[a&&b]", "&", nil, "&" }, { "(?x)[a b]", " ", nil, " " },
  { "\\x{E9}", "é\233", "é", "\233" }, { "(a*)*", "aa", "aa", "" },
  { "\\w+", "e\204\129", "e\204\129", "e", true }, { "\\p{Han}", "、", nil, "、", true },
  { "(?i)\\p{Lu}", "a", "a", nil, true }, { "[[a]]", "a]", "a", "a]" },
  { "[[:<:]]a", "b :a", ":a", "a" }, { "a{1, 3}", "a{1, 3}", "a", "a{1, 3}" },
  { "\\h", "\160", nil, "\160" }, { "é+", "éé", "éé", "é" },
} do
  local ours = qs.regex.new(case[1], { unicode = case[5] })
  local theirs = rex.new(case[1], case[5] and flags.UTF + flags.UCP or 0)
  check.same(case[3], ours:match(case[2]), "ours", case[1])
  if rex.version():find("^10%.42") then
    check.same(case[4], theirs:match(case[2]), "PCRE2", case[1])
  end
end

assert(matches > COUNT, "hardly anything matched")
print(("%d regexes agree with PCRE2: %d matches; it gave up on %d subjects"):format(
  COUNT, matches, abandoned))
