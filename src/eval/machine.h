// One thread's means of evaluation: its scratch stack, its bindings, and how it fails.
#pragma once

#include "base/table.h"
#include "eval/eval.h"
#include "eval/value.h"

enum {
  MAX_MEMBERS = 1 << 21,    // of a set or function that is listed
  MAX_LISTED = 1 << 25,     // the items of all the members of a listed set
  MAX_VALUE_DEPTH = 10000,  // of values within values
  MAX_CALL_DEPTH = 100000,  // of recursive calls
  MAX_NODES = 2000000,      // of compiled expressions
  CACHED_TUPLE_DOMAINS = 32 // lengths for which 1..n is kept at hand
};

typedef enum {
  FAILURE_UNDEFINED,     // TLA+ gives the expression no value that we can know
  FAILURE_TOO_LARGE,     // a set is infinite, or too large to list
  FAILURE_BEYOND_WINDOW, // the value lies in what the window cut off
  FAILURE_LIMIT,         // from here on, nothing may recover from it
  FAILURE_STOPPED        // by the budget
} FailureKind;

typedef struct {
  FailureKind kind;
  Span span;
  char message[640];
} Failure;

// What a slot held before it was bound. These form a list on the C stack.
typedef struct Saved {
  Value *slot, value;
  struct Saved *earlier;
} Saved;

typedef struct Handler Handler;
typedef struct Compiler Compiler;

struct Machine {
  ValueList stack;
  Saved *saved;
  VEC(Value *) assigned; // the slots that the step under way has set
  uint32_t ticks, call_depth;
  Value window;    // a slot, so that what lists an infinite set depends on it
  Value level;     // a slot: TLCGet("level")
  bool is_strict;  // comparing unlike values is an error, as in TLC
  bool is_careful; // quantifiers look past the window

  Store *store;
  const Object **recent; // in front of the store, by hash
  size_t recent_mask, recent_misses;
  const Object *tuple_domains[CACHED_TUPLE_DOMAINS];
  size_t memo_bytes, node_count;
  int64_t last_epoch;

  Arena *arena, *message_arena;
  const Model *model;
  EvalOptions options;
  Budget *budget;
  uint64_t seed;
  Compiler *compiler;
  Handler *handler;
  uintptr_t stack_base;
  Span place; // blamed for a failure that has no place of its own
  Failure failure;
};

// It lives in the work's arena, as do the values that it makes.
Machine *machine_new(const Work *work, const Model *model, const EvalOptions *options,
                     Store *store);

typedef void MachineTask(Machine *machine, void *context);
// False if the task failed; `machine->failure` then says why, and all bindings are undone.
bool machine_try(Machine *machine, MachineTask *task, void *context);
// Like machine_try, but fails again unless the failure lay beyond the window.
bool machine_try_in_window(Machine *machine, MachineTask *task, void *context);
_Noreturn void machine_fail(Machine *machine, FailureKind kind, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
_Noreturn void machine_fail_again(Machine *machine);
// Reports nothing if the budget was the cause. Returns false.
bool failure_report(const Failure *failure, Diagnostics *diagnostics);
// Short text for a failure's message.
const char *machine_show(Machine *machine, Value value);

void machine_poll(Machine *machine);
void machine_check_stack(Machine *machine, Span span);
// Fails unless a set of so many members, each of so many items, may be listed.
void machine_admit(Machine *machine, Span span, double members, size_t items_each);
void machine_reserve(Machine *machine, size_t count);

static inline void machine_tick(Machine *machine) {
  if (!--machine->ticks)
    machine_poll(machine);
}

static inline void machine_push(Machine *machine, Value value) {
  if (machine->stack.count == machine->stack.capacity)
    machine_reserve(machine, 1);
  machine->stack.items[machine->stack.count++] = value;
}

static inline void machine_push_all(Machine *machine, const Value *values, size_t count) {
  if (machine->stack.count + count > machine->stack.capacity)
    machine_reserve(machine, count);
  memcpy(machine->stack.items + machine->stack.count, values, count * sizeof *values);
  machine->stack.count += count;
}

static inline void machine_save(Machine *machine, Saved *saved, Value *slot) {
  *saved = (Saved){slot, *slot, machine->saved};
  machine->saved = saved;
}

static inline void machine_restore(Machine *machine, const Saved *saved) {
  *saved->slot = saved->value;
  machine->saved = saved->earlier;
}

static inline void machine_unassign(Machine *machine, size_t mark) {
  while (machine->assigned.count > mark)
    *machine->assigned.items[--machine->assigned.count] = NO_VALUE;
}
