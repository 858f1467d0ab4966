/* Usage: host SCRIPT
   Runs a script in a Lua state that allocates from a ledger, and fails if closing the state leaves
   a byte behind. The script finds the functions below with `require "host"`. */

#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <ucontext.h>
#include <unistd.h>

#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

#include "ledger.h"
#include "mallocs.h"

enum { MAX_THREADS = 64, SECONDS_TO_HANG = 600, STACKS_SIZE = 256 << 20 };

static bool run_script(const char *path);

static Ledger *ledger_of(lua_State *L) {
  void *ledger;
  lua_getallocf(L, &ledger);
  return ledger;
}

static bool close_without_leak(lua_State *L) {
  Ledger *ledger = ledger_of(L);
  lua_close(L);
  if (ledger->used) fprintf(stderr, "%zu bytes leaked\n", ledger->used);
  return !ledger->used;
}

/* starve(first, last, f): calls f, refusing its allocations from the first to the last, or to the
   end for a last of -1. Returns how many it asked for, the status of the call, and then its
   results or its error. */
static int starve(lua_State *L) {
  Ledger *ledger = ledger_of(L);
  ledger->fail_from = (size_t)lua_tointeger(L, 1);
  ledger->fail_to = (size_t)lua_tointeger(L, 2);
  ledger->requests = 0;
  int status = lua_pcall(L, lua_gettop(L) - 3, LUA_MULTRET, 0);
  ledger->fail_from = ledger->fail_to = 0;
  size_t requests = ledger->requests;
  luaL_checkstack(L, 1, "too many results");
  lua_pushnumber(L, (lua_Number)requests);
  lua_replace(L, 1);
  lua_pushinteger(L, status);
  lua_replace(L, 2);
  return lua_gettop(L);
}

/* cap([bytes]): lets the state grow by that much and no more, or lifts the cap. */
static int cap(lua_State *L) {
  Ledger *ledger = ledger_of(L);
  ledger->cap = lua_isnoneornil(L, 1) ? 0 : ledger->used + (size_t)luaL_checkinteger(L, 1);
  return 0;
}

/* limit_address_space([bytes]): sets what `ulimit -v` does, or lifts that. */
static int limit_address_space(lua_State *L) {
  struct rlimit limit;
  getrlimit(RLIMIT_AS, &limit);
  limit.rlim_cur = lua_isnoneornil(L, 1) ? limit.rlim_max : (rlim_t)luaL_checknumber(L, 1);
  return setrlimit(RLIMIT_AS, &limit) ? luaL_error(L, "cannot limit the address space") : 0;
}

/* mallocs([name]): see watch_mallocs. */
static int mallocs(lua_State *L) {
  static __thread char name[64];
  snprintf(name, sizeof name, "%s", luaL_optstring(L, 1, ""));
  lua_pushnumber(L, (lua_Number)watch_mallocs(*name ? name : NULL));
  return 1;
}

/* heap(): the bytes that the process holds from malloc. */
static int heap(lua_State *L) {
  struct mallinfo2 info = mallinfo2();
  lua_pushnumber(L, (lua_Number)(info.uordblks + info.hblkhd));
  return 1;
}

/* digest(text): a short stand-in for a text. Holding the text itself would spare a later call
   the allocation of that string. */
static int digest(lua_State *L) {
  size_t length;
  const char *text = luaL_checklstring(L, 1, &length);
  unsigned long long sum = length;
  for (size_t i = 0; i < length; i++) sum = sum * 1000003 + (unsigned char)text[i];
  char digits[24];
  snprintf(digits, sizeof digits, "<%llx>", sum);
  lua_pushstring(L, digits);
  return 1;
}

static _Noreturn void be_the_copy(lua_State *L, int report) {
  dup2(report, STDERR_FILENO);
  alarm(SECONDS_TO_HANG);
  bool ok = lua_pcall(L, lua_gettop(L) - 1, 1, 0) == 0;
  size_t length;
  const char *text = lua_tolstring(L, -1, &length);
  if (text) fwrite(text, 1, length, stderr);
  ok &= close_without_leak(L);
  fflush(NULL);
  /* Not 0 or 1: a panic of Lua exits with one of those. */
  _exit(ok ? 2 : 3);
}

/* isolate(f, ...): calls f in a copy of the process, then closes the state there. Returns true and
   the string that f returned, or false and what went wrong: an error, a leak or a crash. */
