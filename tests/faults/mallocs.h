/* Stands in for glibc's allocation functions, to see which library calls them. */

#include <stddef.h>

/* Counts this thread's calls from libraries with `name` in their path, or none for NULL.
   Returns the count since the last call. */
size_t watch_mallocs(const char *name);
