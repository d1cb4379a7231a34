#include "base/parallel.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/arena.h"

// Address space only: pages are touched as the recursion needs them.
#define STACK_BYTES ((size_t)256 << 20)

typedef struct {
  ParallelTask *task;
  void *context;
  size_t count;
  atomic_size_t next;
} Queue;

static void *drain(void *shared) {
  Queue *queue = shared;
  for (size_t index; (index = queue->next++) < queue->count;)
    queue->task(queue->context, index);
  return NULL;
}

void parallel_run(size_t threads, size_t count, ParallelTask *task, void *context) {
  Queue queue = {.task = task, .context = context, .count = count};
  size_t wanted = threads < count ? threads : count, started = 0;
  pthread_t *handles = heap_zeroed(wanted * sizeof *handles);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  while (started < wanted && pthread_create(&handles[started], &attributes, drain, &queue) == 0)
    started++;
  pthread_attr_destroy(&attributes);
  if (!started)
    drain(&queue);
  for (size_t i = 0; i < started; i++)
    pthread_join(handles[i], NULL);
  free(handles);
}

size_t processor_count(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
  return count > 0 ? (size_t)count : 1;
}
