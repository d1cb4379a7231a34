// The program: the only code that prints or exits.
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "app/cli/arguments.h"
#include "app/cli/help.h"
#include "app/cli/progress.h"
#include "app/driver/job.h"
#include "base/diagnostic.h"

static _Atomic(ViaductJob *) running_job;

static void cancel_job(int signal_number) {
  (void)signal_number;
  ViaductJob *job = running_job;
  if (job)
    viaduct_cancel(job);
}

// The first signal ends the run with what is known; a second one ends the program.
static void catch_interrupts(void) {
  struct sigaction action = {.sa_handler = cancel_job, .sa_flags = (int)SA_RESETHAND | SA_RESTART};
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
  sigaction(SIGTERM, &action, NULL);
}

// Each Z3 context starts with 16 MB of tables. Reusing freed memory saves faulting them in again.
static void keep_freed_memory(void) {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
}

static int run(const Invocation *invocation) {
  ViaductJob *job = invocation->job;
  Progress progress;
  progress_start(&progress);
  if (!invocation->wants_quiet)
    viaduct_on_progress(job, progress_show, &progress);
  job_render_only(job, invocation->wants_json);
  running_job = job;
  catch_interrupts();
  keep_freed_memory();
  viaduct_run(job);
  running_job = NULL;
  progress_end(&progress);
  if (!invocation->wants_json)
    fputs(viaduct_messages(job), stderr);
  fputs(invocation->wants_json ? viaduct_json(job) : viaduct_text(job), stdout);
  return viaduct_exit_code(job);
}

int main(int argc, char **argv) {
  Invocation invocation = read_arguments(argc, argv);
  int exit_code = 0;
  if (invocation.wants_help)
    print_help(invocation.command);
  else if (invocation.wants_parameters)
    print_parameters();
  else if (invocation.wants_version)
    printf("viaduct %s\n", viaduct_version());
  else
    exit_code = run(&invocation);
  viaduct_free(invocation.job);
  if (fflush(stdout) != 0 || ferror(stdout)) {
    perror("viaduct: cannot write the result");
    return FAULT_INTERNAL;
  }
  return exit_code;
}
