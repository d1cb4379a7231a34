// The order of the contracts, found by working back from the properties. Each step picks components
// to take on the open goals, and a bridge from all the others; that bridge is then an open goal.
#include "bridge/bridge.h"

#include "bridge/local.h"

enum {
  WINDOW = 3,
  CARRIER_SIZE = 3,
  SEARCH_LIMIT = 60,      // for bridges, in all
  FAILED_PROOF_LIMIT = 2, // each may have taken long
  REPAIR_LIMIT = 8,       // of one bridge, after the search for invariants has refuted it
};

static const double round_trip_effort = 10; // in seconds

typedef struct {
  Work work; // under the meter's budget
  Meter meter;
  const BridgeRequest *request;
  const Composition *observing;
  Alphabet alphabet;
  FluentTable fluents;
  DraftContext context;
  Bounds bounds;
  ComponentSet everything;
  VEC(Group *) groups;
  DraftList drafts; // settled so far, downstream first
  size_t searches, failed_proofs;
  const char *reason;
} Chain;

// How far some components got with their goals. A trace is a behaviour of all of them that breaks
// one.
typedef struct {
  bool is_proved;
  const Trace *trace;
  bool had_bridge; // it failed in a proof, where richer fluents would not help
} Finding;

// The components that have no contract yet, and what they must guarantee between them.
typedef struct {
  ComponentSet components;
  GoalList goals;
} Task;

static Finding settle(Chain *chain, const Task *task);

static bool is_over(Finding finding) {
  return finding.is_proved || finding.trace;
}

static bool may_go_on(const Chain *chain) {
  return chain->searches < SEARCH_LIMIT && chain->failed_proofs < FAILED_PROOF_LIMIT &&
         !chain->work.diagnostics->errors.count && !budget_spent(chain->work.budget);
}

static const char *name_of(const Chain *chain, ComponentSet components) {
  return draft_name(chain->work.arena, chain->request->parts, components);
}

// Groups

// NULL after an error.
static Group *group_of(Chain *chain, ComponentSet components) {
  for (size_t i = 0; i < chain->groups.count; i++)
    if (chain->groups.items[i]->components == components)
      return chain->groups.items[i];
  Group *group =
      group_new(&chain->work, &chain->meter, &chain->alphabet, chain->observing, components);
  if (group)
    vec_push(chain->work.arena, &chain->groups, group);
  return group;
}

// NULL too if there are no components, or their instance is too large.
static Group *recorded_group(Chain *chain, ComponentSet components) {
  Group *group = components ? group_of(chain, components) : NULL;
  return group && group_record(group, chain->bounds) ? group : NULL;
}

static const Trace *refute(Chain *chain, const Task *task, Bounds bounds) {
  Group *group = task->goals.count ? group_of(chain, task->components) : NULL;
  Trial trial = {.bounds = bounds, .goals = task->goals, .effort = 1};
  return group ? group_refute(group, &trial) : NULL;
}

// Bounds that have room for a trace found elsewhere.
static Bounds bounds_of(const Chain *chain, const Trace *trace, const Tape *tape) {
  Bounds bounds = {trace->instance, WINDOW};
  for (size_t kind = 0; kind < chain->alphabet.kinds.count; kind++)
    if (argument_kind_type(&chain->alphabet, kind) == TYPE_INTEGER &&
        tape->extents[kind].high > bounds.window)
      bounds.window = tape->extents[kind].high;
  return bounds;
}

// One contract

// Adds the draft to those that are settled, if it is proved. Otherwise there may be a trace.
static Finding prove_locally(Chain *chain, const Bridges *bridges, Draft *draft) {
  Inference inference =
      local_infer(&chain->work, &chain->meter, chain->request, &chain->context, bridges, draft);
  if (inference.outcome == INFER_VIOLATED)
    return (Finding){.trace = inference.trace};
  if (inference.outcome == INFER_PROVED) {
    vec_push(chain->work.arena, &chain->drafts, *draft);
    return (Finding){.is_proved = true};
  }
  chain->failed_proofs++;
  chain->reason = arena_printf(chain->work.arena,
                               "No local invariant was found for %s under an inferred bridge.",
                               name_of(chain, draft->components));
  return (Finding){0};
}

static bool stays_upstream(const Goal *goal, ComponentSet downstream, const Group *upstream) {
  if (!upstream || (goal->components & downstream))
    return false;
  if (!goal->rule)
    return goal->components != 0;
  return !(goal->letters & ~upstream->letters) && !tapes_break(&upstream->runs, goal->rule);
}

// One try at a contract for some of a task's components.
typedef struct {
  const Task *task;
  Group *upstream; // the task's other components; NULL if there are none
  Draft draft;
  GoalList left; // the goals that those meet by themselves
  Link *link;
  Bridges bridges;
  bool is_round_trip; // `upstream` includes the draft's components
} Attempt;

