-- The pattern rows in PCRE2, compiled once, to machine code where its JIT is available.
local rex = require "rex_pcre2"

local function compile(expression, flags)
  local regex = rex.new(expression, flags)
  regex:jit_compile()
  return regex
end

local ANCHORED = rex.flags().ANCHORED
local methods = compile("")

return {
  match = methods.match,
  find = methods.find,
  gmatch = rex.gmatch,
  gsub = rex.gsub,
  trim = compile [[^\s*+(.*\S|)]],
  field = compile [=[^([[:alnum:]-]+):\s*+(.*\S|)]=],
  spaces = compile [[\s+]],
  word = compile "[A-Za-z]+",
  name = compile([[[A-Za-z_]\w*]], ANCHORED),
  number = compile([[\d+]], ANCHORED),
  punctuation = compile("[(),=]", ANCHORED),
  special = compile "[&<>\"']",
  time = compile [[\d+:\d\d]],
  warning = compile "warning: ([A-Za-z]+)",
  denied = compile "permission denied",
}
