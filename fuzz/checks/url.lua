-- The input is a text to encode, one to decode, and a query. The judge is a model in plain Lua.

local laws = require "spec.support.url_laws"
local models = require "spec.support.encoding_models"
local url = require("quickstring.core").url

return function(text)
  for _, options in ipairs({ {}, { plus = true, keep = text:sub(1, 2) } }) do
    assert(url.encode(text, options) == models.to_url(text, options), "the model writes otherwise")
    assert(url.decode(text, options) == models.from_url(text, options), "the model reads otherwise")
  end
  local query = url.encodequery(url.decodequery(text))
  assert(query == url.encodequery(models.from_query(text)), "the model reads another query")
  assert(query == url.encodequery(models.from_query(query)), "the query does not read back")
  laws.nests(text)
end
