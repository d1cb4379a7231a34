// The semantics of Symbolic Fluent LTL, and the reason why a formula is false.
#include "app/trace/temporal.h"

#include "app/trace/history.h"
#include "base/table.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

enum {
  MAX_NESTING = 10000 // of temporal subformulas, which recursive definitions can make endless
};

typedef enum {
  TRUTH_UNKNOWN,
  TRUTH_FALSE,
  TRUTH_TRUE
} Truth;

// A subformula with values in place of its free names. Its parts are made when they are needed.
typedef struct Claim {
  const Expr *written, *expr; // the second has its definitions unfolded at the top
  bool is_temporal;
  size_t nesting;
  Table parts;     // by argument, or by the member that a quantifier binds
  uint8_t *truths; // a Truth for each position
} Claim;

typedef struct {
  const Work *work;
  const History *history;
  bool has_failed; // then every further answer is meaningless
} Judge;

static bool holds(Judge *judge, Claim *claim, size_t at);

static size_t position_count(const Judge *judge) {
  return judge->history->positions.count;
}

// The count of positions, if the trace ends here.
static size_t after(const Judge *judge, size_t at) {
  return at + 1 < position_count(judge) ? at + 1 : judge->history->after_last;
}

static Claim *claim_new(Judge *judge, const Expr *expr, size_t nesting) {
  Arena *arena = judge->work->arena;
  Claim *claim = NEW(arena, Claim);
  *claim = (Claim){expr,    expr_expose(arena, expr), expr_level(expr) == LEVEL_TEMPORAL,
                   nesting, {.arena = arena},         arena_alloc(arena, position_count(judge))};
  return claim;
}

static Claim *part(Judge *judge, Claim *claim, size_t index) {
  const Expr *expr = claim->expr->args[index];
  Claim *found = table_get_pointer(&claim->parts, expr);
  if (!found)
    table_set_pointer(&claim->parts, expr, found = claim_new(judge, expr, claim->nesting + 1));
  return found;
}

static Claim *instance(Judge *judge, Claim *claim, const Datum *member) {
  Arena *arena = judge->work->arena;
  Claim *found = table_get_pointer(&claim->parts, member);
  if (!found) {
    const Expr *value = expr_datum(arena, member);
    const Expr *body =
        expr_substitute(arena, claim->expr->args[1], &claim->expr->binder, &value, 1);
    table_set_pointer(&claim->parts, member, found = claim_new(judge, body, claim->nesting + 1));
  }
  return found;
}

static bool refuse(Judge *judge, Fault fault, const Expr *expr, const char *message) {
  if (!judge->has_failed)
    report_error(judge->work->diagnostics, fault, expr->span, "%s", message);
  judge->has_failed = true;
  return false;
}

static const Datum *evaluate(Judge *judge, Evaluator *evaluator, const Expr *expr, size_t at,
                             DatumKind wanted) {
  const History *history = judge->history;
  const Datum *value =
      evaluate_in_state(evaluator, expr, &history->fluents, &history->positions.items[at].state);
  if (value && value->kind != wanted)
    refuse(judge, FAULT_INPUT, expr,
           wanted == DATUM_SET ? "a quantifier ranges over a set, and this is not one"
                               : "a formula is TRUE or FALSE, and this is neither");
  judge->has_failed |= !value;
  return judge->has_failed ? NULL : value;
}

// The first member for which a quantifier's body is `wanted`, or NULL.
static const Datum *find_member(Judge *judge, Claim *claim, size_t at, bool wanted) {
  const Expr *domain = claim->expr->args[0];
  if (!domain) {
    refuse(judge, FAULT_INPUT, claim->expr, "this quantifier has no set; write `x \\in S`");
    return NULL;
  }
  const Datum *set = evaluate(judge, judge->history->lister, domain, at, DATUM_SET);
  for (size_t i = 0; set && i < set->count && !judge->has_failed; i++)
    if (holds(judge, instance(judge, claim, set->items[i]), at) == wanted)
      return set->items[i];
  return NULL;
}

// The first part of a junction that is `wanted`, or NULL.
static Claim *find_part(Judge *judge, Claim *claim, size_t at, bool wanted) {
  for (size_t i = 0; i < claim->expr->count; i++)
    if (holds(judge, part(judge, claim, i), at) == wanted)
      return part(judge, claim, i);
  return NULL;
}

