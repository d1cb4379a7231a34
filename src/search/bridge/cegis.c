// A counterexample-guided loop. Each bad trace of the downstream subsystem adds the rule that it
// breaks first. When there is none left, the rules that no bad trace turns out to need are dropped.
#include "search/bridge/cegis.h"

#include "base/parameters.h"
#include "base/statistics.h"
#include "kernel/model/print.h"
#include "search/bridge/precedence.h"

typedef struct {
  const Rule *rule;
  size_t runs_passed; // it holds on this many of the upstream runs
  bool is_chosen;
} Candidate;

struct Cegis {
  Work work; // with an arena of its own
  CegisRequest request;
  Topics topics;                                          // that the two sides can share
  FluentCandidates *fluent_candidates[FLUENTS_SINCE + 1]; // by level
  TracesList bad;
  VEC(Candidate) candidates;
  bool is_mined;
};

// Candidates

// The rule holds on the upstream runs so far.
static Candidate *add_candidate(Cegis *cegis, const Rule *rule) {
  vec_push(cegis->work.arena, &cegis->candidates,
           (Candidate){.rule = rule, .runs_passed = cegis->request.evidence->count});
  return &vec_last(&cegis->candidates);
}

// A subsystem that is handed an integer may need to know its range. Small instances need not show
// that, as they have few other integers, so these rules are in from the start.
static void choose_ranges(Cegis *cegis) {
  FluentTable *fluents = cegis->request.fluents;
  const Alphabet *alphabet = fluents->alphabet;
  ShapeList shapes = candidates_projections(cegis->work.arena, alphabet, cegis->topics);
  for (size_t i = 0; i < shapes.count; i++) {
    Trigger set = shapes.items[i].set;
    const Feature *feature = &alphabet->actions.items[set.action].features[set.features[0]];
    if (shapes.items[i].arity != 1 || !alphabet->kinds.items[feature->kind].range ||
        !subsystem_is_handed(cegis->request.downstream, set.action, feature->param))
      continue;
    Rule rule = rule_of_range(alphabet, fluent_of_shape(fluents, &shapes.items[i]));
    if (!traces_list_breaks(cegis->request.evidence, &rule))
      add_candidate(cegis, arena_copy(fluents->arena, &rule, sizeof rule))->is_chosen = true;
  }
}

// A mined rule that falls may stand with fewer resets, so then the mining starts again.
static void update_candidates(Cegis *cegis) {
  const CegisRequest *request = &cegis->request;
  const TracesList *runs = request->evidence;
  size_t kept = 0;
  for (size_t i = 0; i < cegis->candidates.count; i++) {
    Candidate candidate = cegis->candidates.items[i];
    while (candidate.runs_passed < runs->count &&
           !traces_break(runs->items[candidate.runs_passed], candidate.rule))
      candidate.runs_passed++;
    if (candidate.runs_passed == runs->count)
      cegis->candidates.items[kept++] = candidate;
  }
  cegis->is_mined &= kept == cegis->candidates.count;
  cegis->candidates.count = kept;
  if (cegis->is_mined || request->level == FLUENTS_ONCE)
    return;
  cegis->is_mined = true;
  RuleList rules =
      precedence_rules(request->fluents, cegis->topics, request->level, runs, cegis->work.budget);
  for (size_t i = 0; i < rules.count; i++)
    add_candidate(cegis, rules.items[i]);
}

static RuleList chosen_rules(const Cegis *cegis) {
  RuleList rules = {0};
  for (size_t i = 0; i < cegis->candidates.count; i++)
    if (cegis->candidates.items[i].is_chosen)
      vec_push(cegis->request.fluents->arena, &rules, cegis->candidates.items[i].rule);
  return rules;
}

static bool is_excluded(const Cegis *cegis, const ActionTraces *bad) {
  for (size_t i = 0; i < cegis->candidates.count; i++)
    if (cegis->candidates.items[i].is_chosen && traces_break(bad, cegis->candidates.items[i].rule))
      return true;
  return false;
}

// Of two that the trace breaks at once, the one with more arguments tends to say more.
static Candidate *first_broken(Cegis *cegis, const ActionTraces *bad, size_t *position) {
  Candidate *best = NULL;
  *position = NO_POSITION;
  for (size_t i = 0; i < cegis->candidates.count; i++) {
    Candidate *candidate = &cegis->candidates.items[i];
    size_t own = traces_first_break(bad, candidate->rule);
    if (own < *position ||
        (best && own == *position && candidate->rule->clause.cost >= best->rule->clause.cost)) {
      best = candidate;
      *position = own;
    }
  }
  return best;
}

// A rule that needs fewer actions to see the same fault is nearer its cause, and so excludes more.
static void drop_bystanders(Cegis *cegis, FluentCandidates *candidates, const ActionTraces *bad,
                            Rule *rule) {
  Arena *arena = cegis->work.arena;
  size_t position = traces_first_break(bad, rule);
  ActionSet actions = rule_actions(arena, rule);
  for (size_t i = 0; i < actions.count; i++) {
    if (traces_step_at(bad, set_of(arena, actions.items[i]), position))
      continue;
    const ActionTraces *fewer = traces_without(arena, bad, actions.items[i]);
    Rule other;
    if (candidates_separate(candidates, fewer, (Positions){position, position + 1}, false,
                            &other) &&
        rule_actions(arena, &other).count < rule_actions(arena, rule).count &&
        traces_first_break(bad, &other) <= position)
      *rule = other;
  }
}

