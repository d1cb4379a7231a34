// Memory that is freed all at once. An arena belongs to one thread at a time.
#pragma once

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(format_index, first_index)                                                     \
  __attribute__((format(printf, format_index, first_index)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

typedef struct Arena Arena;

Arena *arena_new(void);
void arena_free(Arena *arena);
// Makes `child` live exactly as long as `arena`; this is how a thread hands back its results.
void arena_adopt(Arena *arena, Arena *child);
// Calls release(resource) when the arena is freed, latest first.
void arena_defer(Arena *arena, void (*release)(void *), void *resource);

// Zeroed, and aligned to 16 bytes. Never NULL.
void *arena_alloc(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *data, size_t size);
char *arena_strndup(Arena *arena, const char *text, size_t length);
char *arena_strdup(Arena *arena, const char *text);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

#define NEW(arena, type) ((type *)arena_alloc(arena, sizeof(type)))
#define NEW_ARRAY(arena, type, count) ((type *)arena_alloc(arena, sizeof(type) * (count)))

// Heap memory, never NULL. A Budget stops work well before the system refuses memory.
void *heap_zeroed(size_t size);
void *heap_resize(void *block, size_t size);
