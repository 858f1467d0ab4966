-- Its split loads these at the first call, too late to show that a host cannot compile them.
require "pl.List"
require "pl.tablex"

return require "pl.stringx"
