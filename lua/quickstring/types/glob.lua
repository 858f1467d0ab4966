---@meta

---@class quickstring.glob
