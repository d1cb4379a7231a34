// Lists the claims that make up a theorem, and has each one proved.
#include "kernel/certify/theorem.h"

#include <assert.h>

#include "kernel/certify/advisors.h"
#include "kernel/model/rewrite.h"

typedef struct {
  Claim claim;
  size_t contract;
  Assumed assumed;
  size_t usable;         // it may rest on this many of the first lemmas
  const IndexList *hint; // the lemmas to try first, or NULL
  SmtAnswer answer;
  IndexList granted; // implied formulas that it may rest on too: what is assumed EARLIER
} Task;

typedef struct {
  const Work *work; // the caller's, for results
  const Work *scratch;
  const Theorem *theorem;
  Share *share;
  Induction *induction;
  Refuter *refuter;   // or NULL
  size_t lemma_count; // the formulas that must be implied come after these
  VEC(Task) tasks;
} Proof;

static void add_task(Proof *proof, Task task) {
  // The formulas that must be implied stand after the lemmas. Only a step may rest on them, in
  // the state before it, and they rest on the lemmas alone.
  assert(!task.granted.count || task.claim.kind == CLAIM_LEMMA);
  assert(task.usable <= proof->lemma_count);
  assert(task.claim.kind != CLAIM_LEMMA || task.claim.lemma < task.usable);
  assert(task.claim.kind != CLAIM_IMPLIED || task.claim.lemma >= proof->lemma_count);
  task.answer = SMT_UNKNOWN;
  vec_push(proof->scratch->arena, &proof->tasks, task);
}

static bool add_implied(Proof *proof, const FormulaList *formulas, size_t contract, size_t usable) {
  ExprList conjuncts = {0};
  for (size_t i = 0; i < formulas->count; i++)
    expr_conjuncts(proof->scratch->arena, formulas->items[i].expr, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    Claim claim = {CLAIM_IMPLIED, NULL, proof->induction->lemmas.count};
    if (!induction_add(proof->induction, conjuncts.items[i]))
      return false;
    add_task(proof, (Task){claim, contract, NOTHING_ASSUMED, .usable = usable});
  }
  return true;
}

// What the lemmas of one stage may rest on, beside other lemmas.
typedef struct {
  Assumed assumed;
  IndexList earlier; // among the implied formulas
} Grant;

static const IndexList NO_LEMMAS = {0};

// The supports of a stage's lemma, renumbered; NULL if they are not known. `action` is that of the
// stage's system, or NULL if the step is none of its own.
static const IndexList *hint_for(const Proof *proof, const Stage *stage, size_t first, size_t lemma,
                                 const Action *action, const Grant *grant) {
  const IndexList *supports = stage->lemmas.items[lemma].supports;
  if (!supports || !action)
    return supports ? &NO_LEMMAS : NULL;
  supports += action - stage->problem->system->actions.items;
  IndexList *hint = NEW(proof->scratch->arena, IndexList);
  vec_append(proof->scratch->arena, hint, &grant->earlier);
  for (size_t i = 0; i < supports->count; i++)
    if (supports->items[i] < stage->lemmas.count)
      vec_push(proof->scratch->arena, hint, first + supports->items[i]);
  return hint;
}

// `grants` stands beside the stages.
static void add_step(Proof *proof, const Transition *step, const Grant *grants) {
  const Theorem *theorem = proof->theorem;
  Task basic = {.claim = {CLAIM_DEFINED, step, 0},
                .contract = theorem->stages.count ? theorem->stages.items[0].contract : 0,
                .assumed = theorem->grants_assumptions ? grants[0].assumed : NOTHING_ASSUMED,
                .usable = proof->lemma_count,
                .hint = &NO_LEMMAS};
  add_task(proof, basic);
  basic.claim.kind = CLAIM_SHAPE;
  add_task(proof, basic);
  for (size_t s = 0, first = 0; s < theorem->stages.count; s++) {
    const Stage *stage = &theorem->stages.items[s];
    const Action *own =
        step->action ? system_action(stage->problem->system, step->action->name) : NULL;
    for (size_t i = 0; i < stage->lemmas.count; i++)
      add_task(
          proof,
          (Task){{CLAIM_LEMMA, step, first + i},
                 stage->contract,
                 grants[s].assumed,
                 first + stage->lemmas.count,
                 .hint = step->action ? hint_for(proof, stage, first, i, own, &grants[s]) : NULL,
                 .granted = grants[s].earlier});
    first += stage->lemmas.count;
  }
}

