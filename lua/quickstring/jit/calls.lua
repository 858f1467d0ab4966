-- The functions of src/host/luajit/, which compiled code calls without leaving its trace.

---@class quickstring.FfiCalls
---@field append fun(buffer: userdata, text: string, len: integer, ...: integer): integer
---@field append_number fun(buffer: userdata, value: number, ...: integer): integer
---@field reset fun(buffer: userdata)
---@field len fun(buffer: userdata): integer
---@field find_text fun(s: string, len: integer, text: string, size: integer, from: number): integer
---@field step fun(iteration: userdata): integer
---@field bound fun(iteration: userdata, index: integer): integer

local DECLARATION = [[const struct {
  int32_t (*append)(void *, const char *, uint32_t, uint32_t, uint32_t);
  int32_t (*append_number)(void *, double, uint32_t, uint32_t);
  void (*reset)(void *);
  int32_t (*len)(void *);
  int32_t (*find_text)(const char *, uint32_t, const char *, uint32_t, uint32_t);
  int32_t (*step)(void *);
  int32_t (*bound)(void *, uint32_t);
} *]]

---@param parts quickstring.JitParts
---@return quickstring.FfiCalls?
return function(parts)
  local cast, type = parts.builtins.cast, parts.builtins.type
  ---@type any
  local pointers = cast and type and cast(DECLARATION, parts.secrets.pointers)
  if not pointers or type(pointers) ~= "cdata" then
    return nil
  end
  return {
    append = pointers.append,
    append_number = pointers.append_number,
    reset = pointers.reset,
    len = pointers.len,
    find_text = pointers.find_text,
    step = pointers.step,
    bound = pointers.bound,
  }
end
