// Bridge inference on whole specs: the plans that it finds, and that they pass the final check.
#include "compose/plan_bench.h"

#include <ctype.h>

#include "app/emit/tla/plan_text.h"
#include "search/bridge/bridge.h"
#include "search/bridge/rounds.h"
#include "search/explore/explore.h"
#include "search/split/split.h"

static const Scope *scope_of(PlanBench *bench) {
  ExprList uses = composition_uses(bench->arena, plan_bench_compose(bench, NULL));
  return scope_generalise(&bench->work, bench->model, &uses, &(StringList){0});
}

static Bridging bridges_by(PlanBench *bench, const char *components, BridgeRequest request) {
  const Plan *parts = split_lift(&bench->work, bench->model, plan_bench_parse(bench, components));
  plan_bench_expect_no_error(bench);
  request.scope = scope_of(bench);
  request.parts = parts;
  request.properties = bench->model->invariants;
  Bridging found = infer_bridges(&bench->work, &request);
  plan_bench_expect_no_error(bench);
  return found;
}

static Bridging bridges_within(PlanBench *bench, const char *components, double effort) {
  return bridges_by(bench, components, (BridgeRequest){.effort = effort});
}

static Bridging bridges_for(PlanBench *bench, const char *components) {
  return bridges_within(bench, components, 0);
}

static const char *on_one_line(Arena *arena, const char *text) {
  Text line = {.arena = arena};
  for (const char *at = text; *at; at++)
    if (!isspace((unsigned char)*at))
      text_add_char(&line, *at);
    else if (!isspace((unsigned char)at[1]))
      text_add_char(&line, ' ');
  return text_string(&line);
}

// The text of the inferred plan, once that text has been read back and certified.
static const char *proved_plan(PlanBench *bench, const char *components, size_t contract_count) {
  Bridging found = bridges_for(bench, components);
  assert_int_equal(found.outcome, INFER_PROVED);
  Text text = {.arena = bench->arena};
  plan_print(&text, bench->model, found.plan);
  const Composition *composition =
      plan_bench_compose(bench, plan_bench_parse(bench, text_string(&text)));
  assert_int_equal(composition->contracts.count, contract_count);
  LemmaList *invariants = NEW_ARRAY(bench->arena, LemmaList, contract_count);
  for (size_t i = 0; i < contract_count; i++)
    vec_push(bench->arena, &invariants[i], (Lemma){.expr = composition->contracts.items[i].by});
  Certificate certificate = certify(
      &bench->work, &(CertifyRequest){scope_of(bench), composition, .invariants = invariants});
  plan_bench_expect_no_error(bench);
  assert_int_equal(certificate.outcome, CERTIFY_PROVED);
  return on_one_line(bench->arena, text_string(&text));
}

static void assert_has(const char *text, const char *part) {
  if (!strstr(text, part))
    fail_msg("`%s` is not in:\n%s", part, text);
}

static void two_phase_commit_gets_the_papers_bridges(void **state) {
  plan_bench_load_case(*state, "paper/TwoPhase");
  const char *plan = proved_plan(*state,
                                 "COMPONENT RM OWNS rmState\n"
                                 "COMPONENT TM OWNS tmState, tmPrepared\n"
                                 "COMPONENT Env OWNS msgs",
                                 3);
  assert_has(plan, "onceSndCommit => \\A r \\in RMs : onceRcvPrepare(r)");
  assert_has(plan, "onceRcvCommit => \\A r \\in RMs : onceSndPrepare(r)");
  assert_has(plan, "CONTRACT Env ASSUMES RhoEnv GUARANTEES RhoRM");
}

static void fluents_read_the_fields_of_a_record(void **state) {
  plan_bench_load_case(*state, "../bridge/specs/Courier");
  const char *plan = proved_plan(
      *state, "COMPONENT Sender OWNS sent COMPONENT Post OWNS mail COMPONENT Home OWNS received",
      3);
  assert_has(plan, "m.item = item");
}

static void a_lifted_integer_is_ordered_by_the_latest_action(void **state) {
  plan_bench_load_case(*state, "../bridge/specs/Fencing");
  const char *plan = proved_plan(
      *state, "COMPONENT Lock OWNS token, holders COMPONENT Store OWNS stored, stale", 2);
  assert_has(plan, "FLUENT lastWrite(");
}

