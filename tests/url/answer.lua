-- Answers a JSON array of calls on standard input, for compare.py. Bad data gives `false`.
local json = require "quickstring.json"
local url = require "quickstring.url"

local FUNCTIONS = {
  parse = url.parse,
  resolve = url.resolve,
  rebuild = function(text) return url.build(assert(url.parse(text))) end,
}

local answers = {}
for i, call in ipairs(assert(json.decode(io.read("*a")))) do
  answers[i] = FUNCTIONS[call[1]](call[2], call[3]) or false
end
io.write(json.encode(answers))
