#include "app/store/folder.h"

#include <pthread.h>

#include "app/driver/lemmas.h"
#include "app/emit/tla/names.h"
#include "app/emit/tla/plan_text.h"
#include "app/store/disk.h"
#include "app/store/ledger.h"
#include "app/store/outputs.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"

#define PLAN_NOTE "plan.json"
#define UNFINISHED "unfinished"

enum {
  MOST_UNFINISHED = 200 // lemmas of a contract, beyond which the earlier are forgotten
};

struct Folder {
  Ledger ledger;
  const Model *model;
  const char *job; // a checksum of the properties and seed that the run names; NULL for none
  pthread_mutex_t parsing; // a model's names serve one parser at a time
  pthread_mutex_t keeping;
  json_t *unfinished; // from a note's name to the lemmas that this run has put there
};

static void release_folder(void *context) {
  Folder *folder = context;
  pthread_mutex_destroy(&folder->parsing);
  pthread_mutex_destroy(&folder->keeping);
  json_decref(folder->unfinished);
}

// Stored text that no longer fits the spec is no error of the user's.
static Work unheard(const Work *work) {
  Work quiet = *work;
  quiet.diagnostics = NEW(work->arena, Diagnostics);
  quiet.diagnostics->arena = work->arena;
  return quiet;
}

// Until the spec is read, its file's name stands for its module's.
static Ledger ledger_of(Arena *arena, const Options *options, const Model *model) {
  const char *slash = strrchr(options->spec, '/'), *file = slash ? slash + 1 : options->spec;
  const char *stem = arena_strndup(arena, file, strcspn(file, "."));
  const char *beside =
      arena_printf(arena, "%.*s%s", (int)(file - options->spec), options->spec, stem);
  Ledger ledger = {.path = options->out, .spec = model ? model->name : stem};
  const char *inputs[] = {arena_printf(arena, "%s.tla", beside),
                          options->config ? options->config : arena_printf(arena, "%s.cfg", beside),
                          options->plan};
  for (size_t i = 0; i < COUNT_OF(inputs); i++)
    if (inputs[i])
      vec_push(arena, &ledger.spared, inputs[i]);
  return ledger;
}

static void retract_contract(const Work *work, const Ledger *ledger, const char *name) {
  Work quiet = unheard(work);
  ledger_withdraw(
      &quiet, ledger,
      arena_printf(work->arena, OUTPUTS_OF_CONTRACTS "%s.json", disk_safe_name(work->arena, name)));
}

static void retract(const Work *work, const Options *options, const Ledger *ledger) {
  if (!ledger_exists(work->arena, ledger))
    return;
  Work quiet = unheard(work);
  ledger_publish(&quiet, ledger, &(OutputFileList){0},
                 options->contract ? OUTPUTS_OF_CONTRACTS : NULL);
  if (options->contract)
    retract_contract(work, ledger, options->contract);
}

void folder_retract_contract(const Work *work, Folder *folder, const Contract *contract) {
  retract_contract(work, &folder->ledger, contract->problem.name);
}

void folder_retract(const Work *work, const Options *options) {
  Ledger ledger = ledger_of(work->arena, options, NULL);
  retract(work, options, &ledger);
}

static const char *job_of(Arena *arena, const Options *options) {
  if (!options->invariants.count && !options->properties.count && !options->seed)
    return NULL;
  Text text = {.arena = arena};
  text_add_joined(&text, &options->invariants, "\n");
  text_printf(&text, "\n%llu\n", (unsigned long long)options->seed);
  text_add_joined(&text, &options->properties, "\n");
  return disk_checksum(arena, (Content){text_string(&text), text.length});
}

Folder *folder_open(const Work *work, const Options *options, const Model *model) {
  Folder *folder = NEW(work->arena, Folder);
  folder->ledger = ledger_of(work->arena, options, model);
  folder->model = model;
  folder->job = job_of(work->arena, options);
  pthread_mutex_init(&folder->parsing, NULL);
  pthread_mutex_init(&folder->keeping, NULL);
  folder->unfinished = json_object();
  arena_defer(work->arena, release_folder, folder);
  if (strcmp(ledger_of(work->arena, options, NULL).spec, model->name) != 0)
    retract(work, options, &folder->ledger);
  return ledger_open(work, &folder->ledger) ? folder : NULL;
}

// A plain run keeps a contract's lemmas in lemmas/NAME.json. Other jobs, and unfinished work, have
// a file each in lemmas/NAME/, so that folders from several machines can be copied into one.
static const char *lemma_stem(Arena *arena, const Contract *contract) {
  return arena_printf(arena, "lemmas/%s", disk_safe_name(arena, contract->problem.name));
}

