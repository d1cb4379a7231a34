/* Viaduct: proves TLA+ specifications safe for every size of system.
 *
 * Make a job, set its options, run it, read its answer, and free it. The library keeps no global
 * state and never prints; separate jobs may run on separate threads.
 *
 * A run does its work in a child process, so that its limits always hold and count its own memory
 * alone. A host that must not fork sets the option "in-process". */
#ifndef VIADUCT_H
#define VIADUCT_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define VIADUCT_API __attribute__((visibility("default")))
#else
#define VIADUCT_API
#endif

#define VIADUCT_VERSION "0.1.0"

typedef enum {
  VIADUCT_PROVE,
  VIADUCT_CHECK,
  VIADUCT_EXPLORE,
  VIADUCT_SPLIT,
  VIADUCT_TRACE,
  VIADUCT_PARSE
} ViaductCommand;

/* Zero is an error, so that a verdict that was never set is no success. */
typedef enum {
  VIADUCT_ERROR,
  VIADUCT_PROVED,
  VIADUCT_OK,
  VIADUCT_FINITE,
  VIADUCT_UNKNOWN,
  VIADUCT_NOT_INDUCTIVE,
  VIADUCT_CONTRACT_BROKEN,
  VIADUCT_VACUOUS,
  VIADUCT_DEADLOCK,
  VIADUCT_VIOLATED
} ViaductVerdict;

typedef struct ViaductJob ViaductJob;

/* Called with a line of progress, possibly from several threads at once. */
typedef void ViaductProgress(void *listener, const char *line);

VIADUCT_API const char *viaduct_version(void);
VIADUCT_API ViaductJob *viaduct_new(ViaductCommand command, const char *spec_path);
VIADUCT_API void viaduct_free(ViaductJob *job);

/* Sets an option by its long name without the dashes: "plan", "inv", "timeout" and so on, with
 * "include" for -I and "trace" for the trace file. A flag takes NULL. The value is copied. If the
 * option is unknown or its value is bad, this returns false, and the run ends in that error. */
VIADUCT_API bool viaduct_set(ViaductJob *job, const char *option, const char *value);
VIADUCT_API void viaduct_on_progress(ViaductJob *job, ViaductProgress *progress, void *listener);

/* A job runs once; a further call gives the same verdict. */
VIADUCT_API ViaductVerdict viaduct_run(ViaductJob *job);
/* Ends the run soon, with what is known so far. Safe from any thread, and in a signal handler. */
VIADUCT_API void viaduct_cancel(ViaductJob *job);

/* After the run. The strings live as long as the job. */
VIADUCT_API int viaduct_exit_code(const ViaductJob *job);
VIADUCT_API const char *viaduct_text(ViaductJob *job);
VIADUCT_API const char *viaduct_json(ViaductJob *job);
/* Errors and warnings, each with its source line and a caret; empty if there are none. */
VIADUCT_API const char *viaduct_messages(ViaductJob *job);
VIADUCT_API const char *viaduct_verdict_name(ViaductVerdict verdict);

#ifdef __cplusplus
}
#endif

#endif
