#include "app/driver/worker.h"

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

#include "app/emit/json/json.h"
#include "app/emit/text/messages.h"
#include "app/emit/text/result_text.h"
#include "base/parallel.h"
#include "base/statistics.h"
#include "search/check/advisors.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#include <sys/single_threaded.h>
#endif

enum {
  WATCH_MILLISECONDS = 10
};

typedef struct {
  const Order *order;
  Result result;
  Run run;
  Answer answer;
  // Only in a process of its own.
  Channel *channel;
  pthread_mutex_t sending, answering;
  char last_progress[512];
  size_t most_bytes;
  pid_t parent;
  bool checks_leaks;
} Worker;

Result worker_blank_result(const Order *order, Arena *arena) {
  return (Result){.command = order->options->command,
                  .diagnostics.arena = arena,
                  .options = order->options,
                  .seconds = clock_seconds() - order->start};
}

Answer worker_render(const Order *order, Arena *arena, const Result *result) {
  return (Answer){result->verdict, result_exit_code(result),
                  order->forms & FORM_TEXT ? result_text(arena, result) : "",
                  order->forms & FORM_JSON ? result_json(arena, result) : "",
                  messages_text(arena, &result->diagnostics)};
}

static void prepare(Worker *worker, const Order *order) {
  Arena *arena = order->arena;
  Statistics *statistics = order->options->wants_statistics ? NEW(arena, Statistics) : NULL;
  order->budget->memory_bytes = order->memory_bytes ? resident_bytes(0) + order->memory_bytes : 0;
  worker->order = order;
  worker->result = worker_blank_result(order, arena);
  worker->result.statistics = statistics;
  Work work = {.arena = arena,
               .diagnostics = &worker->result.diagnostics,
               .budget = order->budget,
               .jobs = order->threads,
               .seed = order->options->seed,
               .progress = order->progress,
               .listener = order->listener,
               .parameters = order->parameters,
               .statistics = statistics,
               .advisors = &SEARCH_ADVISORS};
  worker->run = (Run){.options = order->options,
                      .work = work,
                      .result = &worker->result,
                      .start = order->start,
                      .checkpoint = checkpoint_new(arena, &worker->result)};
}

static void work(void *context, size_t index) {
  (void)index;
  Worker *worker = context;
  run_command(&worker->run);
  worker->answer = worker_render(worker->order, worker->order->arena, &worker->result);
}

// On a thread of our own, since the caller's stack may be too small for a deep spec.
Answer worker_run_here(const Order *order) {
  Worker worker = {0};
  prepare(&worker, order);
  parallel_run(1, 1, work, &worker);
  return worker.answer;
}

static void send_progress(void *context, const char *line) {
  Worker *worker = context;
  pthread_mutex_lock(&worker->sending);
  snprintf(worker->last_progress, sizeof worker->last_progress, "%s", line);
  if (worker->order->progress)
    channel_send(worker->channel, MESSAGE_PROGRESS, line);
  pthread_mutex_unlock(&worker->sending);
}

static void send_answer(Worker *worker, const Answer *answer) {
  char verdict[32];
  snprintf(verdict, sizeof verdict, "%d %d", (int)answer->verdict, answer->exit_code);
  pthread_mutex_lock(&worker->sending);
  channel_send(worker->channel, MESSAGE_TEXT, answer->text);
  channel_send(worker->channel, MESSAGE_JSON, answer->json);
  channel_send(worker->channel, MESSAGE_DIAGNOSTICS, answer->messages);
  channel_send(worker->channel, MESSAGE_VERDICT, verdict);
  pthread_mutex_unlock(&worker->sending);
}

// Whichever thread answers first holds the lock until the process ends.
static _Noreturn void finish(Worker *worker) {
  pthread_mutex_lock(&worker->answering);
#ifdef __SANITIZE_ADDRESS__
  if (worker->checks_leaks && __lsan_do_recoverable_leak_check())
    _exit(1);
#endif
  send_answer(worker, &worker->answer);
  _exit(0);
}

// The run's thread goes on meanwhile, so this touches nothing of its own but the checkpoint.
static _Noreturn void cut_off(Worker *worker) {
  pthread_mutex_lock(&worker->answering);
  const Order *order = worker->order;
  Arena *arena = arena_new();
  bool is_final;
  Result result = checkpoint_load(worker->run.checkpoint, arena, &is_final);
  pthread_mutex_lock(&worker->sending);
  const char *place = arena_strdup(arena, worker->last_progress);
  pthread_mutex_unlock(&worker->sending);
  result.seconds = clock_seconds() - order->start;
  result_withdraw_claims(&result);
  if (!is_final)
    result_cut_short(arena, &result, budget_reason(order->budget), place);
  else if (order->options->out)
    report_warning(&result.diagnostics, (Span){0}, "a limit ended the run before %s was complete",
                   order->options->out);
  Answer answer = worker_render(order, arena, &result);
  send_answer(worker, &answer);
  if (!is_final && order->options->out)
    folder_write_failure(&(Work){arena, &result.diagnostics, .jobs = 1}, order->options, &result);
  _exit(0);
}

static _Noreturn void watch(Worker *worker) {
  Budget *budget = worker->order->budget;
  for (double patience_ends = 0;;) {
    Message message = {0};
    ChannelEvent event = channel_receive(worker->channel, WATCH_MILLISECONDS, &message);
    free(message.text);
    if (event == CHANNEL_CLOSED || getppid() != worker->parent)
      _exit(1);
    if (event == CHANNEL_MESSAGE)
      budget_stop(budget);
    bool is_overgrown = worker->most_bytes && resident_bytes(0) > worker->most_bytes;
    if (patience_ends == 0 && !budget_admits(budget, 0))
      patience_ends = clock_seconds() + WORKER_GRACE_SECONDS;
    if (is_overgrown || (patience_ends > 0 && clock_seconds() > patience_ends))
      cut_off(worker);
  }
}

static void work_or_watch(void *context, size_t index) {
  if (index)
    watch(context);
  work(context, 0);
  finish(context);
}

void worker_run_apart(const Order *order, Channel *channel) {
  Worker worker = {.channel = channel, .parent = getppid()};
#ifdef __SANITIZE_ADDRESS__
  // A fork drops the host's other threads, so whatever they held would look leaked.
  worker.checks_leaks = __libc_single_threaded;
#endif
  pthread_mutex_init(&worker.sending, NULL);
  pthread_mutex_init(&worker.answering, NULL);
  prepare(&worker, order);
  worker.run.work.progress = send_progress;
  worker.run.work.listener = &worker;
  if (order->memory_bytes)
    worker.most_bytes = order->budget->memory_bytes + WORKER_LEAST_GRACE_BYTES +
                        (size_t)(WORKER_GRACE_MEMORY * (double)order->memory_bytes);
  parallel_run(2, 2, work_or_watch, &worker);
  _exit(1);
}
