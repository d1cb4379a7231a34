#include "search/shape/units.h"

#include "kernel/model/inspect.h"
#include "search/shape/flow.h"

typedef struct {
  const Expr *domain;
  Place *key;
} Domain;

typedef struct {
  Arena *arena;
  Flow *flow; // or NULL, and then the classes stay as they are
  VEC(Domain) domains;
  bool is_numbering; // the first pass only joins keys
  Table classes;     // by the type's class and the unit
  bool *is_taken;    // by the type's class: its number has gone to one of its units
  size_t known, count;
} Divider;

// All functions on one constant set share a relation, and so the unit of its key.
static void join_keys(Divider *divider, const Expr *domain, Place *key) {
  for (size_t i = 0; i < divider->domains.count; i++)
    if (expr_equal(divider->domains.items[i].domain, domain)) {
      places_join(divider->flow, divider->domains.items[i].key, key);
      return;
    }
  vec_push(divider->arena, &divider->domains, ((Domain){domain, key}));
}

static size_t class_of(Divider *divider, size_t whole, Place *place) {
  uint64_t key = hash_combine(whole, (uintptr_t)place_root(place)), class;
  if (!table_get(&divider->classes, key, &class)) {
    class = divider->is_taken[whole] ? divider->count++ : whole;
    divider->is_taken[whole] = true;
    table_set(&divider->classes, key, class);
  }
  return class;
}

static const Shape *divided(Divider *divider, const Shape *shape, Place *place) {
  Arena *arena = divider->arena;
  Flow *flow = divider->flow;
  Shape *copy = arena_copy(arena, shape, sizeof *shape);
  if (divider->is_numbering && shape->has_integers && shape->integer_class < divider->known)
    copy->integer_class = class_of(divider, shape->integer_class, place);
  if (shape->domain)
    join_keys(divider, shape->domain, place_key(flow, place));
  copy->member = shape->member ? divided(divider, shape->member, place_member(flow, place)) : NULL;
  copy->index = shape->index ? divided(divider, shape->index, place_key(flow, place)) : NULL;
  copy->key = shape->key ? divided(divider, shape->key, place_key(flow, place)) : NULL;
  copy->item = shape->item ? divided(divider, shape->item, place_value(flow, place)) : NULL;
  copy->value = shape->value ? divided(divider, shape->value, place_value(flow, place)) : NULL;
  copy->records.items =
      arena_copy(arena, shape->records.items, shape->records.count * sizeof(RecordShape));
  for (RecordShape *record = copy->records.items;
       record < copy->records.items + copy->records.count; record++) {
    const Shape **fields = NEW_ARRAY(arena, const Shape *, record->count);
    for (size_t i = 0; i < record->count; i++)
      fields[i] = divided(divider, record->fields[i], place_field(flow, place, record->names[i]));
    record->fields = fields;
  }
  return copy;
}

static const Shape *shape_of_name(Divider *divider, const void *name, const Type *type) {
  const Shape *shape = shape_of_type(divider->arena, type);
  return divider->flow ? divided(divider, shape, flow_place(divider->flow, name)) : shape;
}

static void add_shapes(Divider *divider, const Typing *typing, const System *system,
                       SystemShapes *shapes) {
  for (size_t i = 0; i < system->variables.count; i++) {
    const Variable *variable = system->variables.items[i];
    shapes->variables[i] = shape_of_name(divider, variable, typing_variable(typing, variable));
  }
  for (size_t i = 0; i < system->actions.count; i++)
    for (size_t k = 0; k < system->actions.items[i].params.count; k++) {
      const Binder *binder = system->actions.items[i].params.items[k].binder;
      const Type *type = typing_parameter(typing, binder);
      if (type)
        table_set_pointer(&shapes->parameters, binder, shape_of_name(divider, binder, type));
    }
}

SystemShapes system_shapes(Arena *arena, const Typing *typing, const System *system,
                           const ExprList *formulas) {
  size_t known = typing_class_count(typing);
  Arena *scratch = arena_new();
  Divider divider = {arena,
                     known ? flow_of(scratch, typing_scope(typing), system, formulas) : NULL,
                     .classes = {.arena = scratch},
                     .is_taken = NEW_ARRAY(scratch, bool, known),
                     .known = known,
                     .count = known};
  SystemShapes shapes = {NEW_ARRAY(arena, const Shape *, system->variables.count),
                         .parameters = {.arena = arena}};
  if (divider.flow)
    add_shapes(&divider, typing, system, &shapes);
  divider.is_numbering = true;
  add_shapes(&divider, typing, system, &shapes);
  shapes.class_count = divider.count;
  arena_free(scratch);
  return shapes;
}
