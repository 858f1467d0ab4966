-- The rows that stand for their kind of work, in the chart and in the README.
local figure = require "bench.harness.figure"

local highlights = {}

-- Those that have a `phrase` are named in the README too. A `title` replaces the row's. Of several
-- rows, the one with the middle figure stands for them.
highlights.DROP_INS = {
  title = "Drop-in functions",
  { "patterns/literal-64k", phrase = "a pattern search through 64 KB" },
  { "patterns/html-4k", phrase = "escaping HTML with `gsub`" },
  { "patterns/trim", phrase = "trimming a line with `match`" },
  { "bytes/upper-64k" }, { "patterns/key-value" }, { "patterns/words" }, { "format/float" },
  { "patterns/token" }, { "bytes/byte" }, { "patterns/once" },
}

highlights.JOBS = {
  title = "Whole jobs, against the fastest rival", against_fastest = true,
  {
    "json_documents/decode-median", phrase = "Reading JSON, median of real documents",
    title = "json.decode, median of real documents",
  },
  {
    "json_documents/encode-median", phrase = "Writing JSON, the same documents",
    title = "json.encode, median of real documents",
  },
  { "csv/records-quoted", phrase = "Reading CSV" },
  { "regex/groups-log", phrase = "A regex with six groups", title = "regex.match, a log line" },
  { "url/parse", phrase = "Parsing a URL" },
  { "glob/ignore-30", phrase = "30 ignore rules on a path", title = "glob.ignore, 30 rules" },
  {
    "fuzzy/filter-1", "fuzzy/filter-3", "fuzzy/filter-8",
    phrase = "Fuzzy search, median of three queries", title = "fuzzy.filter, 50,000 paths",
  },
  { "timestamp/parse-rfc3339", phrase = "Reading a timestamp" },
  { "layout/sort", phrase = "Natural sorting", title = "utf8.sort, 15,000 file names" },
  { "json/decode-records" }, { "encodings/base64-encode-4k" },
  { "regex/three", title = "regex.gmatch, three words in 130 KB" },
  { "layout/wrap-prose", title = "utf8.wrap, 4 KB of English" },
  { "serial/encode-document", title = "buffer.encode, 5,000 records" },
}

highlights.ADDED = {
  title = "Added functions",
  { "split/line" }, { "buffer/rows" }, { "encodings/url-encode-line" }, { "text/utf8-len-64k" },
  { "unicode/graphemes-ru" },
  { "unicode_patterns/words-ru", title = "utf8.gmatch, Russian words" },
}

highlights.SECTIONS = {
  { title = "Unchanged programs", { "programs/median" } },
  highlights.JOBS, highlights.DROP_INS, highlights.ADDED,
}

local function of_row(runs, host, id, against_fastest)
  local found
  for _, run in ipairs(runs) do
    for _, f in ipairs(run.setting.host == host and run.figures or {}) do
      if f.id == id and not f.left_out
        and (not found or against_fastest and figure.is_speedup(f) and f.value < found.value) then
        found = f
      end
    end
  end
  if found then return found end
  error(("%s has no figure for %s, which bench/report/highlights.lua names"):format(host, id), 0)
end

--- A highlight's figure against its main rival, or else against its fastest.
---@param runs Run[]
---@param host string
---@param highlight string[]
---@param against_fastest? boolean
---@return Figure
function highlights.find(runs, host, highlight, against_fastest)
  local found = {}
  for i, id in ipairs(highlight) do found[i] = of_row(runs, host, id, against_fastest) end
  table.sort(found, function(a, b) return a.value < b.value end)
  return found[math.ceil(#found / 2)]
end

return highlights