static Finding try_contract(Chain *chain, const Task *task, ComponentSet components,
                            RepertoireLevel level);

static Task upstream_task(Chain *chain, const Attempt *attempt) {
  Task task = {attempt->upstream ? attempt->upstream->components : 0,
               rules_as_goals(chain->work.arena, &attempt->draft.assumed)};
  vec_append(chain->work.arena, &task.goals, &attempt->left);
  return task;
}

// On a round trip the others come next, under a bridge from the draft's own components.
static Finding settle_upstream(Chain *chain, const Attempt *attempt) {
  Task rest = upstream_task(chain, attempt);
  if (!attempt->is_round_trip)
    return settle(chain, &rest);
  return try_contract(chain, &rest, rest.components & ~attempt->draft.components, REPERTOIRE_SINCE);
}

// Proves the draft and all upstream of it. A trace from either is returned for repair.
static Finding prove_draft(Chain *chain, Attempt *attempt, bool *is_upstream) {
  size_t settled = chain->drafts.count;
  Finding finding = prove_locally(chain, &attempt->bridges, &attempt->draft);
  *is_upstream = finding.is_proved;
  if (finding.is_proved)
    finding = settle_upstream(chain, attempt);
  if (!finding.is_proved)
    chain->drafts.count = settled;
  return finding;
}

static bool breaks_any(const Tape *tape, const RuleList *rules) {
  for (size_t i = 0; i < rules->count; i++)
    if (tape_breaks(tape, rules->items[i]))
      return true;
  return false;
}

static Finding search_and_repair(Chain *chain, Attempt *attempt) {
  for (size_t repair = 0; repair < REPAIR_LIMIT && may_go_on(chain); repair++) {
    chain->searches++;
    if (!link_search(attempt->link, &attempt->bridges))
      break;
    bool is_upstream = false;
    Finding finding = prove_draft(chain, attempt, &is_upstream);
    finding.had_bridge = true;
    if (!finding.trace || !attempt->upstream)
      return finding;
    const Tape *tape = tape_of_trace(&chain->work, &chain->alphabet, finding.trace);
    if (!tape)
      break;
    // It took a larger instance to see this, and there the goals themselves may fail.
    const Trace *deeper = refute(chain, attempt->task, bounds_of(chain, finding.trace, tape));
    if (deeper)
      return (Finding){.trace = deeper};
    if (is_upstream)
      vec_push(chain->work.arena, &attempt->upstream->runs, tape);
    else
      link_exclude(attempt->link, tape);
    if (is_upstream && !breaks_any(tape, &attempt->draft.assumed))
      break;
  }
  return (Finding){0};
}

// False if the draft gets no goal, or if a part of a property that it leaves upstream needs it.
static bool share_goals(Chain *chain, Attempt *attempt) {
  const Task *task = attempt->task;
  Draft *draft = &attempt->draft;
  for (size_t left_before = SIZE_MAX;; left_before = attempt->left.count) {
    attempt->left = draft->guaranteed = (GoalList){0};
    for (size_t i = 0; i < task->goals.count; i++) {
      bool stays = stays_upstream(&task->goals.items[i], draft->components, attempt->upstream);
      vec_push(chain->work.arena, stays ? &attempt->left : &draft->guaranteed,
               task->goals.items[i]);
    }
    if (!draft->guaranteed.count || attempt->left.count == left_before)
      return false;
    Task rest = {task->components & ~draft->components, attempt->left};
    const Trace *trace = refute(chain, &rest, chain->bounds);
    if (!trace)
      return true;
    const Tape *run = tape_of_trace(&chain->work, &chain->alphabet, trace);
    if (run)
      vec_push(chain->work.arena, &attempt->upstream->runs, run);
  }
}

// The same for any cut in which some components own just these variables.
static uint64_t attempt_key(const Chain *chain, const Attempt *attempt, RepertoireLevel level) {
  uint64_t key = 2 * (uint64_t)level + attempt->is_round_trip;
  for (ComponentSet rest = attempt->draft.components; rest; rest &= rest - 1) {
    const VariableList *owned =
        &chain->observing->components.items[set_first(rest)].system->variables;
    for (size_t i = 0; i < owned->count; i++)
      key += hash_bytes(owned->items[i]->name, strlen(owned->items[i]->name), 0);
  }
  return key;
}

