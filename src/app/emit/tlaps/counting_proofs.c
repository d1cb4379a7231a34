// The definitions and the proofs of the facts on sizes. With TLAPS's library in scope each step
// takes several times as long, so all but a few of its facts are derived before it comes in.
#include "app/emit/tla/module_text.h"
#include "app/emit/tlaps/counting_facts.h"

static bool has_used_facts(const Script *script) {
  return script->counting && script->counting->facts.count > LIBRARY_FACT_COUNT;
}

static bool is_of_library(const Counting *counting, size_t fact) {
  const CountingPattern *pattern = counting->facts.items[fact]->pattern;
  return fact < LIBRARY_FACT_COUNT || pattern == &PATTERN_INTERVAL || pattern == &PATTERN_GREATEST;
}

static void define_conjunction(Text *out, const char *name, const char *comment,
                               const StringList *conjuncts) {
  text_add(out, "\n");
  module_comment(out, 0, comment);
  text_printf(out, "%s ==%s", name, conjuncts->count ? "" : " TRUE");
  for (size_t i = 0; i < conjuncts->count; i++)
    text_printf(out, "\n  /\\ %s", conjuncts->items[i]);
  text_add(out, "\n");
}

void counting_define(Text *out, const Script *script) {
  const Counting *counting = script->counting;
  StringList used = {0}, library = {0};
  for (size_t i = 0; has_used_facts(script) && i < counting->facts.count; i++) {
    const SizeFact *fact = counting->facts.items[i];
    if (fact->pattern == &PATTERN_STEP)
      text_printf(out, "\n%s\n", counting_fill(script->arena, &counting->common, STEP_OPERATOR));
    text_add(out, "\n");
    module_comment(out, 0, fact->comment);
    text_printf(out, "%s ==\n  %s\n", fact->name, fact->statement);
    if (fact->is_used)
      vec_push(script->arena, &used, fact->name);
    if (is_of_library(counting, i))
      vec_push(script->arena, &library, fact->name);
  }
  if (library.count)
    define_conjunction(out, counting->library, "What is taken from TLAPS's library.", &library);
  if (counting)
    define_conjunction(out, counting->name,
                       "The lemmas assume this until it is proved, near the end. With TLAPS's "
                       "library in scope, each of their steps would take several times as long.",
                       &used);
}

// Starts the lemma that the definition holds, and returns the lemma's name.
static const char *begin_lemma(Script *script, const char *name, const char *comment) {
  return script_lemma(script, "LEMMA", arena_printf(script->arena, "%s Holds", name), comment);
}

static void add_steps(Script *script, const char *proof) {
  script_say(script, "%s\n", proof);
  for (const char *at = proof; at; at = strstr(at + 1, "\n<"))
    script->step_count++;
}

static const char *derive(Script *script, const SizeFact *fact) {
  const char *library = script->counting->library;
  const char *lemma = begin_lemma(script, fact->name, fact->comment);
  script_say(script, "ASSUME %s", library);
  for (size_t i = 0; i < fact->basis.count; i++)
    script_say(script, ", %s", fact->basis.items[i]);
  script_say(script, "\n  PROVE  %s\n<1> USE DEF %s, %s\n", fact->name, library, fact->name);
  add_steps(script, fact->proof);
  return lemma;
}

void counting_derive(Script *script) {
  Counting *counting = script->counting;
  script->assumed = NULL;
  if (!has_used_facts(script))
    return;
  Reasons all = {0};
  for (size_t i = 0; i < counting->facts.count; i++)
    if (!is_of_library(counting, i))
      script_cite(script, &all, derive(script, counting->facts.items[i]));
  counting->derived = script_lemma(script, "LEMMA", "Derived", "So the library's facts suffice.");
  script_say(script, "%s => %s", counting->library, counting->name);
  script_open_name(script, &all, counting->library);
  script_open_name(script, &all, counting->name);
  script_by(script, 0, &all);
  script_instantiate(script, &counting->finite_sets);
}

// An instance of the library has a Cardinality of its own.
static void use_same_sizes(Script *script) {
  Reasons use = {0};
  if (!*script->counting->finite_sets.prefix)
    return;
  script_cite(script, &use,
              script_lemma(script, "LEMMA", "SameSizes", "The library counts as the spec does."));
  script_say(script, "%s\n", counting_fill(script->arena, &script->counting->common, SAME_SIZES));
  script_use(script, &use);
}

static void prove_from_library(Script *script, Reasons *all) {
  const Counting *counting = script->counting;
  for (size_t i = LIBRARY_FACT_COUNT; i < counting->facts.count; i++) {
    const SizeFact *fact = counting->facts.items[i];
    if (!is_of_library(counting, i))
      continue;
    script_cite(script, all, begin_lemma(script, fact->name, fact->comment));
    script_say(script, "%s\n<1> USE DEF %s\n", fact->name, fact->name);
    add_steps(script, fact->proof);
  }
}

// Writes the steps that take the library's facts, two at a time.
static void take_from_library(Script *script) {
  SizeFact *const *facts = script->counting->facts.items;
  script_say(script, "\n");
  for (size_t first = 0; first < LIBRARY_FACT_COUNT; first += 2) {
    Reasons reasons = {0};
    script_unnamed_step(script, 1);
    for (size_t i = first; i < first + 2; i++) {
      script_say(script, "%s%s", i > first ? " /\\ " : "", facts[i]->name);
      script_cite(script, &reasons, facts[i]->proof);
      script_open_name(script, &reasons, facts[i]->name);
    }
    script_by(script, 1, &reasons);
  }
  script_step(script, 1, 0);
}

void counting_prove(Script *script) {
  const Counting *counting = script->counting;
  if (!counting)
    return;
  Reasons all = {0}, use = {0};
  if (counting->derived) {
    use_same_sizes(script);
    prove_from_library(script, &all);
  }
  script_cite(script, &use,
              begin_lemma(script, counting->name, "So the lemmas above hold outright."));
  script_say(script, "%s", counting->name);
  if (counting->derived)
    take_from_library(script);
  script_cite(script, &all, counting->derived);
  script_open_name(script, &all, counting->derived ? counting->library : counting->name);
  script_by(script, 1, &all);
  script_use(script, &use);
}
