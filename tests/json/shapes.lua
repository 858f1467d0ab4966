-- JSON texts, with sorted keys, that put each value that libraries disagree on in each place.
local texts = { "null", "[]", "{}", "false", "7.5", '"é"' }

for _ = 1, 2 do
  for i = 1, #texts do
    for _, form in ipairs { "[%s]", "[0.5,%s]", "[%s,0.5]", '{"a":%s}', '{"a":%s,"b":0.5}' } do
      texts[#texts + 1] = form:format(texts[i])
    end
  end
end

return texts
