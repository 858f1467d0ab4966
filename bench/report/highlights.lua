-- The rows that stand for their kind of work, in the chart and in the README.
local figure = require "bench.harness.figure"

local highlights = {}

-- Those that have a `phrase` are named in the README too. A `title` replaces the row's.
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
    "json_documents/decode-median", phrase = "reading real JSON documents, at the median,",
    title = "json.decode, median of real documents",
  },
  {
    "json_documents/encode-median", phrase = "writing them",
    title = "json.encode, median of real documents",
  },
  { "csv/records-quoted", phrase = "reading CSV" },
  { "regex/groups-log", phrase = "a regex with six groups", title = "regex.match, a log line" },
  { "layout/sort", phrase = "natural sorting", title = "utf8.sort, 15,000 file names" },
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

--- A row's figure against its main rival, or else against its fastest.
---@param runs Run[]
---@param host string
---@param id string
---@param against_fastest? boolean
---@return Figure
function highlights.find(runs, host, id, against_fastest)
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

return highlights
