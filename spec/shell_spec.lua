local check = require "spec.support.check"
local host = require "spec.support.host"
local new_random = require "spec.support.random"
local shell = require "quickstring.shell"
local list = require("spec.support.values").list
local stock = host.string

describe("shell.quote", function()
  it("leaves a word alone only if each of its bytes is safe", function()
    for byte = 1, 255 do
      local character = stock.char(byte)
      local is_safe = stock.find(character, "[A-Za-z0-9_%%+,%-./:=@]")
      for _, length in ipairs { 1, 20, 70 } do
        local word = stock.rep("/", length) .. character
        check.same(is_safe ~= nil, shell.quote(word) == word, "is left alone", word)
      end
    end
  end)

  it("quotes a word that is syntax in some place", function()
    check.returns({ "''" }, shell.quote, "")
    for word in stock.gmatch([[
      case do done elif else esac fi for if in then until while coproc end foreach function
      namespace nocorrect repeat select time a=b a= _a1=b=c a+=b a.b=c =ls a: %1 2 007 { } ! ~ #
    ]], "%S+") do
      check.returns({ "'" .. word .. "'" }, shell.quote, word)
    end
  end)

  it("leaves alone the words that only look like those", function()
    for word in stock.gmatch("iff If i --a=b ./a=b a-b=c a+b a+ a:b : 2a -2 2.5 1% a@b:", "%S+") do
      check.returns({ word }, shell.quote, word)
    end
  end)

  it("writes an apostrophe outside the quotes", function()
    check.returns({ [['it'\''s']] }, shell.quote, "it's")
    for _, count in ipairs { 1, 255, 256, 5000 } do
      check.returns({ "'" .. stock.rep([['\'']], count) .. "'" },
        shell.quote, stock.rep("'", count))
    end
  end)

  it("joins the words of an array, and takes numbers", function()
    check.returns({ "ls -l '' 'a b'" }, shell.quote, { "ls", "-l", "", "a b" })
    check.returns({ "" }, shell.quote, {})
    check.returns({ "'12' -3 1.5" }, shell.quote, { 12, -3, 1.5 })
    check.returns({ "'12'" }, shell.quote, 12)
    check.returns({ "a b c" }, shell.quote, { [3] = "c", [2] = "b", [1] = "a" })
  end)

  it("raises for a zero byte", function()
    check.raises("bad argument #1 to 'quote' (string contains a zero byte)", shell.quote, "a\0")
    check.raises("#1 to 'quote' (item 2 contains a zero byte)", shell.quote, { "a", "'\0" })
  end)

  it("raises for what it would have to leave out", function()
    check.raises("bad argument #1 to 'quote' (string or table expected, got nil)", shell.quote, nil)
    check.raises("(string or table expected, got boolean)", shell.quote, true)
    check.raises("(item 2 is nil)", shell.quote, { "a", nil, "c" })
    check.raises("(item 2 is nil)", shell.quote, { "a", [1e9] = "c" })
    check.raises("(item 1 is nil)", shell.quote, { nil, "b" })
    check.raises("(item 2 is not a string)", shell.quote, { "a", false })
    check.raises("(item 1 is not a string)", shell.quote, { { "a" } })
    for _, key in ipairs { "cwd", "2", 0, -1, 1.5, true } do
      check.raises("(array has a key that is not an index)", shell.quote, { "a", [key] = "b" })
    end
  end)
end)

describe("shell.split", function()
  local function reads(cases)
    for text, words in pairs(cases) do check.returns({ words }, shell.split, text) end
  end

  it("cuts at blanks", function()
    reads {
      [""] = {}, [" \t\r\n"] = {}, [" a \t b\r\nc\rd "] = { "a", "b", "c", "d" },
      ["a\v\f\0\194\160\255"] = { "a\v\f\0\194\160\255" }, [12] = { "12" },
    }
  end)

  it("joins the quoted and the plain parts of a word", function()
    reads {
      [ [[a'b c'"d e"f]] ] = { "ab cd ef" }, [ [['' "" ''""]] ] = { "", "", "" },
      [ [['"' "'"]] ] = { '"', "'" }, ["'a\nb'"] = { "a\nb" },
    }
  end)

  it("reads backslashes as shlex does", function()
    reads {
      [ [[a\ b \' \\ \n]] ] = { "a b", "'", "\\", "n" }, [ [['\' '\\']] ] = { "\\", "\\\\" },
      [ [["\" \\ \n \$ \` \'"]] ] = { [[" \ \n \$ \` \']] },
      ['a\\\nb "c\\\nd"'] = { "a\nb", "c\\\nd" },
    }
  end)

  it("knows no expansion, operator or comment", function()
    reads { ["$a ~ * `b` $(c d);e|f #g"] = { "$a", "~", "*", "`b`", "$(c", "d);e|f", "#g" } }
  end)

  it("says what is unfinished, and where", function()
    for text, message in pairs {
      ["a 'b' 'c"] = "unclosed single quote at position 7",
      ['"'] = "unclosed double quote at position 1",
      ['a"b\\"'] = "unclosed double quote at position 2",
      ['a "b\\'] = "unclosed double quote at position 3",
      ["a b\\"] = "nothing follows the backslash at position 4",
    } do
      check.returns(list(nil, message), shell.split, text)
    end
    check.raises("bad argument #1 to 'split' (string expected, got table)", shell.split, {})
  end)

  it("reads back what quote writes", function()
    local random = new_random(301)
    local parts = { "a", "if", "=", "2", "'", '"', "\\", " ", "\n", "\r", "$", "#", "é" }
    for _ = 1, host.scaled(1000) do
      local words = {}
      for i = 1, random:int(0, 6) do
        local length = random:one_in(30) and random:int(500, 3000) or random:length()
        words[i] = random:one_in(3) and stock.gsub(random:bytes(length), "%z", "")
          or random:join(parts, length)
      end
      check.returns({ words }, shell.split, shell.quote(words))
    end
  end)
end)
