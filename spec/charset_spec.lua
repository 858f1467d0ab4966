-- Text in other charsets. `make test-charset` compares long real texts with iconv.
local charset = require "quickstring.charset"
local check = require "spec.support.check"
local host = require "spec.support.host"
local model = require "spec.support.csv_model"
local new_random = require "spec.support.random"
local qs = require "quickstring"
local utf8 = require "quickstring.utf8"

local REPLACE = { invalid = "replace" }

local function gives(first, second, f, ...)
  check.returns({ first, second, n = second and 2 or 1 }, f, ...)
end

-- A label, the name, a text, and its bytes as iconv gives them.
local SAMPLES = {
  { "latin1", "windows-1252", "café €", "636166e92080" },
  { "cp1251", "windows-1251", "Привет", "cff0e8e2e5f2" },
  { "latin2", "ISO-8859-2", "kůň", "6bf9f2" },
  { "koi8-r", "KOI8-R", "Мир", "edc9d2" },
  { "cp437", "cp437", "Ç╬■é", "80cefe82" },
  { "ibm850", "cp850", "café Ø", "63616682209d" },
  { "cp852", "cp852", "Łódź", "9da264ab" },
  { "cp858", "cp858", "5 €", "3520d5" },
  { "cp932", "Shift_JIS", "表ポｱa", "955c837cb161" },
  { "cp936", "GBK", "中文a", "d6d0cec461" },
  { "cp949", "EUC-KR", "한똠a", "c7d18c6361" },
  { "cp950", "Big5", "許功a", "b35ca55c61" },
  { "euc-jp", "EUC-JP", "日本a", "c6fccbdc61" },
  { "iso-2022-jp", "ISO-2022-JP", "a日本", "611b2442467c4b5c1b2842" },
  { "gb18030", "gb18030", "中😀", "d6d09439fc36" },
  { "utf-16", "UTF-16LE", "é😀", "e9003dd800de" },
  { "utf-16be", "UTF-16BE", "é😀", "00e9d83dde00" },
  { "utf8", "UTF-8", "é😀", "c3a9f09f9880" },
}

