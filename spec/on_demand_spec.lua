local child = require "spec.support.child"

describe("a module that loads on demand", function()
  for _, name in ipairs {
    "charset", "fuzzy", "glob", "html", "json", "regex", "shell", "timestamp",
  } do
    it("is loaded when qs." .. name .. " is first named", function()
      assert.are.equal("false true", child.run(function(field)
        local qs, module = require "quickstring", "quickstring." .. field
        io.write(tostring(package.loaded[module] ~= nil), " ")
        io.write(tostring(qs[field] == require(module)))
      end, { arguments = { name, n = 1 } }))
    end)
  end
end)
