// A counterexample-guided loop. Each bad trace of the downstream group adds the rule that it breaks
// first. When there is none left, the rules that no bad trace turns out to need are dropped.
#include "search/bridge/cegis.h"

#include "search/bridge/precedence.h"

enum {
  RULE_LIMIT = 14, // a longer bridge explains nothing
  ROUND_LIMIT = 60,
  SPARE_RULE_LIMIT = 2,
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
  LetterSet letters;                             // that the two sides can share
  Repertoire *repertoires[REPERTOIRE_SINCE + 1]; // by level
  TapeList bad;
  VEC(Candidate) candidates;
  bool is_mined;
};

// Candidates

// The rule holds on the upstream runs so far.
static Candidate *add_candidate(Link *link, const Rule *rule) {
  vec_push(link->work.arena, &link->candidates,
           (Candidate){.rule = rule, .runs_passed = link->request.upstream->runs.count});
  return &vec_last(&link->candidates);
}

// A group that is handed an integer may need to know its range. Small instances need not show that,
// as they have few other integers, so these rules are in from the start.
static void choose_ranges(Link *link) {
  FluentTable *fluents = link->request.fluents;
  const Alphabet *alphabet = fluents->alphabet;
  ShapeList shapes = repertoire_projections(link->work.arena, alphabet, link->letters);
  for (size_t i = 0; i < shapes.count; i++) {
    Trigger set = shapes.items[i].set;
    const Feature *feature = &alphabet->letters.items[set.letter].features[set.features[0]];
    if (shapes.items[i].arity != 1 || !alphabet->kinds.items[feature->kind].range ||
        !group_is_handed(link->request.downstream, set.letter, feature->param))
      continue;
    Rule rule = rule_of_range(alphabet, fluent_of_shape(fluents, &shapes.items[i]));
    if (!tapes_break(&link->request.upstream->runs, &rule))
      add_candidate(link, arena_copy(fluents->arena, &rule, sizeof rule))->is_chosen = true;
  }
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
        (best && own == *position && candidate->rule->clause.cost >= best->rule->clause.cost)) {
      best = candidate;
      *position = own;
    }
  }
  return best;
}

static bool separate(Link *link, Repertoire *repertoire, const Tape *bad, Positions positions,
                     bool may_be_long, Rule *rule) {
  uint64_t before = repertoire_work(repertoire);
  bool is_found = repertoire_separate(repertoire, bad, positions, may_be_long, rule);
  meter_charge_work(link->request.downstream->meter, repertoire_work(repertoire) - before);
  return is_found;
}

// A rule that needs fewer actions to see the same fault is nearer its cause, and so excludes more.
static void drop_bystanders(Link *link, Repertoire *repertoire, const Tape *bad, Rule *rule) {
  size_t position = tape_first_break(bad, rule);
  for (LetterSet rest = rule_letters(rule); rest; rest &= rest - 1) {
    if (tape_moves_at(bad, set_of(set_first(rest)), position))
      continue;
    const Tape *fewer = tape_without(link->work.arena, bad, set_first(rest));
    Rule other;
    if (separate(link, repertoire, fewer, (Positions){position, position + 1}, false, &other) &&
        set_size(rule_letters(&other)) < set_size(rule_letters(rule)) &&
        tape_first_break(bad, &other) <= position)
      *rule = other;
  }
}

// A rule with richer fluents must be broken earlier than any with plainer ones.
static bool exclude(Link *link, const Tape *bad) {
  const LinkRequest *request = &link->request;
  size_t position = NO_POSITION;
  Candidate *best = first_broken(link, bad, &position);
  for (RepertoireLevel level = REPERTOIRE_ONCE; level <= request->level; level++) {
    if (!link->repertoires[level])
      link->repertoires[level] = repertoire_new(&link->work, request->fluents, link->letters, level,
                                                &request->upstream->runs);
    Rule rule;
    bool may_be_long = !best && level == request->level;
    if (!separate(link, link->repertoires[level], bad, (Positions){1, position}, may_be_long,
                  &rule))
      continue;
    drop_bystanders(link, link->repertoires[level], bad, &rule);
    // A small instance may have no integer outside a range, and so hide that the rule needs it.
    Rule narrow = rule_within_ranges(request->fluents->alphabet, &rule);
    if (tape_breaks(bad, &narrow))
      rule = narrow;
    best = add_candidate(link, arena_copy(request->fluents->arena, &rule, sizeof rule));
    position = tape_first_break(bad, &rule);
  }
  if (best)
    best->is_chosen = true;
  return best != NULL;
}