static Claim *chosen_arm(Judge *judge, Claim *claim, size_t at) {
  size_t count = claim->expr->count;
  for (size_t i = 0; i + 1 < count; i += 2)
    if (holds(judge, part(judge, claim, i), at))
      return part(judge, claim, i + 1);
  if (count % 2 == 0)
    refuse(judge, FAULT_UNSUPPORTED, claim->expr, "no arm of this CASE applies; add OTHER");
  return part(judge, claim, count - 1);
}

// p ~> q  is  [](p => <>q)
static const Expr *unfold_leads_to(Arena *arena, const Expr *expr) {
  const Expr *answer = expr_unary(arena, EXPR_EVENTUALLY, expr->args[1]);
  return expr_unary(arena, EXPR_ALWAYS, expr_binary(arena, EXPR_IMPLIES, expr->args[0], answer));
}

// What this one position settles about [], <> or UNTIL.
static Truth settled_at(Judge *judge, Claim *claim, size_t at) {
  bool goal = holds(judge, part(judge, claim, claim->expr->count - 1), at);
  if (claim->expr->kind == EXPR_ALWAYS)
    return goal ? TRUTH_UNKNOWN : TRUTH_FALSE;
  if (goal)
    return TRUTH_TRUE;
  bool may_wait = claim->expr->kind == EXPR_EVENTUALLY || holds(judge, part(judge, claim, 0), at);
  return may_wait ? TRUTH_UNKNOWN : TRUTH_FALSE;
}

// Walks on until a position settles it; the positions on the way share that answer.
static bool holds_onward(Judge *judge, Claim *claim, size_t start) {
  size_t count = position_count(judge), walked = 0;
  Truth truth = TRUTH_UNKNOWN;
  for (size_t at = start; !truth && at < count && walked < count; at = after(judge, at), walked++)
    truth = claim->truths[at] ? (Truth)claim->truths[at] : settled_at(judge, claim, at);
  if (!truth)
    truth = claim->expr->kind == EXPR_ALWAYS ? TRUTH_TRUE : TRUTH_FALSE;
  for (size_t at = start; walked > 0; at = after(judge, at), walked--)
    claim->truths[at] = (uint8_t)truth;
  return truth == TRUTH_TRUE;
}

static bool decide_temporal(Judge *judge, Claim *claim, size_t at) {
  if (claim->expr->kind == EXPR_LEADS_TO)
    claim->expr = unfold_leads_to(judge->work->arena, claim->expr);
  switch (claim->expr->kind) {
  case EXPR_NOT: return !holds(judge, part(judge, claim, 0), at);
  case EXPR_AND: return !find_part(judge, claim, at, false);
  case EXPR_OR: return find_part(judge, claim, at, true);
  case EXPR_IMPLIES:
    return !holds(judge, part(judge, claim, 0), at) || holds(judge, part(judge, claim, 1), at);
  case EXPR_EQUIV:
    return holds(judge, part(judge, claim, 0), at) == holds(judge, part(judge, claim, 1), at);
  case EXPR_IF:
  case EXPR_CASE: return holds(judge, chosen_arm(judge, claim, at), at);
  case EXPR_FORALL: return !find_member(judge, claim, at, false);
  case EXPR_EXISTS: return find_member(judge, claim, at, true);
  case EXPR_NEXT:
    return after(judge, at) < position_count(judge) &&
           holds(judge, part(judge, claim, 0), after(judge, at));
  case EXPR_ALWAYS:
  case EXPR_EVENTUALLY:
  case EXPR_UNTIL: return holds_onward(judge, claim, at);
  case EXPR_CALL:
    return holds(judge,
                 claim_new(judge, expr_unfold(judge->work->arena, claim->expr), claim->nesting + 1),
                 at);
  default:
    return refuse(
        judge, FAULT_INPUT, claim->expr,
        "this is not Symbolic Fluent LTL; temporal formulas may be joined only by [], <>, "
        "~>, NEXT, UNTIL, quantifiers and Boolean operators");
  }
}

static bool decide_in_state(Judge *judge, const Claim *claim, size_t at) {
  const Datum *truth = evaluate(judge, judge->history->evaluator, claim->expr, at, DATUM_BOOLEAN);
  return truth && truth->number;
}

static bool holds(Judge *judge, Claim *claim, size_t at) {
  if (claim->nesting > MAX_NESTING)
    refuse(judge, FAULT_UNSUPPORTED, claim->expr,
           "this formula unfolds past the limit on nesting; check that its recursion ends");
  judge->has_failed |= budget_spent(judge->work->budget);
  if (judge->has_failed)
    return false;
  if (!claim->truths[at]) {
    bool truth =
        claim->is_temporal ? decide_temporal(judge, claim, at) : decide_in_state(judge, claim, at);
    claim->truths[at] = truth ? TRUTH_TRUE : TRUTH_FALSE;
  }
  return claim->truths[at] == TRUTH_TRUE;
}

