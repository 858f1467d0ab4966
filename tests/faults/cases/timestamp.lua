local case, bad_case = ...

case("timestamp.parse",
  function(q, x) return q.timestamp.parse("1 Mar 2026 08:05 +0100 (" .. x.text .. ")") end,
  function(q, x) return q.timestamp.parse(x.text) end,
  function(q, x) return q.timestamp.parse(20260300 + #x.text % 28, "%Y%m%d", { offset = 60 }) end)
case("timestamp.format",
  function(q, x) return q.timestamp.format(#x.text + 0.5, nil, { offset = 3600 }) end,
  function(q, x) return q.timestamp.format(#x.text, "%c" .. x.text .. "%c") end)
bad_case("timestamp.format", "unknown directive",
  function(q, x) return q.timestamp.format(0, x.text .. "%Q") end)
