// Proves a spec through the library:
//   cc prove.c $(pkg-config --cflags --libs viaduct) -o prove && ./prove Spec.tla
#include <stdio.h>
#include <viaduct.h>

int main(int argc, char **argv) {
  if (argc != 2) {
    fputs("usage: prove Spec.tla\n", stderr);
    return 2;
  }
  ViaductJob *job = viaduct_new(VIADUCT_PROVE, argv[1]);
  viaduct_set(job, "timeout", "60");
  viaduct_run(job);
  fputs(viaduct_messages(job), stderr);
  fputs(viaduct_text(job), stdout);
  int exit_code = viaduct_exit_code(job);
  viaduct_free(job);
  return exit_code;
}
