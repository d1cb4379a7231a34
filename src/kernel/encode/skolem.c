// Values that are known by what they satisfy, such as a CHOOSE or a set seen as a scalar.
#include "kernel/encode/skolem.h"

enum {
  CODED_DEPTH = 4 // of cases and records, in which unknown fields are looked for
};

// A definition with its parts that do not depend on the witness taken out as arguments.
typedef struct {
  Lowering *lowering;
  TermList bound; // the witness's variables, then those of the quantifiers on the way down
  TermList arguments, formals;
  bool only_renames, renames_bound, has_failed;
} Abstraction;

// The same variable each time, so that equal definitions become one term.
static Term pool_var(Lowering *lowering, Term like, size_t position) {
  SortId sort = lowering_sort_of(lowering, like);
  if (sorts_mix(lowering->terms, sort, SORT_INT))
    sort = SORT_INT;
  uint64_t key = (uint64_t)position << 32 | sort, var;
  if (!table_get(&lowering->skolems.pool, key, &var)) {
    var = term_fresh_var(lowering->terms, sort);
    table_set(&lowering->skolems.pool, key, var);
  }
  return (Term)var;
}

static bool applies_changing_symbol(const TermStore *terms, const TermNode *node) {
  return node->kind == TERM_APPLY && symbol_get(terms, node->symbol)->role != SYMBOL_RIGID;
}

static bool is_rigid(Lowering *lowering, Term term) {
  const TermNode *node = term_node(lowering->terms, term);
  if (applies_changing_symbol(lowering->terms, node) || lowering_stops(lowering))
    return false;
  for (uint32_t i = 0; i < node->count; i++)
    if (!is_rigid(lowering, node->args[i]))
      return false;
  return true;
}

static Term abstract_argument(Abstraction *abstraction, Term term) {
  Lowering *lowering = abstraction->lowering;
  size_t free_count;
  term_free_vars(lowering->terms, term, &free_count);
  if (!free_count && is_rigid(lowering, term))
    return term;
  // A finite universe could not list a function of all integers.
  abstraction->has_failed |= sorts_mix(lowering->terms, lowering_sort_of(lowering, term), SORT_INT);
  for (size_t i = 0; i < abstraction->arguments.count; i++)
    if (abstraction->arguments.items[i] == term)
      return abstraction->formals.items[i];
  Term formal = pool_var(lowering, term, 2 * abstraction->arguments.count + 1);
  vec_push(lowering->arena, &abstraction->arguments, term);
  vec_push(lowering->arena, &abstraction->formals, formal);
  return formal;
}

static Term abstract(Abstraction *abstraction, Term term) {
  Lowering *lowering = abstraction->lowering;
  TermStore *terms = lowering->terms;
  const TermNode *node = term_node(terms, term);
  size_t depth = abstraction->bound.count, position = depth;
  while (position > 0 && !term_mentions_var(terms, term, abstraction->bound.items[position - 1]))
    position--;
  if (position == 0)
    return abstraction->only_renames ? term : abstract_argument(abstraction, term);
  if (node->kind == TERM_VAR)
    return abstraction->renames_bound ? pool_var(lowering, term, 2 * position) : term;
  abstraction->has_failed |= (!abstraction->only_renames && applies_changing_symbol(terms, node)) ||
                             lowering_stops(lowering);
  if (abstraction->has_failed)
    return term;
  if (term_is_quantifier(node))
    vec_push(lowering->arena, &abstraction->bound, node->args[0]);
  Term *args = NEW_ARRAY(lowering->arena, Term, node->count);
  for (uint32_t i = 0; i < node->count; i++)
    args[i] = abstract(abstraction, node->args[i]);
  abstraction->bound.count = depth;
  return term_rebuild(terms, term, args);
}

static Term *applied(Lowering *lowering, const SymbolId *symbols, size_t count, const Term *args) {
  Term *terms = NEW_ARRAY(lowering->arena, Term, count);
  for (size_t i = 0; i < count; i++)
    terms[i] = term_apply(lowering->terms, symbols[i], args);
  return terms;
}

// The axiom that `values`, which apply symbols to `formals`, meet the definition.
static void state_definition(Lowering *lowering, const Witness *witness, const Term *values,
                             const TermList *formals) {
  TermStore *terms = lowering->terms;
  const TermList *vars = witness->vars;
  Term exists = witness->exists ? witness->exists
                                : terms_quantify(lowering, TERM_EXISTS, vars, witness->definition);
  Term met = term_substitute(terms, witness->definition, vars->items, values, vars->count);
  Term axiom = terms_quantify(lowering, TERM_FORALL, formals, term_implies(terms, exists, met));
  for (size_t i = 0; i < vars->count; i++)
    signature_add_axiom(lowering, term_node(terms, values[i])->symbol, axiom);
}

