local case, bad_case = ...

-- This takes a workspace, for its memo.
local HARD = ("*a"):rep(9) .. "?"
local NAME = ("a"):rep(600) .. "bb"

case("glob.test",
  function(q, x) return q.glob.test(x.text, "**/*{key,é}[0-9]*", { ignorecase = true }) end,
  function(q) return q.glob.test(NAME, HARD) end)
bad_case("glob.test", "unclosed", function(q, x) return (q.glob.test(x.text, "{a,b")) end)
case("glob.new",
  function(q, x) return q.glob.new("*"):test(x.text) end,
  function(q) return q.glob.new({ "*.c", 12, HARD }):test(NAME) end,
  function(q) return q.glob.new({ "a", "[" }) end)
case("glob.ignore",
  function(q) return q.glob.ignore("*.o\n!a/**/b/\n"):test("./a/b/c.o") end,
  function(q) return q.glob.ignore(HARD):test(NAME) end)
bad_case("glob.ignore", "relative", function(q) return (q.glob.ignore("a"):test("/a")) end)
