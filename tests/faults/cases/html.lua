local case = ...

case("html.escape",
  function(q, x) return q.html.escape(x.text .. "<") end,
  function(q, x) return q.html.escape(('"'):rep(#x.text)) end)
-- The second outgrows the room that it takes first.
case("html.unescape",
  function(q, x) return q.html.unescape(x.text .. "&eacute;&#8364") end,
  function(q, x) return q.html.unescape(("&nGt;"):rep(#x.text)) end)
