local stock_match = string.match
local quickstring = require "quickstring"
require "quickstring.auto"

local handler = {}

local TRIM = "^%s*(.-)%s*$"
local ENTITIES = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" }

-- Lists the items of "X-Order: id; name=count; ...".
function handler.order()
  local fields = quickstring.split(ngx.var.http_x_order, ";")
  local id = fields[1]
  -- A new pattern with each request keeps the cache turning over; an error must not leak.
  assert(ngx.var.http_x_order:find("^" .. id .. "%f[;]"))
  assert(not pcall(string.gsub, id, ".", error))

  local reply = quickstring.buffer.new():put(id, "\n")
  for index = 2, #fields do
    local name, count = fields[index]:match(TRIM):match("^([^=]+)=(%d+)$")
    reply:putf("%03d ", tonumber(count)):put((name:upper():gsub("[<>&]", ENTITIES)), "\n")
  end
  -- Other requests run while this one holds its buffer.
  ngx.sleep(0.001)
  ngx.print(reply:tostring())
end

-- Gives the body back with one more member. `ngx.null` is JSON's null both ways, with no option.
function handler.json()
  ngx.req.read_body()
  local value, problem = quickstring.json.decode(ngx.req.get_body_data())
  if value == nil then
    return ngx.print(problem)
  end
  assert(value.note == ngx.null)
  value.next = ngx.null
  assert(require("quickstring.cjson").encode { ngx.null } == "[null]")
  ngx.print(quickstring.json.encode(value, { sort = true }))
end

function handler.trim()
  ngx.say(#ngx.var.http_x_name:match(TRIM))
end

function handler.stock_trim()
  ngx.say(#stock_match(ngx.var.http_x_name, TRIM))
end

return handler
