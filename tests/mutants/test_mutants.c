// Usage: test_mutants [MUTANTS_A_SPEC [SEED [SPEC.tla...]]]
// Mutants of proved specs. If explicit search breaks a mutant on some small instance, the old
// invariant must fail the final check, with no help from the refuter or the cross-check.
#include "support/testing.h"

#include <jansson.h>
#include <stdio.h>

#include "base/table.h"
#include "kernel/certify/induction.h"
#include "mutants/mutate.h"
#include "search/check/advisors.h"
#include "search/explore/explore.h"
#include "search/finite/small_instances.h"
#include "search/mc/confirm.h"
#include "viaduct.h"

enum {
  INSTANCE_SIZE = 3,
  INSTANCE_COUNT = 6,
  MOST_STATES = 2000,
  WINDOW = 4,
  THOROUGH_STRIDE = 16, // every so many broken mutants get the whole final check in any case
  MOST_CHANGES = 4      // in one mutant
};

// A wrong proof is found as quickly as a right one. Only a failing check runs this long.
#define CHECK_SECONDS 0.5
#define ROUTINE_SECONDS 0.1 // for a check that a false step is known to fail
#define SEARCH_SECONDS 0.03

typedef struct {
  size_t mutants_a_spec;
  uint64_t seed;
  StringList specs;
} Batch;

typedef struct {
  size_t specs, mutants, broken, unsound;
} Tally;

typedef struct {
  const Model *model;
  const Scope *scope;
  LemmaList lemmas;
  InstanceList instances;
  Table tried; // mutants, by the hash of their descriptions
} Proof;

// The step at which a mutant first breaks the old proof.
typedef struct {
  const char *action; // NULL for Init
  size_t lemma;       // past the lemmas, it is a property
} Breach;

static const Composition *compose_model(const Work *work, const Model *model) {
  return compose(work, &(ComposeRequest){model, .properties = model->invariants});
}

static const Scope *scope_of(const Work *work, const Model *model, const Composition *composition,
                             const LemmaList *lemmas) {
  ExprList uses = composition_uses(work->arena, composition);
  for (size_t i = 0; i < lemmas->count; i++)
    vec_push(work->arena, &uses, lemmas->items[i].expr);
  return scope_generalise(work, model, &uses, &(StringList){0});
}

static bool read_lemmas(const Work *work, const char *path, Proof *proof) {
  ViaductJob *job = viaduct_new(VIADUCT_PROVE, path);
  viaduct_set(job, "global", NULL);
  viaduct_set(job, "timeout", "120");
  for (size_t i = 0; i < proof->model->invariants.count; i++)
    viaduct_set(job, "inv", proof->model->invariants.items[i].name);
  bool is_read = viaduct_run(job) == VIADUCT_PROVED;
  json_t *json = json_loads(viaduct_json(job), 0, NULL);
  const json_t *texts =
      json_object_get(json_array_get(json_object_get(json, "components"), 0), "lemmas");
  for (size_t i = 0; is_read && i < json_array_size(texts); i++) {
    const char *text = arena_strdup(work->arena, json_string_value(json_array_get(texts, i)));
    const Expr *lemma = expression_parse(work, proof->model, NULL, "lemma", text);
    vec_push(work->arena, &proof->lemmas, (Lemma){.expr = lemma});
    is_read = lemma != NULL;
  }
  json_decref(json);
  viaduct_free(job);
  return is_read;
}

static bool is_broken(const Work *work, const Proof *proof, const Model *model, Breach *breach) {
  Problem problem = {model->name, model->system, .guarantees = {0}};
  for (size_t i = 0; i < proof->lemmas.count; i++)
    vec_push(work->arena, &problem.guarantees, (Formula){"lemma", proof->lemmas.items[i].expr});
  vec_append(work->arena, &problem.guarantees, &model->invariants);
  for (size_t i = 0; i < proof->instances.count; i++) {
    ExploreRequest request = {.eval = {proof->instances.items[i], WINDOW},
                              .problem = &problem,
                              .max_states = MOST_STATES};
    Work attempt = work_attempt(work);
    Exploration found = explore(&attempt, model, &request);
    const Formula *broken = found.outcome == EXPLORE_VIOLATED
                                ? confirm_violation(&attempt, proof->scope, &problem, found.trace)
                                : NULL;
    if (!broken)
      continue;
    *breach =
        (Breach){vec_last(&found.trace->steps).action, (size_t)(broken - problem.guarantees.items)};
    return true;
  }
  return false;
}

static bool is_certified(const Work *work, const Proof *proof, const Model *model) {
  const Composition *composition = compose_model(work, model);
  const Scope *scope = composition ? scope_of(work, model, composition, &proof->lemmas) : NULL;
  return scope && certify(work, &(CertifyRequest){scope, composition, .invariants = &proof->lemmas})
                          .outcome == CERTIFY_PROVED;
}

