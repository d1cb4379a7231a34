// The final check, from top to bottom: locality, side conditions, contracts, the whole system.
#include "kernel/certify/certify.h"

#include <assert.h>
#include <ctype.h>

#include "base/parallel.h"
#include "base/statistics.h"
#include "kernel/certify/side_conditions.h"
#include "kernel/certify/theorem.h"
#include "kernel/model/inspect.h"

enum {
  CLAIMS_A_THREAD = 60 // with fewer, starting another solver costs more than it saves
};

struct Seal {
  const Scope *scope;
  const Composition *composition;
  bool is_partial;
};

typedef struct {
  const Theorem *theorem;
  Work work;
  Share share;
  double seconds;
} Job;
typedef VEC(Job) JobList;

typedef struct {
  const Work *work;
  const CertifyRequest *request;
  const Typing *typing;
  Certificate *certificate;
  const StepPropertyList *steps;
  bool is_sliced; // the types leave out what the formulas do not need
  bool is_step_property_open;
} Certifier;

typedef struct {
  const VariableList *allowed;
  const Expr *stray;
} Locality;

static bool find_stray(void *context, const Expr *expr) {
  Locality *locality = context;
  if (!locality->stray && expr->kind == EXPR_VARIABLE &&
      !variable_list_has(locality->allowed, expr->variable))
    locality->stray = expr;
  return !locality->stray;
}

static bool check_local(const Work *work, const Problem *problem, const Expr *lemma) {
  if (expr_level(lemma) > LEVEL_STATE)
    return report_error(work->diagnostics, FAULT_INPUT, lemma->span,
                        "an invariant speaks of one state, but this has a prime or a temporal "
                        "operator");
  Locality locality = {&problem->system->variables, NULL};
  expr_visit(lemma, find_stray, &locality);
  return !locality.stray ||
         report_error(work->diagnostics, FAULT_INPUT, locality.stray->span,
                      "the invariant of %s mentions %s, but a local invariant may use only the "
                      "variables of its contract's components, and the fluents and bridges that "
                      "the contract names; state this part as an assumption or a guarantee",
                      problem->name, locality.stray->variable->name);
}

// NULL after reporting an error.
static const Typing *type_local_lemmas(const Certifier *certifier) {
  const Work *work = certifier->work;
  const CertifyRequest *request = certifier->request;
  const Composition *composition = request->composition;
  ExprList formulas = composition_formulas(work->arena, composition);
  for (size_t c = 0; c < composition->contracts.count; c++)
    for (size_t i = 0; i < request->invariants[c].count; i++) {
      const Expr *lemma = request->invariants[c].items[i].expr;
      if (!check_local(work, &composition->contracts.items[c].problem, lemma))
        return NULL;
      vec_push(work->arena, &formulas, lemma);
    }
  step_property_formulas(work->arena, certifier->steps, &formulas);
  return (certifier->is_sliced ? typing_infer_sliced : typing_infer)(
      work, request->scope, composition->whole.system, &formulas);
}

static size_t claim_estimate(const Theorem *theorem) {
  size_t lemmas = 0;
  for (size_t i = 0; i < theorem->stages.count; i++)
    lemmas += theorem->stages.items[i].lemmas.count;
  return lemmas * theorem->system->actions.count;
}

static void add_jobs(const Work *work, const Theorem *theorem, IndexList **supports,
                     JobList *jobs) {
  size_t count = 1 + claim_estimate(theorem) / (2 * CLAIMS_A_THREAD);
  count = count < work->jobs ? count : work->jobs;
  for (size_t i = 0; i < count; i++)
    vec_push(work->arena, jobs,
             (Job){theorem, work_fork(work),
                   .share = {.share = i, .share_count = count, .supports = supports}});
}

static void run_job(void *context, size_t index) {
  Job *job = &((JobList *)context)->items[index];
  double start = clock_seconds();
  theorem_prove(&job->work, job->theorem, &job->share);
  job->seconds = clock_seconds() - start;
}

// An error says most, then a counterexample. Among equals, the earliest.
static bool says_more(const Job *job, const Job *other) {
  static const int WEIGHT[] = {
      [CERTIFY_PROVED] = 0, [CERTIFY_UNKNOWN] = 1, [CERTIFY_REFUTED] = 2, [CERTIFY_ERROR] = 3};
  if (job->share.outcome != other->share.outcome)
    return WEIGHT[job->share.outcome] > WEIGHT[other->share.outcome];
  return job->theorem == other->theorem && job->share.open_claim < other->share.open_claim;
}

