// A counterexample-guided loop. Every bad trace and every rule is kept, and the bridge to try next
// is a small set of the rules that excludes all the traces. So each rule has a trace that needs it.
#include "bridge/link.h"

#include "bridge/precedence.h"

#define TRACE_LIMIT 64

enum {
  RULE_LIMIT = 10, // a longer bridge explains nothing
  DEEP_EFFORT = 8,
};

typedef uint64_t TraceSet;

typedef struct {
  const Rule *rule;
  TraceSet excludes;
  size_t runs_passed; // it holds on this many of the upstream runs
} Candidate;

struct Link {
  Work work; // with an arena of its own
  LinkRequest request;
  LetterSet letters; // that the two sides can share
  Repertoire *repertoire;
  TapeList bad;
  VEC(Candidate) candidates;
  bool is_mined;
  uint64_t effort_spent;
};

Link *link_new(const Work *work, const LinkRequest *request) {
  Work own = work_fork(work);
  Link *link = NEW(own.arena, Link);
  *link = (Link){.work = own, .request = *request, .letters = request->downstream->letters};
  for (size_t i = 0; i < request->goals.count; i++)
    link->letters |= request->goals.items[i].letters;
  link->letters &= request->upstream ? request->upstream->letters : 0;
  return link;
}

void link_free(Link *link) {
  arena_free(link->work.arena);
}

void link_exclude(Link *link, const Tape *bad) {
  for (size_t i = 0; link->bad.count < TRACE_LIMIT && i < link->candidates.count; i++)
    if (tape_breaks(bad, link->candidates.items[i].rule))
      link->candidates.items[i].excludes |= set_of(link->bad.count);
  vec_push(link->work.arena, &link->bad, bad);
}

// The rule holds on the upstream runs so far.
static void add_candidate(Link *link, const Rule *rule) {
  Candidate candidate = {.rule = rule, .runs_passed = link->request.upstream->runs.count};
  for (size_t i = 0; i < link->bad.count; i++)
    if (tape_breaks(link->bad.items[i], rule))
      candidate.excludes |= set_of(i);
  vec_push(link->work.arena, &link->candidates, candidate);
}

// A mined rule that falls may stand with fewer resets, so then the mining starts again.
static void drop_false_candidates(Link *link) {
  const TapeList *runs = &link->request.upstream->runs;
  size_t kept = 0;
  for (size_t i = 0; i < link->candidates.count; i++) {
    Candidate candidate = link->candidates.items[i];
    while (candidate.runs_passed < runs->count &&
           !tape_breaks(runs->items[candidate.runs_passed], candidate.rule))
      candidate.runs_passed++;
    if (candidate.runs_passed == runs->count)
      link->candidates.items[kept++] = candidate;
  }
  link->is_mined &= kept == link->candidates.count;
  link->candidates.count = kept;
}

static void mine_candidates(Link *link) {
  const LinkRequest *request = &link->request;
  if (link->is_mined || request->level == REPERTOIRE_ONCE)
    return;
  link->is_mined = true;
  RuleList rules = precedence_rules(request->fluents, link->letters, &request->upstream->runs,
                                    link->work.budget);
  for (size_t i = 0; i < rules.count; i++)
    add_candidate(link, rules.items[i]);
}

static bool is_excluded(const Link *link, size_t trace) {
  for (size_t i = 0; i < link->candidates.count; i++)
    if (set_has(link->candidates.items[i].excludes, trace))
      return true;
  return false;
}

// Finds a candidate for each bad trace that has none.
static bool exclude_all(Link *link) {
  const LinkRequest *request = &link->request;
  if (!link->letters || link->bad.count > TRACE_LIMIT)
    return false;
  drop_false_candidates(link);
  mine_candidates(link);
  for (size_t i = 0; i < link->bad.count; i++) {
    if (is_excluded(link, i))
      continue;
    if (!link->repertoire)
      link->repertoire = repertoire_new(&link->work, request->fluents, link->letters,
                                        request->level, &request->upstream->runs);
    Rule rule;
    if (!repertoire_separate(link->repertoire, link->bad.items[i], &rule))
      return false;
    add_candidate(link, arena_copy(request->fluents->arena, &rule, sizeof rule));
  }
  return true;
}

static const Candidate *best_candidate(const Link *link, TraceSet excluded) {
  const Candidate *best = NULL;
  int most = 0;
  for (size_t i = 0; i < link->candidates.count; i++) {
    const Candidate *candidate = &link->candidates.items[i];
    int gain = set_size(candidate->excludes & ~excluded);
    if (gain > most ||
        (best && gain == most && candidate->rule->clause.cost < best->rule->clause.cost)) {
      best = candidate;
      most = gain;
    }
  }
  return best;
}

// A greedy cover of the bad traces, less the rules that later ones made needless.
static RuleList choose_bridge(const Link *link) {
  const Candidate *chosen[TRACE_LIMIT];
  size_t count = 0;
  TraceSet excluded = 0;
  for (const Candidate *best; (best = best_candidate(link, excluded)); excluded |= best->excludes)
    chosen[count++] = best;
  RuleList bridge = {0};
  TraceSet by_kept = 0;
  for (size_t i = 0; i < count; i++) {
    TraceSet by_others = by_kept;
    for (size_t k = i + 1; k < count; k++)
      by_others |= chosen[k]->excludes;
    if (by_others == excluded)
      continue;
    by_kept |= chosen[i]->excludes;
    vec_push(link->request.fluents->arena, &bridge, chosen[i]->rule);
  }
  return bridge;
}

static const Trace *refute(Link *link, Group *group, const RuleList *assumed,
                           const GoalList *goals) {
  size_t effort = link->request.level == REPERTOIRE_ONCE ? 1 : DEEP_EFFORT;
  return group_refute(group, &(Trial){link->request.bounds, *assumed, *goals, effort},
                      &link->effort_spent);
}

static const Trace *refute_upstream(Link *link, const RuleList *bridge) {
  GoalList goals = {0};
  for (size_t i = 0; i < bridge->count; i++)
    vec_push(link->work.arena, &goals, (Goal){.rule = bridge->items[i]});
  return goals.count ? refute(link, link->request.upstream, &(RuleList){0}, &goals) : NULL;
}

bool link_search(Link *link, RuleList *bridge) {
  const LinkRequest *request = &link->request;
  const Work *lasting = request->downstream->work;
  for (size_t round = 0; round < 2 * TRACE_LIMIT && !budget_spent(link->work.budget); round++) {
    if (link->bad.count && !exclude_all(link))
      return false;
    *bridge = choose_bridge(link);
    if (bridge->count > RULE_LIMIT)
      return false;
    const Trace *bad = refute(link, request->downstream, bridge, &request->goals);
    const Trace *trace = bad ? bad : refute_upstream(link, bridge);
    if (!trace) {
      *bridge = rules_share_fluents(lasting->arena, request->fluents->alphabet, bridge);
      return !budget_spent(link->work.budget);
    }
    const Tape *tape = tape_of_trace(lasting, request->fluents->alphabet, trace);
    if (!tape)
      return false;
    if (bad)
      link_exclude(link, tape);
    else
      vec_push(lasting->arena, &request->upstream->runs, tape);
  }
  return false;
}
