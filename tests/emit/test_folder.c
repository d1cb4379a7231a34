// The folder of --out: reuse, other people's files, damage, and runs that share it.
#include "app/store/disk.h"
#include "emit/site.h"

#include <string.h>

#define PROVE "viaduct prove TwoPhase.tla --plan TwoPhase.plan --out out --json"
#define REUSED "\"reused\": true"
#define STORED "cp -r '" PROJECT_DIR "/tests/emit/stored-format-1' out"
// The transaction manager commits without waiting.
#define ADD_BUG "sed -i '/tmPrepared = RMs/d' TwoPhase.tla"

static void a_folder_of_the_first_format_still_serves(void **state) {
  Site *site = *state;
  site_run(site, 0, STORED " && " PROVE);
  assert_int_equal(site_count(site, REUSED), 3);
  assert_int_equal(site_count(site, "warning"), 0);
  site_run(site, 0,
           "cd out && ls *_Inductive.tla *_Inductive.cfg *_Proof.tla TwoPhase.plan "
           "report.html obligations/*.smt2 && grep -c seconds result.json");
}

static void an_edit_redoes_only_its_contract(void **state) {
  Site *site = *state;
  site_run(site, 0, PROVE);
  assert_int_equal(site_count(site, REUSED), 0);
  site_run(site, 0, "sed -i 's/tmPrepared/tmReady/g' TwoPhase.tla TwoPhase.plan && " PROVE);
  assert_int_equal(site_count(site, REUSED), 2);
  site_expect(site, "lemmas for TM that no longer fit");
}

static void stored_lemmas_are_not_trusted(void **state) {
  Site *site = *state;
  site_run(site, 0, STORED " && " ADD_BUG);
  site_run(site, 0, "echo '{\"lemmas\": [\"FALSE\"]}' > out/.viaduct/lemmas/TM.json");
  site_run(site, 12, PROVE " --contract TM");
}

static void another_verdict_removes_the_proof(void **state) {
  Site *site = *state;
  site_run(site, 0, STORED " && " PROVE);
  site_run(site, 12, ADD_BUG " && " PROVE);
  site_run(site, 0, "ls out");
  assert_string_equal(site->output, "report.html\nresult.json\ntrace.itf.json\n");
  site_run(site, 150, "sed -i 's/^Init ==/Init = =/' TwoPhase.tla && " PROVE);
  site_run(site, 0, "ls out && grep -q '\"verdict\": \"error\"' out/result.json");
  assert_string_equal(site->output, "result.json\n");
}

static void a_killed_run_leaves_no_earlier_result(void **state) {
  Site *site = *state;
  site_run(site, 0, STORED " && " PROVE " && test -e out/result.json");
  // Reading a pipe blocks, so the run is killed before it knows anything.
  site_run(
      site, 0,
      "mkfifo slow.cfg && { \"$VIADUCT\" prove TwoPhase.tla --config slow.cfg --out out & } && "
      "exec 3>slow.cfg && kill -KILL $! && ls out");
  assert_string_equal(site->output, "");
  site_run(site, 0, PROVE);
  assert_int_equal(site_count(site, REUSED), 3);
}

static void a_contract_that_fails_leaves_no_earlier_result(void **state) {
  Site *site = *state;
  site_run(site, 0, PROVE " --contract TM && " PROVE " --contract RM");
  site_run(site, 150, "sed -i 's/^Init ==/Init = =/' TwoPhase.tla && " PROVE " --contract TM");
  site_run(site, 0, "ls out/contracts");
  assert_string_equal(site->output, "RM.json\n");
}

static void other_peoples_files_stay(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "mkdir out && echo mine > out/report.html && echo mine > target && "
           "ln -s ../target out/TwoPhase_Proof.tla && " PROVE);
  site_expect(site, "out/report.html was not written by Viaduct");
  site_expect(site, "out/TwoPhase_Proof.tla was not written by Viaduct");
  site_run(site, 12, "echo mine > out/TwoPhase.plan && " ADD_BUG " && " PROVE);
  site_expect(site, "out/TwoPhase.plan was changed after Viaduct wrote it");
  site_run(site, 0, "cat out/report.html out/TwoPhase.plan out/TwoPhase_Proof.tla");
  assert_string_equal(site->output, "mine\nmine\nmine\n");
}

static void the_plan_that_a_run_reads_stays(void **state) {
  Site *site = *state;
  site_run(site, 0, STORED " && " PROVE);
  site_run(site, 12, ADD_BUG " && viaduct prove TwoPhase.tla --plan out/TwoPhase.plan --out out");
  site_run(site, 0, "test -f out/TwoPhase.plan && test ! -e out/TwoPhase_Proof.tla");
}

static void damaged_lemmas_are_reported_and_found_again(void **state) {
  Site *site = *state;
  site_run(site, 0, STORED " && truncate -s 30 out/.viaduct/lemmas/Env.json && " PROVE);
  site_expect(site, "Env.json is damaged");
  assert_int_equal(site_count(site, REUSED), 2);
}

