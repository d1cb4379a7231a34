#include "search/sample/system_copy.h"

System *system_copy(Arena *arena, const System *system) {
  System *copy = arena_copy(arena, system, sizeof *system);
  copy->actions.items =
      arena_copy(arena, system->actions.items, system->actions.count * sizeof(Action));
  for (size_t i = 0; i < copy->actions.count; i++) {
    Action *action = &copy->actions.items[i];
    action->params.items =
        arena_copy(arena, action->params.items, action->params.count * sizeof(ActionParam));
  }
  return copy;
}
