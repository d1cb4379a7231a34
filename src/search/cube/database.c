#include "search/cube/database.h"

enum {
  MOST_ROWS = 400,
  LOOKUPS = 1 << 14,
  NANOSECONDS_A_RUN = 120,
};

typedef struct Lookup {
  uint64_t key;
  Value value;
} Lookup;

Site *site_new(Arena *arena, Schema *schema, Interpreter *interpreter, uint64_t *work) {
  Site *site = NEW(arena, Site);
  *site = (Site){arena,
                 schema,
                 interpreter,
                 NEW_ARRAY(arena, Program *, schema->attributes.count),
                 NEW_ARRAY(arena, Program *, schema->relations.count),
                 NEW_ARRAY(arena, Program *, schema->relations.count),
                 NULL,
                 work};
  return site;
}

Sample *sample_of(Arena *arena, Site *site, const Value *state) {
  const Schema *schema = site->schema;
  Sample *sample = arena_alloc(arena, sizeof *sample + schema->relations.count * sizeof(Rows));
  sample->site = site;
  sample->arena = arena;
  sample->state = state;
  sample->serial = ++*site->work;
  sample->rows[0] =
      (Rows){NEW_ARRAY(arena, Value, schema->relations.items[0]->operands.count), 1, true};
  return sample;
}

static const Expr *all_of(Arena *arena, const ExprList *guards) {
  return guards->count ? expr_junction(arena, EXPR_AND, guards) : NULL;
}

static void compile_relation(Site *site, const Relation *relation) {
  site->domains[relation->number] =
      interpreter_compile(site->interpreter, all_of(site->arena, &relation->entry_guards),
                          relation->domain, &relation->parent->keys);
  if (relation->guards.count)
    site->tests[relation->number] = interpreter_compile(
        site->interpreter, NULL, all_of(site->arena, &relation->guards), &relation->keys);
}

// Appends the keys of the rows that extend one of the parent's.
static void list_keys(Sample *sample, const Relation *relation, const Value *parent,
                      ValueList *all) {
  Site *site = sample->site;
  const Program *test = site->tests[relation->number];
  Value keys[MAX_KEYS];
  for (size_t i = 0; i + 1 < relation->arity; i++)
    keys[i] = parent[i];
  Value domain =
      interpreter_run(site->interpreter, site->domains[relation->number], sample->state, keys);
  *site->work += NANOSECONDS_A_RUN;
  if (!value_is_present(domain) || !value_is(domain, KIND_SET))
    return;
  const Object *members = value_object(domain);
  for (size_t i = 0; i < members->count && all->count < MOST_ROWS * relation->arity; i++) {
    keys[relation->arity - 1] = members->items[i];
    *site->work += NANOSECONDS_A_RUN;
    if (test && interpreter_run(site->interpreter, test, sample->state, keys) != VALUE_TRUE)
      continue;
    for (size_t k = 0; k < relation->arity; k++)
      vec_push(NULL, all, keys[k]);
  }
}

const Rows *sample_list_rows(Sample *sample, const Relation *relation) {
  if (!sample->site->domains[relation->number])
    compile_relation(sample->site, relation);
  const Rows *parents = sample_rows(sample, relation->parent);
  ValueList keys = {0};
  for (size_t i = 0; i < parents->count; i++)
    list_keys(sample, relation, rows_at(parents, relation->parent, i), &keys);
  Rows *rows = &sample->rows[relation->number];
  size_t count = keys.count / relation->arity;
  *rows = (Rows){NEW_ARRAY(sample->arena, Value, count * relation->operands.count), (uint32_t)count,
                 true};
  for (size_t i = 0; i < count; i++)
    memcpy(rows_at(rows, relation, i), keys.items + i * relation->arity,
           relation->arity * sizeof(Value));
  vec_free(&keys);
  return rows;
}

Value *sample_find_row(Sample *sample, const Relation *relation, const Value *keys) {
  const Rows *rows = sample_rows(sample, relation);
  for (size_t i = 0; i < rows->count; i++)
    if (memcmp(rows_at(rows, relation, i), keys, relation->arity * sizeof(Value)) == 0)
      return rows_at(rows, relation, i);
  return NULL;
}

static Value run_attribute(Sample *sample, const Attribute *attribute, const Value *args) {
  Site *site = sample->site;
  Program **program = &site->attributes[attribute->number];
  if (!*program) {
    ExprList guards = {0};
    if (attribute->kind != ATTRIBUTE_FIELD)
      relation_conditions(site->arena, attribute->owner, &guards);
    vec_append(site->arena, &guards, &attribute->guards);
    *program = interpreter_compile(site->interpreter, all_of(site->arena, &guards), attribute->expr,
                                   &attribute->params);
  }
  uint64_t before = interpreter_work(site->interpreter);
  Value value = interpreter_run(site->interpreter, *program, sample->state, args);
  *site->work += NANOSECONDS_A_RUN + interpreter_work(site->interpreter) - before;
  return value;
}

bool sample_arguments(Sample *sample, const Operand *operand, Value *first, Value *second,
                      Value *args) {
  for (size_t i = 0; i < operand->attribute->params.count; i++) {
    args[i] = sample_read(sample, operand->args[i], operand->sides[i] ? second : first, NULL);
    if (!value_is_present(args[i]))
      return false;
  }
  return true;
}

static uint64_t mix_in(uint64_t hash, uint64_t word) {
  return ((hash ^ hash >> 29) * 0x94d049bb133111ebU + word) * 0xbf58476d1ce4e5b9U;
}

Value sample_compute(Sample *sample, const Operand *operand, Value *first, Value *second) {
  const Attribute *attribute = operand->attribute;
  Value args[MAX_KEYS];
  if (!sample_arguments(sample, operand, first, second, args))
    return VALUE_MISSING;
  if (operand->relation)
    return run_attribute(sample, attribute, args);
  Site *site = sample->site;
  if (!site->lookups)
    site->lookups = NEW_ARRAY(site->arena, Lookup, LOOKUPS);
  uint64_t key = sample->serial * 0x9e3779b97f4a7c15U + attribute->number;
  uint64_t place = key;
  for (size_t i = 0; i < attribute->params.count; i++) {
    key = mix_in(key, args[i]);
    place = mix_in(place, value_outline(args[i]));
  }
  Lookup *lookup = &site->lookups[(place >> 32) % LOOKUPS];
  if (lookup->key != key || !lookup->value)
    *lookup = (Lookup){key, run_attribute(sample, attribute, args)};
  return lookup->value;
}