static void a_folder_that_cannot_serve_is_refused(void **state) {
  Site *site = *state;
  const char *const cases[][2] = {
      {"{\"format\": 1, \"spec\": \"Two", "is damaged"},
      {"{\"format\": 1, \"spec\": \"TwoPhase\", \"files\": {\"../TwoPhase.tla\": []}}",
       "is damaged"},
      {"{\"format\": 2}", "a later Viaduct"},
      {"{\"format\": 1, \"spec\": \"Other\", \"files\": {}}", "another spec, Other"},
  };
  site_run(site, 0, STORED " && cp out/result.json before");
  for (size_t i = 0; i < COUNT_OF(cases); i++) {
    scratch_write(site->arena, site->path, "out/.viaduct/folder.json", cases[i][0]);
    site_run(site, 2, PROVE);
    site_expect(site, cases[i][1]);
    site_run(site, 0, "cmp before out/result.json");
  }
  site_run(site, 2, "viaduct prove TwoPhase.tla --out TwoPhase.cfg");
  site_expect(site, "Not a directory");
}

static void runs_of_single_contracts_share_a_folder(void **state) {
  Site *site = *state;
  site_needs_program(site, "parallel");
  site_run(site, 0,
           "PARALLEL_HOME=. parallel --will-cite -j 3 -q \"$VIADUCT\" prove TwoPhase.tla "
           "--plan TwoPhase.plan --out out --quiet --contract ::: TM Env RM");
  assert_int_equal(site_count(site, "warning"), 0);
  site_run(site, 0, "ls out/contracts && test ! -e out/TwoPhase_Proof.tla");
  assert_string_equal(site->output, "Env.json\nRM.json\nTM.json\n");
  site_run(site, 0, PROVE " && test -e out/TwoPhase_Proof.tla && test ! -e out/contracts");
  assert_int_equal(site_count(site, REUSED), 3);
}

static void an_inferred_plan_is_reused(void **state) {
  Site *site = *state;
  const char *command = "viaduct prove \"$CASES\"/paper/ToyTwoPhase.tla --compose --out out --json";
  site_run(site, 0, "%s", command);
  assert_int_equal(site_count(site, REUSED), 0);
  site_run(site, 0, "%s", command);
  assert_int_equal(site_count(site, REUSED), 2);
}

static void names_from_text_are_safe_and_distinct(void **state) {
  Arena *arena = ((Site *)*state)->arena;
  const char *const texts[] = {"a_b", "a b", "a/b", "../a", "", ".", "-rf", "é"};
  assert_string_equal(disk_safe_name(arena, texts[0]), "a_b");
  for (size_t i = 0; i < COUNT_OF(texts); i++) {
    const char *name = disk_safe_name(arena, texts[i]);
    assert_true(*name && *name != '.' && *name != '-' && !strpbrk(name, "/ "));
    for (size_t k = 0; k < i; k++)
      assert_string_not_equal(name, disk_safe_name(arena, texts[k]));
  }
}

static void recursions_through_arguments_are_written_out(void **state) {
  site_run(*state, 0,
           "viaduct prove Depths.tla --out out && viaduct parse out/Depths_Proof.tla -I .");
}

static void the_search_for_one_property_keeps_the_lemmas_of_another(void **state) {
  Site *site = *state;
  scratch_write(site->arena, site->path, "K.tla",
                "---- MODULE K ----\nEXTENDS Naturals\nVARIABLES x, a, y, b\n"
                "Init == x = 0 /\\ a = 0 /\\ y = 0 /\\ b = 0\n"
                "Next == \\/ x' = x + 1 /\\ a' = a + 2 /\\ UNCHANGED <<y, b>>\n"
                "        \\/ y' = y + 1 /\\ b' = b + 2 /\\ UNCHANGED <<x, a>>\n"
                "One == x <= a /\\ x < 100000\nTwo == y <= b /\\ y < 100000\n====\n");
  site_run(site, 4,
           "viaduct prove K.tla --inv One --inv Two --global --out out --tune advice-seconds=0");
  site_run(site, 0, "cat out/.viaduct/lemmas/K/unfinished*.json");
  site_expect(site, "\"x <= a\"");
  site_expect(site, "\"y <= b\"");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SITE_TEST(a_folder_of_the_first_format_still_serves),
      SITE_TEST(an_edit_redoes_only_its_contract),
      SITE_TEST(stored_lemmas_are_not_trusted),
      SITE_TEST(another_verdict_removes_the_proof),
      SITE_TEST(a_killed_run_leaves_no_earlier_result),
      SITE_TEST(a_contract_that_fails_leaves_no_earlier_result),
      SITE_TEST(other_peoples_files_stay),
      SITE_TEST(the_plan_that_a_run_reads_stays),
      SITE_TEST(damaged_lemmas_are_reported_and_found_again),
      SITE_TEST(a_folder_that_cannot_serve_is_refused),
      SITE_TEST(runs_of_single_contracts_share_a_folder),
      SITE_TEST(an_inferred_plan_is_reused),
      SITE_TEST(names_from_text_are_safe_and_distinct),
      SITE_TEST(recursions_through_arguments_are_written_out),
      SITE_TEST(the_search_for_one_property_keeps_the_lemmas_of_another),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
