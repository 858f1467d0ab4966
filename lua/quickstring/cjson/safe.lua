-- `quickstring.cjson`, but `encode` and `decode` give `nil` and a message where that one raises.

return require "quickstring.cjson.instance" (true) --[[@as quickstring.cjson.safe]]