static void one_fluent_has_all_the_resets_that_a_rule_needs(void **state) {
  plan_bench_load_case(*state, "../bridge/specs/Press");
  const char *plan =
      proved_plan(*state, "COMPONENT Latch OWNS latched COMPONENT Ram OWNS exposed, injured", 2);
  assert_has(plan,
             "RhoRam == \\A s \\in Station : strikeSinceAlarm(s) => shutSinceAlarm(s) CONTRACT");
}

static void a_bridge_gives_the_range_of_a_lifted_integer(void **state) {
  plan_bench_load_case(*state, "../bridge/specs/Beacon");
  const char *plan =
      proved_plan(*state, "COMPONENT Ring OWNS turn, lit COMPONENT Log OWNS seen", 2);
  assert_has(plan, "onceNote(t) => t \\in 1..N");
}

static void a_bridge_may_be_what_keeps_a_step_defined(void **state) {
  plan_bench_load_text(
      *state,
      "EXTENDS Naturals CONSTANT N ASSUME N >= 1 VARIABLES at, on, off\n"
      "Init == at = 1 /\\ on = [i \\in 1..N |-> FALSE] /\\ off = [i \\in 1..N |-> TRUE]\n"
      "Move == at' = (IF at = N THEN 1 ELSE at + 1) /\\ UNCHANGED <<on, off>>\n"
      "Flip == /\\ on' = [i \\in 1..N |-> off[at]] /\\ off' = [i \\in 1..N |-> on[at]]\n"
      "        /\\ UNCHANGED at\n"
      "Next == Move \\/ Flip\n"
      "Safe == \\A i \\in 1..N : on[i] # off[i]",
      "CONSTANT N = 3 INVARIANT Safe");
  const char *plan = proved_plan(*state, "COMPONENT At OWNS at COMPONENT Lamps OWNS on, off", 2);
  assert_has(plan, " \\in 1..N CONTRACT At GUARANTEES RhoLamps");
}

static const char *const relay =
    "CONSTANT S VARIABLES asked, open, done, onceAsk\n"
    "Init == asked = {} /\\ open = FALSE /\\ done = {} /\\ onceAsk = {}\n"
    "Ask(s) == asked' = asked \\cup {s} /\\ onceAsk' = onceAsk \\cup {s}\n"
    "          /\\ UNCHANGED <<open, done>>\n"
    "Open == asked = S /\\ open' = TRUE /\\ UNCHANGED <<asked, done, onceAsk>>\n"
    "Do(s) == open /\\ done' = done \\cup {s} /\\ UNCHANGED <<asked, open, onceAsk>>\n"
    "Next == Open \\/ \\E s \\in S : Ask(s) \\/ Do(s)\n"
    "Safe == done \\subseteq onceAsk";

static void a_middle_component_observes_what_it_relays(void **state) {
  plan_bench_load_text(*state, relay, "CONSTANT S = {a, b} INVARIANT Safe");
  const char *plan = proved_plan(
      *state, "COMPONENT A OWNS asked COMPONENT B OWNS open COMPONENT C OWNS done, onceAsk", 3);
  assert_has(plan, "OWNS open OBSERVES Ask");
  assert_has(plan, "FLUENT onceAskByS(s \\in S)");
}

// A lock that goes round three variables, and a queue that safety does not need.
static const char *const ring =
    "CONSTANT S VARIABLES free, granted, held, waiting\n"
    "Init == free = TRUE /\\ granted = {} /\\ held = {} /\\ waiting = {}\n"
    "Ask(s) == waiting' = waiting \\cup {s} /\\ UNCHANGED <<free, granted, held>>\n"
    "Grant(s) == free /\\ s \\in waiting /\\ free' = FALSE /\\ granted' = granted \\cup {s}\n"
    "            /\\ UNCHANGED <<held, waiting>>\n"
    "Take(s) == s \\in granted /\\ granted' = granted \\ {s} /\\ held' = held \\cup {s}\n"
    "           /\\ UNCHANGED <<free, waiting>>\n"
    "Give(s) == s \\in held /\\ held' = held \\ {s} /\\ free' = TRUE\n"
    "           /\\ UNCHANGED <<granted, waiting>>\n"
    "Next == \\E s \\in S : Ask(s) \\/ Grant(s) \\/ Take(s) \\/ Give(s)\n"
    "Safe == \\A s, t \\in held : s = t";

