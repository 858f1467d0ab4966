local case, bad_case = ...

case("shell.quote",
  function(q, x) return q.shell.quote(x.hex) end,
  function(q, x) return q.shell.quote(x.text .. "'") end,
  function(q, x) return q.shell.quote({ x.hex, 12.5, x.text, ("'"):rep(#x.text) }) end)
bad_case("shell.quote", "zero byte", function(q, x) return q.shell.quote({ x.text, x.record }) end)
bad_case("shell.quote", "item 2", function(q, x) return q.shell.quote({ x.text, {} }) end)

case("shell.split",
  function(q, x) return q.shell.split(x.hex .. " '" .. x.text .. "'\\ 1 \"\" " .. x.literal) end,
  function(q, x) return q.shell.split(x.text:sub(1, 200)) end,
  function(q, x) return q.shell.split(x.text .. "'") end)
