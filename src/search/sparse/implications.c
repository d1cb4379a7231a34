#include "search/sparse/implications.h"

#include "search/sparse/proof_graph.h"
#include "search/sparse/world.h"

static void drop(Implications *all, size_t index) {
  arena_free(all->before.items[index]->arena);
  all->before.items[index] = all->before.items[--all->before.count];
  all->after.items[index] = all->after.items[--all->after.count];
}

void implications_clear(Implications *all) {
  while (all->before.count)
    drop(all, 0);
}

bool implications_add(Search *search, Implications *all, const Cti *cti) {
  Arena *arena = arena_new();
  size_t width = search->system.variables.count;
  const Value *after = world_decode(arena, cti->world, cti->world->steps[cti->name.step].step.next,
                                    width, cti->model, NULL);
  if (!after || !cti->before) {
    arena_free(arena);
    return false;
  }
  Site *site = cti->before->site;
  vec_push(search->work.arena, &all->before,
           sample_of(arena, site, arena_copy(arena, cti->before->state, width * sizeof(Value))));
  vec_push(search->work.arena, &all->after, sample_of(arena, site, after));
  return true;
}

// What was suspended for a step that can no longer be taken stands again.
static void release_suspended(Search *search, const Sample *before) {
  for (size_t i = 0; i < search->conjectures.count; i++) {
    Conjecture *conjecture = conjecture_at(search, i);
    if (conjecture->standing == SUSPENDED && conjecture->suspended_by == before->serial)
      conjecture->standing = STANDING;
  }
}

static void drop_matches(Search *search, Implications *all, size_t conjecture) {
  for (size_t at = all->before.count; at-- > 0;) {
    if (!graph_rules_out(search, conjecture, all->before.items[at]))
      continue;
    if (all == &search->conceded)
      release_suspended(search, all->before.items[at]);
    drop(all, at);
  }
}

void implications_review(Search *search) {
  Implications *all = &search->implications;
  while (all->before.count > TUNED_COUNT(&search->work, IMPLICATIONS))
    drop(all, all->before.count / 2 + random_below(&search->random, all->before.count / 2));
  for (size_t i = 0; i < search->conjectures.count; i++) {
    Conjecture *conjecture = conjecture_at(search, i);
    unsigned standing = conjecture_is_required(conjecture) || !graph_is_assumed(search, i) ? 0
                        : conjecture->is_trusted                                           ? 2
                                                                                           : 1;
    if (standing && !conjecture->reviewed_as)
      drop_matches(search, all, i);
    if (standing == 2 && conjecture->reviewed_as < 2) {
      drop_matches(search, &search->conceded, i);
      search->trusted_count++;
    }
    conjecture->reviewed_as = standing;
  }
}

bool implications_break(const Implications *steps, size_t step, const Conjecture *conjecture) {
  return conjecture->cube && cube_matches(conjecture->cube, steps->after.items[step]) &&
         !cube_matches(conjecture->cube, steps->before.items[step]);
}