// A rule with richer fluents must be broken earlier than any with plainer ones.
static bool exclude(Cegis *cegis, const ActionTraces *bad) {
  const CegisRequest *request = &cegis->request;
  size_t position = NO_POSITION;
  Candidate *best = first_broken(cegis, bad, &position);
  for (FluentLevel level = FLUENTS_ONCE; level <= request->level; level++) {
    if (level == FLUENTS_ORDER)
      continue;
    if (!cegis->fluent_candidates[level])
      cegis->fluent_candidates[level] =
          candidates_new(&cegis->work, request->downstream->limit, request->fluents, cegis->topics,
                         level, request->evidence);
    Rule rule;
    bool may_be_long = !best && level == request->level;
    if (!candidates_separate(cegis->fluent_candidates[level], bad, (Positions){1, position},
                             may_be_long, &rule))
      continue;
    drop_bystanders(cegis, cegis->fluent_candidates[level], bad, &rule);
    // A small instance may have no integer outside a range, and so hide that the rule needs it.
    Rule narrow = rule_within_ranges(request->fluents->alphabet, &rule);
    if (traces_break(bad, &narrow))
      rule = narrow;
    best = add_candidate(cegis, arena_copy(request->fluents->arena, &rule, sizeof rule));
    position = traces_first_break(bad, &rule);
  }
  if (best)
    best->is_chosen = true;
  return best != NULL;
}

static bool exclude_all(Cegis *cegis) {
  if (!cegis->topics.actions.count)
    return !cegis->bad.count;
  update_candidates(cegis);
  for (size_t i = 0; i < cegis->bad.count; i++)
    if (!is_excluded(cegis, cegis->bad.items[i]) && !exclude(cegis, cegis->bad.items[i]))
      return false;
  return true;
}

// Trials

typedef enum {
  TRIAL_PASSED,
  TRIAL_FAILED, // and the trace is kept
  TRIAL_UNREADABLE,
} TrialOutcome;

static Effort test_effort(const Cegis *cegis) {
  return cegis->request.level < FLUENTS_SINCE ? TUNED(&cegis->work, BRIDGE_TEST_EFFORT)
                                              : TUNED(&cegis->work, BRIDGE_DEEP_TEST_EFFORT);
}

static void log_trace(const Cegis *cegis, const char *verb, const Trace *trace) {
  if (TUNED(&cegis->work, LOG) < 2)
    return;
  Arena *arena = cegis->work.arena;
  Text line = {.arena = arena};
  for (size_t i = 1; i < trace->steps.count; i++)
    text_printf(&line, " %s", trace_step_text(arena, &trace->steps.items[i]));
  work_progress(&cegis->work, LOG_MARK "the bridge %s%s", verb, text_string(&line));
}

// What is assumed EARLIER may fail in the last state, so a rule must break before that.
bool cegis_exclude(Cegis *cegis, const Trace *bad) {
  Trace excluded = *bad;
  excluded.steps.count -= cegis->request.is_earlier && bad->steps.count > 1;
  const ActionTraces *traces =
      traces_of_trace(&cegis->work, cegis->request.fluents->alphabet, &excluded);
  statistics_count(cegis->work.statistics, COUNTER_BRIDGE_TRACES, 1);
  log_trace(cegis, "must exclude", bad);
  if (traces)
    vec_push(cegis->work.arena, &cegis->bad, traces);
  return traces != NULL;
}

static TrialOutcome try_downstream(Cegis *cegis) {
  const CegisRequest *request = &cegis->request;
  Trial trial = {request->bounds,    chosen_rules(cegis),     request->goals,
                 test_effort(cegis), .must_be_defined = true, .is_earlier = request->is_earlier};
  const Trace *trace = subsystem_refute(request->downstream, &trial);
  if (!trace)
    return TRIAL_PASSED;
  return cegis_exclude(cegis, trace) ? TRIAL_FAILED : TRIAL_UNREADABLE;
}

static TrialOutcome try_upstream(Cegis *cegis) {
  const CegisRequest *request = &cegis->request;
  RuleList rules = chosen_rules(cegis);
  Trial trial = {request->bounds, request->upstream_assumes,
                 rules_as_goals(cegis->work.arena, &rules), .effort = test_effort(cegis)};
  const Trace *trace = rules.count ? subsystem_refute(request->upstream, &trial) : NULL;
  if (!trace)
    return TRIAL_PASSED;
  log_trace(cegis, "must allow", trace);
  const Work *work = request->upstream->work;
  const ActionTraces *run = traces_of_trace(work, request->upstream->alphabet, trace);
  if (!run)
    return TRIAL_UNREADABLE;
  vec_push(work->arena, request->evidence, run);
  return TRIAL_FAILED;
}