static void a_lock_is_not_granted_twice(void **state) {
  plan_bench_load_text(*state, ring, "CONSTANT S = {a, b} INVARIANT Safe");
  const char *plan = proved_plan(
      *state, "COMPONENT Server OWNS free, waiting COMPONENT Clients OWNS granted, held", 2);
  assert_has(plan, "RhoClients == ~grantWithoutGive(\"twice\") CONTRACT");
}

static void a_message_is_not_received_twice(void **state) {
  plan_bench_load_text(*state, ring, "CONSTANT S = {a, b} INVARIANT Safe");
  const char *plan =
      proved_plan(*state, "COMPONENT Post OWNS granted COMPONENT Ends OWNS free, waiting, held", 2);
  assert_has(plan, "~takeWithoutGrant(s, \"twice\")");
}

static void components_that_need_each_other_share_a_contract(void **state) {
  plan_bench_load_text(*state, ring, "CONSTANT S = {a, b} INVARIANT Safe");
  const char *plan = proved_plan(*state,
                                 "COMPONENT Free OWNS free COMPONENT Granted OWNS granted\n"
                                 "COMPONENT Waiting OWNS waiting COMPONENT Held OWNS held",
                                 3);
  assert_has(plan, "CONTRACT Waiting GUARANTEES TRUE");
  assert_has(plan, "CONTRACT Granted, Held ASSUMES RhoHeld GUARANTEES Safe");
}

static const char *const mutual_cut =
    "COMPONENT Server OWNS free, granted, waiting COMPONENT Held OWNS held";

static void a_cut_with_no_bridge_is_unknown(void **state) {
  plan_bench_load_text(*state, ring, "CONSTANT S = {a, b} INVARIANT Safe");
  Bridging found = bridges_by(*state, mutual_cut, (BridgeRequest){.route = ROUTE_ONE_WAY});
  assert_int_equal(found.outcome, INFER_UNKNOWN);
  assert_has(found.reason, "No bridge was found between Server, Held");
}

static void sides_that_need_each_other_get_circular_contracts(void **state) {
  plan_bench_load_text(*state, ring, "CONSTANT S = {a, b} INVARIANT Safe");
  const char *plan = proved_plan(*state, mutual_cut, 2);
  assert_has(plan, "CONTRACT Server ASSUMES EARLIER RhoServer GUARANTEES RhoHeld");
  assert_has(plan, "CONTRACT Held ASSUMES RhoHeld GUARANTEES RhoServer, Safe");
}

static void a_bridge_may_be_the_property_over_fluents(void **state) {
  plan_bench_load_case(*state, "../protocols/specs/CountingBarrier");
  const char *plan = proved_plan(*state, "COMPONENT Count OWNS arrived COMPONENT PC OWNS pc", 2);
  assert_has(plan, "RhoPC == \\A p, q \\in 1..N : oncePass(p) => onceArrive(q)");
  assert_has(plan, "RhoCount == \\A p \\in 1..N : ~didArrive(p, \"twice\")");
}

static void a_failure_on_one_cut_is_not_repeated_on_another(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_text(bench, ring, "CONSTANT S = {a, b} INVARIANT Safe");
  Table dead_ends = {.arena = bench->arena};
  BridgeRequest request = {.route = ROUTE_ONE_WAY, .dead_ends = &dead_ends};
  assert_int_equal(bridges_by(bench, mutual_cut, request).outcome, INFER_UNKNOWN);
  size_t count = dead_ends.count;
  assert_true(count > 0);
  const char *renamed = "COMPONENT Clients OWNS held COMPONENT Rest OWNS waiting, granted, free";
  assert_int_equal(bridges_by(bench, renamed, request).outcome, INFER_UNKNOWN);
  assert_int_equal(dead_ends.count, count);
  const char *other = "COMPONENT Server OWNS free, waiting COMPONENT Clients OWNS granted, held";
  assert_int_equal(bridges_by(bench, other, request).outcome, INFER_PROVED);
}

