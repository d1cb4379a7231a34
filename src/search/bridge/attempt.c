// The bridge is searched for, proved on both sides, and repaired from the traces that break it.
#include "search/bridge/attempt.h"

#include "search/bridge/order.h"

enum {
  REPAIR_LIMIT = 8 // of one bridge, after the search for invariants has refuted it
};

static bool stays_upstream(const Goal *goal, ComponentSet downstream, const Group *upstream) {
  if (!upstream || (goal->components & downstream))
    return false;
  if (!goal->rule)
    return goal->components != 0;
  return !(goal->letters & ~upstream->letters) && !tapes_break(&upstream->runs, goal->rule);
}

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
    return order_settle(chain, &rest);
  return attempt_contract(chain, &rest, rest.components & ~attempt->draft.components,
                          REPERTOIRE_SINCE);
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

static bool breaks_any(const Tape *tape, const RuleList *rules) {
  for (size_t i = 0; i < rules->count; i++)
    if (tape_breaks(tape, rules->items[i]))
      return true;
  return false;
}

static Finding search_and_repair(Chain *chain, Attempt *attempt) {
  for (size_t repair = 0; repair < REPAIR_LIMIT && chain_may_go_on(chain); repair++) {
    chain->searches++;
    if (!link_search(attempt->link, &attempt->bridges))
      break;
    bool is_upstream = false;
    Finding finding = attempt_prove(chain, attempt, &is_upstream);
    finding.had_bridge = true;
    if (!finding.trace || !attempt->upstream)
      return finding;
    const Tape *tape = tape_of_trace(&chain->work, &chain->alphabet, finding.trace);
    if (!tape)
      break;
    // It took a larger instance to see this, and there the goals themselves may fail.
    const Trace *deeper =
        chain_refute(chain, attempt->task, chain_bounds_of(chain, finding.trace, tape));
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
    const Trace *trace = chain_refute(chain, &rest, chain->bounds);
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

Finding attempt_run(Chain *chain, Attempt *attempt, RepertoireLevel level) {
  Table *dead_ends = chain->drafts.count ? NULL : chain->request->dead_ends;
  uint64_t key = attempt_key(chain, attempt, level);
  uint64_t had_bridge = 0;
  Group *downstream = chain_group(chain, attempt->draft.components);
  if (!downstream || (dead_ends && table_get(dead_ends, key, &had_bridge)))
    return (Finding){.had_bridge = had_bridge != 0};
  attempt->link =
      link_new(&chain->work, &(LinkRequest){&chain->fluents, downstream, attempt->upstream,
                                            attempt->draft.guaranteed, chain->bounds, level});
  Finding finding = search_and_repair(chain, attempt);
  link_free(attempt->link);
  if (dead_ends && !finding_is_over(finding) && chain_may_go_on(chain))
    table_set(dead_ends, key, finding.had_bridge);
  return finding;
}

Finding attempt_contract(Chain *chain, const Task *task, ComponentSet components,
                         RepertoireLevel level) {
  ComponentSet others = task->components & ~components;
  if (!chain_may_go_on(chain) || components == chain->everything)
    return (Finding){0};
  Attempt attempt = {task, chain_recorded_group(chain, others), .draft.components = components};
  if ((others && !attempt.upstream) || !share_goals(chain, &attempt))
    return (Finding){0};
  return attempt_run(chain, &attempt, level);
}
