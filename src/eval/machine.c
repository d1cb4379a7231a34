// Failure, limits and scratch memory of an evaluating thread.
#include "eval/machine.h"

#include <setjmp.h>
#include <stdio.h>

enum {
  TICKS_PER_POLL = 2048,
  FIRST_STACK = 128,
  FIRST_RECENT = 128,
  SHOWN_WEIGHT = 60,
  SHOWN_LENGTH = 160
};

// Half of what parallel_run gives a thread: the rest is for recursion over values and expressions.
#define STACK_LIMIT ((uintptr_t)128 << 20)

struct Handler {
  jmp_buf jump;
  Handler *outer;
  Saved *saved;
  size_t stack_count, assigned_count;
  uint32_t call_depth;
};

static void release_machine(void *resource) {
  Machine *machine = resource;
  vec_free(&machine->stack);
  free(machine->recent);
  arena_free(machine->message_arena);
}

Machine *machine_new(const Work *work, const Model *model, const EvalOptions *options,
                     Store *store) {
  Machine *machine = NEW(work->arena, Machine);
  machine->arena = work->arena;
  machine->budget = work->budget;
  machine->seed = work->seed;
  machine->model = model;
  machine->options = options ? *options : (EvalOptions){0};
  machine->window = value_integer(machine->options.window);
  machine->store = store;
  machine->ticks = TICKS_PER_POLL;
  machine->place = model->span;
  machine->recent = heap_zeroed(FIRST_RECENT * sizeof *machine->recent);
  machine->recent_mask = FIRST_RECENT - 1;
  machine_reserve(machine, FIRST_STACK);
  arena_defer(work->arena, release_machine, machine);
  return machine;
}

bool machine_try(Machine *machine, MachineTask *task, void *context) {
  Handler handler;
  handler.outer = machine->handler;
  handler.saved = machine->saved;
  handler.stack_count = machine->stack.count;
  handler.assigned_count = machine->assigned.count;
  handler.call_depth = machine->call_depth;
  if (!handler.outer)
    machine->stack_base = (uintptr_t)__builtin_frame_address(0);
  machine->handler = &handler;
  if (setjmp(handler.jump))
    return false;
  task(machine, context);
  machine->handler = handler.outer;
  return true;
}

bool machine_try_in_window(Machine *machine, MachineTask *task, void *context) {
  if (!machine->options.window) {
    task(machine, context);
    return true;
  }
  if (machine_try(machine, task, context))
    return true;
  if (machine->failure.kind != FAILURE_BEYOND_WINDOW)
    machine_fail_again(machine);
  return false;
}

void machine_fail_again(Machine *machine) {
  Handler *handler = machine->handler;
  while (machine->saved != handler->saved)
    machine_restore(machine, machine->saved);
  machine_unassign(machine, handler->assigned_count);
  machine->stack.count = handler->stack_count;
  machine->call_depth = handler->call_depth;
  machine->handler = handler->outer;
  longjmp(handler->jump, 1);
}

void machine_fail(Machine *machine, FailureKind kind, Span span, const char *format, ...) {
  Failure *failure = &machine->failure;
  failure->kind = kind;
  failure->span = span.source             ? span
                  : machine->place.source ? machine->place
                                          : machine->model->span;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(failure->message, sizeof failure->message, format, arguments);
  va_end(arguments);
  arena_free(machine->message_arena);
  machine->message_arena = NULL;
  machine_fail_again(machine);
}

bool failure_report(const Failure *failure, Diagnostics *diagnostics) {
  if (failure->kind == FAILURE_STOPPED)
    return false;
  return report_error(diagnostics, FAULT_UNSUPPORTED, failure->span, "%s", failure->message);
}

const char *machine_show(Machine *machine, Value value) {
  if (!machine->message_arena)
    machine->message_arena = arena_new();
  Arena *arena = machine->message_arena;
  if (value_is_object(value) && value_object(value)->weight > SHOWN_WEIGHT)
    return arena_printf(arena, "a %s of size %u", value_is(value, KIND_SET) ? "set" : "function",
                        value_object(value)->count);
  const char *text = datum_text(arena, value_to_datum(arena, value));
  if (strlen(text) <= SHOWN_LENGTH)
    return text;
  int length = SHOWN_LENGTH;
  while (length > 0 && (text[length] & 0xC0) == 0x80) // never cut a character in two
    length--;
  return arena_printf(arena, "%.*s...", length, text);
}

static _Noreturn void stop(Machine *machine) {
  machine_fail(machine, FAILURE_STOPPED, machine->place, "stopped");
}

void machine_poll(Machine *machine) {
  machine->ticks = TICKS_PER_POLL;
  if (budget_spent(machine->budget))
    stop(machine);
}

void machine_check_stack(Machine *machine, Span span) {
  if (machine->stack_base - (uintptr_t)__builtin_frame_address(0) > STACK_LIMIT)
    machine_fail(machine, FAILURE_LIMIT, span,
                 "evaluation nests deeper than the limit of %d MB of stack; check that the "
                 "recursion ends, or use smaller constants",
                 (int)(STACK_LIMIT >> 20));
}

void machine_admit(Machine *machine, Span span, double members, size_t items_each) {
  if (members > MAX_MEMBERS)
    machine_fail(machine, FAILURE_TOO_LARGE, span,
                 "this has over %d members, the limit on the size of a set that is listed; use "
                 "smaller constants, or only test membership in it",
                 MAX_MEMBERS);
  double items = members * (double)items_each;
  if (items > MAX_LISTED)
    machine_fail(machine, FAILURE_TOO_LARGE, span,
                 "the members of this set have over %d parts in all, the limit on the size of a "
                 "set that is listed; use smaller constants, or only test membership in it",
                 MAX_LISTED);
  if (items > MAX_MEMBERS && !budget_admits(machine->budget, (size_t)items * sizeof(Value)))
    stop(machine);
}

void machine_reserve(Machine *machine, size_t count) {
  ValueList *stack = &machine->stack;
  if (stack->count + count > (size_t)MAX_LISTED * 2)
    machine_admit(machine, machine->place, (double)(stack->count + count), 1);
  stack->capacity = 2 * (stack->count + count);
  stack->items = heap_resize(stack->items, stack->capacity * sizeof(Value));
}
