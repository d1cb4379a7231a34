// The path is unrolled with a switch on each step, and the solver is asked to do without each in
// turn. It starts from the arguments that it has, and changes only those that stand in the way.
#include "search/mc/shrink.h"

enum {
  CONFLICT_LIMIT = 500,
  RELAXATIONS = 27,
};

typedef struct {
  Wire is_taken; // the step into this frame
  Wire *bits;
  WireList choices; // that switch and the step's inputs, each as it is in the latest model
} Frame;

typedef struct {
  Arena *arena;
  Machine *machine;
  const Path *path;
  Sat *sat;
  Frame *frames; // beside the path

} Unrolling;

static Substitution copy_at(const Machine *machine, const Frame *frame) {
  Substitution copy = {0};
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    substitution_set(&copy, machine_bit(bit), frame->bits[bit]);
  return copy;
}

static Frame frame_after(Unrolling *unrolling, const Frame *before, const GroundStep *step) {
  const Machine *machine = unrolling->machine;
  Circuit *circuit = machine->circuit;
  Frame frame = {circuit_input(circuit),
                 .bits = NEW_ARRAY(unrolling->arena, Wire, machine->bit_count)};
  vec_push(unrolling->arena, &frame.choices, frame.is_taken);
  Substitution copy = copy_at(machine, before);
  for (size_t i = 0; i < step->inputs.count; i++)
    for (size_t bit = 0; bit < step->inputs.items[i].width; bit++) {
      vec_push(unrolling->arena, &frame.choices, circuit_input(circuit));
      substitution_set(&copy, cell_bit(&step->inputs.items[i], bit), vec_last(&frame.choices));
    }
  sat_assert_if(unrolling->sat, frame.is_taken, circuit_substitute(circuit, &copy, step->enabled));
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    frame.bits[bit] =
        circuit_ite(circuit, frame.is_taken, circuit_substitute(circuit, &copy, step->next[bit]),
                    before->bits[bit]);
  substitution_free(&copy);
  return frame;
}

static void unroll(Unrolling *unrolling, Wire target) {
  const Machine *machine = unrolling->machine;
  const Path *path = unrolling->path;
  Frame *frames = unrolling->frames;
  frames[0] = (Frame){WIRE_TRUE, .bits = arena_copy(unrolling->arena, machine->init.next,
                                                    machine->bit_count * sizeof(Wire))};
  sat_assert(unrolling->sat, machine->init.enabled);
  for (size_t i = 1; i < path->count; i++)
    frames[i] = frame_after(unrolling, &frames[i - 1], &machine->actions[path->items[i].action]);
  Substitution last = copy_at(machine, &frames[path->count - 1]);
  sat_assert(unrolling->sat, circuit_substitute(machine->circuit, &last, target));
  substitution_free(&last);
}

static bool solve_as_given(Unrolling *unrolling) {
  WireList fixed = {0};
  for (size_t i = 0; i < unrolling->path->count; i++) {
    vec_push(NULL, &fixed, unrolling->frames[i].is_taken);
    machine_fix_state(NULL, unrolling->machine, unrolling->path->items[i].state,
                      &(GroundStep){.next = unrolling->frames[i].bits}, &fixed);
  }
  SatAnswer answer = sat_solve(unrolling->sat, fixed.items, fixed.count, 0);
  vec_free(&fixed);
  return answer == SAT_SATISFIABLE;
}

// The last step that is not yet free and whose choices are in the core, or 0.
static size_t last_in_the_way(const Unrolling *unrolling, const bool *is_free) {
  for (size_t i = unrolling->path->count; i-- > 1;)
    for (size_t k = 0; k < unrolling->frames[i].choices.count && !is_free[i]; k++)
      if (sat_in_core(unrolling->sat, unrolling->frames[i].choices.items[k]))
        return i;
  return 0;
}

static bool solve_without(Unrolling *unrolling, size_t step, size_t relaxations) {
  bool *is_free = NEW_ARRAY(unrolling->arena, bool, unrolling->path->count);
  WireList wanted = {0};
  SatAnswer answer = SAT_UNSATISFIABLE;
  for (size_t round = 0, freed = step; round < relaxations && freed; round++) {
    is_free[freed] = true;
    wanted.count = 0;
    vec_push(NULL, &wanted, wire_not(unrolling->frames[step].is_taken));
    for (size_t i = 1; i < unrolling->path->count; i++)
      if (!is_free[i])
        vec_append(NULL, &wanted, &unrolling->frames[i].choices);
    answer = sat_solve(unrolling->sat, wanted.items, wanted.count, CONFLICT_LIMIT);
    freed = answer == SAT_UNSATISFIABLE ? last_in_the_way(unrolling, is_free) : 0;
  }
  vec_free(&wanted);
  return answer == SAT_SATISFIABLE;
}

// Reads the model's path and inputs, and rules out for good the steps that it leaves out.
static Path adopt_model(Unrolling *unrolling) {
  Sat *sat = unrolling->sat;
  Path shorter = {0};
  WireList left_out = {0};
  for (size_t i = 0; i < unrolling->path->count; i++) {
    Frame *frame = &unrolling->frames[i];
    for (size_t k = 0; k < frame->choices.count; k++)
      if (!sat_value(sat, frame->choices.items[k]))
        frame->choices.items[k] = wire_not(frame->choices.items[k]);
    if (sat_value(sat, frame->is_taken)) {
      State state = machine_read_state(unrolling->arena, unrolling->machine, sat,
                                       &(GroundStep){.next = frame->bits});
      vec_push(unrolling->arena, &shorter, (PathStep){unrolling->path->items[i].action, state});
    } else {
      vec_push(unrolling->arena, &left_out, wire_not(frame->is_taken));
      frame->is_taken = WIRE_FALSE;
    }
  }
  for (size_t i = 0; i < left_out.count; i++)
    sat_assert(sat, left_out.items[i]);
  return shorter;
}

Path path_shrink(Arena *arena, Machine *machine, Path path, Wire target, uint64_t allowance) {
  Unrolling unrolling = {arena, machine, &path, sat_new(machine->circuit, machine->budget),
                         .frames = NEW_ARRAY(arena, Frame, path.count)};
  unroll(&unrolling, target);
  bool is_known = solve_as_given(&unrolling);
  Path shortest = is_known ? adopt_model(&unrolling) : path;
  uint64_t end = is_known ? sat_work(unrolling.sat) + allowance : 0;
  for (size_t relaxations = 1; relaxations <= RELAXATIONS; relaxations *= 3)
    for (size_t i = path.count; i-- > 1 && sat_work(unrolling.sat) < end;)
      if (unrolling.frames[i].is_taken != WIRE_FALSE && solve_without(&unrolling, i, relaxations))
        shortest = adopt_model(&unrolling);
  sat_free(unrolling.sat);
  return shortest;
}
