// Usage: test_random [COUNT [FIRST_SEED]]. It prints each spec that shows a fault, shrunk.
//
// Specs run in a child process, so that a crash is a finding like any other.
#include <stdio.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/parallel.h"
#include "random/trial.h"
#include "support/testing.h"

enum {
  DEFAULT_COUNT = 60,
  THOROUGH_STRIDE = 10, // every tenth seed gets the thorough trial
  SHRINK_TRIES = 200,
  SHRINK_SECONDS = 10,
  MOST_SHRUNK = 2,  // of each kind of fault
  SLOW_SECONDS = 2, // of CPU time, like the next: a busy or paused machine is no finding
  HANG_SECONDS = 120
};

typedef struct {
  uint64_t seed, end;
  const RandomSpec *spec; // in place of the seed's
  const char *folder;
  int channel;
} Batch;

typedef struct {
  Batch batch;
  const Finding *finding;
  double deadline;
} Repro;

static const char CRASH[] = "a crash or a hang";

static void run_in_child(void *context, size_t unused) {
  (void)unused;
  const Batch *batch = context;
  for (uint64_t seed = batch->seed; seed < batch->end; seed++) {
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value.tv_sec = HANG_SECONDS}, NULL);
    clock_t start = clock();
    Arena *arena = arena_new();
    RandomSpec spec = batch->spec ? *batch->spec : spec_from_seed(arena, seed);
    Finding finding = trial_run(&spec, batch->folder, seed % THOROUGH_STRIDE == 0);
    arena_free(arena);
    long seconds = (long)((clock() - start) / CLOCKS_PER_SEC);
    if (seconds >= SLOW_SECONDS)
      printf("seed %llu takes %ld s\n", (unsigned long long)seed, seconds);
    if (write(batch->channel, &finding, sizeof finding) != sizeof finding || finding.fault[0])
      return;
  }
}

static pid_t start_child(ParallelTask *task, void *context) {
  fflush(NULL);
  pid_t child = fork();
  assert_true(child >= 0);
  if (child)
    return child;
  parallel_run(1, 1, task, context);
  fflush(NULL);
  _exit(0);
}

// Runs seeds up to the first fault, which it returns, and leaves `seed` at that one.
static Finding run_batch(Batch *batch, size_t *tallies) {
  int ends[2], status;
  assert_int_equal(pipe(ends), 0);
  batch->channel = ends[1];
  pid_t child = start_child(run_in_child, batch);
  close(ends[1]);
  Finding finding = {0};
  while (!finding.fault[0] && read(ends[0], &finding, sizeof finding) == sizeof finding) {
    for (size_t i = 0; tallies && i < TALLY_COUNT; i++)
      tallies[i] += finding.tallies[i];
    batch->seed += !finding.fault[0];
  }
  close(ends[0]);
  assert_int_equal(waitpid(child, &status, 0), child);
  if (!finding.fault[0] && batch->seed < batch->end)
    snprintf(finding.fault, sizeof finding.fault, "%s, with status %d", CRASH, status);
  return finding;
}

static Finding run_again(const Repro *repro, const RandomSpec *spec) {
  Batch batch = repro->batch;
  if (strncmp(repro->finding->fault, CRASH, strlen(CRASH)) != 0)
    return trial_run(spec, batch.folder, batch.seed % THOROUGH_STRIDE == 0);
  batch.spec = spec;
  batch.end = batch.seed + 1;
  return run_batch(&batch, NULL);
}

static bool has_same_fault(void *context, const RandomSpec *spec) {
  const Repro *repro = context;
  if (clock_seconds() > repro->deadline)
    return false;
  Finding finding = run_again(repro, spec);
  return strcmp(finding.fault, repro->finding->fault) == 0;
}

static void print_shrunk(void *context, size_t unused) {
  (void)unused;
  Repro *repro = context;
  Arena *arena = arena_new();
  RandomSpec spec = spec_shrink(arena, spec_from_seed(arena, repro->batch.seed), has_same_fault,
                                repro, SHRINK_TRIES);
  Finding shrunk = run_again(repro, &spec);
  printf("%s%s%s%s\n\n", spec.module, spec.config, spec.planned.plan ? spec.planned.plan : "",
         shrunk.detail);
  arena_free(arena);
}