static bool excludes_all(const Cegis *cegis) {
  for (size_t i = 0; i < cegis->bad.count; i++)
    if (!is_excluded(cegis, cegis->bad.items[i]))
      return false;
  return true;
}

// Whether the chosen rules leave the downstream subsystem no way to break this one.
static bool is_implied(Cegis *cegis, const Rule *rule) {
  Trial trial = {cegis->request.bounds, chosen_rules(cegis),
                 rules_as_goals(cegis->work.arena, &(RuleList){&rule, 1, 1}),
                 .effort = TUNED(&cegis->work, BRIDGE_TEST_EFFORT)};
  bool gives_range =
      rule->relations[1].kind == RELATION_IN_RANGE && !rule->clause.literals[1].is_negated;
  return !gives_range && !subsystem_refute(cegis->request.downstream, &trial);
}

static bool is_needless(Cegis *cegis, const Rule *rule) {
  (void)rule;
  return try_downstream(cegis) == TRIAL_PASSED;
}

// The latest go first: they answer the rarest traces, often by chance.
static void prune(Cegis *cegis, bool (*may_go)(Cegis *, const Rule *)) {
  for (size_t i = cegis->candidates.count; i-- > 0;) {
    Candidate *candidate = &cegis->candidates.items[i];
    if (!candidate->is_chosen)
      continue;
    candidate->is_chosen = false;
    candidate->is_chosen = !excludes_all(cegis) || !may_go(cegis, candidate->rule);
  }
}

static RuleList shared_rules(const Cegis *cegis) {
  const FluentTable *fluents = cegis->request.fluents;
  RuleList rules = chosen_rules(cegis);
  return rules_share_fluents(fluents->arena, fluents->alphabet, &rules);
}

// Runs one of the two below on a copy of the candidates.
static RuleList on_a_copy(Cegis *cegis, RuleList (*change)(Cegis *)) {
  Candidate *before = cegis->candidates.items;
  cegis->candidates.items =
      arena_copy(cegis->work.arena, before, cegis->candidates.count * sizeof *before);
  RuleList rules = change(cegis);
  cegis->candidates.items = before;
  return rules;
}

static RuleList lean_rules(Cegis *cegis) {
  prune(cegis, is_needless);
  return shared_rules(cegis);
}

// The search may have missed a long trace, and inference under too weak a bridge ends slowly. So a
// few more rules that say something new go in too.
static RuleList full_rules(Cegis *cegis) {
  size_t added = 0;
  for (size_t i = cegis->candidates.count;
       i-- > 0 && added < TUNED_COUNT(&cegis->work, BRIDGE_SPARE_CLAUSES);) {
    Candidate *candidate = &cegis->candidates.items[i];
    if (candidate->is_chosen || is_implied(cegis, candidate->rule))
      continue;
    candidate->is_chosen = true;
    candidate->is_chosen = try_upstream(cegis) == TRIAL_PASSED;
    added++;
  }
  return shared_rules(cegis);
}

Cegis *cegis_new(const Work *work, const CegisRequest *request) {
  Work own = work_fork(work);
  Cegis *cegis = NEW(own.arena, Cegis);
  *cegis = (Cegis){.work = own, .request = *request, .topics.actions = request->actions};
  for (size_t i = 0; i < request->goals.count; i++)
    cegis->topics.actions =
        set_union(own.arena, cegis->topics.actions, request->goals.items[i].actions);
  cegis->topics.actions =
      set_intersection(own.arena, cegis->topics.actions,
                       request->upstream ? request->upstream->actions : (ActionSet){0});
  if (request->upstream && !request->upstream_assumes.count)
    cegis->topics.left_out = subsystem_free_features(own.arena, request->upstream);
  choose_ranges(cegis);
  return cegis;
}

void cegis_free(Cegis *cegis) {
  arena_free(cegis->work.arena);
}

// With fluents that cannot say what is needed, some clause still excludes each trace by chance.
static Effort allowance(const Cegis *cegis) {
  return cegis->request.level == FLUENTS_SINCE ? TUNED(&cegis->work, BRIDGE_RICH_EFFORT)
                                               : TUNED(&cegis->work, BRIDGE_PLAIN_EFFORT);
}

bool cegis_search(Cegis *cegis, Bridges *bridges) {
  const EffortLimit *limit = cegis->request.downstream->limit;
  Effort end = limit->spent + allowance(cegis);
  TrialOutcome outcome = TRIAL_FAILED;
  for (size_t round = 0;
       outcome == TRIAL_FAILED && round < TUNED_COUNT(&cegis->work, BRIDGE_ROUNDS); round++) {
    if (limit->spent > end || !exclude_all(cegis) ||
        chosen_rules(cegis).count > TUNED_COUNT(&cegis->work, BRIDGE_CLAUSES))
      return false;
    outcome = try_downstream(cegis);
    if (outcome == TRIAL_PASSED)
      outcome = try_upstream(cegis);
  }
  if (outcome != TRIAL_PASSED)
    return false;
  prune(cegis, is_implied);
  bridges->lean = on_a_copy(cegis, lean_rules);
  bridges->full = on_a_copy(cegis, full_rules);
  return !budget_spent(cegis->work.budget);
}
