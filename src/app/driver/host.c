#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#include "app/driver/host.h"

#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/parallel.h"
#include "base/vec.h"

static void lower(size_t *limit, size_t value) {
  if (value && (!*limit || value < *limit))
    *limit = value;
}

// The numbers that start the file. One that is absent, negative or `max` is 0.
static void read_numbers(Arena *arena, const char *folder, const char *name, size_t numbers[2]) {
  FILE *file = fopen(arena_printf(arena, "%s/%s", folder, name), "r");
  char line[128] = "", *rest = line;
  if (file) {
    if (!fgets(line, sizeof line, file))
      line[0] = '\0';
    fclose(file);
  }
  for (size_t i = 0; i < 2; i++) {
    long long number = strtoll(rest, &rest, 10);
    numbers[i] = number > 0 ? (size_t)number : 0;
  }
}

static void apply_quota(HostLimits *limits, size_t quota, size_t period) {
  if (quota && period)
    lower(&limits->processors, (quota + period - 1) / period);
}

static void apply_folder(Arena *arena, HostLimits *limits, const char *folder) {
  size_t first[2], second[2];
  read_numbers(arena, folder, "memory.max", first);
  lower(&limits->memory_bytes, first[0]);
  read_numbers(arena, folder, "memory.limit_in_bytes", first);
  lower(&limits->memory_bytes, first[0]);
  read_numbers(arena, folder, "cpu.max", first);
  apply_quota(limits, first[0], first[1]);
  read_numbers(arena, folder, "cpu.cfs_quota_us", first);
  read_numbers(arena, folder, "cpu.cfs_period_us", second);
  apply_quota(limits, first[0], second[0]);
}

// A line is `number:controllers:path`. Every group above the process's own limits it too.
static void apply_line(Arena *arena, HostLimits *limits, char *line, const char *root) {
  char *controllers = strchr(line, ':'), *path = controllers ? strchr(++controllers, ':') : NULL;
  if (!path)
    return;
  *path++ = '\0';
  path[strcspn(path, "\n")] = '\0';
  if (*controllers && !strstr(controllers, "memory") && !strstr(controllers, "cpu"))
    return;
  for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
    *end = '\0';
    apply_folder(arena, limits, arena_printf(arena, "%s/%s%s", root, controllers, path));
  }
}

void host_apply_control_groups(HostLimits *limits, const char *membership, const char *root) {
  FILE *file = fopen(membership, "r");
  if (!file)
    return;
  Arena *arena = arena_new();
  char line[4096];
  while (fgets(line, sizeof line, file))
    apply_line(arena, limits, line, root);
  fclose(file);
  arena_free(arena);
}

HostLimits host_limits(void) {
  long pages = sysconf(_SC_PHYS_PAGES);
  HostLimits limits = {pages > 0 ? (size_t)pages * (size_t)sysconf(_SC_PAGESIZE) : 0,
                       processor_count()};
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
    lower(&limits.processors, (size_t)CPU_COUNT(&allowed));
#endif
  // Stacks and the allocator reserve much address space that they never touch.
  struct rlimit space;
  if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    lower(&limits.memory_bytes, (size_t)space.rlim_cur / 3 * 2);
  host_apply_control_groups(&limits, "/proc/self/cgroup", "/sys/fs/cgroup");
  return limits;
}
