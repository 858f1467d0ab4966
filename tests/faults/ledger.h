/* A Lua allocator that keeps accounts, fails on request, and makes misuse of memory show. */

#include <stdbool.h>
#include <stddef.h>

#include <lua.h>

typedef struct {
  size_t used;      /* bytes in live blocks */
  size_t cap;       /* the most that `used` may be; 0 for no cap */
  size_t requests;  /* requests for more memory so far */
  size_t fail_from; /* the first and last request to refuse; both 0 for none */
  size_t fail_to;
} Ledger;

/* Opens a state whose allocator has the ledger as its user data. Aborts if it cannot. */
lua_State *ledger_new_state(Ledger *ledger);
