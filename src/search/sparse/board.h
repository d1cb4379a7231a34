// Where the lanes of one search leave each other what they have learnt. Any thread may use it.
#pragma once

#include <pthread.h>

#include "kernel/model/model.h"

// A lemma that has passed every step, or else a reachable state that refuted one. All of it is
// immutable, and outlives the lanes.
typedef struct {
  size_t author;
  const Expr *lemma, *nested;
  const char *source;
  unsigned cost;
  size_t recipe; // of the state's instance
  DatumList state;
} Notice;

// Start from `{PTHREAD_MUTEX_INITIALIZER}`.
typedef struct {
  pthread_mutex_t mutex;
  VEC(Notice) notices;
} Board;

void board_post(Board *board, Notice notice);
// False if there is none with this number yet.
bool board_read(Board *board, size_t number, Notice *notice);
void board_free(Board *board);
