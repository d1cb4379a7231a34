// The lifts that a user's components need.
#include "kernel/compose/ownership.h"
#include "kernel/compose/unfolding.h"
#include "search/split/crossing.h"
#include "search/split/split.h"

static bool is_cut_from_spec(const Model *model, const Plan *plan) {
  size_t cut_out = 0;
  for (size_t i = 0; i < plan->components.count; i++) {
    const PlanComponent *component = &plan->components.items[i];
    if (component->module && !component->is_bridge)
      return false;
    cut_out += !component->module;
  }
  return cut_out > 1 && model->system;
}

// A pattern that was written for the action's old arguments ignores the new ones.
static FluentRule pad_rule(Arena *arena, const Plan *plan, size_t first_new, FluentRule written) {
  FluentRule rule = {written.action, .value = written.value};
  vec_append(arena, &rule.pattern, &written.pattern);
  for (size_t i = first_new; i < plan->lifts.count; i++) {
    const PlanLift *lift = &plan->lifts.items[i];
    if (strcmp(lift->action.name, rule.action.name) == 0 &&
        rule.pattern.count == lift->params.count)
      for (size_t j = 0; j < lift->lifted.count; j++)
        vec_push(arena, &rule.pattern, (PatternItem){0});
  }
  return rule;
}

void split_pad_patterns(Arena *arena, const Plan *written, Plan *plan) {
  plan->fluents.items =
      arena_copy(arena, plan->fluents.items, plan->fluents.count * sizeof(PlanFluent));
  plan->fluents.capacity = plan->fluents.count;
  for (size_t i = 0; i < written->fluents.count; i++) {
    const PlanFluent *original = &written->fluents.items[i];
    PlanFluent fluent = *original;
    fluent.rules.count = fluent.rules.capacity = 0;
    for (size_t j = 0; j < original->rules.count; j++)
      vec_push(arena, &fluent.rules,
               pad_rule(arena, plan, written->lifts.count, original->rules.items[j]));
    plan->fluents.items[i] = fluent;
  }
}

const Plan *split_lift(const Work *work, const Model *model, const Plan *plan) {
  if (!plan || !is_cut_from_spec(model, plan))
    return plan;
  Owners owners;
  if (!ownership_assign(work, model, plan, &owners) ||
      !unfolding_fits_system(work->diagnostics, model->system))
    return NULL;
  Plan *lifted = arena_copy(work->arena, plan, sizeof *plan);
  lifted->lifts.count = lifted->lifts.capacity = 0;
  vec_append(work->arena, &lifted->lifts, &plan->lifts);
  Uncrossing uncrossing = {work, model, &owners, lifted, .is_lenient = true};
  if (!crossing_resolve(&uncrossing)) {
    if (uncrossing.crossing.part)
      ownership_report_crossing(work, plan, &owners, uncrossing.crossed, &uncrossing.crossing,
                                "no argument can carry what crosses, so give these variables one "
                                "owner");
    return NULL;
  }
  if (!uncrossing.mended.count)
    return plan;
  for (size_t i = 0; plan->contracts.count && i < uncrossing.mended.count; i++)
    report_warning(work->diagnostics, uncrossing.mended.items[i],
                   "this conjunct reads two components, so its action gains an argument; "
                   "`split --plan` prints the ACTION line to add to the plan");
  split_pad_patterns(work->arena, plan, lifted);
  return lifted;
}