describe("charset", function()
  it("converts both ways, by any label in any case", function()
    for _, sample in ipairs(SAMPLES) do
      local label, name, text, bytes = sample[1], sample[2], sample[3], qs.fromhex(sample[4])
      gives(text, name, charset.decode, bytes, label)
      gives(bytes, nil, charset.encode, text, label:upper())
      gives("", name, charset.decode, "", name)
      gives("", nil, charset.encode, "", name)
    end
    gives("12", "GBK", charset.decode, 12, "gbk")
  end)

  it("converts texts of every length around a piece", function()
    for _, sample in ipairs(SAMPLES) do
      for shift = 0, 4 do
        local text = ("x"):rep(shift) .. sample[3]:rep(900) .. ("y"):rep(shift * 2100)
        assert(charset.decode(assert(charset.encode(text, sample[1])), sample[1]) == text,
          sample[1])
      end
    end
  end)

  it("writes UTF-16 as the model does, with a mark if asked, and drops one", function()
    local text = ("a€😀"):rep(700)
    for name, is_big_endian in pairs { ["UTF-16LE"] = false, ["UTF-16BE"] = true } do
      local marked = model.utf16({ utf8.codepoint(text, 1, -1) }, is_big_endian)
      gives(marked, nil, charset.encode, text, name, { bom = true })
      gives(marked:sub(3), nil, charset.encode, text, name)
      for _, label in ipairs { "utf-16", "utf-16be", "auto" } do
        gives(text, name, charset.decode, marked, label)
      end
    end
    gives("\239\187\191é", nil, charset.encode, "é", "utf8", { bom = true })
    gives("\239\187\191é", "UTF-8", charset.decode, "\239\187\191\239\187\191é", "latin1")
  end)

  it("lets a mark outrank a name, unless the mark is text in that charset's units", function()
    for _, name in ipairs { "cp1252", "cp1251", "cp850", "gbk", "utf-8" } do
      gives("ab", "UTF-16LE", charset.decode, "\255\254a\0b\0", name)
      gives("ab", "UTF-16BE", charset.decode, "\254\255\0a\0b", name)
      check.declines(charset.decode, "\255\254\0\0a\0\0\0", name)
    end
    gives("믯¿", "UTF-16LE", charset.decode, "\239\187\191\0", "utf-16le")
  end)

  it("says where bytes are invalid, or replaces them", function()
    for _, case in ipairs {
      { "UTF-8", "ab\255c", 3, "ab�c" }, { "UTF-8", "\239\187\191a\226\130", 5, "a�" },
      { "Shift_JIS", "a\130 b", 2, "a� b" }, { "gb18030", "a\129\48\129", 2, "a�" },
      { "UTF-16LE", "a\0\0\216b\0", 3, "a�b" }, { "UTF-16BE", "\0a\0", 3, "a�" },
      { "windows-1253", ("a"):rep(5000) .. "\170", 5001, ("a"):rep(5000) .. "�" },
      { "EUC-KR", ("\255"):rep(3000), 1, ("�"):rep(3000) },
      { "cp857", "a\213\128", 2, "a�Ç" },
    } do
      local message = ("invalid %s at position %d (see the option 'invalid')")
        :format(case[1], case[3])
      gives(nil, message, charset.decode, case[2], case[1])
      gives(case[4], case[1], charset.decode, case[2], case[1], REPLACE)
    end
  end)

  it("names a character that it cannot write, or writes ?", function()
    for _, name in ipairs { "windows-1252", "cp437", "Big5", "ISO-2022-JP" } do
      gives(nil, name .. " has no U+1F600 '😀' at position 2 (see the option 'invalid')",
        charset.encode, "a😀b", name)
      gives(("a?b?"):rep(2000), nil, charset.encode, ("a😀b\255"):rep(2000), name, REPLACE)
    end
    gives(nil, "invalid UTF-8 at position 3 (see the option 'invalid')",
      charset.encode, "é\233", "utf-16")
    gives("日?本", "ISO-2022-JP", charset.decode,
      charset.encode("日\255本", "iso-2022-jp", REPLACE), "iso-2022-jp")
  end)

  it("guesses from a mark, then valid UTF-8, then the letters", function()
    for name, text in pairs {
      ["UTF-8"] = "Zoë", ["windows-1252"] = "Un café très réputé à Besançon",
      ["windows-1251"] = "Съешь ещё этих мягких булок", ["windows-1250"] = "Příliš žluťoučký kůň",
      Shift_JIS = "これは日本語の文章です", GBK = "这是一段简体中文的文字", ["EUC-KR"] = "이것은 한국어 문장입니다",
    } do
      gives(text, name, charset.decode, charset.encode(text, name), "auto")
    end
    gives("plain", "UTF-8", charset.decode, "plain", "AUTO")
    gives(nil, "invalid UTF-8 at position 3 (see the option 'invalid')",
      charset.decode, "é\195", "auto")
    check.declines(charset.decode, "\255\254\0\0a\0\0\0", "auto")
  end)

  it("takes no symbol beside a digit or a space for a letter, however often it comes", function()
    for _, cell in ipairs {
      "£2.50", "¥300", "20 µg", "1½", "±3", "§ 4", "3×4", "20°C", "5 m³", "Müller", "café", "São",
      "US£", "m³", "±SD", "¾in", "fête", "scène", "ciência", "Noël", "façade", "gâteau", "Tromsø",
      "Cookøerne", "Iêmen", "Viêt Nam", "Eslovènia", "»O", "¡¡¡Guau!!!",
    } do
      for _, rows in ipairs { 1, 3, 200 } do
        local text = ("Item," .. cell .. "\r\n"):rep(rows)
        gives(text, "windows-1252", charset.decode, charset.encode(text, "cp1252"), "auto")
      end
    end
    local polish = ("Michał,Łódź,5 zł\n"):rep(9)
    gives(polish, "windows-1250", charset.decode, charset.encode(polish, "cp1250"), "auto")
  end)

  it("does not take a word for Western if its letters are in the wrong places for that", function()
    for name, texts in pairs {
      cp1250 = { "będzie", "większej", "błąd", "zła", "hlavička", "zbytečné", "simboličke" },
      ["iso-8859-2"] = { "už", "než", "vše", "coś", "są" },
      cp1257 = { "Attēla formāts", "nederīgs", "Rādīt palīdzības", "stulpelių" },
      -- By chance, the first word is valid UTF-8.
      gbk = { "[模式] 列出所有过程语言" },
    } do
      for _, text in ipairs(texts) do
        text = ("Item," .. text .. "\r\n"):rep(30)
        check.same(text, (charset.decode(charset.encode(text, name), "auto")), name)
      end
    end
  end)

  it("takes UTF-8 with a few bad bytes for bad data", function()
    local good = ("Größe,1\n"):rep(4)
    gives(nil, "invalid UTF-8 at position 44 (see the option 'invalid')",
      charset.decode, good .. "caf\233,2\n", "auto")
    gives("caf�\n" .. good, "UTF-8", charset.decode, "caf\233\n" .. good, "auto", REPLACE)
    -- By chance, the last word of this is valid UTF-8.
    gives("Größe, Maß, Tür, Öl, »Spaß«", "windows-1252", charset.decode,
      charset.encode("Größe, Maß, Tür, Öl, »Spaß«", "cp1252"), "auto")
  end)

  it("has each code page of DOS, in which every byte that converts comes back", function()
    for number in ("437 850 852 855 857 858 860 861 862 863 864 865 869"):gmatch("%d+") do
      local name, known = "cp" .. number, 0
      for byte = 1, 255 do
        local text = charset.decode(string.char(byte), name)
        if text then
          gives(string.char(byte), nil, charset.encode, text, name)
          known = known + 1
        end
      end
      assert(known > 240, name)
    end
  end)

  it("makes valid UTF-8 of any bytes, and fails where it would first replace", function()
    local random = new_random(46)
    for _ = 1, host.scaled(1500) do
      local bytes, name = random:bytes(random:length()), random:pick(SAMPLES)[1]
      local replaced = assert(charset.decode(bytes, name, REPLACE))
      local text, message = charset.decode(bytes, name)
      local before = text or charset.decode(bytes:sub(1, message:match("position (%d+)") - 1), name)
      assert(utf8.isvalid(replaced))
      local expected = text or before .. "�"
      check.same(expected, text and replaced or replaced:sub(1, #expected), "decode", bytes, name)
    end
  end)

  it("declines the charsets that the standard does", function()
    check.declines(charset.decode, "a", "iso-2022-kr")
    check.declines(charset.encode, "a", "iso-2022-kr")
  end)

  it("refuses bad arguments", function()
    for name, f in pairs(charset) do
      check.raises("bad argument #1 to '" .. name .. "'", f, {}, "gbk")
      check.raises("bad argument #2 to '" .. name .. "' (unknown charset 'utf-32')",
        f, "", "utf-32")
      check.raises("bad argument #2 to '" .. name .. "' (string expected", f, "")
      check.raises("option 'invalid' must be", f, "", "gbk", { invalid = "ignore" })
      check.raises("unknown option 'mark'", f, "", "gbk", { mark = true })
    end
    check.raises("unknown charset 'auto'", charset.encode, "", "auto")
    check.raises("option 'bom' needs UTF-8 or UTF-16", charset.encode, "", "gbk", { bom = true })
  end)
end)
