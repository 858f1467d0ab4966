-- `-l spec.support.plain` makes every pattern of this process run the plain way.
require("quickstring.core").internal.set_plain(true)
