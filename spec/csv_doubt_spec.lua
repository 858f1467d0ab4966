-- The reader guesses only where one reading is clearly right, and else names the option to set.
local check = require "spec.support.check"
local csv = require "quickstring.csv"
local files = require "spec.support.csv_files"
local host = require "spec.support.host"
local model = require "spec.support.csv_model"
local new_random = require "spec.support.random"
local reading = require "spec.support.csv_reading"

local reads, refuses = reading.reads, reading.refuses
local HEADER = { header = true }

describe("files as spreadsheets and scripts save them", function()
  it("are never misread, are seldom refused, and all read with options", function()
    local random, ordinary, refused = new_random(44), 0, 0
    for i = 1, math.max(host.scaled(1200), 600) do
      local file = files.make(random)
      local decode = i % 8 == 0 and reading.read or csv.decode
      local records, message = decode(file.text, file.options)
      if records then
        check.same(file.records, records, "decode", file.text)
      elseif not file.has_unnamed then
        assert(message:find("set the option '"), message)
        check.same(file.records, decode(file.text, file.settle), "decode", file.text, file.settle)
      end
      if file.is_ordinary then
        ordinary, refused = ordinary + 1, refused + (records and 0 or 1)
      end
    end
    assert(refused < ordinary / 100, refused .. " of " .. ordinary)
  end)
end)

describe("the separator", function()
  it("is in doubt where one column fits too", function()
    for _, text in ipairs {
      "genre\nWar\nNoir|Crime\nSport|Drama", "tags\na|b\nc|d", "a|b\nc\nd",
    } do
      refuses("line 1: '|' may be the separator, or part of the values of one column", text)
    end
    refuses("';' may be the separator", "a;b\nc\nd;e")
    refuses("',' may be the separator", "1,5\n2\n3,25")
    reads({ { tags = "a|b" }, { tags = "c|d" } }, "tags\na|b\nc|d", { header = true, skip = 0 })
    reads({ { "tags" }, { "a;b" }, { "c" }, { "d;e;f" } }, "tags\na;b\nc\nd;e;f")
  end)

  it("is in doubt where a column's name may stand between a title and lists", function()
    for _, values in ipairs { "a;b;c\nd;e;f", "z\na;b;c\nd;e;f", "a;b\nc;d\ne;f" } do
      refuses("';' may be the separator", "Films of the year\n\ntags\n" .. values, HEADER)
    end
    reads({ { a = "1", b = "2" } }, "Films of the year\n\nin short\na;b\n1;2", HEADER)
    reads({ { a = "x", b = "y" } }, "Films of the year\na;b\nx;y", HEADER)
  end)

  it("is in doubt where a comma fits as well as a bar", function()
    refuses("set the option 'sep'", "allow, kim, /docs, read|write", { trim = true })
    refuses("set the option 'sep'", "allow, kim, /docs, read;write")
    refuses("set the option 'sep'", "1,2020|2021\r\n2,2019|2020\r\n")
    refuses("set the option 'sep'", "2024-01-05,1;2\n2024-01-06,3;4")
    refuses("set the option 'sep'", "Prizes of 2024\nid,years\n1,2020;2021\n2,2019;2020")
  end)
end)

