// The bridge is searched for, proved on both sides, and repaired from the traces that break it.
#include "search/bridge/attempt.h"

#include "base/parameters.h"
#include "kernel/model/print.h"
#include "search/bridge/circular.h"
#include "search/bridge/order.h"

static bool stays_upstream(const Goal *goal, ComponentSet downstream, const Subsystem *upstream) {
  if (!upstream || set_overlap(goal->components, downstream))
    return false;
  if (!goal->rule)
    return goal->components.count > 0;
  return set_within(goal->actions, upstream->actions) &&
         !traces_list_breaks(&upstream->runs, goal->rule);
}

static Finding settle_upstream(Chain *chain, const Attempt *attempt) {
  if (attempt->draft.is_earlier)
    return circular_extend(chain, attempt->partner, &attempt->draft.assumed);
  Task rest = {attempt->upstream ? attempt->upstream->components : (ComponentSet){0},
               rules_as_goals(chain->work.arena, &attempt->draft.assumed)};
  vec_append(chain->work.arena, &rest.goals, &attempt->left);
  return attempt->opens_cycle ? circular_close(chain, attempt, &rest) : order_settle(chain, &rest);
}

Finding attempt_prove(Chain *chain, Attempt *attempt, bool *is_upstream) {
  size_t settled = chain->drafts.count;
  Finding finding = chain_prove_locally(chain, &attempt->bridges, &attempt->draft);
  *is_upstream = finding.is_proved;
  if (finding.is_proved)
    finding = settle_upstream(chain, attempt);
  if (!finding.is_proved)
    chain->drafts.count = settled;
  return finding;
}

static bool breaks_any(const ActionTraces *traces, const RuleList *rules) {
  for (size_t i = 0; i < rules->count; i++)
    if (traces_break(traces, rules->items[i]))
      return true;
  return false;
}

static Finding repair_until_settled(Chain *chain, Attempt *attempt) {
  for (size_t repair = 0;
       repair < TUNED_COUNT(&chain->work, BRIDGE_REPAIRS) && chain_may_go_on(chain); repair++) {
    chain->searches++;
    bool is_found = cegis_search(attempt->cegis, &attempt->bridges);
    if (TUNED(&chain->work, LOG) > 0)
      work_progress(&chain->work, LOG_MARK "%s has %s bridge, after an effort of %.1f in all",
                    draft_name(chain->work.arena, chain->request->parts, attempt->draft.components),
                    is_found ? "a" : "no", chain->limit.spent);
    if (!is_found)
      break;
    bool is_upstream = false;
    Finding finding = attempt_prove(chain, attempt, &is_upstream);
    finding.had_bridge = true;
    if (!finding.trace || !attempt->upstream)
      return finding;
    const ActionTraces *traces = traces_of_trace(&chain->work, &chain->alphabet, finding.trace);
    if (!traces)
      break;
    // It took a larger instance to see this, and there the goals themselves may fail.
    const Trace *deeper =
        chain_refute(chain, attempt->task, chain_bounds_of(chain, finding.trace, traces));
    if (deeper)
      return (Finding){.trace = deeper};
    if (is_upstream)
      vec_push(chain->work.arena, attempt->evidence, traces);
    else
      cegis_exclude(attempt->cegis, finding.trace);
    if (is_upstream && !breaks_any(traces, &attempt->draft.assumed))
      break;
  }
  return (Finding){0};
}

static Finding search_and_repair(Chain *chain, Attempt *attempt, const CegisRequest *request) {
  attempt->cegis = cegis_new(&chain->work, request);
  Finding finding = repair_until_settled(chain, attempt);
  cegis_free(attempt->cegis);
  return finding;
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
    Task rest = {set_difference(chain->work.arena, task->components, draft->components),
                 attempt->left};
    const Trace *trace = chain_refute(chain, &rest, chain->bounds);
    if (!trace)
      return true;
    const ActionTraces *run = traces_of_trace(&chain->work, &chain->alphabet, trace);
    if (run)
      vec_push(chain->work.arena, &attempt->upstream->runs, run);
  }
}

// The same for any cut in which some components own just these variables.
static uint64_t attempt_key(const Chain *chain, const Attempt *attempt, FluentLevel level) {
  uint64_t key = 2 * (uint64_t)level + attempt->opens_cycle;
  ComponentSet components = attempt->draft.components;
  for (size_t c = 0; c < components.count; c++) {
    const PlanComponent *component =
        chain->plain->components.items[components.items[c]].declaration;
    for (size_t i = 0; i < component->owns.count; i++)
      key += hash_string(component->owns.items[i]->name);
    for (size_t i = 0; i < component->parts.count; i++)
      for (size_t k = 0; k < component->parts.items[i].labels.count; k++)
        key +=
            hash_combine(hash_string(component->parts.items[i].variable->name),
                         hash_string(expr_text(chain->work.arena,
                                               component->parts.items[i].labels.items[k], NULL)));
  }
  return key;
}

Finding attempt_run(Chain *chain, Attempt *attempt, FluentLevel level) {
  Table *dead_ends = chain->drafts.count ? NULL : chain->request->dead_ends;
  uint64_t key = attempt_key(chain, attempt, level);
  uint64_t had_bridge = 0;
  Subsystem *downstream = chain_subsystem(chain, attempt->draft.components);
  if (!downstream || (dead_ends && table_get(dead_ends, key, &had_bridge)))
    return (Finding){.had_bridge = had_bridge != 0};
  CegisRequest request = {&chain->fluents,
                          downstream,
                          attempt->upstream,
                          attempt->draft.guaranteed,
                          chain->bounds,
                          level,
                          attempt->evidence,
                          attempt->upstream_assumes,
                          attempt->draft.is_earlier,
                          subsystem_changers(downstream)};
  // Rules on the steps that it only watches seldom do more than put the failure off.
  Finding finding = {0};
  if (level == FLUENTS_ORDER && request.actions.count < downstream->actions.count)
    finding = search_and_repair(chain, attempt, &request);
  request.actions = downstream->actions;
  if (!finding_is_over(finding) && !finding.had_bridge)
    finding = search_and_repair(chain, attempt, &request);
  if (dead_ends && !finding_is_over(finding) && chain_may_go_on(chain))
    table_set(dead_ends, key, finding.had_bridge);
  return finding;
}

Finding attempt_contract(Chain *chain, const Task *task, ComponentSet components,
                         FluentLevel level) {
  ComponentSet others = set_difference(chain->work.arena, task->components, components);
  if (!chain_may_go_on(chain) || set_equal(components, chain->everything))
    return (Finding){0};
  Attempt attempt = {task, chain_recorded(chain, others), .draft.components = components};
  attempt.evidence = attempt.upstream ? &attempt.upstream->runs : NULL;
  if ((others.count && !attempt.upstream) || !share_goals(chain, &attempt))
    return (Finding){0};
  return attempt_run(chain, &attempt, level);
}