// Proves the jobs, of which there is at least one, and returns the worst outcome.
static CertifyOutcome run_jobs(Certifier *certifier, JobList *jobs) {
  assert(jobs->count > 0);
  const Work *work = certifier->work;
  Certificate *certificate = certifier->certificate;
  size_t claims = 0;
  for (size_t i = 0; i < jobs->count; i++)
    claims += claim_estimate(jobs->items[i].theorem) / jobs->items[i].share.share_count;
  parallel_run(claims < 2 * CLAIMS_A_THREAD ? 1 : work->jobs, jobs->count, run_job, jobs);
  const Job *worst = &jobs->items[0];
  for (const Job *job = jobs->items; job < jobs->items + jobs->count; job++) {
    arena_adopt(work->arena, job->work.arena);
    worst = says_more(job, worst) ? job : worst;
    if (job->share.objection)
      certificate->objection = job->share.objection;
    if (job->share.outcome != CERTIFY_PROVED)
      continue;
    vec_append(work->arena, &certificate->obligations, &job->share.obligations);
    for (size_t i = 0; i < certifier->request->scope->assumptions.count; i++)
      certificate->assumption_listed[i] |= job->share.convention_needed[i];
  }
  diagnostics_merge(work->diagnostics, worst->work.diagnostics);
  certificate->open = worst->share.open;
  certifier->is_step_property_open = worst->share.is_step_property_open;
  return worst->share.outcome;
}

static Theorem theorem_of(const Certifier *certifier, const char *name, const Problem *problem) {
  return (Theorem){.name = name,
                   .typing = certifier->typing,
                   .system = problem->system,
                   .guarantees = &problem->guarantees,
                   .keep_obligations = certifier->request->keep_obligations};
}

// Gives the contract's certificate its lemmas, each with a row of the table that is returned.
static IndexList **make_supports(Arena *arena, const Stage *stage, ContractCertificate *contract) {
  IndexList **supports = NEW_ARRAY(arena, IndexList *, stage->lemmas.count);
  for (size_t i = 0; i < stage->lemmas.count; i++) {
    supports[i] = NEW_ARRAY(arena, IndexList, stage->problem->system->actions.count);
    vec_push(arena, &contract->lemmas, (Lemma){stage->lemmas.items[i].expr, supports[i]});
  }
  return supports;
}

static bool is_whole(const Composition *composition) {
  const Problem *problem = &composition->contracts.items[0].problem, *whole = &composition->whole;
  bool is_same = composition->contracts.count == 1 && problem->system == whole->system &&
                 !problem->assumptions.count &&
                 problem->guarantees.count == whole->guarantees.count;
  for (size_t i = 0; is_same && i < whole->guarantees.count; i++)
    is_same = problem->guarantees.items[i].expr == whole->guarantees.items[i].expr;
  return is_same;
}

static void make_whole(const Certifier *certifier, Theorem *theorem) {
  theorem->original = &certifier->request->composition->original;
  theorem->steps = certifier->steps;
}

static CertifyOutcome prove_contracts(Certifier *certifier) {
  const Work *work = certifier->work;
  const ContractList *contracts = &certifier->request->composition->contracts;
  ContractCertificate *certificates = certifier->certificate->contracts;
  Theorem *theorems = NEW_ARRAY(work->arena, Theorem, contracts->count);
  JobList jobs = {0};
  for (size_t c = 0; c < contracts->count; c++) {
    const Problem *problem = &contracts->items[c].problem;
    Stage stage = {c, problem, .lemmas = certifier->request->invariants[c]};
    theorems[c] = theorem_of(certifier, problem->name, problem);
    theorems[c].grants_assumptions = true;
    if (!certifier->request->is_partial && is_whole(certifier->request->composition))
      make_whole(certifier, &theorems[c]);
    vec_push(work->arena, &theorems[c].stages, stage);
    add_jobs(work, &theorems[c], make_supports(work->arena, &stage, &certificates[c]), &jobs);
    certificates[c].is_proved = true;
  }
  CertifyOutcome outcome = run_jobs(certifier, &jobs);
  for (const Job *job = jobs.items; job < jobs.items + jobs.count; job++) {
    ContractCertificate *contract = &certificates[job->theorem - theorems];
    contract->is_proved &= job->share.outcome == CERTIFY_PROVED;
    contract->obligation_count += job->share.obligation_count;
    contract->seconds = job->seconds > contract->seconds ? job->seconds : contract->seconds;
  }
  return outcome;
}

