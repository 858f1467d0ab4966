#define _GNU_SOURCE
#include "mallocs.h"

#include <dlfcn.h>
#include <errno.h>
#include <string.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);

extern char __executable_start[], etext[];

static __thread const char *watched;
static __thread size_t calls;

size_t watch_mallocs(const char *name) {
  size_t count = calls;
  watched = name;
  calls = 0;
  return count;
}

static void note(char *caller) {
  Dl_info library;
  /* Nearly every call is the ledger's, and dladdr is slow. */
  if (!watched || (caller >= __executable_start && caller < etext)) return;
  if (dladdr(caller, &library) && strstr(library.dli_fname, watched)) calls++;
}

void *malloc(size_t size) {
  note(__builtin_return_address(0));
  return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
  note(__builtin_return_address(0));
  return __libc_calloc(count, size);
}

void *realloc(void *block, size_t size) {
  note(__builtin_return_address(0));
  return __libc_realloc(block, size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  note(__builtin_return_address(0));
  *block = __libc_memalign(alignment, size);
  return *block ? 0 : ENOMEM;
}