static void a_component_that_only_has_a_type_to_keep_stays_apart(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_text(
      bench,
      arena_printf(
          bench->arena,
          "%s\nTypeOK == free \\in BOOLEAN /\\ waiting \\subseteq S /\\ granted \\subseteq S",
          ring),
      "CONSTANT S = {a, b} INVARIANTS TypeOK Safe");
  const char *plan = proved_plan(bench,
                                 "COMPONENT Free OWNS free COMPONENT Held OWNS held\n"
                                 "COMPONENT Granted OWNS granted COMPONENT Waiting OWNS waiting",
                                 3);
  assert_has(plan, "CONTRACT Waiting GUARANTEES waiting \\subseteq S");
}

static void the_effort_bounds_the_whole_search(void **state) {
  plan_bench_load_case(*state, "paper/ToyTwoPhase");
  const char *components = "COMPONENT TM OWNS tmState, tmPrepared COMPONENT RM OWNS rmState";
  assert_int_equal(bridges_within(*state, components, 0.001).outcome, INFER_UNKNOWN);
  assert_int_equal(bridges_within(*state, components, 4).outcome, INFER_PROVED);
}

static void a_bridge_may_ask_for_a_quorum(void **state) {
  plan_bench_load_case(*state, "compose/Tally");
  const char *plan =
      proved_plan(*state, "COMPONENT Counter OWNS votes COMPONENT Voters OWNS ballots, winners", 2);
  assert_has(plan, "onceWin(c) => IsMajority({member \\in Node : onceVote(member, c)})");
}

static void a_bridge_may_forbid_an_action_to_resume(void **state) {
  plan_bench_load_text(
      *state,
      "CONSTANT S VARIABLES pen, file\n"
      "Init == pen = [s \\in S |-> \"idle\"] /\\ file = [s \\in S |-> \"new\"]\n"
      "Write(s) == /\\ pen[s] # \"dry\" /\\ pen' = [pen EXCEPT ![s] = \"wet\"]\n"
      "            /\\ file' = [file EXCEPT ![s] = IF @ = \"sent\" THEN \"torn\" ELSE \"draft\"]\n"
      "Send(s) == /\\ pen' = [pen EXCEPT ![s] = IF @ = \"wet\" THEN \"dry\" ELSE @]\n"
      "           /\\ file' = [file EXCEPT ![s] = IF @ = \"draft\" THEN \"sent\" ELSE @]\n"
      "Next == \\E s \\in S : Write(s) \\/ Send(s)\n"
      "Safe == \\A s \\in S : file[s] # \"torn\"",
      "CONSTANT S = {a, b} INVARIANT Safe");
  const char *plan = proved_plan(*state, "COMPONENT Pen OWNS pen COMPONENT File OWNS file", 2);
  assert_has(plan, "RhoFile == \\A s \\in S : ~writeUntilSend(s, \"resumed\")");
}

// Component k may set its flag once component k - 1 has.
static void more_than_64_components_pass_a_fact_on(void **state) {
  enum {
    COUNT = 66
  };
  PlanBench *bench = *state;
  Text spec = {.arena = bench->arena}, plan = {.arena = bench->arena};
  for (size_t i = 0; i < COUNT; i++) {
    text_printf(&spec, "VARIABLE v%zu\n", i);
    text_printf(&plan, "COMPONENT C%zu OWNS v%zu\n", i, i);
  }
  for (size_t i = 0; i < COUNT; i++) {
    text_printf(&spec, "Set%zu == v%zu' = TRUE", i, i);
    for (size_t k = 0; k < COUNT; k++)
      if (k != i)
        text_printf(&spec, " /\\ UNCHANGED v%zu", k);
    if (i)
      text_printf(&spec, " /\\ v%zu", i - 1);
    text_add(&spec, "\n");
  }
  for (size_t i = 0; i < 2 * COUNT; i++)
    text_printf(&spec, i < COUNT ? "%s v%zu = FALSE" : "%s Set%zu",
                i == 0       ? "Init =="
                : i == COUNT ? "\nNext =="
                : i < COUNT  ? " /\\"
                             : " \\/",
                i % COUNT);
  text_printf(&spec, "\nSafe == v%d => v0", COUNT - 1);
  plan_bench_load_text(bench, text_string(&spec), "INVARIANT Safe");
  Bridging found =
      bridges_by(bench, text_string(&plan), (BridgeRequest){.route = ROUTE_NEIGHBOURS});
  assert_int_equal(found.outcome, INFER_PROVED);
  const Composition *composition = plan_bench_compose(bench, found.plan);
  assert_int_equal(composition->contracts.count, COUNT - 1);
  for (size_t i = 0; i < composition->contracts.count; i++)
    assert_true(composition->contracts.items[i].fluents.count <= 3);
}