static CertifyOutcome prove_whole(Certifier *certifier) {
  const Work *work = certifier->work;
  const Composition *composition = certifier->request->composition;
  Certificate *certificate = certifier->certificate;
  Theorem theorem = theorem_of(certifier, "whole system", &composition->whole);
  make_whole(certifier, &theorem);
  for (size_t c = 0; c < composition->contracts.count; c++)
    vec_push(work->arena, &theorem.stages,
             (Stage){c, &composition->contracts.items[c].problem, certificate->contracts[c].lemmas,
                     composition->contracts.items[c].earlier});
  JobList jobs = {0};
  add_jobs(work, &theorem, NULL, &jobs);
  CertifyOutcome outcome = run_jobs(certifier, &jobs);
  if (outcome != CERTIFY_REFUTED || certifier->is_step_property_open)
    return outcome;
  const OpenStep *open = &certificate->open;
  report_error(work->diagnostics, FAULT_INTERNAL, open->conjunct ? open->conjunct->span : (Span){0},
               "every contract holds, yet their invariants together fail for the whole system%s%s",
               open->action ? " in " : "", open->action ? open->action->name : "");
  return CERTIFY_ERROR;
}

static FormulaList initial_asserts(Arena *arena, const Model *model, const FormulaList *goals) {
  FormulaList asserts = {0};
  for (size_t i = 0; i < model->properties.count; i++) {
    const Property *property = &model->properties.items[i];
    for (size_t k = 0; property->of_constants && k < goals->count; k++)
      if (strcmp(property->name, goals->items[k].name) == 0)
        vec_push(arena, &asserts, (Formula){property->name, property->of_constants});
  }
  return asserts;
}

// An invariant says nothing where there is no initial state, yet an Assert in Init may fail there.
static CertifyOutcome prove_initial_asserts(Certifier *certifier) {
  const Work *work = certifier->work;
  const CertifyRequest *request = certifier->request;
  System stateless = {"constants", .init = expr_boolean(work->arena, true)};
  Problem problem = {stateless.name, arena_copy(work->arena, &stateless, sizeof stateless),
                     .guarantees = initial_asserts(work->arena, request->scope->model,
                                                   &request->composition->whole.guarantees)};
  if (request->is_partial || !problem.guarantees.count)
    return CERTIFY_PROVED;
  Theorem theorem = theorem_of(certifier, problem.name, &problem);
  JobList jobs = {0};
  add_jobs(work, &theorem, NULL, &jobs);
  CertifyOutcome outcome = run_jobs(certifier, &jobs);
  certifier->certificate->open.condition = CONDITION_INITIAL;
  return outcome;
}

static void name_files(Arena *arena, ObligationList *obligations) {
  for (size_t i = 0; i < obligations->count; i++) {
    char *name = arena_printf(arena, "%04zu %.100s", i + 1, obligations->items[i].name);
    for (char *at = name; *at; at++)
      if ((unsigned char)*at >= 0x80 || !isalnum((unsigned char)*at))
        *at = '_';
    obligations->items[i].name = name;
  }
}

static CertifyOutcome prove_all(Certifier *certifier) {
  const Work *work = certifier->work;
  const CertifyRequest *request = certifier->request;
  Certificate *certificate = certifier->certificate;
  if (!request->composition->contracts.count) {
    report_error(work->diagnostics, FAULT_INTERNAL, (Span){0}, "there is no contract to check");
    return CERTIFY_ERROR;
  }
  certificate->typing = certifier->typing = type_local_lemmas(certifier);
  if (!certifier->typing ||
      !side_conditions_prove(work, certifier->typing, &request->composition->side_conditions,
                             certificate->assumption_listed,
                             request->keep_obligations ? &certificate->obligations : NULL))
    return budget_spent(work->budget) ? CERTIFY_UNKNOWN : CERTIFY_ERROR;
  CertifyOutcome outcome = prove_initial_asserts(certifier);
  if (outcome == CERTIFY_PROVED)
    outcome = prove_contracts(certifier);
  if (outcome != CERTIFY_PROVED || request->is_partial || is_whole(request->composition))
    return outcome;
  return prove_whole(certifier);
}

