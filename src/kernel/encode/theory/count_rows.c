// The size of a set of records, tuples or mixed values. Where one field tells the members of a
// shape apart, as the sender does among votes, they are as many as the values of that field.
#include "kernel/encode/skolem.h"
#include "kernel/encode/theory/counting.h"
#include "kernel/encode/theory/families.h"
#include "kernel/encode/theory/sums.h"
#include "kernel/types/lattice.h"

enum {
  MOST_SHAPES = 2 // each multiplies the cases
};

typedef VEC(const Alternative *) ScalarList;

static void list_scalars(Arena *arena, const Type *type, ScalarList *scalars) {
  const Alternative *shape = type->alternatives;
  if (key_takes_scalar(type))
    vec_push(arena, scalars, shape);
  for (size_t i = 0; i < shape->field_count; i++)
    list_scalars(arena, shape->fields[i], scalars);
}

// Whether a conjunct equates the variable with something outside the row.
static bool is_pinned(Lowering *lowering, const Counted *shape, Term var) {
  TermList conjuncts = {0};
  term_split(lowering->terms, TERM_AND, shape->holds, &conjuncts);
  bool is_found = false;
  for (size_t i = 0; i < conjuncts.count && !is_found; i++) {
    const TermNode *node = term_node(lowering->terms, conjuncts.items[i]);
    is_found = node->kind == TERM_EQ && (node->args[0] == var || node->args[1] == var);
    for (size_t k = 0; is_found && k < shape->vars.count; k++)
      is_found = !term_mentions_var(lowering->terms, node->args[node->args[0] == var],
                                    shape->vars.items[k]);
  }
  vec_free(&conjuncts);
  return is_found;
}

// That no two rows agree on `key`.
static Term tells_apart(Lowering *lowering, const Counted *shape, Term key) {
  Counted rest = {.holds = shape->holds};
  bool has_freedom = false;
  for (size_t i = 0; i < shape->vars.count; i++)
    if (shape->vars.items[i] != key) {
      vec_push(lowering->arena, &rest.vars, shape->vars.items[i]);
      has_freedom |= !is_pinned(lowering, shape, shape->vars.items[i]);
    }
  if (!has_freedom)
    return TERM_TRUE;
  return term_forall(lowering->terms, key,
                     term_not(lowering->terms, count_shape_has(lowering, &rest, 2)));
}

// That some row has this `key`.
static Term projection(Lowering *lowering, const Counted *shape, Term key) {
  Term some = shape->holds;
  for (size_t i = 0; i < shape->vars.count; i++)
    if (shape->vars.items[i] != key)
      some = term_exists(lowering->terms, shape->vars.items[i], some);
  return some;
}

// Nodes are more often model values than ballots are, so integers serve only in their absence.
static TypeKind kind_of_keys(Lowering *lowering, const Counted *shape, const ScalarList *scalars) {
  for (size_t i = 0; i < scalars->count; i++)
    if (scalars->items[i]->kind == TYPE_CARRIER &&
        !is_pinned(lowering, shape, shape->vars.items[i]))
      return TYPE_CARRIER;
  return TYPE_INTEGER;
}

// As a sum of ones, with a note of what it counts. `types` stands beside the shapes.
static const Sym *count_as_sum(Lowering *lowering, const Count *count, const Alternative *types) {
  TermStore *terms = lowering->terms;

  TermList vars = {0};
  Term size = count_draw(lowering, &vars);
  Term sum = lowering_number(lowering, 0), definition = TERM_TRUE;
  for (size_t i = 0; i < count->shapes.count; i++) {
    const Counted *shape = &count->shapes.items[i];
    Addends ones = {&types[i], &shape->vars, shape->holds, lowering_number(lowering, 1)};
    Term own = sum_of(lowering, &ones, &vars, &definition);
    if (!own)
      return count_roughly(lowering, count);
    sum = term_arithmetic(terms, TERM_ADD, sum, own);
  }
  if (vars.count == 1)
    return sym_integer(lowering, sum);
  Term known[] = {definition, term_eq(terms, size, sum), count_small_sizes(lowering, size, count)};
  Witness witness =
      witness_new(lowering, (Witness){.vars = &vars,
                                      .definition = term_and_all(terms, known, COUNT_OF(known)),
                                      .exists = path_all(lowering)});
  return witness_wrap(lowering, &witness, count_note(lowering, size, *count));
}

static const Sym *count_shape(Lowering *lowering, const Counted *shape, const Alternative *type) {
  ScalarList scalars = {0};
  list_scalars(lowering->arena, &(Type){1, type}, &scalars);
  TypeKind wanted = kind_of_keys(lowering, shape, &scalars);
  Count alone = {0};
  vec_push(lowering->arena, &alone.shapes, *shape);
  const Sym *size = NULL;
  for (size_t i = scalars.count; i-- > 0;) {
    Term key = shape->vars.items[i];
    if (scalars.items[i]->kind != wanted || is_pinned(lowering, shape, key))
      continue;
    const Family *all =
        family_of_members(lowering, type_single(lowering->arena, *scalars.items[i]));
    if (all)
      size = sym_if(lowering, tells_apart(lowering, shape, key),
                    count_where(lowering, all, key, projection(lowering, shape, key)),
                    size ? size : count_roughly(lowering, &alone));
  }
  return size ? size : count_as_sum(lowering, &alone, type);
}

// The sum keeps the shapes of both, so that it is still compared with small numbers by them.
static const Sym *add_counts(Lowering *lowering, const Sym *left, const Sym *right,
                             const void *context) {
  (void)context;
  Term sum = term_arithmetic(lowering->terms, TERM_ADD, left->term, right->term);
  const Count *first = count_of(lowering, left->term), *second = count_of(lowering, right->term);
  if (!first || !second) // a choice between two sizes has no note
    return sym_integer(lowering, sum);
  Count both = {0};
  vec_append(lowering->arena, &both.shapes, &first->shapes);
  vec_append(lowering->arena, &both.shapes, &second->shapes);
  return count_note(lowering, sum, both);
}

const Sym *count_rows(Lowering *lowering, const Count *count, const Type *type) {
  IndexList live = {0};
  for (size_t i = 0; i < count->shapes.count; i++)
    if (count->shapes.items[i].holds != TERM_FALSE)
      vec_push(lowering->arena, &live, i);
  if (live.count == 0 || live.count > MOST_SHAPES)
    return count_as_sum(lowering, count, type->alternatives);
  const Sym *total = NULL;
  for (size_t i = 0; i < live.count; i++) {
    const Sym *size = count_shape(lowering, &count->shapes.items[live.items[i]],
                                  &type->alternatives[live.items[i]]);
    total = total ? sym_map_pair(lowering, total, size, add_counts, NULL) : size;
  }
  return total;
}
