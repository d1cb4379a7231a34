// Each try composes a plan with the one contract, and hands its problem to inference.
#include "search/bridge/local.h"

#include "kernel/model/inspect.h"

// In seconds, for a bridge that may be too weak.
static const double lean_effort = 2;
static const double trimming_effort = 1;
// Well below inference's default, as another bridge or cut may do better.
static const double full_effort = 40;
// What inference spends outside the rounds that it reports.
static const double least_effort = 0.1;

typedef struct {
  const Work *work;
  Meter *meter;
  const BridgeRequest *request;
  const DraftContext *context;
} Setting;

// The draft's lemmas that can be said in the system.
static ExprList given_lemmas(Arena *arena, const Draft *draft, const System *system) {
  ExprList given = {0};
  for (size_t i = 0; i < draft->lemmas.count; i++) {
    VariableList variables = {0};
    vec_append(arena, &variables, &system->variables);
    expr_variables(arena, draft->lemmas.items[i].expr, &variables);
    if (variables.count == system->variables.count)
      vec_push(arena, &given, draft->lemmas.items[i].expr);
  }
  return given;
}

static void note_effort(void *listener, double spent) {
  *(double *)listener = spent;
}

static Inference infer_draft(const Setting *setting, Draft *draft, double effort) {
  const BridgeRequest *request = setting->request;
  Work work = work_fork(setting->work);
  arena_adopt(setting->work->arena, work.arena);
  Draft bare = *draft;
  bare.lemmas = (LemmaList){0};
  ComposeRequest alone = {
      request->scope->model, draft_plan_alone(work.arena, setting->context, &bare),
      request->properties, .trusts_cut = true,
      .only_contract = draft_name(work.arena, request->parts, draft->components)};
  const Composition *composition = compose(&work, &alone);
  if (!composition)
    return (Inference){.outcome = INFER_ERROR};
  ExprList formulas = composition_formulas(work.arena, composition);
  const Typing *typing = typing_infer(&work, request->scope, composition->whole.system, &formulas);
  if (!typing)
    return (Inference){.outcome = INFER_ERROR};
  const Problem *problem = &composition->contracts.items[0].problem;
  double spent = 0;
  Inference inference = infer_invariant(
      &work, &(InferRequest){.scope = request->scope,
                             .typing = typing,
                             .problem = problem,
                             .given = given_lemmas(work.arena, draft, problem->system),
                             .hints = request->hints,
                             .effort = meter_cap(setting->meter, effort),
                             .on_effort = note_effort,
                             .listener = &spent});
  meter_charge(setting->meter, spent + least_effort);
  if (inference.outcome == INFER_PROVED)
    draft->lemmas = inference.lemmas;
  return inference;
}

static Inference infer_under(const Setting *setting, Draft *draft, RuleList bridge, double effort) {
  const Work *work = setting->work;
  if (bridge.count)
    work_progress(work, "%s: trying a bridge of %zu clause%s",
                  draft_name(work->arena, setting->request->parts, draft->components), bridge.count,
                  bridge.count == 1 ? "" : "s");
  draft->assumed = bridge;
  return infer_draft(setting, draft, effort);
}

static bool has_rule(const RuleList *rules, const Rule *rule) {
  for (size_t i = 0; i < rules->count; i++)
    if (rules->items[i] == rule)
      return true;
  return false;
}

// Drops the rule from a proved draft, if its lemmas then need little repair.
static void trim(const Setting *setting, Draft *draft, const Rule *rule) {
  Draft shorter = *draft;
  shorter.assumed = (RuleList){0};
  for (size_t i = 0; i < draft->assumed.count; i++)
    if (draft->assumed.items[i] != rule)
      vec_push(setting->work->arena, &shorter.assumed, draft->assumed.items[i]);
  if (infer_draft(setting, &shorter, trimming_effort).outcome == INFER_PROVED)
    *draft = shorter;
}

Inference local_infer(const Work *work, Meter *meter, const BridgeRequest *request,
                      const DraftContext *context, const Bridges *bridges, Draft *draft) {
  Setting setting = {work, meter, request, context};
  draft->lemmas = draft->guesses;
  if (bridges->lean.count < bridges->full.count) {
    Inference lean = infer_under(&setting, draft, bridges->lean, lean_effort);
    if (lean.outcome == INFER_PROVED || lean.outcome == INFER_VIOLATED)
      return lean;
  }
  Inference full = infer_under(&setting, draft, bridges->full, full_effort);
  // With just one rule in doubt, the lean bridge was the try without it.
  bool may_trim = full.outcome == INFER_PROVED && bridges->lean.count + 1 < bridges->full.count;
  for (size_t i = 0; may_trim && i < bridges->full.count; i++)
    if (!has_rule(&bridges->lean, bridges->full.items[i]))
      trim(&setting, draft, bridges->full.items[i]);
  return full;
}
