-- Neovim's own Lua code gives the same results before and after `quickstring.auto`.
local quickstring = require "quickstring"

vim.cmd("view $VIMRUNTIME/doc/options.txt")
local lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
local text = table.concat(lines, "\n")
assert(#lines > 1000, "Neovim's manual is missing")

local function edit()
  local results = {}
  for number, line in ipairs(lines) do
    local uri = vim.uri_from_fname("/" .. line)
    results[number] = {
      vim.trim(line), vim.pesc(line), vim.split(line, "%s+"), vim.inspect(line),
      uri, vim.uri_to_fname(uri),
    }
  end
  vim.cmd("new")
  vim.api.nvim_buf_set_lines(0, 0, -1, true, lines)
  vim.cmd([[luado return (line:gsub("'(%l+)'", string.upper))]])
  results.edited = vim.api.nvim_buf_get_lines(0, 0, -1, true)
  assert(not vim.deep_equal(results.edited, lines), "the edit changed nothing")
  results.failure = { pcall(vim.split, "a b", "a[") }
  return results
end

local stock_gsub = string.gsub
local expected = edit()
require "quickstring.auto"
assert(string.gsub ~= stock_gsub, "nothing was installed")
assert(vim.deep_equal(edit(), expected), "the results differ")

assert(vim.deep_equal(quickstring.split(text, "\n"), lines), "split differs from the buffer")
local buffer = quickstring.buffer.new()
for _, line in ipairs(lines) do
  buffer:put(line, "\n")
end
assert(buffer:tostring() == text .. "\n", "the buffer differs from the text")

-- Values cross both ways with Neovim's JSON, its variables and its copies.
local json, VIM = quickstring.json, { vim = true, sort = true }
local copies_null = pcall(vim.deepcopy, { vim.NIL })
for _, shape in ipairs(dofile((os.getenv("SCRIPT"):gsub("neovim/edit", "json/shapes")))) do
  local ours = json.decode(shape, { vim = true })
  vim.g.crossing = { ours }
  local ways = {
    ["to vim.json"] = json.decode(vim.json.encode(ours)),
    ["to vim.fn"] = json.decode(vim.fn.json_encode(ours)),
    ["from vim.json"] = vim.json.decode(shape),
    ["from vim.fn"] = vim.fn.json_decode(shape),
    ["through a variable"] = vim.g.crossing[1],
  }
  if copies_null or not shape:find("null") then
    ways["through vim.deepcopy"] = vim.deepcopy(ours)
  end
  for way, value in pairs(ways) do
    assert(json.encode(value, VIM) == shape, shape .. " changed on its way " .. way)
  end
end
assert(json.encode { vim.NIL, vim.empty_dict() } == "[null,{}]", "Neovim's marks need an option")
assert(vim.deep_equal(vim.json.decode(json.encode(lines)), lines), "Neovim reads other lines")
assert(vim.deep_equal(json.decode(vim.json.encode(lines)), lines), "we read other lines")

dofile((os.getenv("SCRIPT"):gsub("edit%.lua$", "utf16.lua")))

-- Stock patterns would need hours for this line, and the run has a time limit.
local padded = "a" .. (" "):rep(2000000) .. "b"
assert((" " .. padded .. " "):match("^%s*(.-)%s*$") == padded)

-- An error in a callback passes through quickstring and Vimscript.
local ok, message = pcall(vim.fn.luaeval, [[("x"):gsub(".", function() error("from gsub") end)]])
assert(not ok and message:find("from gsub", 1, true), message)

-- A libuv thread has a Lua state of its own.
local from_thread
vim.loop.new_work(
  function(subject) return select(2, require("quickstring").gsub(subject, "%a+", "")) end,
  function(words) from_thread = words end
):queue(text)
assert(vim.wait(60000, function() return from_thread ~= nil end), "the thread did not answer")
assert(from_thread == select(2, stock_gsub(text, "%a+", "")), "the thread's count differs")

local version = vim.version()
io.stdout:write(("ok in Neovim %d.%d, on %d lines\n"):format(version.major, version.minor, #lines))
vim.cmd("qall!")
