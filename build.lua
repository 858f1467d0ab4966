-- lazy.nvim runs this in a coroutine, after it clones or updates the plugin. Unlike a shell
-- command in a plugin's spec, it has no time limit, which a build on a slow machine would pass.
-- luacheck: read_globals vim

local root = vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p:h")

---@type string[]
local output = {}
---@type integer?
local status

---@param lines string[]
local function collect(_, lines)
  vim.list_extend(output, vim.tbl_filter(function(line) return line ~= "" end, lines))
end

-- Version 0.3.0 left cargo's files here. A clone in which more was built is someone's workplace.
local build = root .. "/build"
local built = vim.fn.isdirectory(build) == 1 and vim.fn.readdir(build)
if vim.deep_equal(built, { "5.1", "for-host" }) then
  vim.fn.delete(build, "rf")
  vim.fn.delete(root .. "/target", "rf")
end

assert(vim.fn.executable("make") == 1, "quickstring needs make to build, and it was not found")
local job = vim.fn.jobstart({ "make", "plugin" }, {
  cwd = root,
  stdin = "null",
  on_stdout = collect,
  on_stderr = collect,
  on_exit = function(_, code) status = code end,
})
assert(job > 0, "quickstring could not start make")

-- `vim.wait` would run lazy.nvim's scheduler inside this task, and that then stops for good.
local uv, shown = vim.uv or vim.loop, 0
while status == nil do
  local progress = #output > shown and { msg = output[#output], level = vim.log.levels.TRACE }
  shown = #output
  if coroutine.yield(progress or nil) == "abort" then
    vim.fn.jobstop(job)
    error("aborted", 0)
  end
  -- The next tick comes at once, so without a pause this loop would take a core from the build.
  uv.sleep(2)
end
if status ~= 0 then
  error(table.concat(output, "\n"), 0)
end