// A subformula and a position that account for the verdict.
typedef struct {
  Claim *claim;
  size_t at;
  StringList bindings;
} Blame;

static Claim *blame_quantifier(Judge *judge, Blame *blame, bool truth) {
  Arena *arena = judge->work->arena;
  const Datum *member = find_member(judge, blame->claim, blame->at, truth);
  if (!member)
    return NULL;
  vec_push(
      arena, &blame->bindings,
      arena_printf(arena, "%s = %s", blame->claim->expr->binder->name, datum_text(arena, member)));
  return instance(judge, blame->claim, member);
}

static Claim *blame_onward(Judge *judge, Blame *blame) {
  size_t count = position_count(judge), at = blame->at;
  for (size_t walked = 0; at < count && walked < count; at = after(judge, at), walked++) {
    Truth truth = settled_at(judge, blame->claim, at);
    if (truth) {
      blame->at = at;
      return part(judge, blame->claim, truth == TRUTH_TRUE ? blame->claim->expr->count - 1 : 0);
    }
  }
  return NULL;
}

// The one part that decides the claim, or NULL if it takes them all.
static Claim *deciding_part(Judge *judge, Blame *blame) {
  Claim *claim = blame->claim;
  bool truth = holds(judge, claim, blame->at);
  switch (claim->expr->kind) {
  case EXPR_NOT: return part(judge, claim, 0);
  case EXPR_AND: return truth ? NULL : find_part(judge, claim, blame->at, false);
  case EXPR_OR: return truth ? find_part(judge, claim, blame->at, true) : NULL;
  case EXPR_IMPLIES: return truth ? NULL : part(judge, claim, 1);
  case EXPR_IF:
  case EXPR_CASE: return chosen_arm(judge, claim, blame->at);
  case EXPR_FORALL: return truth ? NULL : blame_quantifier(judge, blame, false);
  case EXPR_EXISTS: return truth ? blame_quantifier(judge, blame, true) : NULL;
  case EXPR_NEXT:
    if (after(judge, blame->at) == position_count(judge))
      return NULL;
    blame->at = after(judge, blame->at);
    return part(judge, claim, 0);
  case EXPR_ALWAYS:
  case EXPR_EVENTUALLY:
  case EXPR_UNTIL: return blame_onward(judge, blame);
  default: return NULL;
  }
}

static const char *cause(const Claim *claim) {
  switch (claim->expr->kind) {
  case EXPR_NEXT: return ": the trace ends there";
  case EXPR_EVENTUALLY:
  case EXPR_UNTIL: return ": what it waits for never comes";
  default: return "";
  }
}

static const char *explain(Judge *judge, Claim *formula) {
  Arena *arena = judge->work->arena;
  Blame blame = {.claim = formula};
  for (Claim *next; !judge->has_failed && (next = deciding_part(judge, &blame));)
    blame.claim = next;
  const Position *position = &judge->history->positions.items[blame.at];
  Text text = {.arena = arena};
  text_printf(&text, "At step %zu, after %s on line %u", blame.at + 1,
              trace_step_text(arena, position->action), position->span.line);
  text_add(&text, blame.bindings.count ? ", for " : "");
  text_add_joined(&text, &blame.bindings, ", ");
  text_printf(&text, ", `%s` is %s%s.", expr_text(arena, blame.claim->written, NULL),
              holds(judge, blame.claim, blame.at) ? "true" : "false", cause(blame.claim));
  return text_string(&text);
}

bool temporal_evaluate(const Work *work, const Model *model, const Plan *plan, const Expr *formula,
                       const TraceFile *trace, TemporalVerdict *verdict) {
  Judge judge = {work, history_build(work, model, plan, formula, trace), false};
  if (!judge.history)
    return false;
  const Expr *prime = expr_find_kind(formula, EXPR_PRIME);
  if (prime)
    return refuse(&judge, FAULT_INPUT, prime, "a formula on a trace has no primes; use NEXT(...)");
  Claim *claim = claim_new(&judge, formula, 0);
  *verdict = (TemporalVerdict){.holds = holds(&judge, claim, 0)};
  if (!verdict->holds && !judge.has_failed)
    verdict->explanation = explain(&judge, claim);
  return !judge.has_failed;
}
