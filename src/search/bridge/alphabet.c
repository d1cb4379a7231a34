// Features, read off the types of the actions' parameters.
#include "search/bridge/alphabet.h"

#include "kernel/eval/eval.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

typedef VEC(Alternative) AlternativeList;

typedef struct {
  Arena *arena;
  Alphabet *alphabet;
  AlphabetAction *entry;
} Builder;

// A kind of integers takes in every value of each feature, or a bridge would miss some steps.
static size_t kind_for(Builder *builder, const Type *type) {
  Alphabet *alphabet = builder->alphabet;
  size_t kind = 0;
  while (kind < alphabet->kinds.count && !type_equal(alphabet->kinds.items[kind].type, type))
    kind++;
  if (kind == MAX_KINDS)
    return kind;
  if (kind == alphabet->kinds.count)
    vec_push(builder->arena, &alphabet->kinds, (ArgumentKind){.type = type});
  ArgumentKind *known = &alphabet->kinds.items[kind];
  if (type->alternatives[0].least < known->type->alternatives[0].least)
    known->type = type;
  known->set = type_set(builder->arena, alphabet->typing, known->type);
  const Alternative *scalar = type->alternatives;
  if (scalar->kind == TYPE_INTEGER && scalar->index != NO_CLASS &&
      typing_class(alphabet->typing, scalar->index)->is_range)
    known->range = typing_class(alphabet->typing, scalar->index)->domain;
  return kind;
}

static void add_feature(Builder *builder, Feature feature, const Type *type) {
  AlphabetAction *entry = builder->entry;
  if (entry->feature_count == MAX_FEATURES)
    return;
  feature.kind = kind_for(builder, type);
  if (feature.kind == MAX_KINDS)
    return;
  for (size_t i = 0; i < entry->feature_count; i++) {
    const Feature *other = &entry->features[i];
    if (other->param == feature.param && other->kind == feature.kind &&
        other->field == feature.field && other->is_member == feature.is_member)
      return;
  }
  entry->features[entry->feature_count++] = feature;
}

static bool has_literal(const AlternativeList *literals, const Datum *literal) {
  for (size_t i = 0; i < literals->count; i++)
    if (datum_compare(literals->items[i].literal, literal) == 0)
      return true;
  return false;
}

// One feature for each scalar alternative, and one for all the literals.
static void add_scalars(Builder *builder, Feature feature, const Type *type) {
  AlternativeList literals = {0};
  for (size_t i = 0; i < type->count; i++) {
    Alternative alternative = type->alternatives[i];
    if (alternative.kind == TYPE_LITERAL && !has_literal(&literals, alternative.literal))
      vec_push(builder->arena, &literals, alternative);
    else if (alternative.kind != TYPE_LITERAL && alternative.kind < TYPE_FAMILY)
      add_feature(builder, feature, type_single(builder->arena, alternative));
  }
  Type named = {literals.count, literals.items};
  if (literals.count && type->count > 1)
    add_feature(builder, feature, arena_copy(builder->arena, &named, sizeof named));
}

static const Type *field_type(const Alternative *record, const Datum *field) {
  for (size_t i = 0; record->kind == TYPE_RECORD && i < record->field_count; i++)
    if (datum_compare(record->names[i], field) == 0)
      return record->fields[i];
  return NULL;
}

// Does nothing unless `first` is the first alternative that has the field.
static void add_field(Builder *builder, Feature feature, const Type *type, size_t first) {
  AlternativeList values = {0};
  for (size_t i = 0; i < type->count; i++) {
    const Type *field = field_type(&type->alternatives[i], feature.field);
    if (field && i < first)
      return;
    feature.field_may_lack |= !field;
    for (size_t k = 0; field && k < field->count; k++)
      vec_push(builder->arena, &values, field->alternatives[k]);
  }
  if (feature.field->kind == DATUM_STRING && is_identifier(feature.field->name))
    feature.name = feature.field->name;
  add_scalars(builder, feature, &(Type){values.count, values.items});
}

static bool is_all_records(const Type *type) {
  for (size_t i = 0; i < type->count; i++)
    if (type->alternatives[i].kind != TYPE_RECORD)
      return false;
  return true;
}

static void add_members(Builder *builder, Feature feature, const Alternative *set) {
  feature.is_member = true;
  feature.name = "member";
  if (set->kind == TYPE_SET)
    add_scalars(builder, feature, set->key);
  else if (set->kind == TYPE_FAMILY)
    add_feature(builder, feature,
                type_single(builder->arena,
                            (Alternative){.kind = TYPE_CARRIER, .index = set->family->carrier}));
}

static void add_parameter(Builder *builder, size_t param, bool wants_members) {
  const Binder *binder = builder->entry->action->params.items[param].binder;
  const Type *type = typing_parameter(builder->alphabet->typing, binder);
  Feature feature = {.param = param, .name = binder->name};
  if (!type || (wants_members && type->count != 1))
    return;
  if (wants_members) {
    add_members(builder, feature, type->alternatives);
    return;
  }
  add_scalars(builder, feature, type);
  for (size_t i = 0; is_all_records(type) && i < type->count; i++)
    for (size_t k = 0; k < type->alternatives[i].field_count; k++) {
      feature.field = type->alternatives[i].names[k];
      add_field(builder, feature, type, i);
    }
}

static size_t count_uses(const Alphabet *alphabet, const Feature *feature) {
  size_t uses = 0;
  for (size_t a = 0; a < alphabet->actions.count; a++)
    for (size_t i = 0; i < alphabet->actions.items[a].feature_count; i++) {
      const Feature *other = &alphabet->actions.items[a].features[i];
      uses += other->kind == feature->kind && strcmp(other->name, feature->name) == 0;
    }
  return uses;
}

