#include "app/emit/text/result_text.h"

#include "app/emit/text/messages.h"
#include "app/emit/text/trace_text.h"
#include "app/emit/text/tuning_text.h"
#include "app/emit/tla/plan_text.h"
#include "kernel/model/print.h"

enum {
  WIDTH = 100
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

static const char *success_text(Arena *arena, const Result *result) {
  const char *properties = names_of(arena, &result->properties);
  const char *hold = result->properties.count > 1 ? "hold" : "holds";
  if (result->command == VIADUCT_PARSE)
    return arena_printf(arena, "%s has no errors", result->model->name);
  if (result->command == VIADUCT_TRACE)
    return arena_printf(arena, "%s holds on the trace", properties);
  if (result->command == VIADUCT_EXPLORE && !result->properties.count)
    return "no invariant was given, and no step fails";
  if (result->command == VIADUCT_EXPLORE)
    return arena_printf(arena, "%s %s on the configured instance", properties, hold);
  if (result->is_one_contract)
    return "this one contract holds for every size; the rest of the plan was not checked";
  if (result->has_pins)
    return arena_printf(arena, "%s %s in %s, with the constants pinned as listed", properties, hold,
                        result->model->name);
  return arena_printf(arena, "%s %s for every size of %s", properties, hold, result->model->name);
}

static const char *headline(Arena *arena, const Result *result) {
  switch (result->verdict) {
  case VIADUCT_FINITE: return "inductive on finite instances, but not proved for every size";
  case VIADUCT_UNKNOWN:
    return result->command == VIADUCT_EXPLORE ? "no violation so far, but the search is incomplete"
                                              : "neither proved nor refuted";
  case VIADUCT_NOT_INDUCTIVE: return result_open_step_text(arena, result);
  case VIADUCT_CONTRACT_BROKEN:
    return arena_printf(arena, "%s breaks its guarantee %s", result->broken_contract,
                        result->broken);
  case VIADUCT_VACUOUS: return "the system has no initial state, so any property would hold";
  case VIADUCT_DEADLOCK: return "no action is enabled at the end of this trace";
  case VIADUCT_VIOLATED:
    return arena_printf(arena, "%s is false %s", result->broken,
                        result->trace ? "at the end of this trace" : "on the trace");
  default: return success_text(arena, result);
  }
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

static void print_lemmas(Text *out, const Result *result, const ContractResult *contract) {
  PrintStyle style = {.width = WIDTH, .is_taken = is_spec_name, .context = result->model};
  bool is_partial = contract->verdict == VIADUCT_UNKNOWN || contract->verdict == VIADUCT_FINITE;
  for (size_t i = 0; i < contract->lemmas.count; i++) {
    if (is_partial && i == contract->proved_count)
      text_add(out, "  not proved:\n");
    else if (!i)
      text_add(out, is_partial ? "  inductive so far:\n" : "  invariant:\n");
    text_add(out, "    /\\ ");
    expr_print(out, contract->lemmas.items[i].expr, &style);
    text_add(out, "\n");
  }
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
  if (result->open && result->verdict != VIADUCT_NOT_INDUCTIVE)
    text_printf(out, "\nOpen step: %s\n", result_open_step_text(out->arena, result));
  const char *instance =
      result->instance ? result_instance_text(out->arena, result, result->instance) : "";
  if (*instance)
    text_printf(out, "\nInstance: %s\n", instance);
  if (!result->trace)
    return;
  bool starts_anywhere = result->open && result->open->condition != CONDITION_INITIAL;
  text_add(out, "\n");
  trace_print(out, result->trace,
              starts_anywhere ? "A state that meets the invariant (it may be unreachable)"
                              : "Init");
}

static void print_wrapped(Text *out, const char *sentence) {
  for (size_t column = 0; *sentence;) {
    size_t length = strcspn(sentence, " ");
    if (column)
      text_add_char(out, column + 1 + length > WIDTH ? '\n' : ' ');
    column = column && column + 1 + length <= WIDTH ? column + 1 + length : length;
    text_add_bytes(out, sentence, length);
    sentence += length + (sentence[length] == ' ');
  }
  text_add(out, "\n");
}

static void print_body(Text *out, const Result *result) {
  print_section(out, "Assumptions", &result->assumptions);
  if (result->is_plan_inferred && result->contracts.count)
    print_inferred_plan(out, result);
  for (size_t i = 0; i < result->contracts.count; i++)
    print_contract(out, result, &result->contracts.items[i]);
  if (result->verdict == VIADUCT_PROVED)
    print_derivation(out, result->composition);
  print_instances(out, result);
  print_counterexample(out, result);
  if (result->properties.count && result->command != VIADUCT_TRACE)
    print_section(out, "Skipped, as they are not invariants", &result->model->skipped);
  for (size_t i = 0; i < result->notes.count; i++) {
    text_add(out, "\n");
    print_wrapped(out, result->notes.items[i]);
  }
}

const char *result_text(Arena *arena, const Result *result) {
  Text out = {.arena = arena};
  if (result->verdict == VIADUCT_ERROR) {
    if (result->trace) {
      text_add(&out, "The error arises at the end of this trace.\n");
      print_counterexample(&out, result);
    }
  } else if (result->command == VIADUCT_SPLIT && result->verdict == VIADUCT_OK) {
    plan_print(&out, result->model, result->composition->plan);
  } else {
    text_printf(&out, "%s: %s (", viaduct_verdict_name(result->verdict), headline(arena, result));
    if (result->method)
      text_printf(&out, "%s, ", result->method);
    if (result->has_state_count)
      text_printf(&out, "%zu distinct states, ", result->distinct_states);
    text_printf(&out, "%.2f s)\n", result->seconds);
    print_body(&out, result);
  }
  if (result->statistics && result->command != VIADUCT_SPLIT)
    statistics_print(&out, result->statistics);
  return terminal_safe(arena, text_string(&out));
}
