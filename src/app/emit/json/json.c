#include "app/emit/json/json.h"

#include <math.h>

#include "app/emit/json/itf.h"
#include "app/emit/json/json_value.h"
#include "app/emit/text/tuning_text.h"
#include "app/emit/tla/plan_text.h"
#include "app/emit/tlaps/tlaps.h"
#include "base/statistics.h"
#include "kernel/model/print.h"

enum {
  JSON_FORMAT = 1
};

static void set_text(json_t *object, const char *key, const char *text) {
  if (text)
    json_object_set_new(object, key, json_from_text(text));
}

static void set_count(json_t *object, const char *key, size_t count) {
  json_object_set_new(object, key, json_integer((json_int_t)count));
}

static void set_seconds(json_t *object, double seconds) {
  json_object_set_new(object, "seconds", json_real(round(seconds * 1000) / 1000));
}

static void set_unless_empty(json_t *object, const char *key, json_t *array) {
  if (json_array_size(array))
    json_object_set(object, key, array);
  json_decref(array);
}

static json_t *formula_names(const FormulaList *formulas) {
  json_t *names = json_array();
  for (size_t i = 0; i < formulas->count; i++)
    json_array_append_new(names, json_from_text(formulas->items[i].name));
  return names;
}

static json_t *variable_names(const VariableList *variables) {
  json_t *names = json_array();
  for (size_t i = 0; i < variables->count; i++)
    json_array_append_new(names, json_from_text(variables->items[i]->name));
  return names;
}

static json_t *component_value(const char *name, const VariableList *variables) {
  json_t *object = json_object();
  set_text(object, "name", name);
  json_object_set_new(object, "variables", variable_names(variables));
  return object;
}

static json_t *contract_value(Arena *arena, const ContractResult *result) {
  const Problem *problem = &result->contract->problem;
  json_t *object = component_value(problem->name, &result->contract->variables);
  json_t *lemmas = json_array();
  for (size_t i = 0; i < result->lemmas.count; i++)
    json_array_append_new(lemmas,
                          json_from_text(expr_text(arena, result->lemmas.items[i].expr, NULL)));
  StringList assumed = contract_assumption_names(arena, result->contract);
  json_object_set_new(object, "assumes", json_from_strings(&assumed));
  json_object_set_new(object, "guarantees", formula_names(&problem->guarantees));
  json_object_set_new(object, "lemmas", lemmas);
  set_text(object, "verdict", viaduct_verdict_name(result->verdict));
  set_seconds(object, result->seconds);
  json_object_set_new(object, "reused", json_boolean(result->is_reused));
  if (result->obligation_count)
    set_count(object, "obligations", result->obligation_count);
  if (result->verdict != VIADUCT_PROVED)
    set_count(object, "inductive_lemmas", result->proved_count);
  return object;
}

static json_t *components_value(Arena *arena, const Result *result) {
  json_t *array = json_array();
  for (size_t i = 0; i < result->contracts.count; i++)
    json_array_append_new(array, contract_value(arena, &result->contracts.items[i]));
  if (result->command != VIADUCT_SPLIT || !result->composition)
    return array;
  for (size_t i = 0; i < result->composition->components.count; i++) {
    const Component *component = &result->composition->components.items[i];
    json_array_append_new(array, component_value(component->name, &component->system->variables));
  }
  return array;
}

static json_t *instance_value(Arena *arena, const Result *result, const Instance *instance) {
  json_t *object = json_object();
  for (size_t i = 0; i < result->model->constants.count; i++) {
    const Datum *value = result_constant_value(result, instance, i);
    if (value)
      set_text(object, result->model->constants.items[i]->name, datum_text(arena, value));
  }
  return object;
}

static json_t *diagnostics_value(const DiagnosticList *list) {
  json_t *array = json_array();
  for (size_t i = 0; i < list->count; i++) {
    const Diagnostic *diagnostic = &list->items[i];
    json_t *object = json_object();
    if (diagnostic->span.source) {
      set_text(object, "file", diagnostic->span.source->path);
      set_count(object, "line", diagnostic->span.line);
      set_count(object, "column", diagnostic->span.column);
    }
    set_text(object, "message", diagnostic->message);
    json_array_append_new(array, object);
  }
  return array;
}

static json_t *open_step_value(Arena *arena, const Result *result) {
  static const char *const CONDITIONS[] = {[CONDITION_INITIAL] = "initial",
                                           [CONDITION_STEP] = "step",
                                           [CONDITION_GUARANTEE] = "guarantee",
                                           [CONDITION_DEFINED] = "defined",
                                           [CONDITION_ALLOWED] = "allowed"};
  const OpenStep *open = result->open;
  json_t *object = json_object();
  set_text(object, "contract", result->composition->contracts.items[open->contract].problem.name);
  set_text(object, "condition", CONDITIONS[open->condition]);
  set_text(object, "action", open->action ? open->action->name : NULL);
  set_text(object, "conjunct", open->conjunct ? expr_text(arena, open->conjunct, NULL) : NULL);
  set_unless_empty(object, "reads", variable_names(&result->read_variables));
  return object;
}

