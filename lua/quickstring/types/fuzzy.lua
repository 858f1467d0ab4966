---@meta

---@class quickstring.fuzzy
