// `parse` checks the names in proofs. SANY gives each of these modules the same verdict.
#include "emit/site.h"

typedef struct {
  const char *text;
  const char *error; // NULL if the proof is well formed
} Sample;

#define TAKEN "already has a meaning"

static const Sample SAMPLES[] = {
    {"LEMMA x = 1 => x = 2 => x = 3", "neither precedence"},
    {"LEMMA ASSUME NEW s PROVE \\A s \\in S : s = s", TAKEN},
    {"LEMMA ASSUME NEW s PROVE TRUE <1>1. \\E s \\in S : TRUE <1> QED", TAKEN},
    {"LEMMA ASSUME NEW s PROVE TRUE <1>1. PICK s : TRUE <1> QED", TAKEN},
    {"LEMMA ASSUME NEW x PROVE TRUE", TAKEN},
    {"LEMMA ASSUME NEW s \\in S, NEW t \\in s PROVE t = s", NULL},
    {"LEMMA ASSUME NEW s \\in t, NEW t PROVE TRUE", "`t` is not defined"},
    {"LEMMA ASSUME ASSUME NEW s PROVE s, NEW s PROVE s", NULL},
    {"LEMMA ASSUME NEW s PROVE s LEMMA s", "`s` is not defined"},
    {"LEMMA TRUE <1>1. ASSUME NEW s PROVE s BY s <1> QED BY \\A s : s", NULL},
    {"LEMMA TRUE <1>1. ASSUME NEW s PROVE s <1> QED BY s = s", "`s` is not defined"},
    {"LEMMA TRUE <1>1. SUFFICES ASSUME NEW s PROVE s BY \\A s : s <1> QED BY s = s", NULL},
    {"LEMMA TRUE <1>1. SUFFICES ASSUME NEW s PROVE s BY s = s <1> QED", "`s` is not defined"},
    {"LEMMA TRUE <1>1. PICK s \\in S : s = s BY \\E s \\in S : TRUE <1> QED BY s = s", NULL},
    {"LEMMA TRUE <1>1. TRUE <2> TAKE s <2> QED <1> QED BY s = s", "`s` is not defined"},
    {"LEMMA TRUE <1> DEFINE F(s) == s G == F(1) <1> HIDE DEF F <1> QED BY DEF F, G", NULL},
    {"LEMMA TRUE <1> DEFINE Op == 1 <1> QED", TAKEN},
    {"LEMMA TRUE <1>1. Op(1, 2) <1> QED", "takes 1 argument"},
    {"LEMMA TRUE <1>1. Op = 1 <1> QED", "takes 1 argument"},
    {"LEMMA TRUE <1>1. LET RECURSIVE F(_) F(s) == F(s) f[s \\in S] == f[s] IN F(f) <1> QED", NULL},
    {"LEMMA TRUE <1>1. x = 1 <1>2. @ = 2 <1> QED BY <1>1, <1>2!1", NULL},
    {"LEMMA TRUE <1>1. TRUE BY <1>2 <1>2. TRUE <1> QED", "no step <1>2"},
    {"LEMMA TRUE <1>1. TRUE <2>1. TRUE <2> QED <1> QED BY <2>1", "no step <2>1"},
    {"LEMMA TRUE <1>1. TRUE <1>1. TRUE <1> QED", NULL},
    {"LEMMA TRUE <1>1. CASE x = 1 BY <1>1 <1> QED BY <1>1 DEF Op", NULL},
    {"LEMMA TRUE BY Later LEMMA Later == TRUE", "is used before"},
    {"LEMMA TRUE BY DEF x", "no definition to expand"},
    {"USE DEF Missing", "`Missing` is not defined"},
};

static void each_sample_gets_its_verdict(void **state) {
  Site *site = *state;
  for (size_t i = 0; i < COUNT_OF(SAMPLES); i++) {
    scratch_write(site->arena, site->path, "Sample.tla",
                  arena_printf(site->arena,
                               "---- MODULE Sample ----\nCONSTANT S\nVARIABLE x\nOp(a) == a\n"
                               "%s\n====\n",
                               SAMPLES[i].text));
    site_run(site, SAMPLES[i].error ? 150 : 0, "viaduct parse Sample.tla");
    site_expect(site, SAMPLES[i].error ? SAMPLES[i].error : "has no errors");
  }
}

static void a_library_excuses_only_what_it_could_define(void **state) {
  Site *site = *state;
  const char *start = "---- MODULE Sample ----\nEXTENDS TLAPS, NaturalsInduction\n";
  scratch_write(site->arena, site->path, "Sample.tla",
                arena_printf(site->arena, "%sLEMMA TRUE BY NatInduction, Z3T(9)\n====", start));
  site_run(site, 0, "viaduct parse Sample.tla");
  scratch_write(site->arena, site->path, "Sample.tla",
                arena_printf(site->arena, "%sLEMMA TRUE <1>1. n > 0 <1> QED\n====", start));
  site_run(site, 150, "viaduct parse Sample.tla");
  site_expect(site, "`n` is not defined");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SITE_TEST(each_sample_gets_its_verdict),
      SITE_TEST(a_library_excuses_only_what_it_could_define),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
