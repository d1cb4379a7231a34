// Lowers the body of a recursion at one stage, and answers the calls in it.
#include "kernel/encode/layout.h"
#include "kernel/encode/recursion/analysis.h"
#include "kernel/encode/recursion/fold.h"
#include "kernel/encode/translate.h"
#include "kernel/types/lattice.h"

Env hypothesis_env(Recursion *recursion, const Stage *stage, const Sym *const *accumulators) {
  Lowering *lowering = recursion->lowering;
  const Call *call = &recursion->call;
  Env env = recursion->env;
  env.frame = call->definition->is_local ? env.frame : NULL;
  env.binders += !stage->is_final && env.binders < UINT16_MAX;
  env = env_bind_recursion(lowering, env, call->definition, recursion);
  for (size_t i = 0; i < call->count; i++) {
    const Argument *argument = &recursion->arguments[i];
    const Sym *value = stage->measures[i];
    if (argument->role == ROLE_ACCUMULATOR)
      value = accumulators ? accumulators[i] : layout_read(lowering, argument->layout, NULL);
    if (argument->role == ROLE_FIXED)
      env = env_bind_name(lowering, env, call->params[i], (Closure){call->args[i], recursion->env});
    else
      env = (call->domain ? env_bind_input : env_bind_argument)(lowering, env, call->params[i],
                                                                value);
  }
  recursion->stage = stage;
  recursion->binders = env.binders;
  return env;
}

// A set's rest lies in a powerset if the set does, which is checked once.
static Truth lies_in_domain(Recursion *recursion, const Sym *measure) {
  Lowering *lowering = recursion->lowering;
  const Call *call = &recursion->call;
  if (!call->domain || recursion->arguments->role == ROLE_SET)
    return TRUTH_TRUE;
  Env env = recursion->env;
  env.frame = call->definition->is_local ? env.frame : NULL;
  return symset_has(lowering, translate(lowering, call->domain, env), measure);
}

void hypothesis_lower(Recursion *recursion, Stage *stage, const Sym *const *accumulators) {
  Lowering *lowering = recursion->lowering;
  path_add(lowering, stage->iterations.guard.possibly);
  stage->in_domain = lies_in_domain(recursion, stage->measures[recursion->measure]).possibly;
  path_add(lowering, stage->in_domain);
  stage->facts = lowering->path.facts;
  stage->value =
      translate(lowering, recursion->call.body, hypothesis_env(recursion, stage, accumulators));
}

void hypothesis_widen(Recursion *recursion, const Type **type, const Sym *value) {
  const Type *wider = type_join(recursion->lowering, *type, sym_type(recursion->lowering, value));
  recursion->has_grown |= !type_identical(wider, *type);
  *type = wider;
}

// A recursive call whose measures are checked from `next` on.
typedef struct {
  Recursion *recursion;
  const Sym **values;
  size_t next;
  bool has_fallen, is_under_binder;
} Site;

static const Sym *tail_mark(const Site *site) {
  Recursion *recursion = site->recursion;
  Sym mark = *sym_opaque(recursion->lowering, recursion->cause, NO_TERM);
  mark.index = recursion->tail_calls.count;
  vec_push(recursion->lowering->arena, &recursion->tail_calls, site->values);
  return sym_new(recursion->lowering, mark);
}

// Symbols keep the reads of one result together, but cannot depend on a bound name.
static const Sym *separate_result(const Site *site) {
  Recursion *recursion = site->recursion;
  Lowering *lowering = recursion->lowering;
  Term fits = TERM_TRUE;
  for (size_t i = 0; i < recursion->call.count; i++) {
    Argument *argument = &recursion->arguments[i];
    if (argument->role != ROLE_ACCUMULATOR)
      continue;
    hypothesis_widen(recursion, &argument->type, site->values[i]);
    // This call may lie in the argument of another, which is being written to the same layout.
    const Layout *layout = layout_with_fresh_vars(lowering, argument->layout);
    fits = term_and(lowering->terms, fits, layout_write(lowering, layout, site->values[i]).fits);
  }
  const Sym *result =
      site->is_under_binder
          ? fold_any_value(lowering, recursion->result_type, recursion->cause)
          : layout_read(lowering, layout_generic(lowering, recursion->result_type), NULL);
  return sym_if(lowering, fits, result, sym_undefined());
}

static const Sym *assumed_result(const Site *site) {
  Recursion *recursion = site->recursion;
  Lowering *lowering = recursion->lowering;
  switch (recursion->hypothesis) {
  case HYPOTHESIS_TAIL: return tail_mark(site);
  case HYPOTHESIS_SHARED: return layout_read(lowering, recursion->result, NULL);
  case HYPOTHESIS_SEPARATE: return separate_result(site);
  default:
    return sym_boolean(lowering,
                       symset_has(lowering, recursion->table, site->values[recursion->measure]), 0);
  }
}

static const Sym *answer_from(Site site);

static const Sym *with_measure(Lowering *lowering, const Sym *value, const void *context) {
  Site site = *(const Site *)context;
  Recursion *recursion = site.recursion;
  if (recursion->hypothesis == HYPOTHESIS_PROBE) {
    if (!recursion->probed_counter && value->kind == SYM_INTEGER)
      recursion->probed_counter = value->term, recursion->probed_facts = lowering->path.facts;
    return sym_undefined();
  }
  Term falls =
      term_and(lowering->terms, measure_falls(recursion, site.next++, value, &site.has_fallen),
               lies_in_domain(recursion, value).surely);
  return sym_if(lowering, falls, answer_from(site), sym_undefined());
}

static const Sym *answer_from(Site site) {
  Recursion *recursion = site.recursion;
  while (site.next < recursion->call.count && recursion->arguments[site.next].role < ROLE_SET)
    site.next++;
  if (site.next < recursion->call.count)
    return sym_map(recursion->lowering, site.values[site.next], with_measure, &site);
  recursion->is_unfit |= !site.has_fallen;
  return assumed_result(&site);
}

const Sym *hypothesis_answer(Recursion *recursion, const Call *call, Env env) {
  Lowering *lowering = recursion->lowering;
  if (recursion->stage->is_final)
    return sym_undefined();
  recursion->is_unfit |=
      env.is_primed != recursion->env.is_primed || env.step != recursion->env.step;
  Site site = {recursion, NEW_ARRAY(lowering->arena, const Sym *, call->count),
               .is_under_binder = env.binders > recursion->binders};
  for (size_t i = 0; i < call->count; i++)
    if (recursion->arguments[i].role != ROLE_FIXED)
      site.values[i] = translate(lowering, call->args[i], env);
  return answer_from(site);
}

const Sym *hypothesis_tail_argument(Recursion *recursion, const Sym *value, size_t index) {
  Lowering *lowering = recursion->lowering;
  if (value->kind == SYM_OPAQUE && value->cause == recursion->cause && !value->term)
    return index == SIZE_MAX ? sym_formula(lowering, TERM_TRUE)
                             : recursion->tail_calls.items[value->index][index];
  if (value->kind == SYM_UNDEFINED || value->kind == SYM_IMPOSSIBLE)
    return value;
  if (value->kind < SYM_IF || value->kind > SYM_WITNESS || value->enumeration ||
      lowering_stops(lowering)) {
    recursion->is_unfit = true;
    return sym_undefined();
  }
  Sym cases = *value;
  const Sym **parts = NEW_ARRAY(lowering->arena, const Sym *, value->count);
  for (size_t i = 0; i < value->count; i++)
    parts[i] = hypothesis_tail_argument(recursion, value->parts[i], index);
  cases.parts = parts;
  return sym_new(lowering, cases);
}