// The final check fails if this one claim does, and Z3 is slow to give up on all the rest.
static bool may_overlook(const Work *work, const Proof *proof, const Model *model, Breach breach) {
  const System *system = model->system;
  ExprList formulas = {0};
  IndexList all = {0};
  for (size_t i = 0; i < proof->lemmas.count; i++) {
    vec_push(work->arena, &formulas, proof->lemmas.items[i].expr);
    vec_push(work->arena, &all, i);
  }
  for (size_t i = 0; i < model->invariants.count; i++)
    vec_push(work->arena, &formulas, model->invariants.items[i].expr);
  const Typing *typing = typing_infer(work, proof->scope, system, &formulas);
  LogicSystem *logic = typing ? lower_system(work, typing, system) : NULL;
  if (!logic || breach.lemma >= all.count)
    return true;
  Induction *induction = induction_new(work, logic);
  for (size_t i = 0; i < all.count; i++)
    if (!induction_add(induction, formulas.items[i]))
      return true;
  Claim claim = {CLAIM_LEMMA, &logic->init, breach.lemma};
  if (breach.action)
    claim.step =
        &logic->actions.items[system_action(system, breach.action) - system->actions.items];
  return induction_prove(induction, claim, &all, SMT_EFFORT_GLANCE, NULL) == SMT_VALID;
}

// A small spec soon runs out of single changes, so one that was tried gets another on top.
static Mutant new_mutant(Arena *arena, Proof *proof, Random *random) {
  Mutant mutant = {proof->model->system, ""};
  for (size_t changes = 0; changes < MOST_CHANGES; changes++) {
    Mutant next = mutate(arena, mutant.system, random);
    if (!next.system)
      continue;
    mutant = (Mutant){next.system,
                      arena_printf(arena, "%s\n  %s", mutant.description, next.description)};
    uint64_t key = hash_string(mutant.description), unused;
    if (table_get(&proof->tried, key, &unused))
      continue;
    table_set(&proof->tried, key, true);
    return mutant;
  }
  return (Mutant){0};
}

static Work limited(const Work *outer, double seconds) {
  Budget *budget = NEW(outer->arena, Budget);
  budget->deadline = clock_seconds() + seconds;
  Work work = work_attempt(outer);
  work.budget = budget;
  return work;
}

static bool keeps_proof(const Work *work, const Proof *proof, const Model *model, Breach breach,
                        bool is_thorough) {
  Work glancing = limited(work, CHECK_SECONDS);
  bool is_suspect = may_overlook(&glancing, proof, model, breach);
  Work checking = limited(work, is_suspect ? CHECK_SECONDS : ROUTINE_SECONDS);
  return (is_suspect || is_thorough) && is_certified(&checking, proof, model);
}

static void try_mutant(const Work *outer, Proof *proof, Random *random, Tally *tally) {
  Work work = work_fork(outer);
  Mutant mutant = new_mutant(work.arena, proof, random);
  Model model = *proof->model;
  model.system = mutant.system;
  Work searching = limited(&work, SEARCH_SECONDS);
  tally->mutants += mutant.system != NULL;
  Breach breach;
  if (mutant.system && is_broken(&searching, proof, &model, &breach) &&
      keeps_proof(&work, proof, &model, breach, tally->broken++ % THOROUGH_STRIDE == 0)) {
    printf("UNSOUND: %s is still proved with these changes:%s\n", model.name, mutant.description);
    tally->unsound++;
  }
  arena_free(work.arena);
}

static void try_spec(const Batch *batch, const char *path, Tally *tally) {
  Advisors unaided = {.picker = SEARCH_ADVISORS.picker};
  Work work = work_fork(&(Work){.jobs = 1, .advisors = &unaided});
  Proof proof = {.model = model_load(&work, &(ModelRequest){.spec_path = path}),
                 .tried.arena = work.arena};
  if (proof.model && proof.model->system && proof.model->invariants.count &&
      read_lemmas(&work, path, &proof) && is_certified(&work, &proof, proof.model)) {
    proof.scope = scope_of(&work, proof.model, compose_model(&work, proof.model), &proof.lemmas);
    proof.instances = scope_instances(&work, proof.scope, INSTANCE_SIZE, INSTANCE_COUNT);
    vec_push(work.arena, &proof.instances, proof.scope->configured);
    Random random = {hash_combine(batch->seed, hash_string(proof.model->name))};
    for (size_t i = 0; i < batch->mutants_a_spec; i++)
      try_mutant(&work, &proof, &random, tally);
    tally->specs++;
  } else {
    printf("%s has no global proof, so it is left out\n", path);
  }
  arena_free(work.arena);
}

static void no_broken_mutant_keeps_its_proof(void **state) {
  const Batch *batch = *state;
  Tally tally = {0};
  for (size_t i = 0; i < batch->specs.count; i++)
    try_spec(batch, batch->specs.items[i], &tally);
  printf("%zu mutants of %zu specs: %zu broken, of which %zu are still proved\n", tally.mutants,
         tally.specs, tally.broken, tally.unsound);
  assert_int_equal(tally.unsound, 0);
  assert_true(tally.broken > 0);
}

int main(int argc, char **argv) {
  keep_freed_memory();
  static const char *const QUICK[] = {PROJECT_DIR "/tests/cases/paper/TwoPhase.tla",
                                      PROJECT_DIR "/tests/cases/traps/TrueQuorum.tla",
                                      PROJECT_DIR "/tests/protocols/specs/BoundedQueue.tla",
                                      PROJECT_DIR "/tests/protocols/specs/Peterson.tla"};
  Batch batch = {.mutants_a_spec = argc > 1 ? strtoul(argv[1], NULL, 10) : 12,
                 .seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 0};
  for (int i = 3; i < argc; i++)
    vec_push(NULL, &batch.specs, argv[i]);
  for (size_t i = 0; argc <= 3 && i < COUNT_OF(QUICK); i++)
    vec_push(NULL, &batch.specs, QUICK[i]);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test_prestate(no_broken_mutant_keeps_its_proof, &batch)};
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  vec_free(&batch.specs);
  return failures;
}
