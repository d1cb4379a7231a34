// The evidence of a proof, checked again by Viaduct, cvc5, SANY, TLC and TLAPS.
#include "emit/site.h"

typedef struct {
  const char *folder, *spec;
  const char *way;  // options of `prove` alone
  const char *pins; // options of every command
} Proof;

#define PLANS "\"$CASES\"/plans"

static const Proof PROOFS[] = {
    {".", "TwoPhase", "--plan TwoPhase.plan", ""},
    {".", "TwoPhase", "--global", ""},
    {".", "Tickets", "--plan Tickets.plan", ""},
    {".", "Crowded", "", "--pin Node"},
    {".", "Ballots", "", ""},
    {".", "Relay", "--with Lemmas", ""},
    {".", "Owner", "", ""},
    {".", "Shadows", "", ""},
    {PLANS, "ToyRM", "--plan " PLANS "/modules.plan", ""},
    {PLANS, "ToyTwoPhase", "--plan " PLANS "/state-based.plan", ""},
};

#define PROTOCOLS "\"$CASES\"/../protocols/specs"

// Each has a construct that the TLAPS proof has an argument of its own for.
static const Proof ARGUMENTS[] = {
    {PROTOCOLS, "Bakery", "--global", ""},     // the greatest member of a set
    {PROTOCOLS, "Wal", "--global", ""},        // the last index with a property, and @@
    {PROTOCOLS, "CountedNet", "--global", ""}, // a bag
    {PROTOCOLS, "QueueLock", "--global", ""},  // a queue, whose length is a count
    {PROTOCOLS, "Bracha", "--global", ""},     // quorums that meet outside the faulty
    {PROTOCOLS, "TokenRing", "--global", ""},  // a remainder
    {PROTOCOLS, "Seqlock", "--global", ""},    // records, and a sum with IF
    {PROTOCOLS, "CasCounter", "--global", ""}, // an Assert
    {PROTOCOLS, "Register", "--compose", ""},  // a chosen value that is lifted
};

// Runs the command on each proof's evidence, with $F as the spec's folder and $S as its name.
static void check_list(Site *site, const Proof *proofs, size_t count, const char *command) {
  for (const Proof *proof = proofs; proof < proofs + count; proof++) {
    site_run(site, 0,
             "F=$(cd %s && pwd) S=%s PINS='%s' && rm -rf out && "
             "viaduct prove \"$F/$S.tla\" %s $PINS --out out > prove.log && %s",
             proof->folder, proof->spec, proof->pins, proof->way, command);
  }
}

static void check_each(Site *site, const char *command) {
  check_list(site, PROOFS, COUNT_OF(PROOFS), command);
}

static void check_each_tlaps_proof(Site *site, const char *command) {
  check_each(site, command);
  check_list(site, ARGUMENTS, COUNT_OF(ARGUMENTS), command);
}

static void each_argument_is_well_formed(void **state) {
  check_list(*state, ARGUMENTS, COUNT_OF(ARGUMENTS), "viaduct parse out/${S}_Proof.tla -I \"$F\"");
}

static void a_lemma_is_stated_of_entries_and_members(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "viaduct prove " PROTOCOLS
           "/Mailboxes.tla --global --out out > log && cat out/*_Proof.tla");
  site_expect(site, "\\A x \\in 1..Length(delivered_[p]) : delivered_[p][x] \\in broadcast_\n");
  site_expect(site, "delivered'[p][Length(delivered'[p])] = m\n");
}

static void a_fluent_may_count_where_the_spec_does_not(void **state) {
  Site *site = *state;
  scratch_write(site->arena, site->path, "F.tla",
                "---- MODULE F ----\nEXTENDS Naturals, FiniteSets\nCONSTANT Node\nVARIABLE x\n"
                "Init == x = {}\nAdd(n) == x' = x \\cup {n}\nNext == \\E n \\in Node : Add(n)\n"
                "Inv == x \\subseteq Node\n====\n");
  scratch_write(site->arena, site->path, "F.cfg",
                "INIT Init NEXT Next INVARIANT Inv CONSTANT Node = {a, b}");
  scratch_write(site->arena, site->path, "F.plan",
                "COMPONENT All OWNS x\n"
                "FLUENT others(n \\in Node) ON Add(n) -> Cardinality({m \\in Node : m # n}) > 0\n"
                "Seen == \\A n \\in Node : others(n) => n \\in x\n"
                "CONTRACT All GUARANTEES Inv BY Inv /\\ Seen\n");
  site_run(site, 0,
           "viaduct check F.tla --plan F.plan --out out > log && "
           "viaduct parse out/F_Proof.tla -I . && cat out/F_Proof.tla");
  site_expect(site, "Counted1_Members");
}