// A symbol over `formals` for each variable, with the axiom that they meet the definition.
static const SymbolId *skolemise(Lowering *lowering, const Witness *witness, SymbolRole role,
                                 const TermList *formals) {
  const TermList *vars = witness->vars;
  SortId *sorts = NEW_ARRAY(lowering->arena, SortId, formals->count);
  for (size_t i = 0; i < formals->count; i++)
    sorts[i] = lowering_sort_of(lowering, formals->items[i]);
  SymbolId *symbols = NEW_ARRAY(lowering->arena, SymbolId, vars->count);
  for (size_t i = 0; i < vars->count; i++)
    symbols[i] = signature_add_symbol(lowering, "chosen", role, sorts, formals->count,
                                      lowering_sort_of(lowering, vars->items[i]),
                                      (Interpretation){.kind = INTENDED_FREE});
  state_definition(lowering, witness, applied(lowering, symbols, vars->count, formals->items),
                   formals);
  return symbols;
}

typedef struct {
  const Type *type;
  size_t count, arity;
  const SymbolId *symbols;
} Choice;

static const Term *rigid_terms(Lowering *lowering, Witness witness) {
  Abstraction abstraction = {.lowering = lowering, .renames_bound = true};
  vec_append(lowering->arena, &abstraction.bound, witness.vars);
  Term key = abstract(&abstraction, witness.definition);
  if (abstraction.has_failed || (witness.exists && abstraction.arguments.count))
    return NULL;
  size_t free_count = 0, count = witness.vars->count;
  if (witness.exists)
    term_free_vars(lowering->terms, witness.exists, &free_count);
  if (free_count || (witness.exists && !is_rigid(lowering, witness.exists)))
    return NULL;
  uint64_t found;
  for (size_t at = 0; table_next(&lowering->skolems.rigid, key, &at, &found);) {
    const Choice *choice = (const Choice *)(uintptr_t)found;
    if (choice->count == count && choice->arity == abstraction.arguments.count &&
        type_equal(choice->type, witness.type))
      return applied(lowering, choice->symbols, count, abstraction.arguments.items);
  }
  abstraction.renames_bound = false;
  witness.definition = abstract(&abstraction, witness.definition);
  if (lowering->status.failure)
    return NULL;
  Choice *choice = NEW(lowering->arena, Choice);
  *choice = (Choice){witness.type, count, abstraction.arguments.count,
                     skolemise(lowering, &witness, SYMBOL_RIGID, &abstraction.formals)};
  table_add(&lowering->skolems.rigid, key, (uintptr_t)choice);
  return applied(lowering, choice->symbols, count, abstraction.arguments.items);
}

static void add_formals(Lowering *lowering, const Witness *witness, Term term, TermList *formals) {
  size_t count;
  const Term *free_vars = term_free_vars(lowering->terms, term, &count);
  for (size_t i = 0; i < count; i++) {
    bool is_known = false;
    for (size_t j = 0; j < witness->vars->count; j++)
      is_known |= witness->vars->items[j] == free_vars[i];
    for (size_t j = 0; j < formals->count; j++)
      is_known |= formals->items[j] == free_vars[i];
    if (!is_known)
      vec_push(lowering->arena, formals, free_vars[i]);
  }
}

// Whether the term depends on a bound witness other than this one.
static bool reads_other_witness(const Lowering *lowering, const Witness *witness, Term term) {
  size_t count;
  const Term *free_vars = term_free_vars(lowering->terms, term, &count);
  for (size_t i = 0; i < count; i++) {
    uint64_t owner;
    if (table_get(&lowering->skolems.bound, free_vars[i], &owner) &&
        owner != witness->vars->items[0])
      return true;
  }
  return false;
}

static bool claims_too_much(const Lowering *lowering, const Witness *witness) {
  return witness->exists && (reads_other_witness(lowering, witness, witness->definition) ||
                             reads_other_witness(lowering, witness, witness->exists));
}

// The term with inputs for the witnesses around this one.
static Term at_true_values(Lowering *lowering, const Witness *witness, Term term) {
  const StepState *step = lowering->step;
  for (size_t i = 0; term && i < step->witnesses.count; i++) {
    uint64_t owner = NO_TERM;
    table_get(&lowering->skolems.bound, step->witnesses.items[i], &owner);
    if (owner != witness->vars->items[0])
      term = term_substitute(lowering->terms, term, &step->witnesses.items[i],
                             &step->witness_inputs.items[i], 1);
  }
  return term;
}

