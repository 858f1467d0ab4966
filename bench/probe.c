/* What the benchmark cannot do in Lua: fine clocks, and the least that a C function can cost. */
#define _GNU_SOURCE
#include <sched.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

#include <lauxlib.h>
#include <lua.h>

/* Strings kept where the host cannot find them already interned. Their bytes follow `lengths`. */
typedef struct {
    size_t count;
    size_t lengths[];
} Stash;

/* Processor time: on a busy machine the wall clock counts more waits against the slower side. */
static int own_time(lua_State *L) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    lua_pushnumber(L, (double)time.tv_sec + (double)time.tv_nsec * 1e-9);
    return 1;
}

static int children_time(lua_State *L) {
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    lua_pushnumber(L, (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                          (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec) * 1e-6);
    return 1;
}

/* Keeps this process, and those that it starts, on the core where it is now. */
static int pin(lua_State *L) {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET(sched_getcpu(), &cores);
    lua_pushboolean(L, sched_setaffinity(0, sizeof cores, &cores) == 0);
    return 1;
}

static int empty(lua_State *L) {
    (void)L;
    return 0;
}

/* stash(strings, count) */
static int stash(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    int count = (int)luaL_checkinteger(L, 2);
    size_t total = 0, length;
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        luaL_checklstring(L, -1, &length);
        total += length;
        lua_pop(L, 1);
    }
    Stash *kept = lua_newuserdata(L, sizeof(Stash) + count * sizeof(size_t) + total);
    kept->count = count;
    char *next = (char *)(kept->lengths + count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, 1, i + 1);
        const char *bytes = lua_tolstring(L, -1, &length);
        memcpy(next, bytes, length);
        kept->lengths[i] = length;
        next += length;
        lua_pop(L, 1);
    }
    return 1;
}

/* The two makers check nothing: a check would raise the floor. */
static int make_string(lua_State *L) {
    const Stash *kept = lua_touserdata(L, 1);
    lua_pushlstring(L, (const char *)(kept->lengths + kept->count), kept->lengths[0]);
    return 1;
}

static int make_array(lua_State *L) {
    const Stash *kept = lua_touserdata(L, 1);
    const char *next = (const char *)(kept->lengths + kept->count);
    lua_createtable(L, (int)kept->count, 0);
    for (size_t i = 0; i < kept->count; i++) {
        lua_pushlstring(L, next, kept->lengths[i]);
        lua_rawseti(L, -2, (int)i + 1);
        next += kept->lengths[i];
    }
    return 1;
}

/* A value in a stashed tree. After it come a string's bytes, or a table's items and pairs. */
typedef struct {
    int type, is_integer;
    size_t length, pairs;
    lua_Number number;
} Node;

static size_t padded(size_t length) {
    return (length + _Alignof(Node) - 1) / _Alignof(Node) * _Alignof(Node);
}

/* Pops a value, writes it at `at` in `tree` and gives its end. With no `tree` it only measures. */
static size_t flatten(lua_State *L, char *tree, size_t at) {
    luaL_checkstack(L, 3, "a deep tree");
    Node node = {.type = lua_type(L, -1), .number = lua_toboolean(L, -1)};
    size_t end = at + sizeof node;
    if (node.type == LUA_TSTRING) {
        const char *bytes = lua_tolstring(L, -1, &node.length);
        if (tree) memcpy(tree + end, bytes, node.length);
        end += padded(node.length);
    } else if (node.type == LUA_TNUMBER) {
        node.number = lua_tonumber(L, -1);
#if LUA_VERSION_NUM >= 503
        node.is_integer = lua_isinteger(L, -1);
#endif
    } else if (node.type == LUA_TTABLE) {
        for (; lua_rawgeti(L, -1, (int)node.length + 1), !lua_isnil(L, -1); node.length++)
            end = flatten(L, tree, end);
        while (lua_next(L, -2)) {
            lua_Number key = lua_type(L, -2) == LUA_TNUMBER ? lua_tonumber(L, -2) : 0;
            if (key >= 1 && key <= node.length && key == (size_t)key) {
                lua_pop(L, 1);
                continue;
            }
            lua_pushvalue(L, -2);
            end = flatten(L, tree, flatten(L, tree, end));
            node.pairs++;
        }
    } else {
        luaL_checktype(L, -1, LUA_TBOOLEAN);
    }
    if (tree) memcpy(tree + at, &node, sizeof node);
    lua_pop(L, 1);
    return end;
}

/* stash_tree(value), for nested tables of strings, numbers and booleans */
static int stash_tree(lua_State *L) {
    lua_pushvalue(L, 1);
    char *tree = lua_newuserdata(L, flatten(L, NULL, 0));
    lua_pushvalue(L, 1);
    flatten(L, tree, 0);
    return 1;
}

static const char *push_node(lua_State *L, const char *at) {
    const Node *node = (const Node *)at;
    at += sizeof *node;
    if (node->type == LUA_TSTRING) {
        lua_pushlstring(L, at, node->length);
        at += padded(node->length);
    } else if (node->type == LUA_TTABLE) {
        lua_checkstack(L, 3);
        lua_createtable(L, (int)node->length, (int)node->pairs);
        for (size_t i = 0; i < node->length; i++) {
            at = push_node(L, at);
            lua_rawseti(L, -2, (int)i + 1);
        }
        for (size_t i = 0; i < node->pairs; i++) {
            at = push_node(L, push_node(L, at));
            lua_rawset(L, -3);
        }
    } else if (node->type == LUA_TBOOLEAN) {
        lua_pushboolean(L, node->number != 0);
    } else if (node->is_integer) {
        lua_pushinteger(L, (lua_Integer)node->number);
    } else {
        lua_pushnumber(L, node->number);
    }
    return at;
}

static int make_tree(lua_State *L) {
    push_node(L, lua_touserdata(L, 1));
    return 1;
}

/* Reads the value on top, and every key and value in it, as any encoder must. */
static void walk(lua_State *L) {
    size_t length;
    int type = lua_type(L, -1);
    if (type == LUA_TSTRING) {
        lua_tolstring(L, -1, &length);
    } else if (type == LUA_TNUMBER) {
        lua_tonumber(L, -1);
    } else if (type == LUA_TTABLE) {
        lua_checkstack(L, 2);
        for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
            if (lua_type(L, -2) == LUA_TSTRING) lua_tolstring(L, -2, &length);
            walk(L);
        }
    }
}

static int walk_tree(lua_State *L) {
    walk(L);
    return 0;
}

/* Calls its argument under a name that callgrind's --toggle-collect can find. */
static int bench_pass(lua_State *L) {
    lua_call(L, 0, 0);
    return 0;
}

int luaopen_probe(lua_State *L) {
    static const luaL_Reg functions[] = {
        {"own_time", own_time},
        {"children_time", children_time},
        {"pin", pin},
        {"empty", empty},
        {"stash", stash},
        {"make_string", make_string},
        {"make_array", make_array},
        {"stash_tree", stash_tree},
        {"make_tree", make_tree},
        {"walk_tree", walk_tree},
        {"bench_pass", bench_pass},
    };
    lua_newtable(L);
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++) {
        lua_pushcfunction(L, functions[i].func);
        lua_setfield(L, -2, functions[i].name);
    }
    return 1;
}
