local case, bad_case = ...

local REPLACE = { invalid = "replace" }

-- The second of each outgrows the room that it takes first.
case("charset.decode",
  function(q, x) return q.charset.decode(x.text .. "\233 ", "auto", REPLACE) end,
  function(q, x) return q.charset.decode(("\128"):rep(#x.text), "cp1252") end,
  function(q, x) return q.charset.decode(("\130"):rep(#x.text), "cp850") end,
  function(q, x) return q.charset.decode(x.text .. "\255", "gbk") end)
bad_case("charset.decode", "unknown charset", function(q) return (q.charset.decode("", "x")) end)
case("charset.encode",
  function(q, x) return q.charset.encode(x.text .. "é", "cp932", REPLACE) end,
  function(q, x) return q.charset.encode(("a"):rep(#x.text), "utf-16", { bom = true }) end,
  function(q, x) return q.charset.encode(x.text .. "😀", "cp437") end)