static void viaduct_proves_it_again(void **state) {
  check_each(*state, "viaduct check \"$F/$S.tla\" --plan out/$S.plan $PINS && "
                     "viaduct check out/${S}_Inductive.tla --with IndInv -I \"$F\" $PINS && "
                     "viaduct parse out/${S}_Proof.tla -I \"$F\" && "
                     "! grep -i omitted out/${S}_Proof.tla");
}

static void the_theorem_is_about_the_users_spec(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "viaduct prove TwoPhase.tla --plan TwoPhase.plan --out out > log && "
           "cat out/TwoPhase_Proof.tla");
  site_expect(site, "\nEXTENDS TwoPhase");
  site_expect(site, "THEOREM Safe ==\n  Spec => []Consistent\n");
  assert_int_equal(site_count(site, "VARIABLE") + site_count(site, "rests on Viaduct"), 0);
  site_run(site, 0,
           "viaduct prove Relay.tla --with Lemmas --out more > log && cat more/*_Proof.tla");
  site_expect(site, "  Spec => Settles\n");
  site_expect(site, "PROVE  Spec => [][heard[v] \\subseteq heard'[v]]_heard\n");
}

static void a_fresh_value_keeps_its_name(void **state) {
  Site *site = *state;
  site_run(site, 0, "viaduct prove Owner.tla --out out > log && cat out/Owner_Proof.tla");
  site_expect(site, "  Spec => []Held\n");
  site_expect(site, "None \\notin Client");
  assert_int_equal(site_count(site, "CONSTANT"), 0);
  // Were it assumed of this None that it is no client, the theorem would be empty.
  site_run(site, 0,
           "sed -i 's/CHOOSE c : c .notin/CHOOSE c : c \\\\in/' Owner.tla && "
           "viaduct prove Owner.tla --out out > log && cat out/Owner_Proof.tla");
  site_expect(site, "  IndSpec => []");
}

static void a_theorem_about_another_system_says_so(void **state) {
  Site *site = *state;
  site_run(
      site, 0,
      "echo 'CONSTANT Range <- Value' >> Relay.cfg && "
      "viaduct prove Relay.tla --with Lemmas --inv Agreed --out out > log && cat out/*_Proof.tla");
  site_expect(site, "  IndSpec => []");
  site_expect(site, "(Range <- Value). That rests on Viaduct");
  site_run(site, 0,
           "viaduct prove " PROTOCOLS
           "/CountedNet.tla --global --out bag > log && cat bag/*_Proof.tla");
  site_expect(site, "is the spec with @@ written out");
  assert_int_equal(site_count(site, "@@") + site_count(site, ":>"), 1);
}

static void each_lemma_has_a_comment(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "viaduct check Relay.tla --with Lemmas --out out > log && "
           "grep -B1 -E '^(LEMMA|THEOREM|L[0-9]+\\()' out/Relay_Proof.tla");
  site_expect(site,
              "\\* For all m, k in net, if m.from = k.from, then m.value = k.value.\nL2(net_) ==");
  assert_int_equal(site_count(site, "\\* "), site_count(site, " =="));
}

static void an_open_proof_takes_one_more_lemma(void **state) {
  Site *site = *state;
  site_run(site, 4, "viaduct prove Stride.tla --global --out out");
  site_run(site, 0, "sed -i 's/^Mine == TRUE/Mine == x %% 2 = 0/' out/Stride_Open.tla");
  site_run(site, 0, "viaduct prove out/Stride_Open.tla --with Lemmas -I . --out out");
  site_run(site, 0, "grep -c 'x %% 2 = 0' out/Stride_Open.tla");
}

static void options_stay_words_in_a_command(void **state) {
  Site *site = *state;
  site_run(site, 4, "viaduct prove Stride.tla --global --hint \"x # 1 \\\\* it's odd\" --out out");
  site_run(site, 0, "viaduct parse out/Stride_Open.tla -I . && cat out/Stride_Open.tla");
  site_expect(site, " --hint 'x # 1 \\* it'\\''s odd'\n");
}

