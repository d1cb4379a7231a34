// Failure, limits and scratch memory of an evaluating thread.
#include "kernel/eval/engine.h"

#include <assert.h>
#include <setjmp.h>
#include <stdio.h>

enum {
  TICKS_PER_POLL = 2048,
  FIRST_STACK = 128,
  FIRST_RECENT = 128,
  SHOWN_WEIGHT = 60,
  SHOWN_LENGTH = 160
};

// Well inside what parallel_run gives a thread, and what AddressSanitizer can unwind.
#define STACK_LIMIT ((uintptr_t)60 << 20)

struct Handler {
  jmp_buf jump;
  Handler *outer;
  Saved *saved;
  size_t stack_count, assigned_count;
  uint32_t call_depth;
};

static void release_engine(void *resource) {
  Engine *engine = resource;
  vec_free(&engine->stack);
  free(engine->recent);
  arena_free(engine->message_arena);
}

Engine *engine_new(const Work *work, const Model *model, const EvalOptions *options, Store *store) {
  Engine *engine = NEW(work->arena, Engine);
  engine->arena = work->arena;
  engine->budget = work->budget;
  engine->seed = work->seed;
  engine->model = model;
  engine->options = options ? *options : (EvalOptions){0};
  engine->window = value_integer(engine->options.window);
  engine->store = store;
  engine->converter = value_converter(work->arena);
  engine->ticks = TICKS_PER_POLL;
  engine->place = model->span;
  engine->recent = heap_zeroed(FIRST_RECENT * sizeof *engine->recent);
  engine->recent_mask = FIRST_RECENT - 1;
  engine_reserve(engine, FIRST_STACK);
  arena_defer(work->arena, release_engine, engine);
  return engine;
}

bool engine_try(Engine *engine, EngineTask *task, void *context) {
  Handler handler;
  handler.outer = engine->handler;
  handler.saved = engine->saved;
  handler.stack_count = engine->stack.count;
  handler.assigned_count = engine->assigned.count;
  handler.call_depth = engine->call_depth;
  if (!handler.outer)
    engine->stack_base = (uintptr_t)__builtin_frame_address(0);
  engine->handler = &handler;
  if (setjmp(handler.jump))
    return false;
  task(engine, context);
  engine->handler = handler.outer;
  assert(engine->saved == handler.saved && engine->call_depth == handler.call_depth);
  return true;
}

bool engine_try_in_window(Engine *engine, EngineTask *task, void *context) {
  if (!engine->options.window) {
    task(engine, context);
    return true;
  }
  if (engine_try(engine, task, context))
    return true;
  if (engine->failure.kind != FAILURE_BEYOND_WINDOW)
    engine_fail_again(engine);
  return false;
}

void engine_fail_again(Engine *engine) {
  Handler *handler = engine->handler;
  assert(handler);
  while (engine->saved != handler->saved)
    engine_restore(engine, engine->saved);
  engine_unassign(engine, handler->assigned_count);
  engine->stack.count = handler->stack_count;
  engine->call_depth = handler->call_depth;
  engine->handler = handler->outer;
  longjmp(handler->jump, 1);
}

void engine_fail(Engine *engine, FailureKind kind, Span span, const char *format, ...) {
  Failure *failure = &engine->failure;
  failure->kind = kind;
  failure->span = span.source ? span : engine->place.source ? engine->place : engine->model->span;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(failure->message, sizeof failure->message, format, arguments);
  va_end(arguments);
  arena_free(engine->message_arena);
  engine->message_arena = NULL;
  engine_fail_again(engine);
}

bool failure_report(const Failure *failure, Diagnostics *diagnostics) {
  if (failure->kind == FAILURE_STOPPED)
    return false;
  return report_error(diagnostics, FAULT_UNSUPPORTED, failure->span, "%s", failure->message);
}

const char *engine_show(Engine *engine, Value value) {
  if (!engine->message_arena)
    engine->message_arena = arena_new();
  Arena *arena = engine->message_arena;
  if (value_weight(value) > SHOWN_WEIGHT)
    return arena_printf(arena, "a %s of size %u", value_is(value, KIND_SET) ? "set" : "function",
                        value_object(value)->count);
  const char *text = value_text(arena, value);
  if (strlen(text) <= SHOWN_LENGTH)
    return text;
  int length = SHOWN_LENGTH;
  while (length > 0 && (text[length] & 0xC0) == 0x80) // never cut a character in two
    length--;
  return arena_printf(arena, "%.*s...", length, text);
}

static _Noreturn void stop(Engine *engine) {
  engine_fail(engine, FAILURE_STOPPED, engine->place, "stopped");
}

void engine_poll(Engine *engine) {
  bool is_out = engine->is_metered && !engine->ticks;
  engine->ticks = engine->is_metered ? engine->ticks + is_out : TICKS_PER_POLL;
  if (is_out || budget_spent(engine->budget))
    stop(engine);
}

void engine_check_stack(Engine *engine, Span span) {
  if (engine->stack_base - (uintptr_t)__builtin_frame_address(0) > STACK_LIMIT)
    engine_fail(engine, FAILURE_LIMIT, span,
                "evaluation nests deeper than the limit of %d MB of stack; check that the "
                "recursion ends, or use smaller constants",
                (int)(STACK_LIMIT >> 20));
}

void engine_admit(Engine *engine, Span span, double members, size_t items_each) {
  if (members > MAX_MEMBERS)
    engine_fail(engine, FAILURE_TOO_LARGE, span,
                "this has over %d members, the limit on the size of a set that is listed; use "
                "smaller constants, or only test membership in it",
                MAX_MEMBERS);
  double items = members * (double)items_each;
  if (items > MAX_LISTED)
    engine_fail(engine, FAILURE_TOO_LARGE, span,
                "the members of this set have over %d parts in all, the limit on the size of a "
                "set that is listed; use smaller constants, or only test membership in it",
                MAX_LISTED);
  if (items > MAX_MEMBERS && !budget_admits(engine->budget, (size_t)items * sizeof(Value)))
    stop(engine);
}

void engine_admit_written(Engine *engine, Span span, Value value) {
  if (value_weight(value) > MAX_WRITTEN)
    engine_fail(
        engine, FAILURE_TOO_LARGE, span,
        "this value has over %d parts, the limit on what is written out; use smaller constants",
        MAX_WRITTEN);
}

void engine_reserve(Engine *engine, size_t count) {
  ValueList *stack = &engine->stack;
  if (stack->count + count > (size_t)MAX_LISTED * 2)
    engine_admit(engine, engine->place, (double)(stack->count + count), 1);
  stack->capacity = 2 * (stack->count + count);
  stack->items = heap_resize(stack->items, stack->capacity * sizeof(Value));
}
