#include "search/sparse/log.h"

#include "kernel/model/print.h"

static bool is_logged(const Search *search, LogLevel level) {
  return TUNED(&search->work, LOG) >= level;
}

static void log_line(const Search *search, Text *text) {
  work_progress(&search->work, LOG_MARK "%s %6.2f %s",
                search->temper == TEMPER_BOLD ? "bold" : "wary",
                (double)search_work(search) / MICROSECONDS, text_string(text));
  arena_free(text->arena);
}

void log_number(const Search *search, const char *what, size_t number) {
  if (!is_logged(search, LOG_PROOF))
    return;
  Text text = {.arena = arena_new()};
  text_printf(&text, "%s %zu", what, number);
  log_line(search, &text);
}

void log_blind_spot(const Search *search, const World *world, size_t action) {
  if (!is_logged(search, LOG_PROOF))
    return;
  Text text = {.arena = arena_new()};
  text_printf(&text, "cannot follow %s in world %zu", search->system.actions.items[action].name,
              world->number);
  log_line(search, &text);
}

static void add_step(const Search *search, Text *text, StepName name) {
  text_printf(text, "#%zu/%s ", name.conjecture,
              is_initial_step(search, name.step) ? "Init"
                                                 : search->system.actions.items[name.step].name);
}

static void add_conjecture(const Search *search, Text *text, size_t index) {
  const Conjecture *conjecture = conjecture_at(search, index);
  text_printf(text, " #%zu (cost %u%s): %s", index, conjecture->cost,
              conjecture->is_trusted ? ", trusted" : "",
              conjecture->expr ? expr_text(text->arena, conjecture->expr, NULL) : "");
}

void log_conjecture(const Search *search, LogLevel level, const char *what, size_t index) {
  if (!is_logged(search, level))
    return;
  Text text = {.arena = arena_new()};
  text_add(&text, what);
  add_conjecture(search, &text, index);
  log_line(search, &text);
}

void log_step(const Search *search, LogLevel level, StepName name, const char *what, size_t other) {
  if (!is_logged(search, level))
    return;
  Text text = {.arena = arena_new()};
  add_step(search, &text, name);
  text_add(&text, what);
  add_conjecture(search, &text, other == NO_CONJECTURE ? name.conjecture : other);
  log_line(search, &text);
}

void log_cti(const Search *search, LogLevel level, const Cti *cti) {
  for (size_t i = 0; i < search->system.variables.count && is_logged(search, level); i++) {
    Text text = {.arena = arena_new()};
    add_step(search, &text, cti->name);
    text_printf(&text, "in world %zu, from %s = %s", cti->world->number,
                search->system.variables.items[i]->name,
                value_text(text.arena, cti->before->state[i]));
    log_line(search, &text);
  }
}

void log_instance(const Search *search, const Instance *instance) {
  if (!is_logged(search, LOG_PROOF))
    return;
  const Scope *scope = search->request->scope;
  Text text = {.arena = arena_new()};
  text_add(&text, "samples");
  for (size_t i = 0; i < scope->parameters.count; i++) {
    const Parameter *parameter = &scope->parameters.items[i];
    if (instance->values.items[i] && parameter->kind != PARAMETER_UNUSED &&
        parameter->kind != PARAMETER_FIXED)
      text_printf(&text, " %s = %s", parameter->constant->name,
                  datum_text(text.arena, instance->values.items[i]));
  }
  log_line(search, &text);
}

void log_schema(const Search *search) {
  const Schema *schema = search->schema;
  for (size_t i = 0; i < schema->attributes.count && is_logged(search, LOG_CANDIDATES); i++) {
    Text text = {.arena = arena_new()};
    text_printf(&text, "attribute (cost %u) %d: %s", schema->attributes.items[i]->cost,
                (int)schema->attributes.items[i]->shape->integer_class,
                expr_text(text.arena, schema->attributes.items[i]->expr, NULL));
    log_line(search, &text);
  }
}
