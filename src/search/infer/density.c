#include "search/infer/density.h"

#include "search/shape/shape.h"

enum {
  MOST_OPEN_FIELDS = 3
};

// Whether its values are few enough to have a bit each.
static bool is_listable(const Shape *shape) {
  if (!shape)
    return true;
  bool is = !shape->member && !shape->item && !shape->key;
  for (size_t i = 0; i < shape->records.count; i++) {
    size_t open = 0;
    for (size_t k = 0; k < shape->records.items[i].count; k++) {
      const Shape *field = shape->records.items[i].fields[k];
      open += field->has_integers || field->carriers.count;
      is &= shape_is_scalar(field);
    }
    is &= open <= MOST_OPEN_FIELDS;
  }
  return is;
}

static bool is_dense(const Shape *shape) {
  if (!shape)
    return true;
  bool is = is_listable(shape->member) && is_listable(shape->key) && is_listable(shape->item) &&
            is_dense(shape->value);
  for (size_t i = 0; i < shape->records.count; i++)
    for (size_t k = 0; k < shape->records.items[i].count; k++)
      is &= is_dense(shape->records.items[i].fields[k]);
  return is;
}

Density density_of(const Typing *typing, const System *system) {
  Arena *arena = arena_new();
  bool are_dense = true, has_fluents = false;
  for (size_t i = 0; i < system->variables.count; i++) {
    are_dense &=
        is_dense(shape_of_type(arena, typing_variable(typing, system->variables.items[i])));
    has_fluents |= system->variables.items[i]->is_fluent;
  }
  arena_free(arena);
  if (has_fluents)
    return are_dense ? DENSITY_OF_FLUENTS : DENSITY_MIXED;
  return are_dense ? DENSITY_HIGH : DENSITY_LOW;
}
