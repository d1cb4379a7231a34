#include "app/store/disk.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "base/text.h"

enum {
  LARGEST_FILE = 1 << 28,
  LONGEST_NAME = 100,
  LOCK_PAUSE_NANOSECONDS = 5 * 1000 * 1000,
  LOCK_TRIES = 4000,
};

DiskEntry disk_read(Arena *arena, const char *path, Content *content) {
  struct stat info;
  if (lstat(path, &info) != 0)
    return errno == ENOENT ? DISK_ABSENT : DISK_OTHER;
  FILE *file = S_ISREG(info.st_mode) && info.st_size <= LARGEST_FILE ? fopen(path, "rb") : NULL;
  if (!file)
    return DISK_OTHER;
  char *bytes = arena_alloc(arena, (size_t)info.st_size + 1);
  *content = (Content){bytes, fread(bytes, 1, (size_t)info.st_size, file)};
  bool has_failed = ferror(file);
  fclose(file);
  return has_failed ? DISK_OTHER : DISK_FILE;
}

static bool write_all(int file, Content content) {
  while (content.length) {
    ssize_t written = write(file, content.bytes, content.length);
    if (written < 0 && errno != EINTR)
      return false;
    if (written > 0)
      content = (Content){content.bytes + written, content.length - (size_t)written};
  }
  return true;
}

bool disk_replace(const char *staging, const char *path, Content content, bool is_durable) {
  unlink(staging); // an interrupted run may have left it
  int file = open(staging, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0)
    return false;
  bool is_written = write_all(file, content) && (!is_durable || fsync(file) == 0);
  if (close(file) == 0 && is_written && rename(staging, path) == 0)
    return true;
  int cause = errno;
  unlink(staging);
  errno = cause;
  return false;
}

bool disk_make_folder(Arena *arena, const char *path) {
  for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/'))
    mkdir(arena_strndup(arena, path, (size_t)(slash - path)), 0777); // the last step tells
  if (mkdir(path, 0777) == 0)
    return true;
  struct stat info;
  if (errno != EEXIST || stat(path, &info) != 0)
    return false;
  errno = ENOTDIR;
  return S_ISDIR(info.st_mode);
}

bool disk_is_same_file(const char *left, const char *right) {
  struct stat first, second;
  return stat(left, &first) == 0 && stat(right, &second) == 0 && first.st_dev == second.st_dev &&
         first.st_ino == second.st_ino;
}

static int compare_names(const void *left, const void *right) {
  return strcmp(*(const char *const *)left, *(const char *const *)right);
}

StringList disk_list(Arena *arena, const char *path) {
  StringList names = {0};
  DIR *folder = opendir(path);
  if (!folder)
    return names;
  for (const struct dirent *entry; (entry = readdir(folder));)
    if (entry->d_name[0] != '.')
      vec_push(arena, &names, arena_strdup(arena, entry->d_name));
  closedir(folder);
  if (names.count)
    qsort(names.items, names.count, sizeof *names.items, compare_names);
  return names;
}

// A holder that was suspended must not hang every other run, so the wait is bounded.
int disk_lock(const char *path) {
  int lock = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
  if (lock < 0)
    return -1;
  for (int tries = 1; flock(lock, LOCK_EX | LOCK_NB) != 0; tries++) {
    int cause = errno;
    if (cause != EWOULDBLOCK || tries == LOCK_TRIES) {
      close(lock);
      errno = cause;
      return -1;
    }
    nanosleep(&(struct timespec){.tv_nsec = LOCK_PAUSE_NANOSECONDS}, NULL);
  }
  return lock;
}

void disk_unlock(int lock) {
  close(lock);
}

static bool is_portable(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= '9') || byte == '_' || byte == '-';
}

const char *disk_safe_name(Arena *arena, const char *text) {
  Text name = {.arena = arena};
  for (size_t i = 0; text[i] && i < LONGEST_NAME; i++)
    text_add_bytes(&name, is_portable(text[i]) && (i || text[i] != '-') ? text + i : "_", 1);
  if (!*text || strcmp(text_string(&name), text) != 0)
    text_printf(&name, "_.%s", disk_checksum(arena, (Content){text, strlen(text)}));
  return text_string(&name);
}

const char *disk_checksum(Arena *arena, Content content) {
  return arena_printf(arena, "%016" PRIx64, (uint64_t)XXH64(content.bytes, content.length, 0));
}