describe("the header", function()
  it("is found below titles and comments", function()
    for _, above in ipairs {
      "# made by a tool, v2\n", "# a\n#\n# b; c, d\n", "Sales 2024,\n", "Sales,\n,\n", "// a, b\n",
    } do
      reads({ { x = "1", y = "2" } }, above .. "x,y\n1,2\n", HEADER)
    end
    reads({ { x = "1" } }, "# a tool\nx\n1\n", HEADER)
    reads({ { land = "Peru", ["2020"] = "1", ["2021"] = "2" } }, "GDP,,\nland,2020,2021\nPeru,1,2",
      HEADER)
  end)

  it("may start with #", function()
    reads({ { ["#"] = "1", name = "Ada" } }, "#,name\n1,Ada", HEADER)
    reads({ { ["# x"] = "1", y = "2" } }, "# x,y\n1,2", HEADER)
    reads({ { ["# of legs"] = "many" } }, "# of legs\nmany", HEADER)
    reads({ { rgb = "#fff", name = "white" } }, "rgb,name\n#fff,white", HEADER)
  end)

  it("is in doubt where two lines could be it", function()
    for text, line in pairs {
      ["fruit,\nfig,3\npear,8\n"] = 2, ["name,\nAda,London\nBob,Paris"] = 2,
      ["fruit\nfig,3\nyam,8"] = 2,
      ["Account,77\nMonth,May\n\nDate,Sum\n1 May,5\n"] = 4, ["Account,77\nDate,Sum\n1 May,5"] = 2,
      ["Bank,Acme\n\nDate,Sum\n1 May,5"] = 3, ["Bank,Acme\nDate,Sum,Note\nMay,ten,x"] = 2,
      ["Sales, in full\nname,qty\ntea,3"] = 2, ["People\n\nname\nAda"] = 3,
      [",Title\na,b\n1,2"] = 2,
    } do
      refuses("line 1: the header may be here or on line " .. line .. ": set the option 'skip'",
        text, HEADER)
    end
    refuses("set the option 'comment' or 'skip'", "#tool,v2\nx,y\n1,2", HEADER)
    refuses("set the option 'comment' or 'skip'", "# name\nAda\nAlan", HEADER)
    refuses("line 3: this may be a comment", "x,y\n1,2\n#end\n", HEADER)
    refuses("line 3: this may be a comment", "x,y\n1,2\n# one, two\n", HEADER)
    reads({ { x = "#end" } }, "x,y\n#end\n", { header = true, comment = false })
  end)

  it("is not in doubt for blank lines, or for a missing value", function()
    reads({ { a = "x", b = "y" }, { a = "z", b = "w" } }, "a,b\nx,y\n\nz,w", HEADER)
    reads({ { a = "x", b = "n/a" }, { a = "z", b = "1" } }, "a,b\n\nx,n/a\nz,1", HEADER)
  end)

  it("keys a first column with no name by the empty string, once it has a value", function()
    check.returns({ { { [""] = "0", a = "9" }, { [""] = "", a = "3" } }, { "", "a" }, n = 2 },
      reading.read, ",a\n0,9\n,3\n", HEADER)
    reads({ { [""] = "x", a = "1", b = "2" } }, 'Title\n"","a","b"\n"x",1,2', HEADER)
    check.returns({ { { a = "1", b = "2" } }, { "a", "b" }, n = 2 },
      reading.read, ",a,b\n,1,2", HEADER)
  end)
end)

describe("quotes", function()
  it("after a backslash are refused, unless they close their field", function()
    for _, text in ipairs { [[1,"a \"b\" c"]], [[1,"a\", b"]], [["5\"",x]], [["5\"","y"]] } do
      refuses("line 1: a quote seems to be escaped with a backslash: set the option 'escape'", text)
    end
    reads({ { "C:\\", "D:\\" }, { [[a\"b]], "" } }, '"C:\\","D:\\"\na\\"b,')
    reads({ { "1", [[a \b\" c"]] } }, [[1,"a \"b\" c"]], { escape = false })
  end)

  it("that stand alone as ditto marks are refused", function()
    for _, text in ipairs { '1,",x\n2,",y', '1,x,"\n2,y,"', '1,","', '1,",x\n2,b,y\n3,x,"' } do
      refuses("line 2: a quote stands alone, like a ditto mark", "a,b,c\n" .. text)
    end
    reads({ { "a", "b" }, { "1", '"' }, { "2", '"' } }, 'a,b\n1,"\n2,"', { quote = false })
    reads({ { "a", "b" }, { "1", "\n2," } }, 'a,b\n1,"\n2,"', { quote = true })
    reads({ { "a", "b" }, { ",", "comma" }, { "1", "\nx\n" } }, 'a,b\n",",comma\n1,"\nx\n"')
  end)
end)

describe("a file that is not plain text", function()
  it("is named, with a separator or without", function()
    local function unmarked(text, is_big_endian)
      return model.utf16({ require("quickstring.utf8").codepoint(text, 1, -1) }, is_big_endian)
        :sub(3)
    end
    for _, options in ipairs { {}, { sep = "\t" } } do
      for _, text in ipairs { "a\tb\r\n1\t2\r\n", "имя\tгод\nАда\tраз\n", "名前\t都市\n太郎\t東京\n" } do
        refuses("UTF-16 with no byte-order mark: set the option 'charset' to 'UTF-16LE'",
          unmarked(text), options)
        refuses("to 'UTF-16BE'", unmarked(text, true), options)
      end
      refuses("UTF-32", ("a\tb\n"):gsub(".", function(c) return c .. "\0\0\0" end), options)
      refuses("a zip archive or a workbook", "PK\3\4\20\0\6\0\8\0[Content_Types].xml\n\0\1",
        options)
      refuses(".xls workbook", "\208\207\17\224\161\177\26\225", options)
      refuses("gzip", "\31\139\8\0", options)
      reads({ { "PK" } }, "PK", options)
    end
  end)
end)

describe("Ctrl-Z", function()
  it("at the end of a file is passed over", function()
    for _, ending in ipairs { "\r\n\26", "\26", "\n\26\26\26", "\n\26\n" } do
      reads({ { "a", "b" }, { "1", "2" } }, 'a,b\r\n1,"2"' .. ending)
    end
    reads({ { "\26a", "b\26" } }, "\26a,b\26\n")
  end)
end)
