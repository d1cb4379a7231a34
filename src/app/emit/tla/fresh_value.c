#include "app/emit/tla/fresh_value.h"

#include "kernel/model/resolver.h"

static bool chooses_an_outsider(const Node *body) {
  if (body->kind != NODE_BINDING || strcmp(body->text, "CHOOSE") != 0)
    return false;
  const Node *bound = body->parts.items[0], *test = vec_last(&body->parts);
  return !bound->detail && node_is_named(test, "\\notin") &&
         node_is_named(test->parts.items[0], bound->parts.items[0]->text);
}

const Definition *fresh_value_of(const Model *model) {
  for (size_t i = 0; model->overrides.count == 1 && i < model->definitions.count; i++) {
    const Definition *definition = model->definitions.items[i];
    const Expr *body = definition->body;
    if (definition->params.count || body->kind != EXPR_DATUM ||
        body->datum->kind != DATUM_MODEL_VALUE || strcmp(body->datum->name, definition->name) != 0)
      continue;
    const Meaning *meaning = meanings_find(model->scope->names, definition->name);
    if (meaning && meaning->node && chooses_an_outsider(meaning->node->detail))
      return definition;
  }
  return NULL;
}
