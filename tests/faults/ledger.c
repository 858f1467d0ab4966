#include "ledger.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A block is its size in a header, the bytes, then a fence. */
enum { HEADER = 16, POISON = 0xDD };
static const char FENCE[32] = "the end of a block of the ledger";

static void require(bool holds, const char *otherwise) {
  if (holds) return;
  fprintf(stderr, "%s\n", otherwise);
  abort();
}

static char *frame(char *start, size_t size) {
  memcpy(start, &size, sizeof size);
  memcpy(start + HEADER + size, FENCE, sizeof FENCE);
  return start + HEADER;
}

static char *take(size_t size) {
  char *start = malloc(HEADER + size + sizeof FENCE);
  return start ? memset(frame(start, size), POISON, size) : NULL;
}

static void give_back(char *block, size_t size) {
  require(!memcmp(block + size, FENCE, sizeof FENCE), "a write went past the end of a block");
  memset(block - HEADER, POISON, HEADER + size);
  /* Keeps the compiler from dropping stores to memory that is about to be freed. */
  __asm__ volatile("" : : "r"(block) : "memory");
  free(block - HEADER);
}

static bool refuses(Ledger *ledger, size_t growth) {
  size_t request = ++ledger->requests;
  if (request >= ledger->fail_from && request <= ledger->fail_to) return true;
  return ledger->cap && (growth > ledger->cap || ledger->used > ledger->cap - growth);
}

static void *allocate(void *data, void *block, size_t claimed_size, size_t new_size) {
  Ledger *ledger = data;
  size_t old_size = block ? *(size_t *)((char *)block - HEADER) : 0;
  /* LuaJIT understates a closure that ran out of memory half made. */
  require(!block || claimed_size == old_size || LUA_VERSION_NUM == 501, "a block's size is wrong");
  /* Most Luas assume that a block can always shrink. */
  if (new_size > old_size && refuses(ledger, new_size - old_size)) return NULL;
  /* A block always moves, so that a stale pointer reads poison. */
  char *moved = NULL;
  if (new_size && !(moved = take(new_size))) {
    if (new_size > old_size) return NULL;
    /* With no memory to move it to, it shrinks where it is. */
    ledger->used -= old_size - new_size;
    return frame((char *)block - HEADER, new_size);
  }
  if (block) {
    if (moved) memcpy(moved, block, old_size < new_size ? old_size : new_size);
    give_back(block, old_size);
  }
  ledger->used += new_size - old_size;
  return moved;
}

lua_State *ledger_new_state(Ledger *ledger) {
#if LUA_VERSION_NUM >= 505
  lua_State *L = lua_newstate(allocate, ledger, 0);
#else
  lua_State *L = lua_newstate(allocate, ledger);
#endif
  require(L, "this Lua cannot open a state with another allocator");
  return L;
}
