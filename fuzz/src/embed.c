/* The Lua state of a fuzz target. It lives as long as the process, so that the pattern cache and
   the scratch space are reused as they are in a program. */

#include <stdio.h>
#include <stdlib.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

#include "ledger.h"

int luaopen_quickstring_core(lua_State *L);

static lua_State *open_state(void) {
  static __thread Ledger ledger;
  lua_State *L = ledger_new_state(&ledger);
  luaL_openlibs(L);
  lua_getglobal(L, "package");
  lua_pushstring(L, CHECKS);
  lua_setfield(L, -2, "path");
  lua_getfield(L, -1, "preload");
  lua_pushcfunction(L, luaopen_quickstring_core);
  lua_setfield(L, -2, "quickstring.core");
  lua_pop(L, 2);
  return L;
}

static void call_or_abort(lua_State *L, int results) {
  if (lua_pcall(L, 1, results, 0) == 0) return;
  fprintf(stderr, "%s\n", lua_tostring(L, -1));
  abort();
}

void run_check(const char *name, const char *input, size_t length) {
  static __thread lua_State *L;
  if (!L) L = open_state();
  lua_getglobal(L, "require");
  lua_pushstring(L, name);
  call_or_abort(L, 1);
  lua_pushlstring(L, input, length);
  call_or_abort(L, 0);
}
