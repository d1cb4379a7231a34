#include "base/arena.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  ALIGNMENT = 16,
  FIRST_BLOCK = 4096,
  LARGEST_BLOCK = 1 << 20
};

typedef struct Block {
  struct Block *next;
  _Alignas(ALIGNMENT) char bytes[];
} Block;

typedef struct Cleanup {
  struct Cleanup *next;
  void (*release)(void *);
  void *resource;
} Cleanup;

struct Arena {
  Block *blocks;
  Cleanup *cleanups;
  char *free_bytes;
  size_t free_size, block_size;
};

static void *checked(void *block) {
  if (!block)
    abort();
  return block;
}

void *heap_zeroed(size_t size) {
  return checked(calloc(1, size ? size : 1));
}

void *heap_resize(void *block, size_t size) {
  return checked(realloc(block, size ? size : 1));
}

Arena *arena_new(void) {
  Arena *arena = heap_zeroed(sizeof *arena);
  arena->block_size = FIRST_BLOCK;
  return arena;
}

void arena_free(Arena *arena) {
  if (!arena)
    return;
  for (Cleanup *cleanup = arena->cleanups; cleanup; cleanup = cleanup->next)
    cleanup->release(cleanup->resource);
  for (Block *block = arena->blocks, *next; block; block = next) {
    next = block->next;
    free(block);
  }
  free(arena);
}

void arena_defer(Arena *arena, void (*release)(void *), void *resource) {
  Cleanup *cleanup = NEW(arena, Cleanup);
  *cleanup = (Cleanup){arena->cleanups, release, resource};
  arena->cleanups = cleanup;
}

static void release_arena(void *arena) {
  arena_free(arena);
}

void arena_adopt(Arena *arena, Arena *child) {
  arena_defer(arena, release_arena, child);
}

static char *add_block(Arena *arena, size_t size) {
  Block *block = heap_zeroed(sizeof(Block) + size);
  block->next = arena->blocks;
  arena->blocks = block;
  return block->bytes;
}

void *arena_alloc(Arena *arena, size_t size) {
  size = size ? (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1) : ALIGNMENT;
  if (size > arena->free_size) {
    if (size > arena->block_size / 4)
      return add_block(arena, size);
    arena->free_bytes = add_block(arena, arena->block_size);
    arena->free_size = arena->block_size;
    if (arena->block_size < LARGEST_BLOCK)
      arena->block_size *= 2;
  }
  void *result = arena->free_bytes;
  arena->free_bytes += size;
  arena->free_size -= size;
  return result;
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
  void *copy = arena_alloc(arena, size);
  return size ? memcpy(copy, data, size) : copy;
}

char *arena_strndup(Arena *arena, const char *text, size_t length) {
  char *copy = arena_alloc(arena, length + 1);
  return length ? memcpy(copy, text, length) : copy;
}

char *arena_strdup(Arena *arena, const char *text) {
  return arena_strndup(arena, text, strlen(text));
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  int length = vsnprintf(NULL, 0, format, again);
  va_end(again);
  size_t size = length > 0 ? (size_t)length + 1 : 1;
  char *text = arena_alloc(arena, size);
  vsnprintf(text, size, format, arguments);
  return text;
}

char *arena_printf(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = arena_vprintf(arena, format, arguments);
  va_end(arguments);
  return text;
}
