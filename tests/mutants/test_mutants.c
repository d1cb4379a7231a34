// Usage: test_mutants [MUTANTS_A_SPEC [SEED [SPEC.tla...]]]
// Mutants of proved specs. If explicit search breaks a mutant on some small instance, the old
// invariant must fail the final check, with no help from the refuter or the cross-check.
#include "support/testing.h"

#include <jansson.h>
#include <stdio.h>

#include "base/table.h"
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
};

// A wrong proof is found as quickly as a right one. Only a failing check runs this long.
#define CHECK_SECONDS 0.5
#define SEARCH_SECONDS 2.0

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
} Proof;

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
  viaduct_set(job, "timeout", "60");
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

static bool is_broken(const Work *work, const Proof *proof, const Model *model) {
  Problem problem = {model->name, model->system, .guarantees = {0}};
  vec_append(work->arena, &problem.guarantees, &model->invariants);
  for (size_t i = 0; i < proof->lemmas.count; i++)
    vec_push(work->arena, &problem.guarantees, (Formula){"lemma", proof->lemmas.items[i].expr});
  for (size_t i = 0; i < proof->instances.count; i++) {
    ExploreRequest request = {.eval = {proof->instances.items[i], WINDOW},
                              .problem = &problem,
                              .max_states = MOST_STATES};
    Work attempt = work_attempt(work);
    Exploration found = explore(&attempt, model, &request);
    if (found.outcome == EXPLORE_VIOLATED &&
        confirm_violation(&attempt, proof->scope, &problem, found.trace))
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

static void try_mutant(const Work *outer, const Proof *proof, Random *random, Tally *tally) {
  Work work = work_fork(outer);
  Mutant mutant = mutate(work.arena, proof->model->system, random);
  Model model = *proof->model;
  model.system = mutant.system;
  Budget searching = {.deadline = clock_seconds() + SEARCH_SECONDS};
  work.budget = &searching;
  tally->mutants += mutant.system != NULL;
  bool breaks = mutant.system && is_broken(&work, proof, &model);
  Budget checking = {.deadline = clock_seconds() + CHECK_SECONDS};
  work.budget = &checking;
  tally->broken += breaks;
  if (breaks && is_certified(&work, proof, &model)) {
    printf("UNSOUND: %s is still proved when, %s\n", model.name, mutant.description);
    tally->unsound++;
  }
  arena_free(work.arena);
}

static void try_spec(const Batch *batch, const char *path, Tally *tally) {
  Advisors unaided = {.picker = SEARCH_ADVISORS.picker};
  Work work = work_fork(&(Work){.jobs = 1, .advisors = &unaided});
  Proof proof = {.model = model_load(&work, &(ModelRequest){.spec_path = path})};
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