// Z3 writes no script once the budget is spent.
static bool has_every_script(const ObligationList *obligations) {
  for (size_t i = 0; i < obligations->count; i++)
    if (!obligations->items[i].script)
      return false;
  return true;
}

static void seal(Arena *arena, const CertifyRequest *request, Certificate *certificate) {
  assert(!certificate->objection);
  for (size_t i = 0; i < request->composition->contracts.count; i++)
    assert(certificate->contracts[i].is_proved &&
           certificate->contracts[i].lemmas.count == request->invariants[i].count);
  Seal made = {request->scope, request->composition, request->is_partial};
  certificate->seal = arena_copy(arena, &made, sizeof made);
}

bool certificate_proves(const Certificate *certificate, const Scope *scope,
                        const Composition *composition, bool may_be_partial) {
  const Seal *made = certificate ? certificate->seal : NULL;
  return made && made->scope == scope && made->composition == composition &&
         (may_be_partial || !made->is_partial);
}

Certificate certify(const Work *work, const CertifyRequest *request) {
  return certify_steps(work, request, NULL);
}

static Certificate certify_once(const Work *work, const CertifyRequest *request,
                                const StepPropertyList *steps, bool is_sliced) {
  const Scope *scope = request->scope;
  Certificate certificate = {
      .contracts =
          NEW_ARRAY(work->arena, ContractCertificate, request->composition->contracts.count),
      .assumption_listed = NEW_ARRAY(work->arena, bool, scope->assumptions.count)};
  for (size_t i = 0; i < scope->assumptions.count; i++)
    certificate.assumption_listed[i] = scope->assumptions.items[i].kind != ASSUMPTION_CONVENTION;
  certificate.outcome = prove_all(&(Certifier){work, request, .certificate = &certificate,
                                               .steps = steps, .is_sliced = is_sliced});
  if (certificate.outcome == CERTIFY_PROVED && !has_every_script(&certificate.obligations))
    certificate.outcome = CERTIFY_UNKNOWN;
  if (certificate.outcome == CERTIFY_PROVED)
    seal(work->arena, request, &certificate);
  name_files(work->arena, &certificate.obligations);
  return certificate;
}

// Whether the failure may lie with a variable that no lemma or property needs.
static bool may_be_irrelevant(const Work *work, const Certificate *certificate) {
  const DiagnosticList *errors = &work->diagnostics->errors;
  if (certificate->outcome == CERTIFY_PROVED || certificate->objection ||
      budget_spent(work->budget))
    return false;
  return errors->count ? errors->items[0].fault == FAULT_UNSUPPORTED : !certificate->open.conjunct;
}

Certificate certify_steps(const Work *work, const CertifyRequest *request,
                          const StepPropertyList *steps) {
  assert(!request->is_partial || !steps || !steps->count);
  double start = clock_seconds();
  Work first = work_attempt(work), *heard = &first, second;
  Certificate certificate = certify_once(&first, request, steps, request->is_sliced);
  if (!request->is_sliced && may_be_irrelevant(&first, &certificate)) {
    second = work_attempt(work);
    Certificate sliced = certify_once(&second, request, steps, true);
    if (sliced.outcome == CERTIFY_PROVED || sliced.objection ||
        certificate.outcome == CERTIFY_ERROR) {
      certificate = sliced;
      heard = &second;
    }
  }
  diagnostics_merge(work->diagnostics, heard->diagnostics);
  statistics_time(work->statistics, PHASE_CERTIFY, start);
  return certificate;
}

bool certify_side_conditions(const Work *work, const Scope *scope, const Composition *composition) {
  if (!composition->side_conditions.count)
    return true;
  ExprList formulas = composition_formulas(work->arena, composition);
  const Typing *typing = typing_infer(work, scope, composition->whole.system, &formulas);
  bool *convention_needed = NEW_ARRAY(work->arena, bool, scope->assumptions.count);
  return typing && side_conditions_prove(work, typing, &composition->side_conditions,
                                         convention_needed, NULL);
}
