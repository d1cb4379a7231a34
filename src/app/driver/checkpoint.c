#include "app/driver/checkpoint.h"

#include <pthread.h>

struct Checkpoint {
  pthread_mutex_t lock;
  Result result;
  bool is_final;
};

static void release_lock(void *lock) {
  pthread_mutex_destroy(lock);
}

Checkpoint *checkpoint_new(Arena *arena, const Result *first) {
  Checkpoint *checkpoint = NEW(arena, Checkpoint);
  pthread_mutex_init(&checkpoint->lock, NULL);
  arena_defer(arena, release_lock, &checkpoint->lock);
  checkpoint->result = result_copy(arena, first);
  return checkpoint;
}

void checkpoint_save(Checkpoint *checkpoint, Arena *arena, const Result *result, bool is_final) {
  Result copy = result_copy(arena, result);
  pthread_mutex_lock(&checkpoint->lock);
  checkpoint->result = copy;
  checkpoint->is_final = is_final;
  pthread_mutex_unlock(&checkpoint->lock);
}

Result checkpoint_load(Checkpoint *checkpoint, Arena *arena, bool *is_final) {
  pthread_mutex_lock(&checkpoint->lock);
  Result saved = checkpoint->result;
  *is_final = checkpoint->is_final;
  pthread_mutex_unlock(&checkpoint->lock);
  return result_copy(arena, &saved);
}
