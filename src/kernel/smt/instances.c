#include "kernel/smt/instances.h"

#include <assert.h>

#include "base/table.h"

struct Instances {
  TermStore *terms;
  SmtSession *session;
  Table images; // by Term: it, with a Boolean variable for each quantified formula
};

TermStore *instances_terms(const Instances *instances) {
  return instances->terms;
}

static Term image(Instances *instances, Term term) {
  const TermNode *node = term_node(instances->terms, term);
  uint64_t result = term;
  if (!node->count || table_get(&instances->images, term, &result))
    return (Term)result;
  if (term_is_quantifier(node)) {
    result = term_fresh_var(instances->terms, SORT_BOOL);
  } else {
    Term *args = NEW_ARRAY(instances->images.arena, Term, node->count);
    bool is_changed = false;
    for (uint32_t i = 0; i < node->count; i++) {
      args[i] = image(instances, node->args[i]);
      is_changed |= args[i] != node->args[i];
    }
    result = is_changed ? term_rebuild(instances->terms, term, args) : term;
  }
  table_set(&instances->images, term, result);
  return (Term)result;
}

static Instances *instances_open(Arena *arena, TermStore *terms, SmtSession *session,
                                 const SmtQuery *query, const SmtSetting *setting,
                                 bool wants_core) {
  Instances *instances = NEW(arena, Instances);
  *instances = (Instances){terms, session, {.arena = arena}};
  SmtQuery ground = {.goal = image(instances, query->goal)};
  for (size_t i = 0; i < query->facts.count; i++)
    vec_push(arena, &ground.facts, image(instances, query->facts.items[i]));
  for (size_t i = 0; i < query->premises.count; i++)
    vec_push(arena, &ground.premises, image(instances, query->premises.items[i]));
  smt_session_open(session, &ground, setting, wants_core);
  return instances;
}

// `\A x : P(x)` implies P(t), and P(t) implies `\E x : P(x)`. For a witness it is the converse,
// which some value of a new constant makes true.
Term instances_add(Instances *instances, Pick pick) {
  TermStore *terms = instances->terms;
  const TermNode *node = term_node(terms, pick.quantifier);
  assert(term_is_quantifier(node));
  assert(!pick.value || sorts_mix(terms, term_node(terms, pick.value)->sort,
                                  term_node(terms, node->args[0])->sort));
  Term value =
      pick.value ? pick.value : term_fresh_var(terms, term_node(terms, node->args[0])->sort);
  Term body = term_substitute(terms, node->args[1], node->args, &value, 1);
  Term whole = image(instances, pick.quantifier), part = image(instances, body);
  bool whole_is_premise = (node->kind == TERM_FORALL) == (pick.value != NO_TERM);
  smt_session_add(instances->session, whole_is_premise ? term_implies(terms, whole, part)
                                                       : term_implies(terms, part, whole));
  return body;
}

int64_t instances_value(Instances *instances, Term term) {
  return smt_session_value(instances->session, image(instances, term));
}

SmtAnswer instances_prove(SmtSession *session, TermStore *terms, const InstancePicker *picker,
                          const SmtQuery *query, const SmtSetting *setting, bool *needed) {
  Arena *arena = arena_new();
  Instances *instances = instances_open(arena, terms, session, query, setting, needed != NULL);
  void *state = picker->begin(arena, instances, query, setting->work_limit);
  SmtAnswer answer;
  uint64_t before = smt_session_work(session);
  while ((answer = smt_session_solve(session, needed)) == SMT_INVALID) {
    uint64_t now = smt_session_work(session);
    if (!picker->refine(state, now > before ? now - before : 0))
      break;
    before = now;
  }
  smt_session_close(session);
  arena_free(arena);
  return answer == SMT_VALID ? SMT_VALID : SMT_UNKNOWN;
}