static void assert_violated(PlanBench *bench, const char *components) {
  Bridging found = bridges_for(bench, components);
  assert_int_equal(found.outcome, INFER_VIOLATED);
  assert_non_null(
      replay(&bench->work, bench->model, &plan_bench_compose(bench, NULL)->original, found.trace));
}

static void a_bug_gives_a_trace_of_the_whole_system(void **state) {
  plan_bench_load_case(*state, "plans/LateAbort");
  assert_violated(*state, "COMPONENT TM OWNS tmState, tmPrepared COMPONENT RM OWNS rmState");
}

static void so_does_a_bug_that_needs_a_larger_instance(void **state) {
  plan_bench_load_case(*state, "traps/FourthNode");
  assert_violated(*state, "COMPONENT Votes OWNS votes COMPONENT Leaders OWNS leaders");
}

static void a_written_contract_gets_the_history_of_its_rounds(void **state) {
  PlanBench *bench = *state;
  plan_bench_load_case(bench, "large/Election");
  const Composition *written = plan_bench_compose(
      bench, plan_bench_parse(bench, "COMPONENT Voters OWNS term, role, votedFor, votes, net\n"
                                     "CONTRACT Voters GUARANTEES OneLeader"));
  ExprList formulas = composition_formulas(bench->arena, written);
  const Typing *typing =
      typing_infer(&bench->work, scope_of(bench), written->whole.system, &formulas);
  Text text = {.arena = bench->arena};
  plan_print(&text, bench->model, rounds_recorded(&bench->work, typing, written));
  const char *plan = on_one_line(bench->arena, text_string(&text));
  assert_has(plan, "ACTION Stand(s) WITH round = term[s] + 1");
  assert_has(plan,
             "FLUENT wasLeader(node \\in Server, round \\in Nat) ON Lead(node, round) -> TRUE");
  assert_has(plan, "FLUENT hadVotedFor(");
  const Composition *again = plan_bench_compose(bench, plan_bench_parse(bench, text_string(&text)));
  assert_int_equal(again->contracts.items[0].fluents.count, 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      PLAN_TEST(two_phase_commit_gets_the_papers_bridges),
      PLAN_TEST(fluents_read_the_fields_of_a_record),
      PLAN_TEST(a_lifted_integer_is_ordered_by_the_latest_action),
      PLAN_TEST(one_fluent_has_all_the_resets_that_a_rule_needs),
      PLAN_TEST(a_bridge_gives_the_range_of_a_lifted_integer),
      PLAN_TEST(a_bridge_may_be_what_keeps_a_step_defined),
      PLAN_TEST(a_lock_is_not_granted_twice),
      PLAN_TEST(a_message_is_not_received_twice),
      PLAN_TEST(a_middle_component_observes_what_it_relays),
      PLAN_TEST(components_that_need_each_other_share_a_contract),
      PLAN_TEST(a_cut_with_no_bridge_is_unknown),
      PLAN_TEST(sides_that_need_each_other_get_circular_contracts),
      PLAN_TEST(a_bridge_may_be_the_property_over_fluents),
      PLAN_TEST(a_failure_on_one_cut_is_not_repeated_on_another),
      PLAN_TEST(a_component_that_only_has_a_type_to_keep_stays_apart),
      PLAN_TEST(the_effort_bounds_the_whole_search),
      PLAN_TEST(a_bridge_may_ask_for_a_quorum),
      PLAN_TEST(a_bridge_may_forbid_an_action_to_resume),
      PLAN_TEST(more_than_64_components_pass_a_fact_on),
      PLAN_TEST(a_written_contract_gets_the_history_of_its_rounds),
      PLAN_TEST(a_bug_gives_a_trace_of_the_whole_system),
      PLAN_TEST(so_does_a_bug_that_needs_a_larger_instance),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
