// Settings of malloc for tests that make many solvers.
#include "support/testing.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

enum {
  KEPT_BYTES = 256 << 20
};

void keep_freed_memory(void) {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, KEPT_BYTES / 8);
  mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
  mallopt(M_ARENA_MAX, 1);
#endif
}
