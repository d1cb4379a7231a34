#include "app/emit/text/result_text.h"

#include "app/emit/text/headline.h"
#include "app/emit/text/messages.h"
#include "app/emit/text/trace_text.h"
#include "app/emit/text/tuning_text.h"
#include "app/emit/tla/plan_text.h"
#include "kernel/model/print.h"

enum {
  WIDTH = 100,
  MOST_OPEN_LEMMAS = 8 // of each kind; more would bury the open step
};

static const char *joined(Arena *arena, const StringList *strings) {
  Text text = {.arena = arena};
  text_add_joined(&text, strings, ", ");
  return text_string(&text);
}

static const char *names_of(Arena *arena, const FormulaList *formulas) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < formulas->count; i++)
    text_printf(&text, "%s%s", i ? ", " : "", formulas->items[i].name);
  return formulas->count ? text_string(&text) : "TRUE";
}

static void print_section(Text *out, const char *title, const StringList *lines) {
  if (lines->count)
    text_printf(out, "\n%s\n", title);
  for (size_t i = 0; i < lines->count; i++)
    text_printf(out, "  %s\n", lines->items[i]);
}

static bool is_spec_name(const void *model, const char *name) {
  return model_has_name(model, name);
}

static void print_some_lemmas(Text *out, const Result *result, const char *title,
                              const Lemma *lemmas, size_t count, size_t most) {
  PrintStyle style = {.width = WIDTH, .is_taken = is_spec_name, .context = result->model};
  if (count)
    text_printf(out, "  %s:\n", title);
  for (size_t i = 0; i < count && i < most; i++) {
    text_add(out, "    /\\ ");
    expr_print(out, lemmas[i].expr, &style);
    text_add(out, "\n");
  }
  if (count > most)
    text_printf(out, "    and %zu more, which --json and the report list\n", count - most);
}

static void print_lemmas(Text *out, const Result *result, const ContractResult *contract) {
  const LemmaList *lemmas = &contract->lemmas;
  if (contract->verdict != VIADUCT_UNKNOWN && contract->verdict != VIADUCT_FINITE) {
    print_some_lemmas(out, result, "invariant", lemmas->items, lemmas->count, SIZE_MAX);
    return;
  }
  bool is_finite = contract->verdict == VIADUCT_FINITE;
  size_t proved = contract->proved_count, most = is_finite ? SIZE_MAX : MOST_OPEN_LEMMAS;
  print_some_lemmas(out, result, "inductive so far", lemmas->items, proved, most);
  if (proved < lemmas->count)
    print_some_lemmas(out, result,
                      is_finite ? "inductive only on the instances named" : "not proved",
                      lemmas->items + proved, lemmas->count - proved, most);
}

static void print_contract(Text *out, const Result *result, const ContractResult *entry) {
  const Contract *contract = entry->contract;
  text_printf(out, "\n%s %s", contract->declaration ? "Component" : "System",
              contract->problem.name);
  for (size_t i = 0; i < contract->variables.count; i++)
    text_printf(out, "%s%s", i ? ", " : " (", contract->variables.items[i]->name);
  text_printf(out, "%s: %s%s\n", contract->variables.count ? ")" : "",
              viaduct_verdict_name(entry->verdict), entry->is_reused ? ", lemmas reused" : "");
  StringList assumed = contract_assumption_names(out->arena, contract);
  if (assumed.count)
    text_printf(out, "  assumes %s\n", joined(out->arena, &assumed));
  text_printf(out, "  guarantees %s\n", names_of(out->arena, &contract->problem.guarantees));
  print_lemmas(out, result, entry);
}

// The local invariants are shown with their contracts, so they are left out here.
static void print_inferred_plan(Text *out, const Result *result) {
  Plan plan = *result->composition->plan;
  plan.contracts.count = 0;
  Text text = {.arena = out->arena};
  plan_print(&text, result->model, &plan);
  text_add(out, "\nInferred plan\n");
  for (const char *line = text_string(&text); *line;) {
    size_t length = strcspn(line, "\n");
    text_printf(out, "%s%.*s\n", length ? "  " : "", (int)length, line);
    line += length + (line[length] == '\n');
  }
}

static void print_derivation(Text *out, const Composition *composition) {
  if (composition->derivation.count)
    text_add(out, "\nDerivation\n");
  for (size_t i = 0; i < composition->derivation.count; i++) {
    const DerivationStep *step = &composition->derivation.items[i];
    text_printf(out, "  %-12s %s\n", step->rule, step->conclusion);
    for (size_t k = 0; k < step->premises.count; k++)
      text_printf(out, "    %10s %s\n", k ? "and" : "from", step->premises.items[k]);
  }
}

static void print_instances(Text *out, const Result *result) {
  StringList lines = {0};
  for (size_t i = 0; i < result->finite_instances.count; i++) {
    const char *line = result_instance_text(out->arena, result, result->finite_instances.items[i]);
    if (*line && !string_list_has(&lines, line))
      vec_push(out->arena, &lines, line);
  }
  print_section(out, "Instances", &lines);
}

static void print_counterexample(Text *out, const Result *result) {
  const char *instance =
      result->instance ? result_instance_text(out->arena, result, result->instance) : "";
  if (*instance)
    text_printf(out, "\nInstance: %s\n", instance);
  if (!result->trace)
    return;
  bool starts_anywhere = result->open && result->open->condition != CONDITION_INITIAL;
  text_add(out, "\n");
  trace_print(out, result->trace,
              starts_anywhere ? "A state that meets the invariant (it may be unreachable)" : "Init",
              &result->read_variables);
}

