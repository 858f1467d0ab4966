-- Unescapes standard input, for unescape.py.
io.write(require("quickstring.html").unescape(io.read("*a")))