static Finding run_attempt(Chain *chain, Attempt *attempt, RepertoireLevel level) {
  Table *dead_ends = chain->drafts.count ? NULL : chain->request->dead_ends;
  uint64_t key = attempt_key(chain, attempt, level);
  uint64_t had_bridge = 0;
  Group *downstream = group_of(chain, attempt->draft.components);
  if (!downstream || (dead_ends && table_get(dead_ends, key, &had_bridge)))
    return (Finding){.had_bridge = had_bridge != 0};
  attempt->link =
      link_new(&chain->work, &(LinkRequest){&chain->fluents, downstream, attempt->upstream,
                                            attempt->draft.guaranteed, chain->bounds, level});
  Finding finding = search_and_repair(chain, attempt);
  link_free(attempt->link);
  if (dead_ends && !is_over(finding) && may_go_on(chain))
    table_set(dead_ends, key, finding.had_bridge);
  return finding;
}

static Finding try_contract(Chain *chain, const Task *task, ComponentSet components,
                            RepertoireLevel level) {
  ComponentSet others = task->components & ~components;
  if (!may_go_on(chain) || components == chain->everything)
    return (Finding){0};
  Attempt attempt = {task, recorded_group(chain, others), .draft.components = components};
  if ((others && !attempt.upstream) || !share_goals(chain, &attempt))
    return (Finding){0};
  return run_attempt(chain, &attempt, level);
}

// Where two sides need each other, `components` get two contracts. The first says how they behave,
// the others answer with a bridge that rests on that, and the second turns it into the properties.
static Finding try_round_trip(Chain *chain, const Task *task, ComponentSet components) {
  if (!may_go_on(chain) || components == task->components)
    return (Finding){0};
  Attempt attempt = {task, recorded_group(chain, task->components), .draft.components = components,
                     .is_round_trip = true};
  for (size_t i = 0; i < task->goals.count; i++) {
    bool stays = stays_upstream(&task->goals.items[i], components, attempt.upstream);
    vec_push(chain->work.arena, stays ? &attempt.left : &attempt.draft.guaranteed,
             task->goals.items[i]);
  }
  return attempt.upstream ? run_attempt(chain, &attempt, REPERTOIRE_SINCE) : (Finding){0};
}

// The order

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
  Group *group = group_of(chain, set_of(component));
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
      Finding finding = try_contract(chain, task, choices->items[i], level);
      if (is_over(finding))
        return finding;
      had_bridge[i] = finding.had_bridge;
    }
  return (Finding){0};
}

// Leaves out, one by one, the components without which the goals still seem to hold.
static ComponentSet needed_components(Chain *chain, const Task *task, ComponentSet core) {
  for (size_t i = 0; i < task->goals.count; i++)
    core |= task->goals.items[i].components;
  Task smaller = *task;
  for (size_t i = 0; i < SET_CAPACITY && may_go_on(chain); i++) {
    if (!set_has(task->components & ~core, i))
      continue;
    smaller.components &= ~set_of(i);
    if (refute(chain, &smaller, chain->bounds))
      smaller.components |= set_of(i);
  }
  return smaller.components;
}

// Each component gets a contract that promises nothing, though its steps must still be defined.
static Finding settle_idle(Chain *chain, ComponentSet components) {
  for (; components; components &= components - 1) {
    Draft draft = {.components = set_of(set_first(components))};
    if (!prove_locally(chain, &(Bridges){0}, &draft).is_proved)
      return (Finding){0};
  }
  return (Finding){.is_proved = true};
}

static Finding settle(Chain *chain, const Task *task) {
  if (!task->goals.count)
    return settle_idle(chain, task->components);
  Choices choices = extensions(chain, task, 0, task->components);
  Finding finding = try_choices(chain, task, &choices);
  ComponentSet needed = task->components;
  if (!is_over(finding) && choices.count)
    needed = needed_components(chain, task, choices.items[0]);
  while (!is_over(finding) && choices.count && may_go_on(chain)) {
    choices = extensions(chain, task, choices.items[0], needed);
    finding = try_choices(chain, task, &choices);
  }
  if (!is_over(finding))
    finding = try_contract(chain, task, task->components, REPERTOIRE_ONCE);
  if (!is_over(finding) && may_go_on(chain))
    finding.trace = refute(chain, task, chain->bounds);
  return finding;
}

// Almost any trace breaks some rule that the whole system keeps, so this search needs a limit.
static Finding settle_by_round_trip(Chain *chain, const Task *task) {
  Choices choices = extensions(chain, task, 0, task->components);
  chain->searches = chain->failed_proofs = 0;
  meter_limit(&chain->meter, round_trip_effort);
  return choices.count ? try_round_trip(chain, task, choices.items[0]) : (Finding){0};
}

// The start

static const Composition *compose_parts(Chain *chain, const Plan *parts) {
  const BridgeRequest *request = chain->request;
  return compose(&chain->work, &(ComposeRequest){.model = request->scope->model,
                                                 .plan = parts,
                                                 .properties = request->properties,
                                                 .trusts_cut = true});
}

