#include "search/sparse/perturb.h"

#include "search/sparse/world.h"

typedef struct {
  const Cti *cti;
  InputValues *models[MAX_SIBLINGS];
  Table keys; // by sibling and key
} Perturbation;

// A key that one of a set's slots gave is what that slot now gives.
static Value key_in(void *context, size_t sibling, Value key) {
  Perturbation *perturbation = context;
  const Cti *cti = perturbation->cti;
  uint64_t origin, known, place = hash_combine(key, sibling);
  if (value_kind(key) < KIND_SET || !table_get(&cti->origins, key, &origin))
    return key;
  if (!table_get(&perturbation->keys, place, &known))
    table_set(&perturbation->keys, place,
              known = blast_decode(cti->world->blaster, (Blasted *)(uintptr_t)origin,
                                   perturbation->models[sibling], NULL));
  return known;
}

static WireList constraints_of(Search *search, const Cti *cti, const WireList *atoms) {
  WireList wires = {0};
  vec_append(cti->arena, &wires, atoms);
  vec_push(cti->arena, &wires, cti->world->legal);
  for (size_t i = 0; i < cti->premises->count; i++)
    vec_push(cti->arena, &wires,
             world_conjecture(search, cti->world, cti->premises->items[i])->holds);
  return wires;
}

Siblings perturb_cti(Search *search, const Cti *cti, const WireList *atoms) {
  World *world = cti->world;
  Perturbation *perturbation = NEW(cti->arena, Perturbation);
  *perturbation = (Perturbation){cti, .keys = {.arena = cti->arena}};
  Siblings siblings = {.key_in = key_in, .context = perturbation};
  size_t wanted = TUNED_COUNT(&search->work, SIBLINGS);
  if (!wanted)
    return siblings;
  WireList constraints = constraints_of(search, cti, atoms);
  ScatterRequest request = {cti->model, &constraints, blaster_cell_inputs(world->blaster),
                            &search->random, &search->spent};
  const uint64_t *words = scatter(cti->arena, &request);
  for (size_t walk = 0; walk < wanted; walk++) {
    InputValues *model = scatter_values(cti->arena, &request, words, walk, world->state_nodes);
    const Value *state =
        world_decode(cti->arena, world, world->state, search->system.variables.count, model, NULL);
    if (!state)
      continue;
    perturbation->models[siblings.count] = model;
    siblings.states[siblings.count++] = sample_of(cti->arena, cti->before->site, state);
  }
  return siblings;
}
