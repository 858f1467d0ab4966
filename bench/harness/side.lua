-- Compiles one side of a row from source, so that each has its own loop and its own traces.
--
-- The source is an expression, or statements that end in `return`. It sees the row's input columns
-- by name. Each `library.name` in it is looked up once and becomes a local.
local host = require "bench.harness.host"

---@alias Columns table<string, any[]> lists of equal length; `s` is always there

---@class Side
---@field new_pass fun(): fun() compiles a loop over every input, which keeps each result in turn
---@field answer fun(i: integer): ... the results for one input

local side = {}

local LIBRARIES = {
  qs = "quickstring",
  qs_buffer = "quickstring.buffer",
  qs_utf8 = "quickstring.utf8",
  qs_base64 = "quickstring.base64",
  qs_charset = "quickstring.charset",
  qs_csv = "quickstring.csv",
  qs_html = "quickstring.html",
  qs_json = "quickstring.json",
  qs_cjson = "quickstring.cjson",
  qs_cjson_safe = "quickstring.cjson.safe",
  cjson = "cjson",
  cjson_safe = "cjson.safe",
  dkjson = "dkjson",
  rapidjson = "rapidjson",
  simdjson = "simdjson",
  qs_regex = "quickstring.regex",
  rex = "rex_pcre2",
  qs_url = "quickstring.url",
  socket_url = "socket.url",
  url_rival = "bench.rivals.url",
  qs_glob = "quickstring.glob",
  glob_rival = "bench.rivals.glob",
  qs_fuzzy = "quickstring.fuzzy",
  fzy_native = "fzy_native",
  fzy_lua = "fzy_lua",
  fuzzy_rival = "bench.rivals.fuzzy",
  qs_timestamp = "quickstring.timestamp",
  time_rival = "bench.rivals.timestamp",
  qs_shell = "quickstring.shell",
  shell_rival = "bench.rivals.shell",
  luautf8 = "lua-utf8",
  mime = "mime",
  unicode_rival = "bench.rivals.unicode",
  layout_rival = "bench.rivals.layout",
  iconv = "bench.rivals.iconv",
  csv_rival = "bench.rivals.csv",
  encoding_rival = "bench.rivals.encodings",
  serial_rival = "bench.rivals.serial",
  string = "string",
  table = "table",
  utf8 = "utf8",
  jit_buffer = "string.buffer",
  compat = "compat53.string",
  compat_utf8 = "compat53.utf8",
  penlight = "bench.rivals.penlight",
  idiom = "bench.rivals.idioms",
  lpeg = "bench.rivals.lpeg",
  pcre = "bench.rivals.pcre2",
  pcre_utf = "bench.rivals.pcre2_utf",
  host = "bench.harness.host",
  probe = "probe",
}

local TEMPLATE = [[
local uses, columns = ...
$BINDINGS
local kept = {}
local function pass()
  for input = 1, #columns.s do
    $INPUTS
    $STATEMENTS kept[1] = $RESULT
  end
  kept[1] = false
end
local function answer(input)
  $INPUTS
  $STATEMENTS return $RESULT
end
return pass, answer
]]

--- Nil where the host lacks something that the source names.
---@param source string
---@param columns Columns
---@return Side?
function side.compile(source, columns)
  local uses, bindings, inputs, lacking = {}, {}, {}, false
  local body = source:gsub("([%a_][%w_]*)%.([%a_][%w_]*)", function(library, name)
    if not LIBRARIES[library] then return nil end
    local value = (host.optional(LIBRARIES[library]) or {})[name]
    lacking = lacking or value == nil
    uses[#uses + 1] = value
    bindings[#bindings + 1] = ("local %s_%s = uses[%d]"):format(library, name, #uses)
    return library .. "_" .. name
  end)
  if lacking then return nil end

  for name in pairs(columns) do
    bindings[#bindings + 1] = ("local all_%s = columns.%s"):format(name, name)
    if body:find("%f[%w_]" .. name .. "%f[^%w_]") then
      inputs[#inputs + 1] = ("local %s = all_%s[input]"):format(name, name)
    end
  end
  local statements, result = body:match("^(.*)%f[%w]return (.*)$")
  local chunk = TEMPLATE:gsub("%$(%u+)", {
    BINDINGS = table.concat(bindings, "\n"),
    INPUTS = table.concat(inputs, "\n"),
    STATEMENTS = statements or "",
    RESULT = result or body,
  })
  local function build() return assert(host.load(chunk, source))(uses, columns) end
  return { new_pass = function() return (build()) end, answer = select(2, build()) }
end

return side