// Any component may have to follow any action; a trial leaves out those that it does not need.
static const Plan *observing_all(Arena *arena, const Composition *plain) {
  const System *whole = plain->whole.system;
  Plan *plan = arena_copy(arena, plain->plan, sizeof *plan);
  size_t count = plan->components.capacity = plan->components.count;
  plan->components.items = arena_copy(arena, plan->components.items, count * sizeof(PlanComponent));
  for (size_t c = 0; c < count; c++) {
    NameAtList observes = {0};
    vec_append(arena, &observes, &plan->components.items[c].observes);
    for (size_t a = 0; a < whole->actions.count; a++)
      if (!system_action(plain->components.items[c].system, whole->actions.items[a].name))
        vec_push(arena, &observes, (NameAt){.name = whole->actions.items[a].name});
    plan->components.items[c].observes = observes;
  }
  return plan;
}

// With only two values of a kind, many rules hold for no better reason than that.
static Bounds small_bounds(const Work *work, const Scope *scope) {
  size_t *sizes = NEW_ARRAY(work->arena, size_t, scope->carriers.count);
  for (size_t i = 0; i < scope->carriers.count; i++) {
    const Carrier *carrier = &scope->carriers.items[i];
    sizes[i] = carrier->is_fixed ? carrier->members->count : CARRIER_SIZE;
  }
  const Instance *instance = scope_instance_sized(work, scope, sizes, WINDOW);
  return (Bounds){instance ? instance : scope->configured, WINDOW};
}

static const char *why_unfit(const Composition *plain) {
  for (size_t i = 0; i < plain->plan->components.count; i++)
    if (plain->plan->components.items[i].is_bridge)
      return "A plan with a BRIDGE component needs contracts of its own.";
  if (plain->components.count > SET_CAPACITY || plain->whole.system->actions.count > SET_CAPACITY)
    return "Bridges are inferred for at most 64 components and 64 actions.";
  return plain->components.count < 2 ? "A bridge needs two components." : NULL;
}

static bool prepare(Chain *chain) {
  Arena *arena = chain->work.arena;
  const BridgeRequest *request = chain->request;
  const Composition *plain = compose_parts(chain, request->parts);
  chain->reason = plain ? why_unfit(plain) : NULL;
  if (!plain || chain->reason)
    return false;
  chain->observing = compose_parts(chain, observing_all(arena, plain));
  if (!chain->observing)
    return false;
  const System *whole = chain->observing->whole.system;
  ExprList formulas = composition_formulas(arena, chain->observing);
  const Typing *typing = typing_infer(&chain->work, request->scope, whole, &formulas);
  if (!typing)
    return false;
  chain->alphabet = alphabet_new(arena, plain, whole, typing);
  chain->fluents = (FluentTable){arena, &chain->alphabet, {.arena = arena}};
  chain->context =
      (DraftContext){request->scope->model, request->parts, &chain->alphabet, request->properties,
                     draft_property_parts(arena, plain, &chain->alphabet)};
  chain->bounds = small_bounds(&chain->work, request->scope);
  chain->everything = UINT64_MAX >> (SET_CAPACITY - plain->components.count);
  return true;
}

static Bridging conclude(Chain *chain, Finding finding) {
  if (finding.trace)
    return (Bridging){INFER_VIOLATED, .trace = finding.trace};
  if (finding.is_proved)
    return (Bridging){INFER_PROVED,
                      .plan = draft_plan(chain->work.arena, &chain->context, &chain->drafts)};
  if (chain->work.diagnostics->errors.count)
    return (Bridging){.outcome = INFER_ERROR};
  if (!chain->reason)
    chain->reason = arena_printf(chain->work.arena, "No bridge was found between %s.",
                                 name_of(chain, chain->everything));
  return (Bridging){INFER_UNKNOWN, .reason = chain->reason};
}

Bridging infer_bridges(const Work *work, const BridgeRequest *request) {
  Chain chain = {.work = work_fork(work), .request = request};
  chain.meter.budget.parent = work->budget;
  chain.meter.allowance = request->effort;
  chain.work.budget = &chain.meter.budget;
  Finding finding = {0};
  if (prepare(&chain)) {
    Task task = {chain.everything, chain.context.property_parts};
    finding.trace = refute(&chain, &task, chain.bounds);
    if (!is_over(finding) && request->route != ROUTE_ROUND_TRIP)
      finding = settle(&chain, &task);
    if (!is_over(finding) && request->route != ROUTE_ONE_WAY)
      finding = settle_by_round_trip(&chain, &task);
  }
  Bridging bridging = conclude(&chain, finding);
  work_join(work, &chain.work);
  return bridging;
}
