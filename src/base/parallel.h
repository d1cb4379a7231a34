// Threads, with stacks deep enough for every nesting limit in the library.
#pragma once

#include <stddef.h>

typedef void ParallelTask(void *context, size_t index);

// Runs task(context, 0..count-1) on up to `threads` new threads, starting them in order, and waits.
void parallel_run(size_t threads, size_t count, ParallelTask *task, void *context);
size_t processor_count(void);
