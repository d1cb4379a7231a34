// Setting up the search, its limits, and what it ends with.
#include "search/bridge/chain.h"

#include "search/finite/small_instances.h"

enum {
  WINDOW = 3,
  CARRIER_SIZE = 3,
  SEARCH_LIMIT = 60,      // for bridges, in all
  FAILED_PROOF_LIMIT = 2, // each may have taken long
};

bool finding_is_over(Finding finding) {
  return finding.is_proved || finding.trace;
}

bool chain_may_go_on(const Chain *chain) {
  return chain->searches < SEARCH_LIMIT && chain->failed_proofs < FAILED_PROOF_LIMIT &&
         !chain->work.diagnostics->errors.count && !budget_spent(chain->work.budget);
}

static const char *name_of(const Chain *chain, ComponentSet components) {
  return draft_name(chain->work.arena, chain->request->parts, components);
}

// Groups

Group *chain_group(Chain *chain, ComponentSet components) {
  for (size_t i = 0; i < chain->groups.count; i++)
    if (chain->groups.items[i]->components == components)
      return chain->groups.items[i];
  Group *group =
      group_new(&chain->work, &chain->meter, &chain->alphabet, chain->observing, components);
  if (group)
    vec_push(chain->work.arena, &chain->groups, group);
  return group;
}

Group *chain_recorded_group(Chain *chain, ComponentSet components) {
  Group *group = components ? chain_group(chain, components) : NULL;
  return group && group_record(group, chain->bounds) ? group : NULL;
}

const Trace *chain_refute(Chain *chain, const Task *task, Bounds bounds) {
  Group *group = task->goals.count ? chain_group(chain, task->components) : NULL;
  Trial trial = {.bounds = bounds, .goals = task->goals, .effort = 1};
  return group ? group_refute(group, &trial) : NULL;
}

Bounds chain_bounds_of(const Chain *chain, const Trace *trace, const Tape *tape) {
  Bounds bounds = {trace->instance, WINDOW};
  for (size_t kind = 0; kind < chain->alphabet.kinds.count; kind++)
    if (argument_kind_type(&chain->alphabet, kind) == TYPE_INTEGER &&
        tape->extents[kind].high > bounds.window)
      bounds.window = tape->extents[kind].high;
  return bounds;
}

// One contract

Finding chain_prove_locally(Chain *chain, const Bridges *bridges, Draft *draft) {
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

void chain_start_meter(Chain *chain, double allowance) {
  chain->meter.budget.parent = chain->work.budget;
  chain->meter.allowance = allowance;
  chain->work.budget = &chain->meter.budget;
}

bool chain_prepare(Chain *chain) {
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

Bridging chain_conclude(Chain *chain, Finding finding) {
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
