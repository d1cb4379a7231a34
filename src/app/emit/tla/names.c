#include "app/emit/tla/names.h"

#include <ctype.h>

static void reserve_plan(Names *names, const Plan *plan) {
  for (size_t i = 0; i < plan->definitions.count; i++)
    names_reserve(names, plan->definitions.items[i]->name);
  for (size_t i = 0; i < plan->fluents.count; i++)
    names_reserve(names, plan->fluents.items[i].variable->name);
  for (size_t i = 0; i < plan->components.count; i++) {
    const VariableList *owns = &plan->components.items[i].owns;
    for (size_t k = 0; k < owns->count; k++)
      names_reserve(names, owns->items[k]->name);
  }
}

Names *names_new(Arena *arena, const Model *model, const Plan *plan) {
  Names *names = NEW(arena, Names);
  *names = (Names){arena, model, {.arena = arena}};
  if (plan)
    reserve_plan(names, plan);
  return names;
}

void names_reserve(Names *names, const char *name) {
  table_set_name(&names->taken, name, name);
}

bool names_has(const Names *names, const char *name) {
  return table_get_name(&names->taken, name) || model_has_name(names->model, name);
}

// Each run of other characters becomes one underscore.
static const char *as_identifier(Arena *arena, const char *wish) {
  Text text = {.arena = arena};
  bool has_gap = false;
  for (; *wish; wish++) {
    bool fits = *wish == '_' || (isascii(*wish) && isalnum(*wish));
    if (fits)
      text_printf(&text, "%s%c", has_gap && text.length ? "_" : "", *wish);
    has_gap = !fits;
  }
  const char *name = text_string(&text);
  return is_identifier(name) ? name : arena_printf(arena, "x%s", name);
}

const char *names_suggest(const Names *names, const char *wish) {
  const char *stem = as_identifier(names->arena, wish), *name = stem;
  for (size_t number = 2; names_has(names, name); number++)
    name = arena_printf(names->arena, "%s_%zu", stem, number);
  return name;
}

const char *names_fresh(Names *names, const char *wish) {
  const char *name = names_suggest(names, wish);
  names_reserve(names, name);
  return name;
}

Definition *names_define(Names *names, const char *wish, const Expr *body) {
  Definition *definition = NEW(names->arena, Definition);
  *definition = (Definition){.name = names_fresh(names, wish), .body = body};
  return definition;
}

static bool is_taken(const void *names, const char *name) {
  return names_has(names, name);
}

PrintStyle names_style(const Names *names, size_t width) {
  return (PrintStyle){.width = width, .is_taken = is_taken, .context = names};
}
