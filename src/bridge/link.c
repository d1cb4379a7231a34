// A counterexample-guided loop. Each bad trace of the downstream group adds the rule that it breaks
// first. When there is none left, the rules that no bad trace turns out to need are dropped.
#include "bridge/link.h"

#include "bridge/precedence.h"

enum {
  RULE_LIMIT = 14, // a longer bridge explains nothing
  ROUND_LIMIT = 60,
  DEEP_EFFORT = 8,
};

typedef struct {
  const Rule *rule;
  size_t runs_passed; // it holds on this many of the upstream runs
  bool is_chosen;
} Candidate;

struct Link {
  Work work; // with an arena of its own
  LinkRequest request;
  LetterSet letters; // that the two sides can share
  Repertoire *repertoire;
  TapeList bad;
  VEC(Candidate) candidates;
  bool is_mined, is_pruned;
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
  vec_push(link->work.arena, &link->bad, bad);
}

// Candidates

// The rule holds on the upstream runs so far.
static Candidate *add_candidate(Link *link, const Rule *rule) {
  vec_push(link->work.arena, &link->candidates,
           (Candidate){.rule = rule, .runs_passed = link->request.upstream->runs.count});
  return &vec_last(&link->candidates);
}

// A mined rule that falls may stand with fewer resets, so then the mining starts again.
static void update_candidates(Link *link) {
  const LinkRequest *request = &link->request;
  const TapeList *runs = &request->upstream->runs;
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
  if (link->is_mined || request->level == REPERTOIRE_ONCE)
    return;
  link->is_mined = true;
  RuleList rules = precedence_rules(request->fluents, link->letters, runs, link->work.budget);
  for (size_t i = 0; i < rules.count; i++)
    add_candidate(link, rules.items[i]);
}

static RuleList chosen_rules(const Link *link) {
  RuleList rules = {0};
  for (size_t i = 0; i < link->candidates.count; i++)
    if (link->candidates.items[i].is_chosen)
      vec_push(link->request.fluents->arena, &rules, link->candidates.items[i].rule);
  return rules;
}

static bool is_excluded(const Link *link, const Tape *bad) {
  for (size_t i = 0; i < link->candidates.count; i++)
    if (link->candidates.items[i].is_chosen && tape_breaks(bad, link->candidates.items[i].rule))
      return true;
  return false;
}

// Of two that the trace breaks at once, the one with more arguments tends to say more.
static Candidate *first_broken(Link *link, const Tape *bad, size_t *position) {
  Candidate *best = NULL;
  *position = NO_POSITION;
  for (size_t i = 0; i < link->candidates.count; i++) {
    Candidate *candidate = &link->candidates.items[i];
    size_t own = tape_first_break(bad, candidate->rule);
    if (own < *position ||
        (best && own == *position && candidate->rule->clause.cost > best->rule->clause.cost)) {
      best = candidate;
      *position = own;
    }
  }
  return best;
}

static bool exclude(Link *link, const Tape *bad) {
  const LinkRequest *request = &link->request;
  if (!link->repertoire)
    link->repertoire = repertoire_new(&link->work, request->fluents, link->letters, request->level,
                                      &request->upstream->runs);
  size_t position = NO_POSITION;
  Candidate *best = first_broken(link, bad, &position);
  Rule rule;
  if (repertoire_separate(link->repertoire, bad, position, &rule))
    best = add_candidate(link, arena_copy(request->fluents->arena, &rule, sizeof rule));
  if (best)
    best->is_chosen = true;
  return best != NULL;
}

static bool exclude_all(Link *link) {
  if (!link->bad.count || !link->letters)
    return !link->bad.count;
  update_candidates(link);
  for (size_t i = 0; i < link->bad.count; i++)
    if (!is_excluded(link, link->bad.items[i]) && !exclude(link, link->bad.items[i]))
      return false;
  return true;
}

// Trials

typedef enum {
  TRIAL_PASSED,
  TRIAL_FAILED, // and the trace is kept
  TRIAL_UNREADABLE,
} TrialOutcome;

static TrialOutcome attempt_trial(Link *link, Group *group, RuleList assumed, GoalList goals,
                                  TapeList *traces) {
  const LinkRequest *request = &link->request;
  size_t effort = request->level == REPERTOIRE_ONCE ? 1 : DEEP_EFFORT;
  const Trace *trace = group_refute(group, &(Trial){request->bounds, assumed, goals, effort});
  if (!trace)
    return TRIAL_PASSED;
  const Tape *tape = tape_of_trace(group->work, group->alphabet, trace);
  if (!tape)
    return TRIAL_UNREADABLE;
  vec_push(group->work->arena, traces, tape);
  return TRIAL_FAILED;
}

static TrialOutcome try_downstream(Link *link) {
  return attempt_trial(link, link->request.downstream, chosen_rules(link), link->request.goals,
                       &link->bad);
}

static TrialOutcome try_upstream(Link *link) {
  Group *upstream = link->request.upstream;
  RuleList rules = chosen_rules(link);
  GoalList goals = rules_as_goals(link->work.arena, &rules);
  return goals.count ? attempt_trial(link, upstream, (RuleList){0}, goals, &upstream->runs)
                     : TRIAL_PASSED;
}

static bool excludes_all(const Link *link) {
  for (size_t i = 0; i < link->bad.count; i++)
    if (!is_excluded(link, link->bad.items[i]))
      return false;
  return true;
}

// The latest go first: they answer the rarest traces, often by chance.
static void prune(Link *link) {
  for (size_t i = link->candidates.count; i-- > 0;) {
    Candidate *candidate = &link->candidates.items[i];
    if (!candidate->is_chosen)
      continue;
    candidate->is_chosen = false;
    candidate->is_chosen = !excludes_all(link) || try_downstream(link) != TRIAL_PASSED;
  }
}

// It prunes just once. If that went too far, the search for invariants finds a trace to mend it.
bool link_search(Link *link, RuleList *bridge) {
  TrialOutcome outcome = TRIAL_FAILED;
  for (size_t round = 0; outcome == TRIAL_FAILED && round < ROUND_LIMIT; round++) {
    if (!exclude_all(link) || chosen_rules(link).count > RULE_LIMIT)
      return false;
    outcome = try_downstream(link);
    if (outcome == TRIAL_PASSED)
      outcome = try_upstream(link);
  }
  if (outcome != TRIAL_PASSED)
    return false;
  if (!link->is_pruned)
    prune(link);
  link->is_pruned = true;
  const FluentTable *fluents = link->request.fluents;
  RuleList rules = chosen_rules(link);
  *bridge = rules_share_fluents(fluents->arena, fluents->alphabet, &rules);
  return !budget_spent(link->work.budget);
}
