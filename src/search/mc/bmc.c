// The machine unrolled from its initial states, one frame a step.
#include "search/mc/bmc.h"

typedef struct {
  Substitution copy; // of the state's bits, and of the inputs of the step that leaves the frame
  Wire reached;      // switches on the steps up to here
} Frame;

struct Bmc {
  Machine *machine;
  Sat *sat;
  VEC(Frame) frames;
  WireList constraints;
};

static void release(void *resource) {
  Bmc *bmc = resource;
  for (size_t i = 0; i < bmc->frames.count; i++)
    substitution_free(&bmc->frames.items[i].copy);
  sat_free(bmc->sat);
}

Bmc *bmc_new(Machine *machine) {
  Bmc *bmc = NEW(machine->arena, Bmc);
  *bmc = (Bmc){.machine = machine, .sat = sat_new(machine->circuit, machine->budget)};
  arena_defer(machine->arena, release, bmc);
  // Implied, but the solver propagates better when it is told.
  bmc_constrain(bmc, machine->valid);
  return bmc;
}

static Wire in_frame(Bmc *bmc, size_t depth, Wire wire) {
  return circuit_substitute(bmc->machine->circuit, &bmc->frames.items[depth].copy, wire);
}

static void constrain_frame(Bmc *bmc, size_t depth, Wire wire) {
  sat_assert_if(bmc->sat, bmc->frames.items[depth].reached, in_frame(bmc, depth, wire));
}

void bmc_constrain(Bmc *bmc, Wire wire) {
  vec_push(bmc->machine->arena, &bmc->constraints, wire);
  for (size_t depth = 0; depth < bmc->frames.count; depth++)
    constrain_frame(bmc, depth, wire);
}

static void add_frame(Bmc *bmc) {
  Machine *machine = bmc->machine;
  size_t depth = bmc->frames.count;
  Frame frame = {.reached = circuit_input(machine->circuit)};
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    substitution_set(&frame.copy, machine_bit(bit),
                     depth ? in_frame(bmc, depth - 1, machine->any.next[bit])
                           : machine->init.next[bit]);
  for (size_t node = machine->bit_count + 1; node <= machine->input_count; node++)
    substitution_set(&frame.copy, wire_of_node(node), circuit_input(machine->circuit));
  vec_push(machine->arena, &bmc->frames, frame);
  if (depth) {
    sat_assert_if(bmc->sat, frame.reached, bmc->frames.items[depth - 1].reached);
    sat_assert_if(bmc->sat, frame.reached, in_frame(bmc, depth - 1, machine->any.enabled));
  } else {
    sat_assert_if(bmc->sat, frame.reached, machine->init.enabled);
  }
  for (size_t i = 0; i < bmc->constraints.count; i++)
    constrain_frame(bmc, depth, bmc->constraints.items[i]);
}

static PathStep read_step(Arena *arena, Bmc *bmc, size_t depth) {
  const Machine *machine = bmc->machine;
  Wire *bits = NEW_ARRAY(arena, Wire, machine->bit_count);
  for (size_t bit = 0; bit < machine->bit_count; bit++)
    bits[bit] = in_frame(bmc, depth, machine_bit(bit));
  PathStep step = {.state =
                       machine_read_state(arena, machine, bmc->sat, &(GroundStep){.next = bits})};
  for (size_t a = 0; depth > 0 && a < machine->action_count; a++)
    if (sat_value(bmc->sat, in_frame(bmc, depth - 1, cell_equals(&machine->choice, (int64_t)a))))
      step.action = a;
  return step;
}

BmcResult bmc_search(Arena *arena, Bmc *bmc, BmcQuery query) {
  BmcResult result = {.answer = SAT_UNSATISFIABLE};
  for (size_t depth = query.first_depth;
       depth <= query.last_depth && result.answer == SAT_UNSATISFIABLE; depth++) {
    while (bmc->frames.count <= depth)
      add_frame(bmc);
    Wire goal[] = {bmc->frames.items[depth].reached, in_frame(bmc, depth, query.target)};
    result.depth = depth;
    result.answer = sat_solve(bmc->sat, goal, COUNT_OF(goal), query.conflict_limit);
  }
  for (size_t depth = 0; result.answer == SAT_SATISFIABLE && depth <= result.depth; depth++)
    vec_push(arena, &result.path, read_step(arena, bmc, depth));
  return result;
}

uint64_t bmc_work(const Bmc *bmc) {
  return sat_work(bmc->sat);
}
