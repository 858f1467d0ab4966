-- For `lua -l quickstring.auto app.lua`.

local quickstring = require "quickstring"

quickstring.install()

return quickstring
