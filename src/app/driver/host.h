// What the machine, the container and the process's own limits allow.
#pragma once

#include <stddef.h>

typedef struct {
  size_t memory_bytes; // 0 if unknown
  size_t processors;   // at least 1
} HostLimits;

HostLimits host_limits(void);
// Lowers the limits to those of the control groups, of version 1 or 2, that the file `membership`
// names (as /proc/self/cgroup does) under the folder `root`.
void host_apply_control_groups(HostLimits *limits, const char *membership, const char *root);
