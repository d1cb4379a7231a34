// Each step picks components to take on the open goals, and a bridge from all the others; that
// bridge is then an open goal.
#include "search/bridge/order.h"

#include "search/bridge/attempt.h"

// A part of a property goes to one contract, so its components stay together.
static ComponentSet closure(const Task *task, ComponentSet components) {
  for (ComponentSet before = 0; before != components;) {
    before = components;
    for (size_t i = 0; i < task->goals.count; i++)
      if (task->goals.items[i].components & components)
        components |= task->goals.items[i].components;
  }
  return components;
}

// Above 0 if the component bears on the goals, or shares actions with `core`. What shared actions
// change tends to lie downstream of what they only read.
static int affinity(Chain *chain, const Task *task, ComponentSet core, size_t component) {
  Group *group = chain_group(chain, set_of(component));
  LetterSet wanted = alphabet_of(&chain->alphabet, core);
  int score = 0;
  for (size_t i = 0; i < task->goals.count; i++) {
    const Goal *goal = &task->goals.items[i];
    wanted |= goal->letters;
    if (set_has(goal->components, component))
      score += goal->is_type_claim ? 1 : SET_CAPACITY;
  }
  if (!group || (!score && !(group->letters & wanted)))
    return 0;
  LetterSet shared = alphabet_of(&chain->alphabet, task->components & ~set_of(component));
  score += set_size(group->letters & wanted);
  return score * SET_CAPACITY + set_size(group_changers(group) & shared);
}

typedef struct {
  ComponentSet items[SET_CAPACITY];
  size_t count;
} Choices;

// `core` with each one of `among` that has affinity, the likeliest first. Plans tend to list
// components upstream first, so a tie goes to the later one.
static Choices extensions(Chain *chain, const Task *task, ComponentSet core, ComponentSet among) {
  int scores[SET_CAPACITY] = {0};
  for (size_t i = 0; i < SET_CAPACITY; i++)
    if (set_has(among & ~core, i))
      scores[i] = affinity(chain, task, core, i);
  Choices choices = {0};
  for (;;) {
    size_t best = 0;
    for (size_t i = 1; i < SET_CAPACITY; i++)
      best = scores[i] >= scores[best] ? i : best;
    if (scores[best] == 0)
      return choices;
    ComponentSet added = closure(task, set_of(best));
    choices.items[choices.count++] = core | added;
    for (size_t i = 0; i < SET_CAPACITY; i++)
      scores[i] = set_has(added, i) ? 0 : scores[i];
  }
}

// Plain fluents are tried for every choice before richer ones for any.
static Finding try_choices(Chain *chain, const Task *task, const Choices *choices) {
  bool had_bridge[SET_CAPACITY] = {0};
  for (RepertoireLevel level = REPERTOIRE_ONCE; level <= REPERTOIRE_SINCE; level++)
    for (size_t i = 0; i < choices->count; i++) {
      if (had_bridge[i] || choices->items[i] == task->components)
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
    if (!(task->goals.items[i].components & ~components))
      vec_push(chain->work.arena, &smaller.goals, task->goals.items[i]);
  return smaller;
}

// Leaves out, one by one, the components without which the goals still seem to hold. A component's
// claim about its own types is no reason to keep it.
static ComponentSet needed_components(Chain *chain, const Task *task, ComponentSet core) {
  for (size_t i = 0; i < task->goals.count; i++)
    core |= task->goals.items[i].is_type_claim ? 0 : task->goals.items[i].components;
  ComponentSet needed = task->components;
  for (size_t i = 0; i < SET_CAPACITY && chain_may_go_on(chain); i++) {
    if (!set_has(task->components & ~core, i))
      continue;
    Task smaller = task_within(chain, task, needed & ~set_of(i));
    if (!chain_refute(chain, &smaller, chain->bounds))
      needed = smaller.components;
  }
  return needed;
}

// Each component gets a contract that promises nothing, though its steps must still be defined.
static Finding settle_idle(Chain *chain, ComponentSet components) {
  for (size_t i = 0; i < chain->drafts.count; i++)
    components &= ~chain->drafts.items[i].components;
  for (; components; components &= components - 1) {
    Draft draft = {.components = set_of(set_first(components))};
    if (!chain_prove_locally(chain, &(Bridges){0}, &draft).is_proved)
      return (Finding){0};
  }
  return (Finding){.is_proved = true};
}

Finding order_settle(Chain *chain, const Task *task) {
  if (!task->goals.count)
    return settle_idle(chain, task->components);
  Choices choices = extensions(chain, task, 0, task->components);
  Finding finding = try_choices(chain, task, &choices);
  ComponentSet needed = task->components;
  if (!finding_is_over(finding) && choices.count)
    needed = needed_components(chain, task, choices.items[0]);
  while (!finding_is_over(finding) && choices.count && chain_may_go_on(chain)) {
    choices = extensions(chain, task, choices.items[0], needed);
    finding = try_choices(chain, task, &choices);
  }
  if (!finding_is_over(finding))
    finding = attempt_contract(chain, task, task->components, REPERTOIRE_ONCE);
  if (!finding_is_over(finding) && chain_may_go_on(chain))
    finding.trace = chain_refute(chain, task, chain->bounds);
  return finding;
}

ComponentSet order_core(Chain *chain, const Task *task) {
  Choices choices = extensions(chain, task, 0, task->components);
  return choices.count ? choices.items[0] : task->components;
}

Finding order_settle_coarsely(Chain *chain, const Task *task) {
  chain->searches = chain->failed_proofs = 0;
  ComponentSet core = order_core(chain, task);
  ComponentSet needed = closure(task, needed_components(chain, task, core));
  return needed == core ? (Finding){0} : attempt_contract(chain, task, needed, REPERTOIRE_ONCE);
}
