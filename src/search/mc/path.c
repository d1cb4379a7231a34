// From states of a machine back to TLA+ values.
#include "search/mc/path.h"

// Reads from the state if there is one, and else from the solver.
typedef struct {
  const Grounder *grounder;
  State state;
  Sat *sat;
} Reading;

static int64_t read_cell(void *context, SymbolId symbol, const int64_t *args) {
  const Reading *reading = context;
  const Cell *cell = grounder_cell_at(reading->grounder, symbol, args);
  if (!cell)
    return grounder_fixed_value(reading->grounder, symbol, args);
  return reading->state ? cell_value(cell, reading->state)
                        : cell_value_in_model(cell, reading->sat);
}

SymbolReader model_reader(Arena *arena, const Grounder *grounder, Sat *sat) {
  Reading *reading = NEW(arena, Reading);
  *reading = (Reading){.grounder = grounder, .sat = sat};
  return (SymbolReader){read_cell, reading};
}

static bool find_arguments(Arena *arena, Machine *machine, Sat *sat, const PathStep *step,
                           TraceStep *decoded) {
  const GroundStep *action = &machine->actions[step->action];
  WireList fixed = {0};
  machine_fix_state(NULL, machine, step[-1].state, NULL, &fixed);
  machine_fix_state(NULL, machine, step->state, action, &fixed);
  vec_push(NULL, &fixed, action->guard);
  SatAnswer answer = sat_solve(sat, fixed.items, fixed.count, 0);
  vec_free(&fixed);
  if (answer != SAT_SATISFIABLE)
    return false;
  decoded->action = action->transition->action->name;
  decoded->arguments = decode_arguments(arena, machine->universe, action->transition,
                                        model_reader(arena, machine->grounder, sat));
  return true;
}

const Trace *path_trace(Arena *arena, Machine *machine, const Path *path) {
  Trace *trace = NEW(arena, Trace);
  trace->instance = universe_instance(machine->universe);
  vec_append(arena, &trace->variables, &machine->logic->system->variables);
  Sat *sat = sat_new(machine->circuit, machine->budget);
  for (size_t i = 0; i < path->count; i++) {
    Reading reading = {.grounder = machine->grounder, .state = path->items[i].state};
    TraceStep step = {
        .state = decode_state(arena, machine->universe, (SymbolReader){read_cell, &reading})};
    if (i > 0 && !find_arguments(arena, machine, sat, &path->items[i], &step))
      break;
    vec_push(arena, &trace->steps, step);
  }
  sat_free(sat);
  return trace->steps.count == path->count ? trace : NULL;
}
