-- Real JSON documents of many sizes and kinds, from Debian's packages, against each rival in C.
local figure = require "bench.harness.figure"
local json_rivals = require "bench.rivals.json"
local race = require "bench.harness.race"
local text = require "bench.harness.text"

local UNPACKED = text.UNPACKED
local NODE, PYTHON = UNPACKED .. "share/nodejs/", UNPACKED .. "lib/python3/dist-packages/"
-- A short document comes again until a pass has so many bytes, and can be timed.
local PASS = 128 * text.KB

local DOCUMENTS = {
  { "manifest", "a `package.json`, 0.7 KB", NODE .. "mdn-data/package.json" },
  { "reply", "a web API's reply, 2 KB", PYTHON .. "wadllib/tests/data/person-limi.json" },
  { "schemas", "nested schemas, 9 KB",
    UNPACKED .. "share/json-schema-test-suite/tests/draft7/ref.json" },
  { "page", "a page of a web API's results, 13 KB", PYTHON .. "wadllib/tests/data/personset.json" },
  { "countries", "countries, 42 KB", "/usr/share/iso-codes/json/iso_3166-1.json" },
  { "cars", "records of numbers, 98 KB", PYTHON .. "vega_datasets/_data/cars.json" },
  { "translations", "translations, 149 KB", NODE .. "mdn-data/l10n/css.json" },
  { "service", "the description of an API, 811 KB",
    PYTHON .. "botocore/data/s3/2006-03-01/service-2.json" },
  { "browsers", "tables of what browsers support, 3 MB", NODE .. "caniuse-db/data.json" },
}

-- The column `theirs` has the same for rapidjson.
local function inputs(path, operation)
  return function()
    local document = text.read(path)
    local function copies(decode)
      return text.list(math.ceil(PASS / #document), function()
        return operation == "decode" and document or assert(decode(document))
      end)
    end
    local decode = require("quickstring.json").decode
    local function for_rapidjson() return json_rivals.for_rapidjson(decode(document)) end
    return { s = copies(decode), theirs = copies(for_rapidjson) }
  end
end

-- The figure's label names the rivals that ran.
local function median_against_fastest(operation)
  return function(figures)
    local lowest, names, seen = {}, {}, {}
    for i, document in ipairs(DOCUMENTS) do
      for _, f in ipairs(figures) do
        if f.id == ("json_documents/%s-%s"):format(operation, document[1]) and not f.left_out then
          lowest[i] = math.min(lowest[i] or f.value, f.value)
          if not seen[f.label] then names[#names + 1], seen[f.label] = f.label, true end
        end
      end
      if not lowest[i] then return { { left_out = "not every document ran" } } end
    end
    table.sort(lowest)
    local label = table.concat(names, ", "):gsub(", ([^,]*)$", " or %1")
    return { { kind = "rival", label = label, value = figure.median(lowest) } }
  end
end

local rows = {}

for _, operation in ipairs { "decode", "encode" } do
  for _, document in ipairs(DOCUMENTS) do
    rows[#rows + 1] = {
      id = operation .. "-" .. document[1],
      title = ("`json.%s`, %s"):format(operation, document[2]),
      inputs = inputs(document[3], operation), ours = ("(qs_json.%s(s))"):format(operation),
      rivals = {
        { "cjson", ("(cjson.%s(s))"):format(operation) },
        json_rivals.rapidjson(operation, "theirs"), json_rivals.simdjson(operation),
      },
      decode = operation == "encode" and json_rivals.comparable or nil, measure = race.measure,
    }
  end
  rows[#rows + 1] = {
    id = operation .. "-median", summarise = median_against_fastest(operation),
    title = ("`json.%s`, the median of those, against the fastest rival on each"):format(operation),
  }
end

return rows