void witness_enter(Lowering *lowering, const TermList *vars, const Term *inputs) {
  for (size_t i = 0; i < vars->count; i++) {
    Term input = inputs
                     ? inputs[i]
                     : signature_draw(lowering, "chosen",
                                      lowering_sort_of(lowering, vars->items[i]), DRAW_INPUT, NULL);
    vec_push(lowering->arena, &lowering->step->witnesses, vars->items[i]);
    vec_push(lowering->arena, &lowering->step->witness_inputs, input);
  }
}

void witness_leave(Lowering *lowering, const TermList *vars) {
  lowering->step->witness_inputs.count = lowering->step->witnesses.count -= vars->count;
}

const Term *witness_inputs(Lowering *lowering, const Witness *bound, const TermList *scope) {
  Witness closed = *bound, *witness = &closed;
  closed.definition = at_true_values(lowering, bound, bound->definition);
  closed.exists = at_true_values(lowering, bound, bound->exists);
  if (claims_too_much(lowering, witness))
    closed.exists = NO_TERM;
  TermList formals = {0};
  vec_append(lowering->arena, &formals, scope);
  add_formals(lowering, witness, witness->definition, &formals);
  if (witness->exists)
    add_formals(lowering, witness, witness->exists, &formals);
  lowering_note_vague(lowering, witness->cause);
  return applied(lowering, skolemise(lowering, witness, SYMBOL_INPUT, &formals),
                 witness->vars->count, formals.items);
}

// `exists`, for some value of each variable that the definition does not share.
static Term exists_somewhere(Lowering *lowering, const Witness *witness, const TermList *formals) {
  TermList all = {0};
  vec_append(lowering->arena, &all, formals);
  add_formals(lowering, witness, witness->exists, &all);
  Term exists = witness->exists;
  for (size_t i = formals->count; i < all.count; i++)
    exists = term_exists(lowering->terms, all.items[i], exists);
  return exists;
}

typedef struct {
  Witness witness;
  TermList formals;
  const Fact *facts; // where it was last given a reason to exist
} StepChoice;

// Each place knows only under its own facts that there is a witness, so the axiom takes them all.
static void add_place(Lowering *lowering, StepChoice *choice, const Witness *again) {
  Witness *made = &choice->witness;
  if (!again->exists || path_extends(lowering->path.facts, choice->facts))
    return;
  choice->facts = lowering->path.facts;
  made->exists =
      term_or(lowering->terms, made->exists, exists_somewhere(lowering, again, &choice->formals));
  state_definition(lowering, made, made->terms, &choice->formals);
}

Term skolem_key(Lowering *lowering, const TermList *vars, Term formula) {
  Abstraction abstraction = {.lowering = lowering, .only_renames = true, .renames_bound = true};
  vec_append(lowering->arena, &abstraction.bound, vars);
  return abstract(&abstraction, formula);
}

// A step that makes the same choice twice gets the same inputs.
static const Term *step_terms(Lowering *lowering, const Witness *witness) {
  Term key = skolem_key(lowering, witness->vars, witness->definition);
  uint64_t found;
  if (lowering->status.failure)
    return witness->vars->items;
  for (size_t at = 0; table_next(&lowering->skolems.of_step, key, &at, &found);) {
    StepChoice *choice = (StepChoice *)(uintptr_t)found;
    const Witness *made = &choice->witness;
    if (type_equal(made->type, witness->type) && !made->exists == !witness->exists) {
      add_place(lowering, choice, witness);
      return made->terms;
    }
  }
  StepChoice *choice = NEW(lowering->arena, StepChoice);
  *choice = (StepChoice){.witness = *witness, .facts = lowering->path.facts};
  add_formals(lowering, witness, witness->definition, &choice->formals);
  if (witness->exists)
    choice->witness.exists = exists_somewhere(lowering, witness, &choice->formals);
  choice->witness.terms = witness_inputs(lowering, &choice->witness, &choice->formals);
  table_add(&lowering->skolems.of_step, key, (uintptr_t)choice);
  return choice->witness.terms;
}

Witness witness_new(Lowering *lowering, Witness request) {
  request.vars = arena_copy(lowering->arena, request.vars, sizeof *request.vars);
  for (size_t i = 0; i < request.vars->count; i++)
    table_set(&lowering->skolems.bound, request.vars->items[i], request.vars->items[0]);
  if (claims_too_much(lowering, &request) || lowering->status.failure)
    request.type = NULL;
  request.terms = request.type ? rigid_terms(lowering, request) : NULL;
  if (request.terms)
    return request;
  request.terms = lowering->step->makes_inputs && request.type ? step_terms(lowering, &request)
                                                               : request.vars->items;
  // An input with arguments would cost a finite instance a value for each of them.
  if (lowering->step->keeps_inputs && request.exists && request.terms != request.vars->items &&
      !term_node(lowering->terms, request.terms[0])->count)
    vec_push(lowering->arena, &lowering->step->kept_inputs, request.terms[0]);
  return request;
}