static bool add_allowed(Proof *proof, const Transition *step, const Expr *formula) {
  ExprList conjuncts = {0};
  if (formula)
    expr_conjuncts(proof->scratch->arena, formula, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    Claim claim = {CLAIM_ALLOWED, step, proof->induction->step_formulas.count};
    if (!induction_add_step_formula(proof->induction, step, conjuncts.items[i]))
      return false;
    add_task(proof, (Task){claim, .assumed = NOTHING_ASSUMED, .usable = proof->lemma_count});
  }
  return true;
}

static bool add_step_properties(Proof *proof) {
  const StepPropertyList *steps = proof->theorem->steps;
  const LogicSystem *logic = proof->induction->logic;
  for (size_t i = 0; steps && i < steps->count; i++) {
    if (!add_allowed(proof, &logic->init, steps->items[i].initial))
      return false;
    for (size_t k = 0; k < logic->actions.count; k++)
      if (!add_allowed(proof, &logic->actions.items[k], steps->items[i].step))
        return false;
  }
  return true;
}

// The whole invariant holds before a step, so whatever it implies may be assumed there.
static bool grant_earlier(Proof *proof, const Stage *stage, Grant *grant) {
  size_t first = proof->induction->lemmas.count;
  if (!add_implied(proof, &stage->earlier, stage->contract, proof->lemma_count))
    return false;
  for (size_t i = first; i < proof->induction->lemmas.count; i++)
    vec_push(proof->scratch->arena, &grant->earlier, i);
  return true;
}

static bool list_tasks(Proof *proof) {
  const Theorem *theorem = proof->theorem;
  Induction *induction = proof->induction;
  Grant *grants = NEW_ARRAY(proof->scratch->arena, Grant, theorem->stages.count);
  for (size_t s = 0; s < theorem->stages.count; s++) {
    const Stage *stage = &theorem->stages.items[s];
    for (size_t i = 0; i < stage->lemmas.count; i++)
      if (!induction_add(induction, stage->lemmas.items[i].expr))
        return false;
    if (!induction_assume(induction, &stage->problem->assumptions))
      return false;
    grants[s].assumed = induction->assumed;
  }
  proof->lemma_count = induction->lemmas.count;
  for (size_t s = 0; s < theorem->stages.count; s++)
    if (!grant_earlier(proof, &theorem->stages.items[s], &grants[s]))
      return false;
  add_step(proof, &induction->logic->init, grants);
  for (size_t i = 0; i < induction->logic->actions.count; i++)
    add_step(proof, &induction->logic->actions.items[i], grants);
  size_t before = 0, contract = 0;
  for (size_t s = 0; s < theorem->stages.count; s++) {
    const Stage *stage = &theorem->stages.items[s];
    contract = stage->contract;
    if (!theorem->grants_assumptions &&
        !add_implied(proof, &stage->problem->assumptions, contract, before))
      return false;
    before += stage->lemmas.count;
  }
  return add_implied(proof, theorem->guarantees, contract, proof->lemma_count) &&
         add_step_properties(proof);
}

static IndexList usable_lemmas(const Proof *proof, const Task *task) {
  IndexList lemmas = {0};
  for (size_t i = 0; i < task->usable; i++)
    vec_push(proof->scratch->arena, &lemmas, i);
  vec_append(proof->scratch->arena, &lemmas, &task->granted);
  return lemmas;
}

