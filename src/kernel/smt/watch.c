#include "kernel/smt/watch.h"

#include <pthread.h>
#include <time.h>

enum {
  POLL_NANOSECONDS = 50 * 1000 * 1000,
  NANOSECONDS_A_SECOND = 1000 * 1000 * 1000
};

struct Watch {
  Budget *budget;
  void (*interrupt)(void *);
  void *solver;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t ended;
  bool is_armed, is_ended;
};

static struct timespec next_poll(void) {
  struct timespec when;
  clock_gettime(CLOCK_REALTIME, &when);
  when.tv_nsec += POLL_NANOSECONDS;
  when.tv_sec += when.tv_nsec / NANOSECONDS_A_SECOND;
  when.tv_nsec %= NANOSECONDS_A_SECOND;
  return when;
}

static void *keep_watch(void *context) {
  Watch *watch = context;
  pthread_mutex_lock(&watch->lock);
  while (!watch->is_ended) {
    if (watch->is_armed && budget_spent(watch->budget))
      watch->interrupt(watch->solver);
    struct timespec when = next_poll();
    pthread_cond_timedwait(&watch->ended, &watch->lock, &when);
  }
  pthread_mutex_unlock(&watch->lock);
  return NULL;
}

static void release_locks(void *resource) {
  Watch *watch = resource;
  pthread_cond_destroy(&watch->ended);
  pthread_mutex_destroy(&watch->lock);
}

static void end_watch(void *resource) {
  Watch *watch = resource;
  pthread_mutex_lock(&watch->lock);
  watch->is_ended = true;
  pthread_cond_signal(&watch->ended);
  pthread_mutex_unlock(&watch->lock);
  pthread_join(watch->thread, NULL);
}

Watch *watch_new(Arena *arena, Budget *budget, void (*interrupt)(void *), void *solver) {
  Watch *watch = NEW(arena, Watch);
  *watch = (Watch){.budget = budget, .interrupt = interrupt, .solver = solver};
  pthread_mutex_init(&watch->lock, NULL);
  pthread_cond_init(&watch->ended, NULL);
  arena_defer(arena, release_locks, watch);
  if (pthread_create(&watch->thread, NULL, keep_watch, watch) != 0)
    return NULL;
  arena_defer(arena, end_watch, watch);
  return watch;
}

void watch_set_armed(Watch *watch, bool is_armed) {
  pthread_mutex_lock(&watch->lock);
  watch->is_armed = is_armed;
  pthread_mutex_unlock(&watch->lock);
}
