// The public interface.
#include "app/driver/job.h"

#include "app/driver/host.h"
#include "app/driver/supervisor.h"

enum {
  MOST_THREADS = 256
};

struct ViaductJob {
  Arena *arena;
  Options options;
  Budget budget;
  Diagnostics usage;
  unsigned forms; // of AnswerForm
  Answer answer;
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
  job->arena = job->usage.arena = arena;
  job->forms = FORM_TEXT | FORM_JSON;
  job->options.command = command;
  job->options.spec = spec_path ? arena_strdup(arena, spec_path) : NULL;
  return job;
}

void viaduct_free(ViaductJob *job) {
  if (job)
    arena_free(job->arena);
}

bool viaduct_set(ViaductJob *job, const char *option, const char *value) {
  return !job->has_run && options_set(&job->options, &job->usage, option, value);
}

void job_refuse(ViaductJob *job, const char *message) {
  report_error(&job->usage, FAULT_USAGE, (Span){0}, "%s", message);
}

void viaduct_on_progress(ViaductJob *job, ViaductProgress *progress, void *listener) {
  job->progress = progress;
  job->listener = listener;
}

void job_render_only(ViaductJob *job, bool is_json) {
  job->forms = is_json ? FORM_JSON : FORM_TEXT;
}

static Order order_of(ViaductJob *job) {
  const Options *options = &job->options;
  HostLimits host = host_limits();
  size_t threads = options->jobs ? options->jobs : host.processors;
  return (Order){.arena = job->arena,
                 .options = options,
                 .budget = &job->budget,
                 .memory_bytes = options->memory_megabytes ? options->memory_megabytes << 20
                                                           : host.memory_bytes / 4 * 3,
                 .threads = threads < MOST_THREADS ? threads : MOST_THREADS,
                 .forms = job->forms,
                 .progress = job->progress,
                 .listener = job->listener,
                 .start = clock_seconds()};
}

// Before a run, too, this tells of a bad option.
static Answer usage_answer(ViaductJob *job, const Order *order) {
  Result result = worker_blank_result(order, job->arena);
  result.diagnostics = job->usage;
  return worker_render(order, job->arena, &result);
}

ViaductVerdict viaduct_run(ViaductJob *job) {
  if (job->has_run)
    return job->answer.verdict;
  job->has_run = true;
  const Options *options = &job->options;
  Order order = order_of(job);
  if (!job->usage.errors.count && options_check(options, &job->usage))
    order.parameters = options_parameters(options, &job->usage);
  job->budget.deadline = options->timeout > 0 ? order.start + options->timeout : 0;
  if (job->usage.errors.count)
    job->answer = usage_answer(job, &order);
  else if (options->is_in_process || !supervise(&order, &job->answer))
    job->answer = worker_run_here(&order);
  return job->answer.verdict;
}

void viaduct_cancel(ViaductJob *job) {
  budget_stop(&job->budget);
}

static Answer answer_of(ViaductJob *job) {
  if (job->has_run)
    return job->answer;
  Order order = order_of(job);
  return usage_answer(job, &order);
}

int viaduct_exit_code(const ViaductJob *job) {
  if (job->has_run)
    return job->answer.exit_code;
  return job->usage.errors.count ? FAULT_USAGE : FAULT_INTERNAL;
}

const char *viaduct_text(ViaductJob *job) {
  return answer_of(job).text;
}

const char *viaduct_json(ViaductJob *job) {
  return answer_of(job).json;
}

const char *viaduct_messages(ViaductJob *job) {
  return answer_of(job).messages;
}
