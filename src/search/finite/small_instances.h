// Small instances of a spec that meet its assumptions.
#pragma once

#include "kernel/params/params.h"

typedef VEC(const Instance *) InstanceList;
// Distinct instances that meet every assumption, conventions too, smallest first. Carriers have at
// most `size` members, and integers go up to about `size` past their least. At most `limit`.
InstanceList scope_instances(const Work *work, const Scope *scope, size_t size, size_t limit);
// A copy without the ASSUMEs on carriers alone, such as `Cardinality(S) >= 12`, if they are what
// rules out all instances of at most `size` members; otherwise NULL.
const Scope *scope_admitting_small(const Work *work, const Scope *scope, size_t size);
// One such instance whose carriers have these sizes, and whose integers are as near `integer` as
// the assumptions allow; or NULL.
const Instance *scope_instance_sized(const Work *work, const Scope *scope, const size_t *sizes,
                                     int64_t integer);