static void report(Arena *arena, const Batch *batch, const Finding *finding, StringList *faults) {
  size_t earlier = 0;
  for (size_t i = 0; i < faults->count; i++)
    earlier += strcmp(faults->items[i], finding->fault) == 0;
  vec_push(arena, faults, arena_strdup(arena, finding->fault));
  printf("seed %llu: %s; %s\n", (unsigned long long)batch->seed, finding->fault, finding->detail);
  if (earlier >= MOST_SHRUNK)
    return;
  pid_t child =
      start_child(print_shrunk, &(Repro){*batch, finding, clock_seconds() + SHRINK_SECONDS});
  assert_int_equal(waitpid(child, NULL, 0), child);
}

static void three_readings_agree_and_nothing_false_is_proved(void **state) {
  Batch batch = *(Batch *)*state;
  Arena *arena = arena_new();
  batch.folder = scratch_create(arena);
  size_t tallies[TALLY_COUNT] = {0}, count = batch.end - batch.seed;
  StringList faults = {0};
  for (; batch.seed < batch.end; batch.seed++) {
    Finding finding = run_batch(&batch, tallies);
    if (finding.fault[0])
      report(arena, &batch, &finding, &faults);
  }
  printf("%zu specs, %zu unsupported, %zu with a fluent; compared %zu steps with the circuit, %zu "
         "with SMT, and %zu "
         "formulas; %zu invariants proved, %zu refuted and not proved, and %zu action properties; "
         "%zu failures of an Assert; %zu differences out of the circuit's range; %zu faults\n",
         tallies[TALLY_SPECS], tallies[TALLY_UNSUPPORTED], tallies[TALLY_FLUENTS],
         tallies[TALLY_CIRCUIT_STEPS], tallies[TALLY_SMT_STEPS], tallies[TALLY_FORMULAS],
         tallies[TALLY_PROVED], tallies[TALLY_REFUTED], tallies[TALLY_STEP_PROPERTIES],
         tallies[TALLY_ASSERTS], tallies[TALLY_OUT_OF_RANGE], faults.count);
  scratch_remove(batch.folder);
  arena_free(arena);
  assert_int_equal(faults.count, 0);
  if (count >= DEFAULT_COUNT)
    assert_true(tallies[TALLY_CIRCUIT_STEPS] >= count && tallies[TALLY_REFUTED] >= count / 4 &&
                tallies[TALLY_FLUENTS] > 0 &&
                tallies[TALLY_OUT_OF_RANGE] <= tallies[TALLY_CIRCUIT_STEPS] / 100);
}

static Finding trial_of_system(Arena *arena, const char *folder, const char *system) {
  RandomSpec spec = {
      .module = arena_printf(arena,
                             "%sVARIABLES x, y\n%s\nInv1 == x = x\nInv2 == y = 0\nInv3 == "
                             "TRUE\nInv4 == TRUE\n====\n",
                             RANDOM_PRELUDE, system),
      .config = "INIT Init NEXT Next INVARIANTS Inv1 Inv2 Inv3 Inv4\n"
                "CONSTANTS Nil = Nil N = 2 Node = {n1} N1 = n1 N2 = n1 N3 = n1 Quorum = {{n1}}\n"};
  return trial_run(&spec, folder, false);
}

// Each once showed a disagreement: a count of numbers well below every variable's, a domain that is
// undefined, the leaves of a branch that cannot be stored, a rough size above all that it is
// compared with, a recursion whose result is only known to be an integer, a count of a number
// that no variable may hold, and cells outside a sequence that would get numbers out of range.
static void specs_that_disagreed_agree(void **state) {
  (void)state;
  static const char *const SYSTEMS[] = {
      "Init == x = {0, 1} /\\ y = 0\n"
      "Next == x' = x /\\ y' = IF Cardinality({z - 2 : z \\in x}) >= 2 THEN 1 ELSE 0",
      "Init == x = <<1, 2>> /\\ y = 0\n"
      "Next == x' = [z \\in 1..((At(<<2>>, N) % 5) - 1) |-> z] /\\ UNCHANGED y",
      "Init == x = <<2>> /\\ y = 0\nNext == y' = y /\\ (x' = <<1, 2>> \\/\n"
      "  x' = [[x EXCEPT ![1] = -1] EXCEPT ![2] = At(<<>> \\o x, -1)])",
      "Init == x = (0..1) \\X (0..2) /\\ y = 0\n"
      "Next == x' = x /\\ y' = IF Cardinality(x) <= 5 THEN 1 ELSE 0",
      "Init == x = 0 /\\ y = 0\nNext == x' = x /\\ y' = IF\n"
      "  (LET R[k \\in 0..3] == IF k <= 1 THEN x ELSE R[k - 1] + R[k - 2] IN R[x % 4]) = 2 THEN 1 "
      "ELSE 0",
      "Init == x = {1} /\\ y = 0\n"
      "Next == x' = x /\\ y' = IF Cardinality(x \\cup {-1}) = N THEN 1 ELSE 0",
      "RECURSIVE R(_)\nR(s) == IF s = <<>> THEN <<>> ELSE <<Len(s)>> \\o R(Tail(s))\n"
      "Init == x = <<1, 2>> /\\ y = 0\nNext == x' = R(x) /\\ UNCHANGED y",
      "R[k \\in 0..3] == IF k <= 1 THEN k ELSE R[k - 1] + R[k - 2]\n"
      "Init == x = 0 /\\ y = 0\nNext == x' \\in {} \\cup {R[x % 4]} /\\ UNCHANGED y",
  };
  Arena *arena = arena_new();
  const char *folder = scratch_create(arena);
  for (size_t i = 0; i < COUNT_OF(SYSTEMS); i++) {
    Finding finding = trial_of_system(arena, folder, SYSTEMS[i]);
    if (finding.fault[0])
      fail_msg("spec %zu: %s; %s", i, finding.fault, finding.detail);
    assert_true(finding.tallies[TALLY_CIRCUIT_STEPS] > 0);
    assert_int_equal(finding.tallies[TALLY_OUT_OF_RANGE], 0);
  }
  scratch_remove(folder);
  arena_free(arena);
}

