// One thread's means of evaluation: its scratch stack, its bindings, and how it fails.
#pragma once

#include "base/table.h"
#include "kernel/eval/eval.h"
#include "kernel/eval/value.h"

enum {
  MAX_MEMBERS = 1 << 21,    // of a set or function that is listed
  MAX_LISTED = 1 << 25,     // the items of all the members of a listed set
  MAX_WRITTEN = 1 << 21,    // the parts of a value or a trace that is handed out, repeats included
  MAX_VALUE_DEPTH = 10000,  // of values within values
  MAX_CALL_DEPTH = 100000,  // of recursive calls
  MAX_NODES = 2000000,      // of compiled expressions
  CACHED_TUPLE_DOMAINS = 32 // lengths for which 1..n is kept at hand
};

typedef enum {
  FAILURE_UNDEFINED,     // TLA+ gives the expression no value that we can know
  FAILURE_ASSERTION,     // the Assert at the failure's place is false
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

typedef struct {
  uint64_t hash;
  const Object *object;
} Recent;

typedef struct Handler Handler;
typedef struct Compiler Compiler;

struct Engine {
  ValueList stack;
  Saved *saved;
  VEC(Value *) assigned; // the slots that the step under way has set
  uint32_t ticks, call_depth, object_count;
  Value window;       // a slot, so that what lists an infinite set depends on it
  bool is_strict;     // comparing unlike values is an error, as in TLC
  bool is_careful;    // see evaluator_look_past_window
  bool is_metered;    // so it stops once `ticks` runs out, where it would else poll the budget
  bool is_repeatable; // its ticks do not depend on addresses, at some cost in speed
  bool has_cut;       // an infinite set was listed, so a variable may hold a mere part of one

  Store *store;
  Recent *recent; // in front of the store, by hash
  size_t recent_mask, recent_misses;
  const Object *tuple_domains[CACHED_TUPLE_DOMAINS];
  size_t memo_bytes, node_count;
  int64_t last_epoch;
  int64_t largest; // magnitude among the numbers met that do not come from listing an infinite set

  Arena *arena, *message_arena;
  const Model *model;
  EvalOptions options;
  Budget *budget;
  uint64_t seed;
  Compiler *compiler;
  Converter converter;
  Handler *handler;
  uintptr_t stack_base;
  Span place;     // blamed for a failure that has no place of its own
  Span call_site; // while compiling: the innermost call that is not in a built-in module
  Failure failure;
  VEC(Saved) at_assertion; // what the step under way had set when an Assert last failed
};

// It lives in the work's arena, as do the values that it makes.
Engine *engine_new(const Work *work, const Model *model, const EvalOptions *options, Store *store);

typedef void EngineTask(Engine *engine, void *context);
// False if the task failed; `engine->failure` then says why, and all bindings are undone.
bool engine_try(Engine *engine, EngineTask *task, void *context);
// Like engine_try, but fails again unless the failure lay beyond the window.
bool engine_try_in_window(Engine *engine, EngineTask *task, void *context);
_Noreturn void engine_fail(Engine *engine, FailureKind kind, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
_Noreturn void engine_fail_again(Engine *engine);
// Reports nothing if the budget was the cause. Returns false.
bool failure_report(const Failure *failure, Diagnostics *diagnostics);
// Short text for a failure's message.
const char *engine_show(Engine *engine, Value value);

void engine_poll(Engine *engine);
void engine_check_stack(Engine *engine, Span span);
// Fails unless a set of so many members, each of so many items, may be listed.
void engine_admit(Engine *engine, Span span, double members, size_t items_each);
void engine_admit_written(Engine *engine, Span span, Value value);
void engine_reserve(Engine *engine, size_t count);

static inline void engine_note(Engine *engine, int64_t number) {
  if (llabs(number) > engine->largest)
    engine->largest = llabs(number);
}

static inline void engine_tick(Engine *engine) {
  if (!--engine->ticks)
    engine_poll(engine);
}

static inline void engine_push(Engine *engine, Value value) {
  if (engine->stack.count == engine->stack.capacity)
    engine_reserve(engine, 1);
  engine->stack.items[engine->stack.count++] = value;
}

static inline void engine_push_all(Engine *engine, const Value *values, size_t count) {
  if (engine->stack.count + count > engine->stack.capacity)
    engine_reserve(engine, count);
  memcpy(engine->stack.items + engine->stack.count, values, count * sizeof *values);
  engine->stack.count += count;
}

static inline void engine_save(Engine *engine, Saved *saved, Value *slot) {
  *saved = (Saved){slot, *slot, engine->saved};
  engine->saved = saved;
}

static inline void engine_restore(Engine *engine, const Saved *saved) {
  *saved->slot = saved->value;
  engine->saved = saved->earlier;
}

static inline void engine_unassign(Engine *engine, size_t mark) {
  while (engine->assigned.count > mark)
    *engine->assigned.items[--engine->assigned.count] = NO_VALUE;
}
