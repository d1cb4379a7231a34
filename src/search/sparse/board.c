#include "search/sparse/board.h"

void board_post(Board *board, Notice notice) {
  pthread_mutex_lock(&board->mutex);
  vec_push(NULL, &board->notices, notice);
  pthread_mutex_unlock(&board->mutex);
}

bool board_read(Board *board, size_t number, Notice *notice) {
  pthread_mutex_lock(&board->mutex);
  bool exists = number < board->notices.count;
  if (exists)
    *notice = board->notices.items[number];
  pthread_mutex_unlock(&board->mutex);
  return exists;
}

void board_free(Board *board) {
  vec_free(&board->notices);
  pthread_mutex_destroy(&board->mutex);
}
