#include "app/emit/text/headline.h"

#include "kernel/model/inspect.h"

size_t headline_count(const Result *result, ViaductVerdict verdict) {
  size_t count = 0;
  for (size_t i = 0; i < result->results.count; i++)
    count += result->results.items[i].verdict == verdict;
  return count;
}

static void print_what_holds(Text *out, const Result *result) {
  if (result->checked.count > HEADLINE_NAMES)
    text_printf(out, "%zu properties", result->checked.count);
  else
    text_add_joined(out, &result->checked, ", ");
  text_add(out, result->checked.count > 1 ? " hold" : " holds");
}

static void print_reach(Text *out, const Result *result) {
  const char *spec = result->model->name;
  if (result->command == VIADUCT_TRACE)
    text_add(out, " on the trace");
  else if (result->command == VIADUCT_EXPLORE)
    text_add(out, " on the configured instance");
  else if (result->has_pins)
    text_printf(out, " in %s, with the constants pinned as listed", spec);
  else if (!result->general.count)
    text_printf(out, " in %s, which is one system: no constant varies", spec);
  else
    text_printf(out, " for every size of %s", spec);
}

static void print_success(Text *out, const Result *result) {
  if (result->command == VIADUCT_PARSE) {
    text_printf(out, "%s has no errors", result->model->name);
  } else if (result->command == VIADUCT_EXPLORE && !result->checked.count) {
    text_add(out, result->has_state_count ? "no property was given, and no step fails"
                                          : "there are no variables, and every ASSUME holds");
  } else if (result->is_one_contract) {
    text_printf(out, "this one contract holds%s; the rest of the plan was not checked",
                result->general.count && !result->has_pins ? " for every size" : "");
  } else {
    print_what_holds(out, result);
    print_reach(out, result);
  }
}

typedef struct {
  Span place;
  bool is_found;
} AssertSearch;

static bool spot_assert(void *context, const Expr *expr) {
  AssertSearch *search = context;
  search->is_found |= expr->kind == EXPR_ASSERT && expr->span.source == search->place.source &&
                      expr->span.offset == search->place.offset;
  return !search->is_found;
}

static bool has_assert(const Expr *formula, Span place) {
  AssertSearch search = {place, false};
  expr_visit(formula, spot_assert, &search);
  return search.is_found;
}

static const char *where_it_fails(const Result *result, Span place) {
  if (result->trace->steps.count > 1 || !has_assert(result->model->init, place))
    return "a step from the end of this trace";
  return has_assert(result->model->next, place) ? "Init, or in a step from this state"
                                                : "Init, with these values so far";
}

static void print_violation(Text *out, const Result *result) {
  const Property *broken = NULL;
  for (size_t i = 0; i < result->results.count; i++)
    if (strcmp(result->results.items[i].property->name, result->broken) == 0)
      broken = result->results.items[i].property;
  if (!result->trace)
    text_printf(out, "%s is false on the trace", result->broken);
  else if (broken && broken->kind == PROPERTY_ASSERTION)
    text_printf(out, "%s fails in %s", result->broken, where_it_fails(result, broken->span));
  else
    text_printf(out, "%s is false at the end of this trace", result->broken);
}

static void print_open(Text *out, const Result *result) {
  size_t proved = headline_count(result, VIADUCT_PROVED);
  if (proved)
    text_printf(out, "%zu of %zu properties proved; the rest ", proved, result->checked.count);
  if (result->verdict == VIADUCT_FINITE)
    text_add(out, "inductive on finite instances, but not proved for every size");
  else if (result->command == VIADUCT_EXPLORE)
    text_add(out, "no violation so far, but the search is incomplete");
  else
    text_add(out, "neither proved nor refuted");
}

static void print_statement(Text *out, const Result *result) {
  switch (result->verdict) {
  case VIADUCT_FINITE:
  case VIADUCT_UNKNOWN: print_open(out, result); break;
  case VIADUCT_NOT_INDUCTIVE: text_add(out, result_open_step_text(out->arena, result)); break;
  case VIADUCT_CONTRACT_BROKEN:
    text_printf(out, "%s breaks its guarantee %s", result->broken_contract, result->broken);
    break;
  case VIADUCT_VACUOUS:
    text_add(out, "the system has no initial state, so any property would hold");
    break;
  case VIADUCT_DEADLOCK: text_add(out, "no action is enabled at the end of this trace"); break;
  case VIADUCT_VIOLATED: print_violation(out, result); break;
  default: print_success(out, result);
  }
}

void headline_print(Text *out, const Result *result) {
  text_printf(out, "%s: ", viaduct_verdict_name(result->verdict));
  print_statement(out, result);
  if (result->caveat)
    text_printf(out, ", but %s", result->caveat);
  text_add(out, " (");
  if (result->method)
    text_printf(out, "%s, ", result->method);
  if (result->has_state_count)
    text_printf(out, "%zu distinct states, ", result->distinct_states);
  if (result->skipped.count)
    text_printf(out, "%zu skipped, ", result->skipped.count);
  text_printf(out, "%.2f s)\n", result->seconds);
}