// What follows a line break is for pasting, so it stays whole.
static void print_wrapped(Text *out, const char *sentence) {
  for (size_t column = 0; *sentence;) {
    size_t length = strcspn(sentence, " \n");
    if (column)
      text_add_char(out, column + 1 + length > WIDTH ? '\n' : ' ');
    column = column && column + 1 + length <= WIDTH ? column + 1 + length : length;
    text_add_bytes(out, sentence, length);
    if (sentence[length] == '\n') {
      text_printf(out, "\n\n  %s\n", sentence + length + 1);
      return;
    }
    sentence += length + (sentence[length] == ' ');
  }
  text_add(out, "\n");
}

static void print_properties(Text *out, const Result *result) {
  bool is_plain = result->verdict == VIADUCT_PROVED || result->verdict == VIADUCT_OK;
  bool has_table =
      result->results.count > 1 && (!is_plain || result->results.count > HEADLINE_NAMES ||
                                    result->checked.count < result->results.count);
  StringList rows = {0}, unchecked = {0};
  vec_append(out->arena, &unchecked, &result->skipped);
  for (size_t i = 0; has_table && i < result->results.count; i++) {
    const PropertyResult *entry = &result->results.items[i];
    bool has_reason = entry->reason && entry->verdict != VIADUCT_PROVED;
    bool is_skipped = string_list_has(&result->skipped, entry->property->name);
    vec_push(out->arena, &rows,
             arena_printf(out->arena, "%-9s %s%s%.120s",
                          is_skipped ? "skipped" : viaduct_verdict_name(entry->verdict),
                          entry->property->name, has_reason ? ": " : "",
                          has_reason ? entry->reason : ""));
  }
  for (size_t i = 0; i < unchecked.count; i++) {
    bool has_row = false;
    for (size_t k = 0; has_table && k < result->results.count; k++)
      has_row |= strcmp(result->results.items[k].property->name, unchecked.items[i]) == 0;
    if (!has_row)
      vec_push(out->arena, &rows,
               arena_printf(out->arena, "%-9s %s", "skipped", unchecked.items[i]));
  }
  print_section(out, "Properties", &rows);
}

static void print_notes(Text *out, const Result *result) {
  for (size_t i = 0; i < result->notes.count; i++) {
    text_add(out, i ? "" : "\n");
    print_wrapped(out, result->notes.items[i]);
  }
}

static void print_false_lemmas(Text *out, const Result *result) {
  for (size_t i = 0; i < result->false_lemmas.count; i++) {
    const FalseLemma *lemma = &result->false_lemmas.items[i];
    const Instance *instance = lemma->trace->instance;
    const char *constants =
        result_instance_text(out->arena, result, instance ? instance : result->scope->configured);
    text_printf(out, "\nThe given lemma %s is false at the end of this trace%s%s:\n", lemma->text,
                *constants ? ", with " : "", constants);
    trace_print(out, lemma->trace, "Init", &(VariableList){0});
  }
}

static void print_proof(Text *out, const Result *result) {
  print_section(out, "Assumptions", &result->assumptions);
  if (result->is_plan_inferred && result->contracts.count)
    print_inferred_plan(out, result);
  for (size_t i = 0; i < result->contracts.count; i++)
    print_contract(out, result, &result->contracts.items[i]);
  if (result->verdict == VIADUCT_PROVED)
    print_derivation(out, result->composition);
  if (result->further)
    text_printf(out, "\nThe other properties follow for the whole system, from %zu lemmas.\n",
                result->further->contracts.items[0].lemmas.count);
}

// With no proof, what to do next comes first, and the lemmas last.
static void print_body(Text *out, const Result *result) {
  bool is_open = result->verdict == VIADUCT_UNKNOWN || result->verdict == VIADUCT_FINITE;
  if (result->broken_conjunct)
    text_printf(out, "\nThe conjunct that fails: %s\n", result->broken_conjunct);
  print_properties(out, result);
  if (is_open && result->open)
    text_printf(out, "\nOpen step: %s\n", result_open_step_text(out->arena, result));
  if (is_open)
    print_notes(out, result);
  else
    print_proof(out, result);
  print_instances(out, result);
  print_counterexample(out, result);
  print_false_lemmas(out, result);
  if (is_open)
    print_proof(out, result);
  else
    print_notes(out, result);
}

const char *result_text(Arena *arena, const Result *result) {
  Text out = {.arena = arena};
  if (result->verdict == VIADUCT_ERROR) {
    if (headline_count(result, VIADUCT_PROVED))
      print_properties(&out, result);
    if (result->trace) {
      text_add(&out, "The error arises at the end of this trace.\n");
      print_counterexample(&out, result);
    }
  } else if (result->command == VIADUCT_SPLIT && result->verdict == VIADUCT_OK) {
    plan_print(&out, result->model, result->composition->plan);
  } else {
    headline_print(&out, result);
    print_body(&out, result);
  }
  if (result->statistics && result->command != VIADUCT_SPLIT)
    statistics_print(&out, result->statistics);
  return terminal_safe(arena, text_string(&out));
}