Witness witness_of_truth(Lowering *lowering, Truth truth) {
  TermStore *terms = lowering->terms;
  TermList vars = {0};
  Term var = signature_draw(lowering, NULL, SORT_BOOL, DRAW_BOUND, &vars);
  Term definition = term_ite(terms, var, term_or(terms, truth.possibly, truth.surely),
                             term_not(terms, truth.surely));
  return witness_new(lowering,
                     (Witness){.vars = &vars, .definition = definition, .exists = TERM_TRUE});
}

const Sym *witness_wrap(Lowering *lowering, const Witness *witness, const Sym *value) {
  if (witness->terms != witness->vars->items)
    return value;
  if (value->kind < SYM_IF)
    return value->kind == SYM_OPAQUE ? value->parts[0] : value;
  return sym_new(lowering, (Sym){.kind = SYM_WITNESS,
                                 .vars = witness->vars,
                                 .term = witness->definition,
                                 .exists = witness->exists,
                                 .cause = witness->cause,
                                 .witness_type = witness->type,
                                 .parts = &value,
                                 .count = 1});
}

static const Sym *settled_integer(Lowering *lowering, const Sym *value) {
  if (value->kind != SYM_WITNESS || !value->witness_type || value->parts[0]->kind != SYM_INTEGER)
    return value;
  Term exists =
      value->exists ? term_and(lowering->terms, value->exists, path_all(lowering)) : NO_TERM;
  Witness witness = witness_new(lowering, (Witness){.vars = value->vars,
                                                    .definition = value->term,
                                                    .exists = exists,
                                                    .type = value->witness_type});
  Term integer = term_substitute(lowering->terms, value->parts[0]->term, value->vars->items,
                                 witness.terms, value->vars->count);
  return witness_wrap(lowering, &witness, sym_integer(lowering, integer));
}

const Sym *witness_settle(Lowering *lowering, const Sym *value) {
  if (!lowering->step->makes_inputs)
    return value;
  if (value->kind != SYM_IF || value->parts[1]->kind != SYM_UNDEFINED)
    return settled_integer(lowering, value);
  const Fact *before = path_add(lowering, value->term);
  const Sym *then = witness_settle(lowering, value->parts[0]);
  lowering->path.facts = before;
  return then == value->parts[0] ? value : sym_if(lowering, value->term, then, value->parts[1]);
}

bool witness_is_one_value(const Lowering *lowering, Env env) {
  const StepState *step = lowering->step;
  return step->makes_inputs && step == lowering->outermost_step && !step->is_volatile &&
         !env.step && !env.binders;
}

// The value with room for the codes of its records' unknown fields.
static const Sym *with_codes(Lowering *lowering, const Sym *value, size_t depth) {
  bool is_record = value->kind == SYM_RECORD;
  if (!depth || value->codes || value->enumeration ||
      (!is_record && value->kind != SYM_IF && value->kind != SYM_TAGGED))
    return value;
  const Sym **parts = NULL;
  for (size_t i = 0; i < value->count; i++) {
    const Sym *part = with_codes(lowering, value->parts[i], depth - 1);
    if (!parts && (part != value->parts[i] || (is_record && part->kind == SYM_UNKNOWN)))
      parts = arena_copy(lowering->arena, value->parts, value->count * sizeof *parts);
    if (parts)
      parts[i] = part;
  }
  if (!parts)
    return value;
  Sym coded = *value;
  coded.parts = parts;
  coded.codes = is_record ? NEW_ARRAY(lowering->arena, Term, value->count) : NULL;
  return sym_new(lowering, coded);
}

Term witness_new_decision(Lowering *lowering) {
  SymbolId symbol = signature_add_symbol(lowering, "decided", SYMBOL_INPUT, NULL, 0, SORT_BOOL,
                                         (Interpretation){.kind = INTENDED_FREE});
  return term_apply(lowering->terms, symbol, NULL);
}

const Sym *witness_decide(Lowering *lowering, const Sym *value, Env env, Term *input) {
  if (!witness_is_one_value(lowering, env))
    return value;
  if (value->kind != SYM_BOOLEAN || !value->is_loose)
    return with_codes(lowering, value, CODED_DEPTH);
  TermStore *terms = lowering->terms;
  if (!*input)
    *input = witness_new_decision(lowering);
  return sym_formula(lowering, term_or(terms, value->truth.surely,
                                       term_and(terms, value->truth.possibly, *input)));
}
