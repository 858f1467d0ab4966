-- Runs a plugin's build.lua as lazy.nvim does: in a coroutine, from another directory, resumed on
-- each tick. The plugin's spec must leave the build to that file.
local plugin = os.getenv "DIRECTORY"

assert(dofile(plugin .. "/lazy.lua").build == nil, "the spec names another build")
local build = coroutine.create(assert(loadfile(plugin .. "/build.lua")))

local function fail(message)
  io.stderr:write(message, "\n")
  vim.cmd("cquit")
end

local function tick()
  -- lazy.nvim's scheduler is such a callback. Run from inside a task, it finds none and stops.
  vim.schedule(function()
    if coroutine.status(build) ~= "suspended" and coroutine.status(build) ~= "dead" then
      fail("the build ran the event loop, which hangs lazy.nvim")
    end
  end)
  local ok, progress = coroutine.resume(build)
  if not ok then
    fail(progress)
  elseif coroutine.status(build) == "dead" then
    vim.cmd("qall!")
  elseif progress and not (progress.msg and progress.level == vim.log.levels.TRACE) then
    fail("not a status message: " .. vim.inspect(progress))
  else
    vim.defer_fn(tick, 0)
  end
end

vim.schedule(tick)
