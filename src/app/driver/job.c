// The public interface.
#include <unistd.h>

#include "app/driver/job.h"
#include "app/driver/run.h"
#include "app/emit/json/json.h"
#include "app/emit/text/messages.h"
#include "app/emit/text/result_text.h"
#include "base/parallel.h"
#include "base/statistics.h"
#include "search/check/advisors.h"

enum {
  MOST_THREADS = 256
};

struct ViaductJob {
  Arena *arena;
  Options options;
  Budget budget;
  Result result;
  ViaductProgress *progress;
  void *listener;
  bool has_run;
};

const char *viaduct_version(void) {
  return VIADUCT_VERSION;
}

ViaductJob *viaduct_new(ViaductCommand command, const char *spec_path) {
  Arena *arena = arena_new();
  ViaductJob *job = NEW(arena, ViaductJob);
  job->arena = job->result.diagnostics.arena = arena;
  job->options.command = job->result.command = command;
  job->options.spec = spec_path ? arena_strdup(arena, spec_path) : NULL;
  return job;
}

void viaduct_free(ViaductJob *job) {
  if (job)
    arena_free(job->arena);
}

bool viaduct_set(ViaductJob *job, const char *option, const char *value) {
  return !job->has_run && options_set(&job->options, &job->result.diagnostics, option, value);
}

void job_refuse(ViaductJob *job, const char *message) {
  report_error(&job->result.diagnostics, FAULT_USAGE, (Span){0}, "%s", message);
}

void viaduct_on_progress(ViaductJob *job, ViaductProgress *progress, void *listener) {
  job->progress = progress;
  job->listener = listener;
}

static size_t default_memory_bytes(void) {
  long pages = sysconf(_SC_PHYS_PAGES);
  return pages > 0 ? (size_t)pages / 4 * 3 * (size_t)sysconf(_SC_PAGESIZE) : 0;
}

static void run_job(void *context, size_t index) {
  (void)index;
  ViaductJob *job = context;
  const Options *options = &job->options;
  job->budget.deadline = options->timeout > 0 ? clock_seconds() + options->timeout : 0;
  job->budget.memory_bytes =
      options->memory_megabytes ? options->memory_megabytes << 20 : default_memory_bytes();
  size_t jobs = options->jobs ? options->jobs : processor_count();
  Work work = {.arena = job->arena,
               .diagnostics = &job->result.diagnostics,
               .budget = &job->budget,
               .jobs = jobs < MOST_THREADS ? jobs : MOST_THREADS,
               .seed = options->seed,
               .progress = job->progress,
               .listener = job->listener,
               .parameters = options_parameters(options, &job->result.diagnostics),
               .statistics = options->wants_statistics ? NEW(job->arena, Statistics) : NULL,
               .advisors = &SEARCH_ADVISORS};
  if (work.parameters)
    run_command(&(Run){.options = options, .work = work, .result = &job->result});
  job->result.statistics = work.statistics;
}

ViaductVerdict viaduct_run(ViaductJob *job) {
  Diagnostics *diagnostics = &job->result.diagnostics;
  // On a thread of our own, since the caller's stack may be too small for a deep spec.
  if (!job->has_run && !diagnostics->errors.count && options_check(&job->options, diagnostics))
    parallel_run(1, 1, run_job, job);
  job->has_run = true;
  return job->result.verdict;
}

void viaduct_cancel(ViaductJob *job) {
  budget_stop(&job->budget);
}

int viaduct_exit_code(const ViaductJob *job) {
  return result_exit_code(&job->result);
}

typedef struct {
  ViaductJob *job;
  const char *(*format)(Arena *, const Result *);
  const char *text;
} Rendering;

static void render_task(void *context, size_t index) {
  (void)index;
  Rendering *rendering = context;
  rendering->text = rendering->format(rendering->job->arena, &rendering->job->result);
}

// Printing recurses as deeply as the spec nests, so it too gets a large stack.
static const char *render(Rendering rendering) {
  parallel_run(1, 1, render_task, &rendering);
  return rendering.text;
}

const char *viaduct_text(ViaductJob *job) {
  return render((Rendering){job, result_text, NULL});
}

const char *viaduct_json(ViaductJob *job) {
  return render((Rendering){job, result_json, NULL});
}

const char *viaduct_messages(ViaductJob *job) {
  return messages_text(job->arena, &job->result.diagnostics);
}
