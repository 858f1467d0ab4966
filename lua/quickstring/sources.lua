-- The Lua part of `records`: from a string, a file or a function to an iterator over values.
--
-- Chunks are gathered here, and a format's native steps parse a batch at a time. So a source may
-- yield, and on LuaJIT a loop over the values is compiled.
--
-- The core embeds this file and runs it at the first call. A program may have changed its paths or
-- its globals by then, so the file reads no global.

---A format's steps. None changes its `state`, so one that fails loses nothing.
---@class quickstring.sources.Steps
---@field records fun(source: any, options: any): any, any, boolean?, boolean?, any
---Checks the options. Gives the first state, a context for `read`, the option `lines`, whether
---`take` will copy what it gets, and a second value for the iterator.
---@field take fun(state: any, bytes: string, is_last: boolean): string?, any, string, integer
---Gives the text that the bytes make, the next state, the bytes to bring again, and how many more
---to gather first, which is 0 when it is time to `read`. Or `nil` and a message.
---@field read fun(state: any, text: string, context: any, second: any): any[]?, any, ...string?
---Gives some values, the next state and, once the text has no more whole ones, its unread end. The
---next text starts with that. Or `nil` and a message. If it has passed a bad line, it gives no
---values, and adds a message and the line for the context's `onerror`.
---@field separators? fun(chunk: string): integer Counts them, to tell lines from other chunks.

---@class quickstring.sources.Builtins
---@field error fun(message: any, level: integer)
---@field file_type? fun(value: any): string?
---@field pcall fun(f: function, ...): boolean, ...
---@field type fun(value: any): string

---@alias quickstring.sources.Chunks fun(): any, any

local CHUNK, LOWEST_MARK = 32768, 0xEF
-- Each string costs some 50 bytes beside its own, so short ones are joined at this count.
local SHORT_PIECE, LOOSE_PIECES = 1024, 256
-- A file's iterator that gives so many bytes with no line end is taken to give lines.
local LONGEST_FIRST_LINE = 65536
local RUN_TOGETHER = "the source gives lines without their ends: set the option 'lines'"
  .. " (to false, if they are parts of one line)"

