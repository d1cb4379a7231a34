#include "app/emit/tla/module_text.h"

enum {
  RULE_LENGTH = 77
};

// How much of the line fits, up to a space.
static size_t fitting_length(const char *line, size_t room) {
  size_t length = strcspn(line, "\n");
  if (length <= room || *line == ' ')
    return length;
  size_t cut = room;
  while (cut && line[cut] != ' ')
    cut--;
  return cut ? cut : strcspn(line, " \n");
}

void module_comment(Text *out, size_t indent, const char *comment) {
  while (*comment) {
    size_t length = fitting_length(comment, MODULE_WIDTH - indent - strlen("\\* "));
    text_add_spaces(out, indent);
    text_printf(out, "\\*%s%.*s\n", length ? " " : "", (int)length, comment);
    comment += length + (comment[length] != '\0');
  }
}

static void add_rule(Text *out, char stroke, size_t length) {
  for (size_t i = 0; i < length; i++)
    text_add_char(out, stroke);
}

static void declare(Text *out, const char *keyword, const StringList *names) {
  if (!names->count)
    return;
  text_printf(out, "\n%s", keyword);
  size_t column = strlen(keyword);
  for (size_t i = 0; i < names->count; i++) {
    size_t length = strlen(names->items[i]) + 2;
    bool wraps = column + length > MODULE_WIDTH;
    text_printf(out, "%s%s%s", i ? "," : "", wraps ? "\n  " : " ", names->items[i]);
    column = (wraps ? 0 : column) + length;
  }
  text_add(out, "\n");
}

static void add_definition(Text *out, const Restater *restater, const Definition *definition) {
  const char *comment = table_get_name(&restater->comments, definition->name);
  text_add(out, "\n");
  module_comment(out, 0, comment ? comment : "");
  definition_print(out, definition, &restater->style);
  text_add(out, "\n");
}

static void add_declarations(Text *out, const Restater *restater) {
  StringList constants = {0}, variables = {0};
  for (size_t i = 0; i < restater->values.count; i++)
    if (!restater->values.items[i]->is_defined)
      vec_push(out->arena, &constants, restater->values.items[i]->constant.name);
  for (size_t i = 0; i < restater->variables.count; i++)
    vec_push(out->arena, &variables, restater->variables.items[i]->name);
  declare(out, "CONSTANTS", &constants);
  declare(out, "VARIABLES", &variables);
  for (size_t i = 0; i < restater->instances.count; i++)
    text_printf(out, "\n%s\n", restater->instances.items[i]);
  for (size_t i = 0; i < restater->definitions.count; i++)
    add_definition(out, restater, restater->definitions.items[i]);
}

void module_start(Text *out, const Restater *restater, const char *name, const char *comment,
                  const char *extended) {
  size_t used = strlen(name) + strlen(" MODULE  ");
  size_t dashes = used + 8 < RULE_LENGTH ? RULE_LENGTH - used : 8;
  add_rule(out, '-', dashes / 2);
  text_printf(out, " MODULE %s ", name);
  add_rule(out, '-', dashes - dashes / 2);
  text_add(out, "\n");
  module_comment(out, 0, comment);
  text_printf(out, "EXTENDS %s", extended);
  for (size_t i = 0; i < restater->extends.count; i++)
    text_printf(out, ", %s", restater->extends.items[i]);
  text_add(out, "\n");
  add_declarations(out, restater);
}

void module_end(Text *out) {
  add_rule(out, '=', RULE_LENGTH);
  text_add(out, "\n");
}
