// One side gets two contracts. The first says how it behaves, the other side answers with a bridge
// that rests on that, and the second turns this bridge into the properties.
#include "search/bridge/round_trip.h"

#include "search/bridge/attempt.h"
#include "search/bridge/order.h"
#include "search/bridge/property_over_fluents.h"

static const double round_trip_effort = 10; // in seconds, for each kind of bridge

static Attempt begin_round_trip(Chain *chain, const Task *task, ComponentSet components) {
  Attempt attempt = {task, chain_group(chain, task->components), .draft.components = components,
                     .is_round_trip = true};
  for (size_t i = 0; i < task->goals.count; i++)
    vec_push(chain->work.arena,
             task->goals.items[i].components & components ? &attempt.draft.guaranteed
                                                          : &attempt.left,
             task->goals.items[i]);
  return attempt;
}

// The mirror's bridge counts as one more property, which the other side is left to guarantee.
static const Plan *plan_with_mirror(Chain *outer, ComponentSet components, Mirror mirror) {
  BridgeRequest request = {outer->request->scope, mirror.parts, .hints = outer->request->hints};
  vec_append(outer->work.arena, &request.properties, &outer->request->properties);
  vec_push(outer->work.arena, &request.properties, mirror.bridge);
  Chain chain = {.work = work_attempt(&outer->work), .request = &request};
  chain_start_meter(&chain, meter_cap(&outer->meter, round_trip_effort));
  bool is_proved = false;
  if (chain_prepare(&chain)) {
    for (size_t i = 0; i < mirror.fluents.count; i++)
      fluent_declare(&chain.fluents, mirror.fluents.items[i]);
    Task task = {chain.everything, chain.context.property_parts};
    Attempt attempt = begin_round_trip(&chain, &task, components);
    attempt.draft.mirrored = mirror.bridge;
    attempt.draft.guesses = mirror.agreements;
    is_proved = attempt.upstream && attempt_prove(&chain, &attempt, &(bool){false}).is_proved;
  }
  meter_charge(&outer->meter, chain.meter.spent);
  return is_proved ? draft_plan(outer->work.arena, &chain.context, &chain.drafts) : NULL;
}

static const Plan *plan_by_mirror(Chain *chain, const Attempt *attempt) {
  Group *group = chain_group(chain, attempt->draft.components);
  if (!group)
    return NULL;
  Mirror mirror =
      mirror_goals(&chain->work, &(MirrorRequest){&chain->context, &chain->fluents, group,
                                                  chain->bounds, attempt->draft.guaranteed});
  return mirror.parts ? plan_with_mirror(chain, attempt->draft.components, mirror) : NULL;
}

Bridging round_trip_settle(Chain *chain, const Task *task) {
  ComponentSet core = order_core(chain, task);
  chain->searches = chain->failed_proofs = 0;
  if (core == task->components || !chain_may_go_on(chain))
    return chain_conclude(chain, (Finding){0});
  Attempt attempt = begin_round_trip(chain, task, core);
  const Plan *plan = plan_by_mirror(chain, &attempt);
  if (plan)
    return (Bridging){INFER_PROVED, .plan = plan};
  // Almost any trace breaks some rule that the whole system keeps, so this search needs a limit.
  meter_limit(&chain->meter, round_trip_effort);
  bool is_recorded = chain_recorded_group(chain, task->components);
  return chain_conclude(chain, is_recorded ? attempt_run(chain, &attempt, REPERTOIRE_SINCE)
                                           : (Finding){0});
}