static void add_composition(Arena *arena, json_t *root, const Result *result) {
  const Composition *composition = result->composition;
  json_t *steps = json_array();
  for (size_t i = 0; result->verdict == VIADUCT_PROVED && i < composition->derivation.count; i++) {
    const DerivationStep *step = &composition->derivation.items[i];
    json_array_append_new(steps, json_pack("{ss so so}", "rule", step->rule, "premises",
                                           json_from_strings(&step->premises), "conclusion",
                                           json_from_text(step->conclusion)));
  }
  set_unless_empty(root, "derivation", steps);
  size_t proof_steps = tlaps_step_count(arena, result);
  if (proof_steps)
    set_count(root, "proof_steps", proof_steps);
  if (result->is_plan_inferred && composition->plan) {
    Text plan = {.arena = arena};
    plan_print(&plan, result->model, composition->plan);
    set_text(root, "plan", text_string(&plan));
  }
}

static void add_counterexample(Arena *arena, json_t *root, const Result *result) {
  json_t *instances = json_array();
  for (size_t i = 0; i < result->finite_instances.count; i++)
    json_array_append_new(instances,
                          instance_value(arena, result, result->finite_instances.items[i]));
  set_unless_empty(root, "finite_instances", instances);
  set_text(root, "broken", result->broken);
  set_text(root, "broken_conjunct", result->broken_conjunct);
  set_text(root, "cause", result->cause);
  set_text(root, "broken_contract", result->broken_contract);
  if (result->open)
    json_object_set_new(root, "open", open_step_value(arena, result));
  if (result->trace)
    json_object_set_new(root, "trace", itf_value(arena, result));
}

static json_t *statistics_value(Arena *arena, const Statistics *statistics) {
  json_t *counts = json_object(), *seconds = json_object();
  for (size_t i = 0; i < COUNTER_COUNT; i++)
    set_count(counts, tuning_name(arena, counter_info(i)->name), statistics->counts[i]);
  for (size_t i = 0; i < PHASE_COUNT; i++)
    json_object_set_new(seconds, tuning_name(arena, phase_info(i)->name),
                        json_real((double)statistics->microseconds[i] / 1e6));
  return json_pack("{so so}", "counts", counts, "seconds", seconds);
}

static json_t *property_value(const PropertyResult *entry) {
  static const char *const KINDS[] = {[PROPERTY_INVARIANT] = "invariant",
                                      [PROPERTY_ACTION] = "action",
                                      [PROPERTY_REFINEMENT] = "refinement",
                                      [PROPERTY_ASSERTION] = "assertion"};
  json_t *object = json_object();
  set_text(object, "name", entry->property->name);
  set_text(object, "kind", KINDS[entry->property->kind]);
  set_text(object, "verdict", viaduct_verdict_name(entry->verdict));
  json_object_set_new(object, "required", json_boolean(entry->is_required));
  set_text(object, "reason", entry->verdict == VIADUCT_PROVED ? NULL : entry->reason);
  return object;
}

static void add_properties(json_t *root, const Result *result) {
  json_t *results = json_array();
  for (size_t i = 0; result->command != VIADUCT_SPLIT && i < result->results.count; i++)
    json_array_append_new(results, property_value(&result->results.items[i]));
  set_unless_empty(root, "properties", json_from_strings(&result->checked));
  set_unless_empty(root, "skipped", json_from_strings(&result->skipped));
  set_unless_empty(root, "results", results);
  if (result->scope && result->command != VIADUCT_SPLIT && result->verdict != VIADUCT_ERROR)
    json_object_set_new(root, "general", json_from_strings(&result->general));
}

static json_t *false_lemmas_value(Arena *arena, const Result *result) {
  json_t *array = json_array();
  for (size_t i = 0; i < result->false_lemmas.count; i++) {
    const FalseLemma *lemma = &result->false_lemmas.items[i];
    Result shown = {.model = result->model, .trace = lemma->trace};
    const Instance *instance = lemma->trace->instance;
    json_array_append_new(
        array,
        json_pack("{so so so}", "lemma", json_from_text(lemma->text), "instance",
                  instance_value(arena, result, instance ? instance : result->scope->configured),
                  "trace", itf_value(arena, &shown)));
  }
  return array;
}

const char *result_json(Arena *arena, const Result *result) {
  json_t *root = json_object();
  set_count(root, "format", JSON_FORMAT);
  set_text(root, "verdict", viaduct_verdict_name(result->verdict));
  set_seconds(root, result->seconds);
  set_text(root, "method", result->method);
  set_text(root, "scope", result->is_one_contract ? "contract" : NULL);
  set_text(root, "caveat", result->caveat);
  add_properties(root, result);
  if (result->instance)
    json_object_set_new(root, "instance", instance_value(arena, result, result->instance));
  if (result->assumptions.count || result->verdict == VIADUCT_PROVED)
    json_object_set_new(root, "assumptions", json_from_strings(&result->assumptions));
  set_unless_empty(root, "components", components_value(arena, result));
  if (result->further)
    json_object_set_new(root, "further", contract_value(arena, result->further->contracts.items));
  if (result->composition)
    add_composition(arena, root, result);
  if (result->has_state_count)
    set_count(root, "distinct_states", result->distinct_states);
  add_counterexample(arena, root, result);
  set_unless_empty(root, "false_lemmas", false_lemmas_value(arena, result));
  if (result->statistics)
    json_object_set_new(root, "statistics", statistics_value(arena, result->statistics));
  set_unless_empty(root, "notes", json_from_strings(&result->notes));
  set_unless_empty(root, "warnings", diagnostics_value(&result->diagnostics.warnings));
  set_unless_empty(root, "errors", diagnostics_value(&result->diagnostics.errors));
  return json_into_text(arena, root);
}