// The readings of the system agree, and it adds to this tally.
static void assert_agrees_with_some(size_t tally, const char *system) {
  Arena *arena = arena_new();
  const char *folder = scratch_create(arena);
  Finding finding = trial_of_system(arena, folder, system);
  assert_string_equal(finding.fault, "");
  assert_true(finding.tallies[tally] > 0);
  scratch_remove(folder);
  arena_free(arena);
}

// The circuit has no box for the summed function, which it must know to be out of its range.
static void a_missing_box_is_no_disagreement(void **state) {
  (void)state;
  assert_agrees_with_some(
      TALLY_OUT_OF_RANGE,
      "Init == x = 0 /\\ y = 0\n"
      "Next == x' = x /\\ y' = IF ENABLED <<x' = SumSet(0..2)>>_x THEN 1 ELSE 0");
}

// The result of the recursion is an input, whose extent lacks the -6 that the step needs.
static void an_input_out_of_reach_is_no_disagreement(void **state) {
  (void)state;
  assert_agrees_with_some(TALLY_OUT_OF_RANGE,
                          "Init == x = 2 /\\ y = 0\n"
                          "R[i \\in 0..3] == IF i <= 1 THEN x ELSE R[i - 1] + R[i - 2]\n"
                          "Next == y' = y /\\ (x' = x \\/ x' = (x - 1) - R[N % 4])");
}

// The first disjunct reads past the window, which ends the search for steps of Next as one action.
static void a_read_past_the_window_is_no_disagreement(void **state) {
  (void)state;
  assert_agrees_with_some(TALLY_SMT_STEPS,
                          "Init == x = <<1, 1, 1, 1, 1, 1, 1>> /\\ y = 0\n"
                          "Next == (x' = x /\\ y' = x[9]) \\/ (x' = x /\\ y' = 1)");
}

static bool appends(void *context, const RandomSpec *spec) {
  (void)context;
  return strstr(spec->module, "Append") != NULL;
}

static void shrinking_keeps_the_fault_and_drops_the_rest(void **state) {
  (void)state;
  Arena *arena = arena_new();
  RandomSpec spec = spec_from_seed(arena, 1);
  for (uint64_t seed = 2; !appends(NULL, &spec) || !strstr(spec.module, "x3"); seed++)
    spec = spec_from_seed(arena, seed);
  assert_string_equal(spec_from_choices(arena, &spec.choices).module, spec.module);
  RandomSpec shrunk = spec_shrink(arena, spec, appends, NULL, SIZE_MAX);
  assert_true(appends(NULL, &shrunk));
  assert_true(3 * strlen(shrunk.module) < 2 * strlen(spec.module));
  arena_free(arena);
}

int main(int argc, char **argv) {
  keep_freed_memory();
  Batch batch = {.seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1};
  batch.end = batch.seed + (argc > 1 ? strtoull(argv[1], NULL, 10) : DEFAULT_COUNT);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(shrinking_keeps_the_fault_and_drops_the_rest),
      cmocka_unit_test(specs_that_disagreed_agree),
      cmocka_unit_test(a_missing_box_is_no_disagreement),
      cmocka_unit_test(an_input_out_of_reach_is_no_disagreement),
      cmocka_unit_test(a_read_past_the_window_is_no_disagreement),
      cmocka_unit_test_prestate(three_readings_agree_and_nothing_false_is_proved, &batch),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