// Each kind takes the name that the spec uses most for it.
static void name_kinds(Alphabet *alphabet) {
  size_t most[MAX_KINDS] = {0};
  for (size_t a = 0; a < alphabet->actions.count; a++)
    for (size_t i = 0; i < alphabet->actions.items[a].feature_count; i++) {
      const Feature *feature = &alphabet->actions.items[a].features[i];
      size_t uses = feature->is_member ? 1 : 1 + count_uses(alphabet, feature);
      if (uses <= most[feature->kind])
        continue;
      most[feature->kind] = uses;
      alphabet->kinds.items[feature->kind].name = feature->name;
    }
}

static bool keeps_to(Arena *arena, const AlphabetAction *entry, const Feature *feature,
                     const Expr *range) {
  const Expr *domain = entry->action->params.items[feature->param].domain;
  return feature_is_plain(feature) && domain &&
         expr_equal(expr_inline(arena, domain), expr_inline(arena, range));
}

// Fluents over a range read better than those over all integers, and lemmas can count them.
static void narrow_to_range(Arena *arena, Alphabet *alphabet, size_t kind) {
  ArgumentKind *known = &alphabet->kinds.items[kind];
  bool is_kept = known->range != NULL;
  for (size_t a = 0; a < alphabet->actions.count; a++) {
    const AlphabetAction *entry = &alphabet->actions.items[a];
    for (size_t i = 0; is_kept && i < entry->feature_count; i++)
      is_kept = entry->features[i].kind != kind ||
                keeps_to(arena, entry, &entry->features[i], known->range);
  }
  if (is_kept)
    known->set = known->range;
}

// Members of sets come last, so that they are the first to be left out.
Alphabet alphabet_new(Arena *arena, const Composition *plain, const Typing *typing) {
  const System *system = plain->whole.system;
  Alphabet alphabet = {.typing = typing, .by_name.arena = arena};
  for (size_t a = 0; a < system->actions.count; a++)
    vec_push(arena, &alphabet.actions, (AlphabetAction){.action = &system->actions.items[a]});
  for (size_t a = 0; a < system->actions.count; a++)
    table_set_name(&alphabet.by_name, system->actions.items[a].name, &alphabet.actions.items[a]);
  for (size_t c = 0; c < plain->components.count; c++) {
    const System *own = plain->components.items[c].system;
    for (size_t i = 0; i < own->actions.count; i++) {
      AlphabetAction *entry = table_get_name(&alphabet.by_name, own->actions.items[i].name);
      entry->owners = set_with(arena, entry->owners, c);
    }
  }
  for (int wants_members = 0; wants_members <= 1; wants_members++)
    for (size_t a = 0; a < system->actions.count; a++)
      for (size_t param = 0; param < system->actions.items[a].params.count; param++)
        add_parameter(&(Builder){arena, &alphabet, &alphabet.actions.items[a]}, param,
                      wants_members);
  name_kinds(&alphabet);
  for (size_t kind = 0; kind < alphabet.kinds.count; kind++)
    narrow_to_range(arena, &alphabet, kind);
  return alphabet;
}

ActionSet alphabet_of(Arena *arena, const Alphabet *alphabet, ComponentSet components) {
  IndexList actions = {0};
  for (size_t i = 0; i < alphabet->actions.count; i++)
    if (set_overlap(alphabet->actions.items[i].owners, components))
      vec_push(arena, &actions, i);
  return (ActionSet){actions.count, actions.items};
}

size_t alphabet_find(const Alphabet *alphabet, const char *name) {
  const AlphabetAction *entry = table_get_name(&alphabet->by_name, name);
  return entry ? (size_t)(entry - alphabet->actions.items) : alphabet->actions.count;
}

const Datum *alphabet_evaluate(const Work *work, const Alphabet *alphabet, const Instance *instance,
                               const Expr *expr) {
  Work *quiet = arena_copy(work->arena, work, sizeof *work);
  quiet->diagnostics =
      arena_copy(work->arena, &(Diagnostics){.arena = work->arena}, sizeof(Diagnostics));
  Evaluator *evaluator = evaluator_new(quiet, typing_scope(alphabet->typing)->model,
                                       &(EvalOptions){.instance = instance, .window = 1});
  return evaluator ? evaluate_constant(evaluator, expr) : NULL;
}

const Expr *feature_formula(Arena *arena, const Feature *feature, const Expr *argument,
                            const Expr *scalar) {
  if (feature->is_member)
    return expr_binary(arena, EXPR_IN, scalar, argument);
  if (!feature->field)
    return expr_binary(arena, EXPR_EQ, argument, scalar);
  const Expr *field = expr_datum(arena, feature->field);
  const Expr *equal =
      expr_binary(arena, EXPR_EQ, expr_binary(arena, EXPR_APPLY, argument, field), scalar);
  if (!feature->field_may_lack)
    return equal;
  const Expr *has = expr_binary(arena, EXPR_IN, field, expr_unary(arena, EXPR_DOMAIN, argument));
  return expr_binary(arena, EXPR_AND, has, equal);
}

DatumList feature_values(Arena *arena, const Feature *feature, const Datum *argument) {
  DatumList values = {0};
  if (feature_is_plain(feature))
    vec_push(arena, &values, argument);
  for (size_t i = 0; i < argument->count; i++)
    if (feature->is_member)
      vec_push(arena, &values, argument->items[i]);
    else if (feature->field && argument->values &&
             datum_compare(argument->items[i], feature->field) == 0)
      vec_push(arena, &values, argument->values[i]);
  return values;
}
