#include "app/store/outputs.h"

#include "app/emit/html/report.h"
#include "app/emit/json/itf.h"
#include "app/emit/json/json.h"
#include "app/emit/tla/component_module.h"
#include "app/emit/tla/inductive.h"
#include "app/emit/tla/open_proof.h"
#include "app/emit/tla/plan_text.h"
#include "app/emit/tla/proved_plan.h"
#include "app/emit/tlaps/tlaps.h"
#include "app/store/disk.h"
#include "base/table.h"

typedef struct {
  Arena *arena;
  const Result *result;
  OutputFileList files;
  Table counts; // of each name, by its hash
} Outputs;

// A repeated name gets a number. Some file systems ignore case, so this does too.
static void add(Outputs *outputs, const char *folder, const char *stem, const char *ending,
                const char *text) {
  Arena *arena = outputs->arena;
  const char *safe = disk_safe_name(arena, stem);
  char *name = arena_printf(arena, "%s%s%s", folder, safe, ending);
  uint64_t key = 0, earlier = 0;
  for (const char *byte = name; *byte; byte++)
    key = hash_combine(key, (uint64_t)(*byte >= 'A' && *byte <= 'Z' ? *byte - 'A' + 'a' : *byte));
  if (table_get(&outputs->counts, key, &earlier))
    name = arena_printf(arena, "%s%s.%zu%s", folder, safe, (size_t)earlier + 1, ending);
  table_set(&outputs->counts, key, earlier + 1);
  vec_push(arena, &outputs->files, (OutputFile){name, text});
}

static TlapsProof add_proof(const Work *work, Outputs *outputs, const Result *result,
                            const char *folder) {
  const Inductive *module = inductive_new(work, result);
  add(outputs, folder, module->name, ".tla", module->text);
  add(outputs, folder, module->name, ".cfg", module->config);
  TlapsProof proof = tlaps_proof_new(outputs->arena, result);
  add(outputs, folder, result->model->name, "_Proof.tla", proof.text);
  add(outputs, folder, result->model->name, ".plan", proved_plan_text(outputs->arena, result));
  return proof;
}

// A run on such a module leaves the user to go on in it.
static void add_open_proof(const Work *work, Outputs *outputs) {
  const char *ending = strrchr(outputs->result->model->name, '_');
  if (ending && strcmp(ending, "_Open") == 0)
    return;
  OpenProof open = open_proof_new(work, outputs->result);
  if (!open.name)
    return;
  add(outputs, "", open.name, ".tla", open.text);
  add(outputs, "", open.name, ".cfg", open.config);
}

static void add_components(Outputs *outputs) {
  const Result *result = outputs->result;
  Text plan = {.arena = outputs->arena};
  plan_print(&plan, result->model, result->composition->plan);
  add(outputs, "", result->model->name, ".plan", text_string(&plan));
  for (size_t i = 0; i < result->composition->components.count; i++) {
    const Component *component = &result->composition->components.items[i];
    const char *name = arena_printf(outputs->arena, "%s_%s", result->model->name, component->name);
    Text module = {.arena = outputs->arena};
    component_module_print(&module, result->model, result->composition, component, result->typing,
                           name);
    add(outputs, "", name, ".tla", text_string(&module));
  }
}

static void add_obligations(Outputs *outputs, const Certificate *certificate, const char *folder) {
  for (size_t i = 0; i < certificate->obligations.count; i++) {
    const Obligation *obligation = &certificate->obligations.items[i];
    add(outputs, folder, obligation->name, ".smt2", obligation->script);
  }
}

OutputFileList outputs_of(const Work *work, const Result *result) {
  Arena *arena = work->arena;
  Outputs outputs = {arena, result, .counts = {.arena = arena}};
  TlapsProof proof = {0};
  if (result->verdict == VIADUCT_PROVED && !result->is_one_contract)
    proof = add_proof(work, &outputs, result, "");
  if (result->command == VIADUCT_PROVE && result->model &&
      (result->verdict == VIADUCT_UNKNOWN || result->verdict == VIADUCT_FINITE))
    add_open_proof(work, &outputs);
  if (result->verdict == VIADUCT_PROVED)
    add_obligations(&outputs, result->certificate, "obligations/");
  if (result->further) {
    add_proof(work, &outputs, result->further, "further/");
    add_obligations(&outputs, result->further->certificate, "further/");
  }
  if (result->verdict == VIADUCT_OK && result->command == VIADUCT_SPLIT)
    add_components(&outputs);
  if (result->trace)
    add(&outputs, "", "trace", ".itf.json", itf_text(arena, result));
  if (result->model)
    add(&outputs, "", "report", ".html", report_html(arena, result, proof.text ? &proof : NULL));
  const char *json = result_json(arena, result);
  if (result->is_one_contract)
    add(&outputs, OUTPUTS_OF_CONTRACTS, result->composition->contracts.items[0].problem.name,
        ".json", json);
  add(&outputs, "", "result", ".json", json);
  return outputs.files;
}
