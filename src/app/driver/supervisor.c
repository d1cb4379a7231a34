#include "app/driver/supervisor.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  POLL_MILLISECONDS = 20
};

// The worker cuts itself off sooner. These are for when even that fails.
#define KILL_SECONDS (WORKER_GRACE_SECONDS + 0.6)
#define KILL_MEMORY (2 * WORKER_GRACE_MEMORY)
#define UNCOUNTED_BYTES ((size_t)16 << 20) // code that the child maps afresh

#define REPEAT_SECONDS 0.25 // a listener hears of progress at least this often

typedef struct {
  const Order *order;
  Answer *answer;
  Channel channel;
  pid_t child;
  int status;
  bool has_ended, has_answered;
  size_t most_bytes;
  double kill_time, next_repeat;
  StopReason killed_for;
  char progress[512];
} Supervisor;

// The host's handlers must not run in the child, and the host alone decides what an interrupt
// means. Job control still applies.
static void leave_signals_to_host(void) {
  static const int OWN[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTSTP, SIGTTIN, SIGTTOU};
  sigset_t blocked;
  sigfillset(&blocked);
  for (size_t i = 0; i < COUNT_OF(OWN); i++) {
    sigdelset(&blocked, OWN[i]);
#ifndef __SANITIZE_ADDRESS__
    signal(OWN[i], SIG_DFL);
#endif
  }
  sigprocmask(SIG_SETMASK, &blocked, NULL);
}

static void report_progress(Supervisor *supervisor) {
  const Order *order = supervisor->order;
  if (order->progress && !supervisor->has_answered)
    order->progress(order->listener, supervisor->progress);
  supervisor->next_repeat = clock_seconds() + REPEAT_SECONDS;
}

static void take(Supervisor *supervisor, const Message *message) {
  Answer *answer = supervisor->answer;
  Arena *arena = supervisor->order->arena;
  char *rest = NULL;
  switch (message->tag) {
  case MESSAGE_PROGRESS:
    snprintf(supervisor->progress, sizeof supervisor->progress, "%s", message->text);
    report_progress(supervisor);
    break;
  case MESSAGE_TEXT: answer->text = arena_strdup(arena, message->text); break;
  case MESSAGE_JSON: answer->json = arena_strdup(arena, message->text); break;
  case MESSAGE_DIAGNOSTICS: answer->messages = arena_strdup(arena, message->text); break;
  case MESSAGE_VERDICT:
    answer->verdict = (ViaductVerdict)strtol(message->text, &rest, 10);
    answer->exit_code = (int)strtol(rest, NULL, 10);
    supervisor->has_answered = true;
    break;
  case MESSAGE_CANCEL: break;
  }
}

// A host that reaps every child leaves no status.
static void reap(Supervisor *supervisor, int options) {
  pid_t found;
  do
    found = waitpid(supervisor->child, &supervisor->status, options);
  while (found < 0 && errno == EINTR);
  supervisor->has_ended = found != 0;
}

static void enforce_limits(Supervisor *supervisor) {
  StopReason reason = budget_reason(supervisor->order->budget);
  if (reason != STOP_NONE && supervisor->kill_time == 0) {
    supervisor->kill_time = clock_seconds() + KILL_SECONDS;
    if (reason == STOP_REQUEST)
      channel_send(&supervisor->channel, MESSAGE_CANCEL, "");
  }
  if (supervisor->most_bytes && resident_bytes(supervisor->child) > supervisor->most_bytes)
    supervisor->killed_for = STOP_MEMORY;
  else if (reason != STOP_NONE && clock_seconds() > supervisor->kill_time)
    supervisor->killed_for = reason;
  if (supervisor->killed_for != STOP_NONE)
    kill(supervisor->child, SIGKILL);
}

// Another job's child may hold a copy of the socket, so its closing is not the only sign of an end.
static void follow(Supervisor *supervisor) {
  for (;;) {
    Message message;
    ChannelEvent event = channel_receive(&supervisor->channel, POLL_MILLISECONDS, &message);
    if (event == CHANNEL_MESSAGE) {
      take(supervisor, &message);
      free(message.text);
    } else if (supervisor->has_ended) {
      return;
    } else {
      reap(supervisor, event == CHANNEL_CLOSED ? 0 : WNOHANG);
    }
    if (supervisor->has_ended)
      continue;
    enforce_limits(supervisor);
    if (clock_seconds() > supervisor->next_repeat)
      report_progress(supervisor);
  }
}

static Answer answer_for_lost_worker(const Supervisor *supervisor) {
  const Order *order = supervisor->order;
  Result result = worker_blank_result(order, order->arena);
  int signal_number = WIFSIGNALED(supervisor->status) ? WTERMSIG(supervisor->status) : 0;
  if (supervisor->killed_for != STOP_NONE) {
    result_cut_short(order->arena, &result, supervisor->killed_for, supervisor->progress);
  } else if (signal_number == SIGKILL) {
    result_cut_short(order->arena, &result, STOP_NONE, supervisor->progress);
    vec_push(order->arena, &result.notes,
             "Its process was killed, perhaps for lack of memory; --memory sets a limit.");
  } else {
    report_error(&result.diagnostics, FAULT_INTERNAL, (Span){0},
                 "internal error: the job's process ended with no answer (signal %d), at: %s",
                 signal_number, supervisor->progress);
  }
  return worker_render(order, order->arena, &result);
}

bool supervise(const Order *order, Answer *answer) {
  Supervisor supervisor = {order, answer, .progress = "reading the spec"};
  Channel far_end;
  if (!channel_open(&supervisor.channel, &far_end))
    return false;
  if (order->memory_bytes)
    supervisor.most_bytes = resident_bytes(0) + UNCOUNTED_BYTES +
                            (size_t)((1 + KILL_MEMORY) * (double)order->memory_bytes);
  supervisor.child = fork();
  if (supervisor.child == 0) {
    channel_close(&supervisor.channel);
    leave_signals_to_host();
    worker_run_apart(order, &far_end);
  }
  channel_close(&far_end);
  if (supervisor.child > 0)
    follow(&supervisor);
  channel_close(&supervisor.channel);
  if (supervisor.child > 0 && !supervisor.has_answered)
    *answer = answer_for_lost_worker(&supervisor);
  return supervisor.child > 0;
}