static const char *title_of(const Proof *proof, Claim claim) {
  Arena *arena = proof->scratch->arena;
  const char *name = proof->theorem->name;
  if (claim.kind == CLAIM_IMPLIED)
    return arena_printf(arena, "%s implies %zu", name, claim.lemma - proof->lemma_count + 1);
  const char *step = claim.step->action ? claim.step->action->name : "Init";
  if (claim.kind == CLAIM_ALLOWED)
    return arena_printf(arena, "%s %s is allowed %zu", name, step, claim.lemma + 1);
  if (claim.kind == CLAIM_LEMMA)
    return arena_printf(arena, "%s %s lemma %zu", name, step, claim.lemma + 1);
  return arena_printf(arena, "%s %s %s", name, step,
                      claim.kind == CLAIM_SHAPE ? "shape" : "defined");
}

static void record(const Proof *proof, Claim claim, const IndexList *used) {
  Share *share = proof->share;
  share->obligation_count +=
      prover_record(proof->induction->prover, proof->work->arena, title_of(proof, claim),
                    proof->theorem->keep_obligations ? &share->obligations : NULL);
  if (!share->supports || claim.kind != CLAIM_LEMMA || !claim.step->action)
    return;
  size_t action = (size_t)(claim.step - proof->induction->logic->actions.items);
  vec_append(proof->work->arena, &share->supports[claim.lemma][action], used);
}

// The only place where a task becomes valid.
static void attempt(const Proof *proof, Task *task, SmtEffort effort) {
  if (task->answer != SMT_UNKNOWN)
    return;
  Induction *induction = proof->induction;
  IndexList used = {0};
  induction->assumed = task->assumed;
  if (task->hint && task->claim.step->action)
    task->answer = induction_prove(induction, task->claim, task->hint, effort, &used);
  if (task->answer != SMT_VALID) {
    IndexList all = usable_lemmas(proof, task);
    task->answer = induction_prove(induction, task->claim, &all, effort, &used);
  }
  if (task->answer == SMT_VALID)
    record(proof, task->claim, &used);
}

static Condition condition_of(Claim claim) {
  if (claim.kind == CLAIM_IMPLIED)
    return CONDITION_GUARANTEE;
  if (claim.kind == CLAIM_DEFINED)
    return CONDITION_DEFINED;
  if (!claim.step->action)
    return CONDITION_INITIAL;
  return claim.kind == CLAIM_ALLOWED ? CONDITION_ALLOWED : CONDITION_STEP;
}

static const Expr *conjunct_of(const Induction *induction, Claim claim) {
  if (claim.kind == CLAIM_ALLOWED)
    return induction->step_formulas.items[claim.lemma].expr;
  bool names_lemma = claim.kind == CLAIM_LEMMA || claim.kind == CLAIM_IMPLIED;
  return names_lemma ? induction->lemmas.items[claim.lemma].expr : NULL;
}

static void leave_open(const Proof *proof, const Task *task, const Trace *states) {
  Claim claim = task->claim;
  proof->share->outcome = states ? CERTIFY_REFUTED : CERTIFY_UNKNOWN;
  proof->share->open_claim = (size_t)(task - proof->tasks.items);
  proof->share->open =
      (OpenStep){task->contract, condition_of(claim), claim.step ? claim.step->action : NULL,
                 conjunct_of(proof->induction, claim), states};
  proof->share->is_step_property_open = claim.kind == CLAIM_ALLOWED;
}

static bool is_refuted(const Proof *proof, const Task *task, bool is_quick) {
  if (task->answer == SMT_VALID || !proof->refuter)
    return false;
  IndexList all = usable_lemmas(proof, task);
  proof->induction->assumed = task->assumed;
  const Trace *states = proof->work->advisors->refute(proof->refuter, task->claim, &all, is_quick);
  if (states)
    leave_open(proof, task, states);
  return states != NULL;
}

