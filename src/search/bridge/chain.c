// Setting up the search, its limits, and what it ends with.
#include "search/bridge/chain.h"

#include "base/parameters.h"
#include "search/bridge/history.h"
#include "search/bridge/quorums.h"

#include "search/finite/small_instances.h"

bool finding_is_over(Finding finding) {
  return finding.is_proved || finding.trace;
}

bool chain_may_go_on(const Chain *chain) {
  return chain->searches < TUNED_COUNT(&chain->work, BRIDGE_SEARCHES) &&
         chain->failed_proofs < TUNED_COUNT(&chain->work, BRIDGE_FAILED_PROOFS) &&
         !chain->work.diagnostics->errors.count && !budget_spent(chain->work.budget);
}

static const char *name_of(const Chain *chain, ComponentSet components) {
  return draft_name(chain->work.arena, chain->request->parts, components);
}

// Subsystems

Subsystem *chain_watching(Chain *chain, ComponentSet components, ActionSet watched) {
  for (size_t i = 0; i < chain->subsystems.count; i++) {
    Subsystem *known = chain->subsystems.items[i];
    if (set_equal(known->components, components) &&
        set_overlap(watched, known->actions) + set_overlap(watched, known->watched) ==
            watched.count)
      return known;
  }
  Subsystem *subsystem = subsystem_new(&chain->work, &chain->limit, &chain->alphabet, chain->plain,
                                       components, watched);
  if (subsystem)
    vec_push(chain->work.arena, &chain->subsystems, subsystem);
  return subsystem;
}

Subsystem *chain_subsystem(Chain *chain, ComponentSet components) {
  return chain_watching(chain, components,
                        set_below(chain->work.arena, chain->alphabet.actions.count));
}

Subsystem *chain_recorded(Chain *chain, ComponentSet components) {
  Subsystem *subsystem = components.count ? chain_subsystem(chain, components) : NULL;
  return subsystem && subsystem_record(subsystem, chain->bounds) ? subsystem : NULL;
}

const Trace *chain_refute(Chain *chain, const Task *task, Bounds bounds) {
  Subsystem *subsystem = task->goals.count ? chain_subsystem(chain, task->components) : NULL;
  Trial trial = {
      .bounds = bounds, .goals = task->goals, .effort = TUNED(&chain->work, BRIDGE_TEST_EFFORT)};
  return subsystem ? subsystem_refute(subsystem, &trial) : NULL;
}

Bounds chain_bounds_of(const Chain *chain, const Trace *trace, const ActionTraces *traces) {
  Bounds bounds = {trace->instance, chain->bounds.window};
  for (size_t kind = 0; kind < chain->alphabet.kinds.count; kind++)
    if (argument_kind_type(&chain->alphabet, kind) == TYPE_INTEGER &&
        traces->extents[kind].high > bounds.window)
      bounds.window = traces->extents[kind].high;
  return bounds;
}

// One contract

ComponentSet chain_without_contract(const Chain *chain, ComponentSet components) {
  for (size_t i = 0; i < chain->drafts.count; i++)
    components = set_difference(chain->work.arena, components, chain->drafts.items[i].components);
  return components;
}

LocalSetting chain_local_setting(Chain *chain) {
  return (LocalSetting){&chain->work, &chain->limit, chain->request, &chain->context, chain->plain};
}

Finding chain_prove_locally(Chain *chain, const Bridges *bridges, Draft *draft) {
  LocalSetting setting = chain_local_setting(chain);
  const Subsystem *subsystem = chain_subsystem(chain, draft->components);
  FluentList history =
      history_fluents(&chain->fluents, subsystem ? subsystem_changers(subsystem) : (ActionSet){0},
                      TUNED_COUNT(&chain->work, HISTORY_FLUENTS));
  Inference inference = local_infer(&setting, bridges, history, draft);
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

// With only two values of a kind, many rules hold for no better reason than that.
static Bounds small_bounds(const Work *work, const Scope *scope) {
  size_t *sizes = NEW_ARRAY(work->arena, size_t, scope->carriers.count);
  for (size_t i = 0; i < scope->carriers.count; i++) {
    const Carrier *carrier = &scope->carriers.items[i];
    sizes[i] = carrier->is_fixed ? carrier->members->count : TUNED_COUNT(work, BRIDGE_SET_SIZE);
  }
  int64_t window = (int64_t)TUNED(work, BRIDGE_WINDOW);
  const Instance *instance = scope_instance_sized(work, scope, sizes, window);
  return (Bounds){instance ? instance : scope->configured, window};
}

static const char *why_unfit(const Composition *plain) {
  for (size_t i = 0; i < plain->plan->components.count; i++)
    if (plain->plan->components.items[i].is_bridge)
      return "A plan with a BRIDGE component needs contracts of its own.";
  return plain->components.count < 2 ? "A bridge needs two components." : NULL;
}

void chain_start(Chain *chain, Effort allowance) {
  chain->limit.budget.parent = chain->work.budget;
  chain->limit.allowance = allowance;
  chain->work.budget = &chain->limit.budget;
}

bool chain_prepare(Chain *chain) {
  Arena *arena = chain->work.arena;
  const BridgeRequest *request = chain->request;
  const Composition *plain = chain->plain = compose_parts(chain, request->parts);
  chain->reason = plain ? why_unfit(plain) : NULL;
  if (!plain || chain->reason)
    return false;
  ExprList formulas = composition_formulas(arena, plain);
  const Typing *typing = typing_infer(&chain->work, request->scope, plain->whole.system, &formulas);
  if (!typing)
    return false;
  chain->bounds = small_bounds(&chain->work, request->scope);
  chain->alphabet = alphabet_new(arena, plain, typing);
  quorums_find(&chain->work, &chain->alphabet, chain->bounds.instance);
  chain->fluents = (FluentTable){arena, &chain->alphabet, {.arena = arena}};
  chain->context =
      (DraftContext){request->scope->model, request->parts, &chain->alphabet, request->properties,
                     draft_property_parts(arena, plain, &chain->alphabet)};
  chain->everything = set_below(arena, plain->components.count);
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
