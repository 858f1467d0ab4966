-- Prints the header and the sections of an ELF program, library or object file. It uses `unpack`,
-- which quickstring also gives to Lua 5.1, 5.2 and LuaJIT.
--
--   lua examples/elf_header.lua [file]
local string = require "quickstring"

local KINDS = { "object file", "executable", "shared object", "core dump" }
local MACHINES = {
  [3] = "x86", [8] = "MIPS", [20] = "PowerPC", [21] = "PowerPC 64", [22] = "S/390", [40] = "ARM",
  [62] = "x86-64", [183] = "AArch64", [243] = "RISC-V",
}

-- "W" stands for a field as wide as an address, and "A" for one that is kept as bytes: an address
-- can be too large for the numbers of Lua 5.1. Each "x" skips a byte.
local HEADER = "I2 I2 xxxx A W W xxxx xx xx xx I2 I2 I2"
local SECTION = "I4 xxxx A A W W"

---Reads the first 16 bytes, which say how the rest is laid out.
---@param data string
---@return integer address_size
---@return boolean little_endian
local function identify(data)
  if not string.startswith(data, "\127ELF") then
    error("not an ELF file", 0)
  end
  local class, order = string.unpack("BB", data, 5)
  if class < 1 or class > 2 or order < 1 or order > 2 then
    error("unknown ELF class or byte order", 0)
  end
  return class == 1 and 4 or 8, order == 1
end

---@param data string
---@return string
local function describe(data)
  local size, little = identify(data)
  local function read(layout, offset)
    local format = string.gsub(layout, "[AW]", { A = "c" .. size, W = "I" .. size })
    return string.unpack((little and "<" or ">") .. format, data, offset + 1)
  end
  local function address(bytes)
    return string.hex(little and string.reverse(bytes) or bytes)
  end

  local kind, machine, entry, _, sections, stride, count, names_index = read(HEADER, 16)
  local out = string.buffer.new()
  out:putf("%d-bit %s-endian %s for %s\n", size * 8, little and "little" or "big",
    KINDS[kind] or "file", MACHINES[machine] or "machine " .. machine)
  out:put("Entry point: ", address(entry), "\n")
  if count > 1 then
    local names = select(4, read(SECTION, sections + names_index * stride))
    out:putf("\n%-24s %-16s %10s\n", "section", "address", "bytes")
    for index = 1, count - 1 do -- section 0 is always empty
      local name, _, start, _, bytes = read(SECTION, sections + index * stride)
      out:putf("%-24s %-16s %10d\n", read("z", names + name), address(start), bytes)
    end
  end
  return out:get()
end

local path = arg[1] or "/bin/sh"
local ok, result = pcall(function()
  local file, message = io.open(path, "rb")
  local data
  if file then
    data, message = file:read("*a")
    file:close()
  end
  return describe(data or error(string.replace(tostring(message), path .. ": ", ""), 0))
end)
if not ok then
  -- `unpack` checks every read, so the parser needs no checks of its own.
  if string.find(result, "bad argument") then
    result = "it is cut short or damaged (" .. result .. ")"
  end
  io.stderr:write("elf_header: cannot read ", path, ": ", result, "\n")
  os.exit(1)
end
io.write(result)