static const char *lemma_note(Arena *arena, const Folder *folder, const Contract *contract) {
  return arena_printf(arena, "%s%s%s.json", lemma_stem(arena, contract), folder->job ? "/" : "",
                      folder->job ? folder->job : "");
}

static bool is_local_to(Arena *arena, const Expr *lemma, const Contract *contract) {
  VariableList variables = {0};
  expr_variables(arena, lemma, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!variable_list_has(&contract->problem.system->variables, variables.items[i]))
      return false;
  return lemma->kind != EXPR_LAMBDA && expr_level(lemma) <= LEVEL_STATE;
}

static ExprList recall(const Work *work, Folder *folder, const Composition *composition,
                       const Contract *contract, const char *name) {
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

ExprList folder_recall(const Work *work, Folder *folder, const Composition *composition,
                       const Contract *contract) {
  return recall(work, folder, composition, contract, lemma_note(work->arena, folder, contract));
}

// Another job's lemmas may be about an earlier spec, which is no news to this one.
ExprList folder_recall_all(const Work *work, Folder *folder, const Composition *composition,
                           const Contract *contract, bool unfinished) {
  Work quiet = unheard(work);
  const char *stem = lemma_stem(work->arena, contract);
  StringList names = ledger_list_notes(work->arena, &folder->ledger, stem);
  vec_push(work->arena, &names, arena_printf(work->arena, "%s.json", stem));
  ExprList all = {0};
  for (size_t i = 0; i < names.count; i++) {
    if ((strstr(names.items[i] + strlen(stem), "/" UNFINISHED) != NULL) != unfinished)
      continue;
    ExprList lemmas = recall(&quiet, folder, composition, contract, names.items[i]);
    expr_list_join(work->arena, &all, &lemmas);
  }
  return all;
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

static json_t *texts_of(const Work *work, const Folder *folder, const Composition *composition,
                        const LemmaList *lemmas) {
  PrintStyle style = names_style(names_new(work->arena, folder->model, composition->plan), 0);
  json_t *texts = json_array();
  for (size_t i = 0; i < lemmas->count; i++)
    json_array_append_new(texts,
                          json_string(expr_text(work->arena, lemmas->items[i].expr, &style)));
  return texts;
}

// It takes over `texts`.
static bool keep(const Work *work, Folder *folder, const Contract *contract, json_t *texts,
                 const char *name) {
  json_t *note = json_pack("{ss so}", "contract", contract->problem.name, "lemmas", texts);
  return ledger_write_note(work, &folder->ledger, name, note);
}

bool folder_keep(const Work *work, Folder *folder, const Composition *composition,
                 const Contract *contract, const LemmaList *lemmas) {
  return keep(work, folder, contract, texts_of(work, folder, composition, lemmas),
              lemma_note(work->arena, folder, contract)) &&
         keep_inferred_plan(work, folder, composition->plan);
}

static void append_missing(json_t *texts, const json_t *earlier) {
  for (size_t i = 0; i < json_array_size(earlier) && json_array_size(texts) < MOST_UNFINISHED;
       i++) {
    bool is_there = false;
    for (size_t k = 0; k < json_array_size(texts); k++)
      is_there |= json_equal(json_array_get(texts, k), json_array_get(earlier, i));
    if (!is_there)
      json_array_append_new(texts, json_deep_copy(json_array_get(earlier, i)));
  }
}

// A run makes several searches, and a later one may have no use for what an earlier one found.
bool folder_keep_unfinished(const Work *work, Folder *folder, const Composition *composition,
                            const Contract *contract, const LemmaList *lemmas) {
  const char *name =
      arena_printf(work->arena, "%s/" UNFINISHED "%s.json", lemma_stem(work->arena, contract),
                   folder->job ? folder->job : "");
  json_t *texts = texts_of(work, folder, composition, lemmas);
  pthread_mutex_lock(&folder->keeping);
  append_missing(texts, json_object_get(folder->unfinished, name));
  json_object_set_new(folder->unfinished, name, json_deep_copy(texts));
  bool is_kept = keep(work, folder, contract, texts, name);
  pthread_mutex_unlock(&folder->keeping);
  return is_kept;
}

bool folder_write(const Work *work, Folder *folder, const Result *result) {
  OutputFileList files = outputs_of(work, result);
  const char *kept_prefix = result->is_one_contract ? OUTPUTS_OF_CONTRACTS : NULL;
  return ledger_publish(work, &folder->ledger, &files, kept_prefix);
}

void folder_write_failure(const Work *work, const Options *options, const Result *result) {
  Ledger ledger = ledger_of(work->arena, options, result->model);
  if (!ledger_exists(work->arena, &ledger))
    return;
  Work quiet = unheard(work);
  OutputFileList files = outputs_of(&quiet, result);
  ledger_publish(&quiet, &ledger, &files, options->contract ? OUTPUTS_OF_CONTRACTS : NULL);
}
