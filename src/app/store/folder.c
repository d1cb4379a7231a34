#include "app/store/folder.h"

#include <pthread.h>

#include "app/emit/tla/names.h"
#include "app/emit/tla/plan_text.h"
#include "app/store/disk.h"
#include "app/store/ledger.h"
#include "app/store/outputs.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"

#define PLAN_NOTE "plan.json"

struct Folder {
  Ledger ledger;
  const Model *model;
  pthread_mutex_t parsing; // a model's names serve one parser at a time
};

static void release_mutex(void *mutex) {
  pthread_mutex_destroy(mutex);
}

Folder *folder_open(const Work *work, const char *path, const Model *model) {
  if (!*path) {
    report_error(work->diagnostics, FAULT_USAGE, (Span){0}, "--out needs the name of a folder");
    return NULL;
  }
  Folder *folder = NEW(work->arena, Folder);
  folder->ledger = (Ledger){.path = arena_strdup(work->arena, path), .spec = model->name};
  folder->model = model;
  pthread_mutex_init(&folder->parsing, NULL);
  arena_defer(work->arena, release_mutex, &folder->parsing);
  return ledger_open(work, &folder->ledger) ? folder : NULL;
}

void folder_spare(const Work *work, Folder *folder, const char *path) {
  const char *copy = arena_strdup(work->arena, path);
  vec_push(work->arena, &folder->ledger.spared, copy);
}

static const char *lemma_note(Arena *arena, const Contract *contract) {
  return arena_printf(arena, "lemmas/%s.json", disk_safe_name(arena, contract->problem.name));
}

// Stored text that no longer fits the spec is no error of the user's.
static Work unheard(const Work *work) {
  Work quiet = *work;
  quiet.diagnostics = NEW(work->arena, Diagnostics);
  quiet.diagnostics->arena = work->arena;
  return quiet;
}

static bool is_local_to(Arena *arena, const Expr *lemma, const Contract *contract) {
  VariableList variables = {0};
  expr_variables(arena, lemma, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!variable_list_has(&contract->problem.system->variables, variables.items[i]))
      return false;
  return lemma->kind != EXPR_LAMBDA && expr_level(lemma) <= LEVEL_STATE;
}

ExprList folder_recall(const Work *work, Folder *folder, const Composition *composition,
                       const Contract *contract) {
  const char *name = lemma_note(work->arena, contract);
  const json_t *stored = ledger_read_note(work, &folder->ledger, name, "lemmas", JSON_ARRAY);
  ExprList lemmas = {0};
  pthread_mutex_lock(&folder->parsing);
  for (size_t i = 0; i < json_array_size(stored) && !budget_spent(work->budget); i++) {
    const char *text = json_string_value(json_array_get(stored, i));
    Work quiet = unheard(work);
    const Expr *lemma =
        text ? expression_parse(&quiet, folder->model, composition->plan, name, text) : NULL;
    if (lemma && is_local_to(work->arena, lemma, contract))
      vec_push(work->arena, &lemmas, lemma);
    else
      report_warning(work->diagnostics, (Span){0},
                     "%s has lemmas for %s that no longer fit the spec and the plan; they are "
                     "left out",
                     folder->ledger.path, contract->problem.name);
  }
  pthread_mutex_unlock(&folder->parsing);
  return lemmas;
}

const Plan *folder_recall_plan(const Work *work, Folder *folder) {
  const json_t *stored = ledger_read_note(work, &folder->ledger, PLAN_NOTE, "plan", JSON_STRING);
  if (!stored)
    return NULL;
  Work quiet = unheard(work);
  pthread_mutex_lock(&folder->parsing);
  const Plan *plan = plan_parse(&quiet, folder->model, PLAN_NOTE, json_string_value(stored));
  pthread_mutex_unlock(&folder->parsing);
  if (!plan)
    report_warning(work->diagnostics, (Span){0},
                   "%s has a plan that no longer fits the spec; it is left out",
                   folder->ledger.path);
  return plan;
}

static bool keep_inferred_plan(const Work *work, Folder *folder, const Plan *plan) {
  if (!plan || plan->scope || !plan->contracts.count)
    return true;
  Text text = {.arena = work->arena};
  plan_print(&text, folder->model, plan);
  json_t *note = json_pack("{ss}", "plan", text_string(&text));
  return ledger_write_note(work, &folder->ledger, PLAN_NOTE, note);
}

bool folder_keep(const Work *work, Folder *folder, const Composition *composition,
                 const Contract *contract, const LemmaList *lemmas) {
  PrintStyle style = names_style(names_new(work->arena, folder->model, composition->plan), 0);
  json_t *texts = json_array();
  for (size_t i = 0; i < lemmas->count; i++)
    json_array_append_new(texts,
                          json_string(expr_text(work->arena, lemmas->items[i].expr, &style)));
  json_t *note = json_pack("{ss so}", "contract", contract->problem.name, "lemmas", texts);
  return ledger_write_note(work, &folder->ledger, lemma_note(work->arena, contract), note) &&
         keep_inferred_plan(work, folder, composition->plan);
}

bool folder_write(const Work *work, Folder *folder, const Result *result) {
  OutputFileList files = outputs_of(work, result);
  const char *kept_prefix = result->is_one_contract ? OUTPUTS_OF_CONTRACTS : NULL;
  return ledger_publish(work, &folder->ledger, &files, kept_prefix);
}

void folder_write_failure(const Work *work, const char *path, const char *spec_path,
                          const char *plan_path, const Result *result) {
  const char *slash = strrchr(spec_path, '/'), *file = slash ? slash + 1 : spec_path;
  const char *stem = arena_strndup(work->arena, file, strcspn(file, "."));
  Ledger ledger = {.path = path, .spec = result->model ? result->model->name : stem};
  if (!*path || !ledger_exists(work->arena, &ledger))
    return;
  Work quiet = unheard(work);
  if (plan_path)
    vec_push(work->arena, &ledger.spared, plan_path);
  OutputFileList files = outputs_of(&quiet, result);
  ledger_publish(&quiet, &ledger, &files, NULL);
}
