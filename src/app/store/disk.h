// The few operations on files that a folder needs. A failure leaves its cause in errno.
#pragma once

#include "base/vec.h"

typedef struct {
  const char *bytes; // followed by a zero byte
  size_t length;
} Content;

typedef enum {
  DISK_ABSENT,
  DISK_FILE,
  DISK_OTHER, // a link, a folder, or a file that is unreadable or far larger than any of ours
} DiskEntry;

DiskEntry disk_read(Arena *arena, const char *path, Content *content);
// Writes `staging` and renames it to `path`, so that no reader sees half a file.
bool disk_replace(const char *staging, const char *path, Content content, bool is_durable);
// Creates the folder and those above it.
bool disk_make_folder(Arena *arena, const char *path);
bool disk_is_same_file(const char *left, const char *right);
// The names in a folder that are not hidden, sorted.
StringList disk_list(Arena *arena, const char *path);

// Excludes other threads and processes. Returns what to give disk_unlock, or -1.
int disk_lock(const char *path);
void disk_unlock(int lock);

// Any text as a short, portable name of a file. Different texts give different names.
const char *disk_safe_name(Arena *arena, const char *text);
// A checksum that stays the same in every release.
const char *disk_checksum(Arena *arena, Content content);