static bool exclude_all(Link *link) {
  if (!link->letters)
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
  const Trace *trace =
      group_refute(group, &(Trial){request->bounds, assumed, goals, effort,
                                   .must_be_defined = group == request->downstream});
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

// Whether the chosen rules leave the downstream group no way to break this one.
static bool is_implied(Link *link, const Rule *rule) {
  Trial trial = {link->request.bounds, chosen_rules(link),
                 rules_as_goals(link->work.arena, &(RuleList){&rule, 1, 1}), .effort = 1};
  bool gives_range =
      rule->relations[1].kind == RELATION_IN_RANGE && !rule->clause.literals[1].is_negated;
  return !gives_range && !group_refute(link->request.downstream, &trial);
}

static bool is_needless(Link *link, const Rule *rule) {
  (void)rule;
  return try_downstream(link) == TRIAL_PASSED;
}

// The latest go first: they answer the rarest traces, often by chance.
static void prune(Link *link, bool (*may_go)(Link *, const Rule *)) {
  for (size_t i = link->candidates.count; i-- > 0;) {
    Candidate *candidate = &link->candidates.items[i];
    if (!candidate->is_chosen)
      continue;
    candidate->is_chosen = false;
    candidate->is_chosen = !excludes_all(link) || !may_go(link, candidate->rule);
  }
}

static RuleList shared_rules(const Link *link) {
  const FluentTable *fluents = link->request.fluents;
  RuleList rules = chosen_rules(link);
  return rules_share_fluents(fluents->arena, fluents->alphabet, &rules);
}

// Runs one of the two below on a copy of the candidates.
static RuleList on_a_copy(Link *link, RuleList (*change)(Link *)) {
  Candidate *before = link->candidates.items;
  link->candidates.items =
      arena_copy(link->work.arena, before, link->candidates.count * sizeof *before);
  RuleList rules = change(link);
  link->candidates.items = before;
  return rules;
}

static RuleList lean_rules(Link *link) {
  prune(link, is_needless);
  return shared_rules(link);
}

// The search may have missed a long trace, and inference under too weak a bridge ends slowly. So a
// few more rules that say something new go in too.
static RuleList full_rules(Link *link) {
  size_t added = 0;
  for (size_t i = link->candidates.count; i-- > 0 && added < SPARE_RULE_LIMIT;) {
    Candidate *candidate = &link->candidates.items[i];
    if (candidate->is_chosen || is_implied(link, candidate->rule))
      continue;
    candidate->is_chosen = true;
    candidate->is_chosen = try_upstream(link) == TRIAL_PASSED;
    added++;
  }
  return shared_rules(link);
}

Link *link_new(const Work *work, const LinkRequest *request) {
  Work own = work_fork(work);
  Link *link = NEW(own.arena, Link);
  *link = (Link){.work = own, .request = *request, .letters = request->downstream->letters};
  for (size_t i = 0; i < request->goals.count; i++)
    link->letters |= request->goals.items[i].letters;
  link->letters &= request->upstream ? request->upstream->letters : 0;
  choose_ranges(link);
  return link;
}

void link_free(Link *link) {
  arena_free(link->work.arena);
}

void link_exclude(Link *link, const Tape *bad) {
  vec_push(link->work.arena, &link->bad, bad);
}

bool link_search(Link *link, Bridges *bridges) {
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
  prune(link, is_implied);
  bridges->lean = on_a_copy(link, lean_rules);
  bridges->full = on_a_copy(link, full_rules);
  return !budget_spent(link->work.budget);
}
