#include "app/driver/result.h"

#include "kernel/model/print.h"

static const struct {
  const char *name;
  int exit_code;
} VERDICTS[] = {
    [VIADUCT_ERROR] = {"error", FAULT_INTERNAL},
    [VIADUCT_PROVED] = {"proved", 0},
    [VIADUCT_OK] = {"ok", 0},
    [VIADUCT_FINITE] = {"finite", 3},
    [VIADUCT_UNKNOWN] = {"unknown", 4},
    [VIADUCT_NOT_INDUCTIVE] = {"not-inductive", 5},
    [VIADUCT_CONTRACT_BROKEN] = {"contract-broken", 6},
    [VIADUCT_VACUOUS] = {"vacuous", 7},
    [VIADUCT_DEADLOCK] = {"deadlock", 11},
    [VIADUCT_VIOLATED] = {"violated", 12},
};

const char *viaduct_verdict_name(ViaductVerdict verdict) {
  return VERDICTS[(size_t)verdict < COUNT_OF(VERDICTS) ? verdict : VIADUCT_ERROR].name;
}

#define OWN_LIST(arena, list)                                                                      \
  do {                                                                                             \
    (list).capacity = (list).count;                                                                \
    (list).items = arena_copy(arena, (list).items, (list).count * sizeof *(list).items);           \
  } while (0)

Result result_copy(Arena *arena, const Result *result) {
  Result copy = *result;
  copy.diagnostics.arena = arena;
  OWN_LIST(arena, copy.diagnostics.errors);
  OWN_LIST(arena, copy.diagnostics.warnings);
  OWN_LIST(arena, copy.assumptions);
  OWN_LIST(arena, copy.contracts);
  OWN_LIST(arena, copy.notes);
  OWN_LIST(arena, copy.results);
  OWN_LIST(arena, copy.false_lemmas);
  OWN_LIST(arena, copy.finite_instances);
  return copy;
}

void result_cut_short(Arena *arena, Result *result, StopReason reason, const char *place) {
  static const char *const STOPS[] = {[STOP_TIME] = "It ran out of time; --timeout sets the limit.",
                                      [STOP_MEMORY] =
                                          "It ran out of memory; --memory sets the limit.",
                                      [STOP_REQUEST] = "It was interrupted."};
  if (result->verdict == VIADUCT_ERROR && !result->diagnostics.errors.count)
    result->verdict = VIADUCT_UNKNOWN;
  if (result->verdict != VIADUCT_UNKNOWN && result->verdict != VIADUCT_FINITE)
    return;
  if (reason != STOP_NONE && !string_list_has(&result->notes, STOPS[reason]))
    vec_push(arena, &result->notes, STOPS[reason]);
  if (place && *place)
    vec_push(arena, &result->notes, arena_printf(arena, "It was cut off at: %s.", place));
}

void result_withdraw_claims(Result *result) {
  for (size_t i = 0;
       !result->certificate && !result->are_claims_checked && i < result->contracts.count; i++) {
    ContractResult *entry = &result->contracts.items[i];
    entry->proved_count = entry->certified_count;
    if (entry->verdict == VIADUCT_FINITE && result->verdict != VIADUCT_FINITE)
      entry->verdict = VIADUCT_UNKNOWN;
  }
}

int result_exit_code(const Result *result) {
  if (result->verdict == VIADUCT_ERROR && result->diagnostics.errors.count)
    return (int)result->diagnostics.errors.items[0].fault;
  return VERDICTS[result->verdict].exit_code;
}

const char *result_open_step_text(Arena *arena, const Result *result) {
  const OpenStep *open = result->open;
  const char *conjunct =
      open->conjunct ? expr_text(arena, open->conjunct, NULL) : "the shapes of the variables";
  const char *action = open->action ? open->action->name : "Init";
  bool is_refuted = result->verdict == VIADUCT_NOT_INDUCTIVE;
  const char *fails = is_refuted ? "does not" : "was not shown to";
  switch (open->condition) {
  case CONDITION_INITIAL: return arena_printf(arena, "Init %s establish %s", fails, conjunct);
  case CONDITION_STEP: return arena_printf(arena, "%s %s preserve %s", action, fails, conjunct);
  case CONDITION_ALLOWED: return arena_printf(arena, "%s %s satisfy %s", action, fails, conjunct);
  case CONDITION_GUARANTEE:
    return arena_printf(arena, "the invariant %s imply %s", fails, conjunct);
  default:
    return arena_printf(arena,
                        "the invariant %s keep %s from giving a variable an undefined value (from "
                        "a read outside a domain, a CHOOSE with no witness or a CASE with no arm)",
                        fails, action);
  }
}

const Datum *result_constant_value(const Result *result, const Instance *instance, size_t index) {
  if (index < instance->values.count && instance->values.items[index])
    return instance->values.items[index];
  if (result->scope && instance != result->scope->configured)
    return result_constant_value(result, result->scope->configured, index);
  return NULL;
}

const char *result_instance_text(Arena *arena, const Result *result, const Instance *instance) {
  StringList parts = {0};
  for (size_t i = 0; i < result->model->constants.count; i++) {
    const Datum *value = result_constant_value(result, instance, i);
    const char *name = result->model->constants.items[i]->name;
    if (value && !(value->kind == DATUM_MODEL_VALUE && strcmp(value->name, name) == 0))
      vec_push(arena, &parts, arena_printf(arena, "%s = %s", name, datum_text(arena, value)));
  }
  Text text = {.arena = arena};
  text_add_joined(&text, &parts, ", ");
  return text_string(&text);
}
