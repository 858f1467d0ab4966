-- lua-cjson's interface, with OpenResty's additions.

return require "quickstring.cjson.instance" (false) --[[@as quickstring.cjson]]
