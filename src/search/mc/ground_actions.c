// Case splits of a guard on the inputs that it reads, as far as they stay small.
#include "search/mc/ground_actions.h"

enum {
  ACTION_LIMIT = 1024,
  GATE_LIMIT = 8000,
};

static Wire cofactor(Machine *machine, Substitution *scratch, Wire guard, const Cell *cell,
                     int64_t value) {
  substitution_clear(scratch);
  for (size_t bit = 0; bit < cell->width; bit++)
    substitution_set(scratch, cell_bit(cell, bit),
                     cell_bit_is_set(cell, bit, value) ? WIRE_TRUE : WIRE_FALSE);
  return circuit_substitute(machine->circuit, scratch, guard);
}

static void split_on_input(Machine *machine, Substitution *scratch, GroundAction action,
                           const Cell *cell, GroundActionList *parts) {
  size_t first = parts->count;
  size_t alike = 0;
  for (int64_t value = cell->extent.low; value <= cell->extent.high; value++) {
    Wire guard = cofactor(machine, scratch, action.guard, cell, value);
    if (guard == WIRE_FALSE)
      continue;
    Setting *setting = NEW(machine->arena, Setting);
    *setting = (Setting){cell, value, action.settings};
    vec_push(machine->arena, parts, (GroundAction){setting, guard});
    alike += guard == parts->items[first].guard;
  }
  // An input that the guard does not care about stays random.
  if (alike > 0 && alike == extent_size(cell->extent)) {
    parts->count = first + 1;
    parts->items[first].settings = action.settings;
  }
}

static size_t gate_count(const Machine *machine, const GroundActionList *actions) {
  WireList guards = {0};
  WireList cone = {0};
  for (size_t i = 0; i < actions->count; i++)
    vec_push(NULL, &guards, actions->items[i].guard);
  circuit_cone(machine->circuit, guards.items, guards.count, &cone);
  size_t count = cone.count;
  vec_free(&guards);
  vec_free(&cone);
  return count;
}

// Returns whether it split on every input.
static bool split_guard(Machine *machine, const GroundStep *step, Wire guard,
                        GroundActionList *actions) {
  Substitution scratch = {0};
  vec_push(machine->arena, actions, (GroundAction){NULL, guard});
  size_t done = 0;
  for (; done < step->inputs.count && !budget_spent(machine->budget); done++) {
    GroundActionList parts = {0};
    for (size_t i = 0; i < actions->count && parts.count <= ACTION_LIMIT; i++)
      split_on_input(machine, &scratch, actions->items[i], &step->inputs.items[done], &parts);
    if (parts.count > ACTION_LIMIT || gate_count(machine, &parts) > GATE_LIMIT)
      break;
    *actions = parts;
  }
  substitution_free(&scratch);
  return done == step->inputs.count;
}

// With a large assumption, it is cheaper to split the action's own guard and to reject some steps.
GroundActionList ground_actions_of(Machine *machine, const GroundStep *step) {
  GroundActionList actions = {0};
  if (split_guard(machine, step, step->enabled, &actions) || step->enabled == step->guard)
    return actions;
  GroundActionList loose = {0};
  split_guard(machine, step, step->guard, &loose);
  return loose;
}
