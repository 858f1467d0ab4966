---@meta

---@class quickstring.shell
