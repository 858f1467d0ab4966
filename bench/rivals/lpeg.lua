-- The pattern rows in LPeg, built once.
local idioms = require "bench.rivals.idioms"
local lpeg = require "lpeg"

local C, Cp, Cs, P, R, S, V = lpeg.C, lpeg.Cp, lpeg.Cs, lpeg.P, lpeg.R, lpeg.S, lpeg.V

local space, digit, letter = S " \t\n\v\f\r", R "09", R("az", "AZ")
local special = S "&<>\"'"
local trimmed = space ^ 0 * C((space ^ 0 * (1 - space) ^ 1) ^ 0)

-- Skips to each byte that can start a match with one span instruction.
local function search(first, pattern)
  return P { (1 - first) ^ 0 * (pattern + 1 * V(1)) }
end

return {
  match = lpeg.match,
  trim = trimmed,
  field = C((letter + digit + "-") ^ 1) * ":" * trimmed,
  squeeze = Cs(((1 - space) ^ 1 + space ^ 1 / " ") ^ 0),
  words = lpeg.Ct(((1 - letter) ^ 0 * C(letter ^ 1)) ^ 0),
  name = C((letter + "_") * (letter + digit + "_") ^ 0),
  number = C(digit ^ 1),
  punctuation = C(S "(),="),
  html = Cs(((1 - special) ^ 1 + special / idioms.ENTITIES) ^ 0),
  time = search(digit, C(digit ^ 1 * ":" * digit * digit)),
  warning = search(P "w", "warning: " * C(letter ^ 1)),
  denied = search(P "p", Cp() * "permission denied"),
}
