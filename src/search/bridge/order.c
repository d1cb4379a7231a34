// Each step picks components to take on the open goals, and a bridge from all the others; that
// bridge is then an open goal.
#include "search/bridge/order.h"

#include "search/bridge/attempt.h"

typedef VEC(ComponentSet) Choices;

// A part of a property goes to one contract, so its components stay together.
static ComponentSet closure(Arena *arena, const Task *task, ComponentSet components) {
  for (size_t before = 0; before != components.count;) {
    before = components.count;
    for (size_t i = 0; i < task->goals.count; i++)
      if (set_overlap(task->goals.items[i].components, components))
        components = set_union(arena, components, task->goals.items[i].components);
  }
  return components;
}

// Above 0 if the component bears on the goals, or shares actions with `core`. What shared actions
// change tends to lie downstream of what they only read.
static size_t affinity(Chain *chain, const Task *task, ComponentSet core, size_t component) {
  Arena *arena = chain->work.arena;
  size_t above_any_count = chain->alphabet.actions.count + task->goals.count + 1;
  ActionSet own = alphabet_of(arena, &chain->alphabet, set_of(arena, component));
  ActionSet wanted = alphabet_of(arena, &chain->alphabet, core);
  size_t score = 0;
  for (size_t i = 0; i < task->goals.count; i++) {
    const Goal *goal = &task->goals.items[i];
    wanted = set_union(arena, wanted, goal->actions);
    if (set_has(goal->components, component))
      score += goal->is_type_claim ? 1 : above_any_count;
  }
  score += set_overlap(own, wanted);
  const Subsystem *subsystem = score ? chain_subsystem(chain, set_of(arena, component)) : NULL;
  if (!subsystem)
    return 0;
  ActionSet shared =
      alphabet_of(arena, &chain->alphabet, set_without(arena, task->components, component));
  return score * above_any_count + set_overlap(subsystem_changers(subsystem), shared);
}

// `core` with each one of `among` that has affinity, the likeliest first. Plans tend to list
// components upstream first, so a tie goes to the later one.
static Choices extensions(Chain *chain, const Task *task, ComponentSet core, ComponentSet among) {
  Arena *arena = chain->work.arena;
  size_t *scores = NEW_ARRAY(arena, size_t, chain->everything.count);
  for (size_t i = 0; i < among.count; i++)
    if (!set_has(core, among.items[i]))
      scores[among.items[i]] = affinity(chain, task, core, among.items[i]);
  Choices choices = {0};
  for (;;) {
    size_t best = 0;
    for (size_t i = 1; i < chain->everything.count; i++)
      best = scores[i] >= scores[best] ? i : best;
    if (scores[best] == 0)
      return choices;
    ComponentSet added = closure(arena, task, set_of(arena, best));
    vec_push(arena, &choices, set_union(arena, core, added));
    for (size_t i = 0; i < added.count; i++)
      scores[added.items[i]] = 0;
  }
}

// Whether some action changes both these components and the task's others.
static bool change_together(Chain *chain, const Task *task, ComponentSet components) {
  const Subsystem *own = chain_subsystem(chain, components);
  const Subsystem *rest =
      chain_subsystem(chain, set_difference(chain->work.arena, task->components, components));
  return own && rest && set_overlap(subsystem_changers(own), subsystem_changers(rest));
}

// Once there is a bridge, components that change together are parted by plain fluents or not at
// all. Plain fluents are tried for every choice before richer ones for any.
static Finding try_choices(Chain *chain, const Task *task, const Choices *choices) {
  bool *had_bridge = NEW_ARRAY(chain->work.arena, bool, choices->count);
  for (FluentLevel level = FLUENTS_ONCE; level <= FLUENTS_SINCE; level++)
    for (size_t i = 0; i < choices->count; i++) {
      if (had_bridge[i] || set_equal(choices->items[i], task->components))
        continue;
      if (level == FLUENTS_SINCE && chain->drafts.count &&
          change_together(chain, task, choices->items[i]))
        continue;
      Finding finding = attempt_contract(chain, task, choices->items[i], level);
      if (finding_is_over(finding))
        return finding;
      had_bridge[i] = finding.had_bridge;
    }
  return (Finding){0};
}

// With the goals that read none of those left out.
static Task task_within(Chain *chain, const Task *task, ComponentSet components) {
  Task smaller = {.components = components};
  for (size_t i = 0; i < task->goals.count; i++)
    if (set_within(task->goals.items[i].components, components))
      vec_push(chain->work.arena, &smaller.goals, task->goals.items[i]);
  return smaller;
}

// Leaves out, one by one, the components without which the goals still seem to hold. A component's
// claim about its own types is no reason to keep it.
static ComponentSet needed_components(Chain *chain, const Task *task, ComponentSet core) {
  Arena *arena = chain->work.arena;
  for (size_t i = 0; i < task->goals.count; i++)
    if (!task->goals.items[i].is_type_claim)
      core = set_union(arena, core, task->goals.items[i].components);
  ComponentSet needed = task->components;
  ComponentSet doubtful = set_difference(arena, needed, core);
  for (size_t i = 0; i < doubtful.count && chain_may_go_on(chain); i++) {
    Task smaller = task_within(chain, task, set_without(arena, needed, doubtful.items[i]));
    if (!chain_refute(chain, &smaller, chain->bounds))
      needed = smaller.components;
  }
  return needed;
}

// Each component gets a contract that promises nothing, though its steps must still be defined.
static Finding settle_idle(Chain *chain, ComponentSet components) {
  components = chain_without_contract(chain, components);
  for (size_t i = 0; i < components.count; i++) {
    Draft draft = {.components = set_of(chain->work.arena, components.items[i])};
    if (!chain_prove_locally(chain, &(Bridges){0}, &draft).is_proved)
      return (Finding){0};
  }
  return (Finding){.is_proved = true};
}

Finding order_settle(Chain *chain, const Task *task) {
  if (!task->goals.count)
    return settle_idle(chain, task->components);
  Choices choices = extensions(chain, task, (ComponentSet){0}, task->components);
  Finding finding = try_choices(chain, task, &choices);
  ComponentSet needed = task->components;
  if (!finding_is_over(finding) && choices.count)
    needed = needed_components(chain, task, choices.items[0]);
  while (!finding_is_over(finding) && choices.count && chain_may_go_on(chain)) {
    choices = extensions(chain, task, choices.items[0], needed);
    finding = try_choices(chain, task, &choices);
  }
  if (!finding_is_over(finding))
    finding = attempt_contract(chain, task, task->components, FLUENTS_ONCE);
  if (!finding_is_over(finding) && chain_may_go_on(chain))
    finding.trace = chain_refute(chain, task, chain->bounds);
  return finding;
}

ComponentSet order_core(Chain *chain, const Task *task) {
  Choices choices = extensions(chain, task, (ComponentSet){0}, task->components);
  return choices.count ? choices.items[0] : task->components;
}

Finding order_settle_coarsely(Chain *chain, const Task *task) {
  chain->searches = chain->failed_proofs = 0;
  ComponentSet core = order_core(chain, task);
  ComponentSet needed = closure(chain->work.arena, task, needed_components(chain, task, core));
  return set_equal(needed, core) ? (Finding){0}
                                 : attempt_contract(chain, task, needed, FLUENTS_ONCE);
}