// A lemma whose supports are known is unlikely to be false, and a finite instance may lack the
// witness that makes a step defined.
static bool deserves_more_effort(const Task *task) {
  if (task->claim.kind == CLAIM_DEFINED)
    return task->answer == SMT_UNKNOWN;
  return task->claim.kind == CLAIM_LEMMA && task->hint;
}

// Z3 is slow to give up on a false claim, so all claims get a glance and a quick search for a
// counterexample before any gets more.
static bool settle_tasks(const Proof *proof) {
  const Share *share = proof->share;
  for (size_t i = share->share; i < proof->tasks.count; i += share->share_count) {
    Task *task = &proof->tasks.items[i];
    attempt(proof, task, SMT_EFFORT_GLANCE);
    if (!deserves_more_effort(task) && is_refuted(proof, task, task->answer == SMT_UNKNOWN))
      return false;
  }
  for (size_t i = share->share; i < proof->tasks.count; i += share->share_count) {
    Task *task = &proof->tasks.items[i];
    attempt(proof, task, SMT_EFFORT_NORMAL);
    if (is_refuted(proof, task, false))
      return false;
    attempt(proof, task, SMT_EFFORT_THOROUGH);
    if (task->answer != SMT_VALID) {
      leave_open(proof, task, NULL);
      return false;
    }
  }
  return true;
}

static bool is_share_valid(const Proof *proof) {
  for (size_t i = proof->share->share; i < proof->tasks.count; i += proof->share->share_count)
    if (proof->tasks.items[i].answer != SMT_VALID)
      return false;
  return true;
}

// One share does this for all.
static bool passes_cross_check(const Proof *proof) {
  const Advisors *advisors = proof->work->advisors;
  Share *share = proof->share;
  if (!proof->theorem->original || share->share || !advisors || !advisors->cross_check)
    return true;
  ProvedTheorem proved = {proof->induction, proof->lemma_count,
                          share->obligation_count * share->share_count, proof->theorem->original,
                          proof->theorem->steps};
  share->objection = advisors->cross_check(proof->scratch, &proved);
  return !share->objection;
}

static bool prove_share(Proof *proof) {
  const Theorem *theorem = proof->theorem;
  LogicSystem *logic = lower_system(proof->scratch, theorem->typing, theorem->system);
  if (!logic)
    return false;
  proof->induction = induction_new(proof->scratch, logic);
  assert(logic->actions.count == theorem->system->actions.count);
  const Advisors *advisors = proof->work->advisors;
  if (advisors && advisors->refuter_new)
    proof->refuter = advisors->refuter_new(proof->induction);
  if (!list_tasks(proof) || !settle_tasks(proof))
    return false;
  assert(is_share_valid(proof));
  const Prover *prover = proof->induction->prover;
  proof->share->convention_needed = arena_copy(proof->work->arena, prover->convention_needed,
                                               prover->scope->assumptions.count * sizeof(bool));
  return advisors_find_consistent(proof->scratch, logic) && passes_cross_check(proof);
}

void theorem_prove(const Work *work, const Theorem *theorem, Share *share) {
  assert(share->share < share->share_count);
  assert(!theorem->grants_assumptions ||
         (theorem->stages.count == 1 && !theorem->stages.items[0].earlier.count));
  Work scratch = *work;
  scratch.arena = arena_new();
  Proof proof = {.work = work, .scratch = &scratch, .theorem = theorem, .share = share};
  share->outcome = CERTIFY_UNKNOWN;
  if (prove_share(&proof)) {
    share->outcome = CERTIFY_PROVED;
    arena_free(scratch.arena); // at once, so that the next solver can have its memory
    return;
  }
  if (work->diagnostics->errors.count)
    share->outcome = CERTIFY_ERROR;
  arena_adopt(work->arena, scratch.arena);
}
