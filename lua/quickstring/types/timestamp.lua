---@meta

---@class quickstring.timestamp
