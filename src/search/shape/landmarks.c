#include "search/shape/landmarks.h"

#include "kernel/model/inspect.h"

typedef struct {
  Arena *arena;
  Landmarks *landmarks;
  const Instance *instance;
  int64_t least;
} Survey;

static bool note_landmark(void *context, const Expr *expr) {
  const Survey *survey = context;
  const Datum *value = expr->kind == EXPR_DATUM ? expr->datum
                       : expr->kind == EXPR_CONSTANT && survey->instance
                           ? survey->instance->values.items[expr->constant->index]
                           : NULL;
  if (!value || value->kind != DATUM_INTEGER || value->number < survey->least)
    return true;
  Landmarks *all = survey->landmarks;
  size_t at = 0;
  while (at < all->count && all->items[at] < value->number)
    at++;
  if (at < all->count && all->items[at] == value->number)
    return true;
  vec_push(survey->arena, all, 0);
  memmove(all->items + at + 1, all->items + at, (all->count - 1 - at) * sizeof *all->items);
  all->items[at] = value->number;
  return true;
}

void landmarks_add(Arena *arena, Landmarks *landmarks, const Expr *formula,
                   const Instance *instance, int64_t least) {
  if (formula)
    expr_visit(formula, note_landmark, &(Survey){arena, landmarks, instance, least});
}

Landmarks landmarks_of_system(Arena *arena, const System *system, const Instance *instance,
                              int64_t least) {
  Landmarks landmarks = {0};
  landmarks_add(arena, &landmarks, system->init, instance, least);
  for (size_t i = 0; i < system->actions.count; i++) {
    const Action *action = &system->actions.items[i];
    landmarks_add(arena, &landmarks, action->body, instance, least);
    for (size_t k = 0; k < action->params.count; k++)
      landmarks_add(arena, &landmarks, action->params.items[k].domain, instance, least);
  }
  return landmarks;
}

int64_t landmark_below(const Landmarks *landmarks, int64_t number) {
  int64_t below = 0;
  for (size_t i = 0; i < landmarks->count && landmarks->items[i] < number; i++)
    below = landmarks->items[i];
  return below;
}