---Makes the function that gives an iterator for a source and options, or `nil` and a message.
---@param steps quickstring.sources.Steps
---@param native table<string, any> What `core.internal.open "sources"` gives.
---@param builtins quickstring.sources.Builtins
---@return fun(source: any, options: any): function?, any
return function(steps, native, builtins)
  local start, take, read, separators = steps.records, steps.take, steps.read, steps.separators
  local byte, count, join, sub, is_file_iterator =
    native.byte, native.count, native.join, native.sub, native.is_file_iterator
  local error, file_type, pcall, type =
    builtins.error, builtins.file_type, builtins.pcall, builtins.type

  ---@param text string
  ---@param is_copied? boolean
  ---@return quickstring.sources.Chunks
  local function string_chunks(text, is_copied)
    -- Only a text that may be copied is cut. So it is with one that may have a byte-order mark.
    local at, step = 0, (is_copied or (byte(text) or 0) >= LOWEST_MARK) and CHUNK or #text
    return function()
      local chunk = at < #text and (step == #text and text or sub(text, at + 1, at + step)) or nil
      at = at + step
      return chunk
    end
  end

  ---@param file any
  ---@return quickstring.sources.Chunks
  local function file_chunks(file)
    return function() return file:read(CHUNK) end
  end

  ---Returns a function that is shown each chunk, then `nil`. It gives "lines" if they surely are,
  ---"wait" if nothing should be read yet, and "chunks" once it need see no more.
  ---@param source function
  ---@return fun(chunk: string?): string?
  local function line_detector(source)
    local is_file, chunks, size = is_file_iterator(source), 0, 0
    local usual ---@type integer?
    return function(chunk)
      if not chunk then
        return chunks >= (is_file and 2 or 3) and "lines" or "chunks"
      elseif count(chunk, "\n") + count(chunk, "\r") > 0 then
        return "chunks"
      end
      chunks, size = chunks + 1, size + #chunk
      if is_file then
        return size > LONGEST_FIRST_LINE and chunks > 1 and "lines" or "wait"
      end
      -- Any other function gives lines if each chunk has as many separators as the first.
      local found = separators and #chunk > 2 and separators(chunk) or 0
      usual = usual or found
      return (found == 0 or found ~= usual) and "chunks" or nil
    end
  end

  ---Returns a function that gives at least so many bytes, and whether they are the last; or `nil`
  ---and a message. It gives the same bytes again until it is called with 0.
  ---@param next_chunk quickstring.sources.Chunks
  ---@param line_end string What to add to each chunk.
  ---@param detect? fun(chunk: string?): string?
  ---@return fun(wanted: integer): string?, any
  local function gatherer(next_chunk, line_end, detect)
    local pending, size, has_ended = {}, 0, false
    local verdict ---@type string?
    -- A chunk waits here while `pending` grows, in case memory runs out.
    local held ---@type any
    return function(wanted)
      if wanted == 0 then
        pending[1], size = nil, 0
        return nil
      end
      while verdict ~= "lines" and (size < wanted or verdict == "wait") and not has_ended do
        local problem ---@type any
        if held == nil then
          held, problem = next_chunk()
        end
        local kind, chunk = type(held), nil ---@type string, string?
        if kind == "string" or kind == "number" then
          chunk = kind == "string" and line_end == "" and held or held .. line_end
          pending[#pending + 1] = chunk ~= "" and chunk or nil
          size, held = size + #chunk, nil
        elseif held ~= nil or problem ~= nil then
          held = nil
          return nil, problem or "the source gave a " .. kind .. ", not a string"
        else
          has_ended = true
        end
        if detect and verdict ~= "chunks" then
          verdict = detect(chunk)
        end
      end
      if verdict == "lines" then
        return nil, RUN_TOGETHER
      elseif pending[2] then
        pending = { join(pending) }
      end
      return pending[1] or "", has_ended
    end
  end

  ---Returns a function that gives each batch of values, then `nil`; or `nil` and a message.
  ---After an error it can be called again, and has lost nothing.
  ---@param gather fun(wanted: integer): string?, any
  ---@param state any
  ---@param context any
  ---@param second any
  ---@return fun(): any[]?, any
  local function batches(gather, state, context, second)
    -- The next text, in pieces: a long record is joined only once it is whole.
    local pieces, loose, rest, wanted, is_last = {}, 0, "", 1, false
    local text ---@type string?
    return function()
      while text or not (is_last and wanted > 0) do
        while wanted > 0 and not is_last do
          if loose >= LOOSE_PIECES then
            local first = #pieces - loose + 1
            pieces[first], loose = join(pieces, first), 0
            for index = #pieces, first + 1, -1 do pieces[index] = nil end
          end
          local bytes, has_ended = gather(wanted)
          if not bytes then
            return nil, has_ended
          end
          bytes = rest == "" and bytes or rest .. bytes
          local piece, after, unused, more = take(state, bytes, has_ended)
          if not piece then
            return nil, after
          end
          pieces[#pieces + 1] = piece ~= "" and piece or nil
          if piece ~= "" then loose = #piece < SHORT_PIECE and loose + 1 or 0 end
          state, rest, wanted, is_last = after, unused, has_ended and 0 or more, has_ended
          gather(0)
        end
        if not text then
          text, pieces, loose = pieces[2] and join(pieces) or pieces[1] or "", {}, 0
        end
        local values, after, unread, problem, line =
          read(state, text --[[@as string]], context, second)
        if not values then
          return nil, after
        elseif unread then
          pieces[1] = unread ~= "" and unread or nil
          text, wanted = nil, 1
        end
        state = after
        if problem then
          context.onerror(problem, line)
        elseif values[1] ~= nil then
          return values
        end
      end
      return nil
    end
  end

  ---@param next_batch fun(): any[]?, any
  ---@param second any
  ---@return function
  local function iterator(next_batch, second)
    -- The collector marks whatever goes into an upvalue during a cycle, and so would keep every
    -- batch. With this table in between, Lua 5.3 needs a quarter of the memory.
    local present, index = { {} }, 1
    return function()
      local value = present[1][index]
      if value == nil then
        local fresh, problem = next_batch()
        if problem then
          error(problem, 2)
        elseif not fresh then
          return nil
        end
        present[1], index, value = fresh, 1, fresh[1]
      end
      index = index + 1
      if second then
        return value, second
      end
      return value
    end
  end

  ---@param source any
  ---@param options any
  local function open(source, options)
    local kind = file_type and file_type(source) or type(source)
    if not (kind == "string" or kind == "number" or kind == "file" or kind == "function") then
      return nil,
        "bad argument #1 to 'records' (string, file or function expected, got " .. kind .. ")"
    end
    local is_started, state, context, lines, is_copied, second = pcall(start, source, options)
    if state == "not enough memory" then
      native.out_of_memory()
    elseif not is_started then
      return nil, state
    end
    local gather
    if kind == "function" then
      gather = gatherer(source, lines and "\n" or "", lines == nil and line_detector(source) or nil)
    elseif kind == "file" then
      gather = gatherer(file_chunks(source), "")
    else
      gather = gatherer(string_chunks(kind == "number" and source .. "" or source, is_copied), "")
    end
    return iterator(batches(gather, state, context, second), second)
  end

  -- LuaJIT builds a function's first three closures into its traces, which would keep their sources
  -- alive for good.
  for _ = 1, 3 do
    open("")
    file_chunks(nil)
    line_detector(open)
  end

  return open
end
