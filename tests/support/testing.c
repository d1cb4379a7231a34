#include "support/testing.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

const char *scratch_create(Arena *arena) {
  const char *root = getenv("TMPDIR");
  char *folder = arena_printf(arena, "%s/viaduct-test-XXXXXX", root ? root : "/tmp");
  assert_non_null(mkdtemp(folder));
  return folder;
}

const char *scratch_write(Arena *arena, const char *folder, const char *name, const char *text) {
  const char *path = arena_printf(arena, "%s/%s", folder, name);
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_true(fputs(text, file) >= 0);
  assert_int_equal(fclose(file), 0);
  return path;
}

static int remove_entry(const char *path, const struct stat *info, int type, struct FTW *walk) {
  (void)info, (void)type, (void)walk;
  return remove(path);
}

void scratch_remove(const char *folder) {
  assert_int_equal(nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS), 0);
}