static int isolate(lua_State *L) {
  int ends[2], status;
  fflush(NULL);
  pid_t copy = pipe(ends) ? -1 : fork();
  if (copy < 0) return luaL_error(L, "cannot start a process");
  if (copy == 0) be_the_copy(L, ends[1]);
  close(ends[1]);
  luaL_Buffer text;
  luaL_buffinit(L, &text);
  char chunk[4096];
  for (ssize_t count; (count = read(ends[0], chunk, sizeof chunk)) > 0;)
    luaL_addlstring(&text, chunk, (size_t)count);
  close(ends[0]);
  luaL_pushresult(&text);
  waitpid(copy, &status, 0);
  int code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  if (code != 2 && code != 3) {
    lua_pushfstring(L, " (crash: %s)", code < 0 ? strsignal(WTERMSIG(status)) : "exit");
    lua_concat(L, 2);
  }
  lua_pushboolean(L, code == 2);
  lua_insert(L, -2);
  return 2;
}

/* run(path): runs a script in a new state. Returns whether it ended with no error and no leak. */
static int run(lua_State *L) {
  lua_pushboolean(L, run_script(luaL_checkstring(L, 1)));
  return 1;
}

static void *run_as_thread(void *path) { return run_script(path) ? path : NULL; }

/* run_on_threads(path, count): as run, in that many states at once. */
static int run_on_threads(lua_State *L) {
  void *path = (void *)luaL_checkstring(L, 1), *outcome;
  int count = (int)luaL_checkinteger(L, 2), started = 0, passed = 0;
  luaL_argcheck(L, count <= MAX_THREADS, 2, "too many threads");
  pthread_t threads[MAX_THREADS];
  while (started < count && !pthread_create(&threads[started], NULL, run_as_thread, path))
    started++;
  for (int i = 0; i < started; i++) passed += !pthread_join(threads[i], &outcome) && outcome;
  lua_pushboolean(L, passed == count);
  return 1;
}

static __thread struct { lua_State *L; int status; } visit;

static void pay_visit(void) { visit.status = lua_pcall(visit.L, 0, 1, 0); }

static void *visit_as_thread(void *L) {
  visit.L = L;
  pay_visit();
  return visit.status ? NULL : L;
}

/* on_stack(kind, place, size, f): calls f in this same state, on a "thread" or a "fiber". Its stack
   is the place-th of that size from the top of one block. Returns what pcall would. */
static int on_stack(lua_State *L) {
  size_t page = (size_t)sysconf(_SC_PAGESIZE), size = (size_t)luaL_checkinteger(L, 3);
  size_t offset = (size_t)luaL_checkinteger(L, 2) * (size + page);
  static char *block;
  if (!block) block = mmap(NULL, STACKS_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  luaL_argcheck(L, block != MAP_FAILED && offset < STACKS_SIZE, 2, "no room");
  char *stack = block + STACKS_SIZE - offset;
  mprotect(stack, size, PROT_READ | PROT_WRITE);
  lua_settop(L, 4);
  void *outcome = NULL;
  if (strcmp(luaL_checkstring(L, 1), "thread") == 0) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, size);
    if (!pthread_create(&thread, &attributes, visit_as_thread, L)) pthread_join(thread, &outcome);
    pthread_attr_destroy(&attributes);
  } else {
    ucontext_t home, fiber;
    getcontext(&fiber);
    fiber.uc_stack = (stack_t){.ss_sp = stack, .ss_size = size};
    fiber.uc_link = &home;
    makecontext(&fiber, pay_visit, 0);
    visit.L = L;
    swapcontext(&home, &fiber);
    outcome = visit.status ? NULL : L;
  }
  mprotect(stack, size, PROT_NONE);
  lua_pushboolean(L, outcome != NULL);
  lua_insert(L, -2);
  return 2;
}

static void offer_functions(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"starve", starve}, {"cap", cap}, {"mallocs", mallocs}, {"heap", heap}, {"digest", digest},
      {"isolate", isolate}, {"run", run}, {"run_on_threads", run_on_threads},
      {"on_stack", on_stack}, {"limit_address_space", limit_address_space},
  };
  lua_getfield(L, LUA_REGISTRYINDEX, "_LOADED");
  lua_newtable(L);
  for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
    lua_pushcfunction(L, functions[i].func);
    lua_setfield(L, -2, functions[i].name);
  }
  lua_setfield(L, -2, "host");
  lua_pop(L, 1);
}

static bool run_script(const char *path) {
  Ledger ledger = {0};
  lua_State *L = ledger_new_state(&ledger);
  luaL_openlibs(L);
  offer_functions(L);
  bool ok = !luaL_loadfile(L, path) && !lua_pcall(L, 0, 0, 0);
  if (!ok) fprintf(stderr, "%s\n", lua_isstring(L, -1) ? lua_tostring(L, -1) : "an error");
  return close_without_leak(L) && ok;
}

int main(int count, char **words) {
  if (count != 2) fputs("usage: host SCRIPT\n", stderr);
  return count == 2 && run_script(words[1]) ? EXIT_SUCCESS : EXIT_FAILURE;
}