static void the_saved_plan_needs_no_search(void **state) {
  Site *site = *state;
  site_run(site, 0, "viaduct prove TwoPhase.tla --global --out first");
  site_run(site, 0, "viaduct prove TwoPhase.tla --plan first/TwoPhase.plan --seed 7 --out second");
  site_run(site, 0, "cmp first/TwoPhase_Inductive.tla second/TwoPhase_Inductive.tla");
}

static void cvc5_refutes_no_obligation(void **state) {
  Site *site = *state;
  site_needs_program(site, "cvc5");
  site_run(site, 0,
           "viaduct prove Ballots.tla --out a && "
           "viaduct prove Tickets.tla --plan Tickets.plan --out b");
  site_run(site, 0,
           "for script in [ab]/obligations/*.smt2; do "
           "echo \"answer $(cvc5 --full-saturate-quant --rlimit=50000 \"$script\")\"; done");
  size_t unsat = site_count(site, "answer unsat\n"), unknown = site_count(site, "answer unknown");
  assert_int_equal(unsat + unknown, site_count(site, "answer "));
  assert_true(unsat > 4 * unknown);
}

static void sany_and_tlc_accept_the_inductive_module(void **state) {
  site_needs_variable("TLA2TOOLS");
  check_each(*state, "cd out && java -XX:+UseSerialGC -DTLA-Library=\"$F\" -cp \"$TLA2TOOLS\" "
                     "tlc2.TLC ${S}_Inductive");
}

// SANY exits with 0 on some errors.
static void sany_accepts_the_proof(void **state) {
  site_needs_variable("TLA2TOOLS");
  site_needs_variable("TLAPM");
  check_each_tlaps_proof(
      *state, "cd out && java -XX:+UseSerialGC -DTLA-Library=\"$F:$(\"$TLAPM\" --where)\" "
              "-cp \"$TLA2TOOLS\" tla2sany.SANY ${S}_Proof.tla > sany.log && "
              "! grep -i -A9 'error\\|warning' sany.log");
}

static void tlaps_accepts_the_proof(void **state) {
  site_needs_variable("TLAPM");
  check_each_tlaps_proof(*state, "\"$TLAPM\" --strict --stretch 3 -I \"$F\" out/${S}_Proof.tla");
}

static void tlaps_rejects_the_proof_for_a_faulty_spec(void **state) {
  Site *site = *state;
  site_needs_variable("TLAPM");
  site_run(site, 0,
           "viaduct prove Ballots.tla --out out && sed -i '/vote\\[n\\] = Nil/d' Ballots.tla");
  site_run(site, 0, "! \"$TLAPM\" --strict --stretch 0.3 -I . out/Ballots_Proof.tla");
  site_expect(site, "Could not prove");
}

static void split_writes_its_plan_and_modules(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "viaduct split TwoPhase.tla --out out && "
           "viaduct parse TwoPhase.tla --plan out/TwoPhase.plan");
  site_run(site, 0, "for module in out/*.tla; do viaduct parse $module -I . || exit; done");
  assert_int_equal(site_count(site, "has no errors"), 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SITE_TEST(viaduct_proves_it_again),
      SITE_TEST(a_fluent_may_count_where_the_spec_does_not),
      SITE_TEST(each_argument_is_well_formed),
      SITE_TEST(a_lemma_is_stated_of_entries_and_members),
      SITE_TEST(the_theorem_is_about_the_users_spec),
      SITE_TEST(a_fresh_value_keeps_its_name),
      SITE_TEST(a_theorem_about_another_system_says_so),
      SITE_TEST(each_lemma_has_a_comment),
      SITE_TEST(an_open_proof_takes_one_more_lemma),
      SITE_TEST(options_stay_words_in_a_command),
      SITE_TEST(the_saved_plan_needs_no_search),
      SITE_TEST(cvc5_refutes_no_obligation),
      SITE_TEST(sany_and_tlc_accept_the_inductive_module),
      SITE_TEST(sany_accepts_the_proof),
      SITE_TEST(tlaps_accepts_the_proof),
      SITE_TEST(tlaps_rejects_the_proof_for_a_faulty_spec),
      SITE_TEST(split_writes_its_plan_and_modules),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
