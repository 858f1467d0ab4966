local child = require "spec.support.child"
local example = require "spec.support.example"
local qs = require "quickstring"

local function pick(paths, rules, ...)
  local input, rules_file = child.temporary_file(paths), child.temporary_file(rules)
  local words = { child.interpreter(), "examples/picker.lua", "--ignore", rules_file, ... }
  for index, word in ipairs(words) do words[index] = child.shell_word(word) end
  local output, status = child.capture(table.concat(words, " ") .. " <" .. child.shell_word(input))
  os.remove(input)
  os.remove(rules_file)
  return output, status
end

local function in_brackets(output)
  return (qs.replace(qs.replace(output, "\27[1;36m", "["), "\27[0m", "]"))
end

describe("examples/picker.lua", function()
  local PATHS = "./src/domain.c\n./src/main.c\n./out/main.o\n./.git/main\n./東京.md\n"

  it("puts the best file first, marks its letters, and leaves out the ignored ones", function()
    assert.are.equal("[m][a][i][n].c    src/\ndo[m][a][i][n].c  src/\n",
      in_brackets(example.succeeds(pick(PATHS, "out/\n", "main"))))
  end)

  it("lines up every file for an empty query, and shortens a long directory", function()
    local output = example.succeeds(pick("東京.md\n" .. ("dir/"):rep(20) .. "a\27.c\n", ""))
    assert.are.equal("東京.md\na?.c     …/" .. ("dir/"):rep(10) .. "\n", output)
  end)

  it("says when nothing fits, and refuses a path from elsewhere", function()
    example.assert_refused("no file fits", pick(PATHS, "", "xyz"))
    example.assert_refused("/etc/motd is not a path below", pick("/etc/motd\n", ""))
    example.assert_refused("picker: missing", example.run("picker", "--ignore", "missing"))
  end)
end)
