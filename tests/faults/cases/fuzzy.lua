local case, bad_case = ...

case("fuzzy.match",
  function(q, x) return q.fuzzy.match(x.text, "key strasse") end,
  function(q, x) return q.fuzzy.match(x.hex, ("4b"):rep(60)) end,
  function(q) return q.fuzzy.match(12.5, 25) end)
case("fuzzy.filter",
  function(q, x) return q.fuzzy.filter({ x.text, 12.5, x.hex, "é1" }, "1") end,
  function(q, x) return q.fuzzy.filter(x.bytes, "1", { limit = 70 }) end,
  function(q, x) return q.fuzzy.filter({ x.lookup, { x.text } }, x.text, { key = 1 }) end,
  function(q, x)
    return q.fuzzy.filter({ x.text, 3 }, "é!", { key = function(item) return item .. "é!" end })
  end)
bad_case("fuzzy.filter", "item 2", function(q, x) return q.fuzzy.filter({ x.text, {} }, "e") end)
