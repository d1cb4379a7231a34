#include "app/emit/tlaps/script.h"

#include "app/emit/tla/module_text.h"

static bool is_history_name(const Script *script, const char *name) {
  for (size_t i = 0; i < script->history.variables.count; i++)
    if (strcmp(script->history.variables.items[i].now->name, name) == 0)
      return true;
  return false;
}

static bool is_taken(const void *context, const char *name) {
  const Script *script = context;
  return string_list_has(&script->scope, name) ||
         (names_has(script->restater->names, name) &&
          (script->is_in_proofs || !is_history_name(script, name)));
}

ProofLibrary script_library(const Script *script, const char *module, const char *wish) {
  if (string_list_has(&script->module->result->model->extended, module))
    return (ProofLibrary){module, ""};
  return (ProofLibrary){
      module, arena_printf(script->arena, "%s!", names_fresh(script->restater->names, wish))};
}

void script_instantiate(Script *script, const ProofLibrary *library) {
  if (*library->prefix)
    script_say(script, "\n%.*s == INSTANCE %s\n", (int)strlen(library->prefix) - 1, library->prefix,
               library->module);
}

Script *script_new(const Inductive *module, const VariableList *history) {
  Script *script = NEW(module->arena, Script);
  *script = (Script){module->arena, module, module->restater,
                     history_new(module->restater, history), .text = {.arena = module->arena}};
  script->provers = script_library(script, "TLAPS", "Prover");
  script->constructors.restater = module->restater;
  script->flattener = NEW(module->arena, Flattener);
  *script->flattener = (Flattener){module->arena,
                                   module->result->scope,
                                   module->result->typing,
                                   &script->constructors,
                                   .types = {.arena = module->arena},
                                   .domains = {.arena = module->arena}};
  const VariableList *variables = &module->result->composition->whole.system->variables;
  for (size_t i = 0; i < variables->count; i++)
    constructors_define(&script->constructors,
                        typing_variable(module->result->typing, variables->items[i]));
  module->restater->style.is_taken = is_taken;
  module->restater->style.context = script;
  return script;
}

void script_cite(const Script *script, Reasons *reasons, const char *fact) {
  if (fact && !string_list_has(&reasons->facts, fact))
    vec_push(script->arena, &reasons->facts, fact);
}

void script_cite_all(const Script *script, Reasons *reasons, const StringList *facts) {
  for (size_t i = 0; i < facts->count; i++)
    script_cite(script, reasons, facts->items[i]);
}

void script_cite_prover(const Script *script, Reasons *reasons, const char *prover) {
  script_cite(script, reasons, arena_printf(script->arena, "%s%s", script->provers.prefix, prover));
}

void script_open_name(const Script *script, Reasons *reasons, const char *name) {
  if (!string_list_has(&reasons->opened, name))
    vec_push(script->arena, &reasons->opened, name);
}

void script_open(const Script *script, Reasons *reasons, const Definition *definition) {
  bool is_standard = !definition->span.source && strchr(definition->name, '!');
  if (!definition->is_local && !definition->is_hidden && !is_standard)
    script_open_name(script, reasons, definition->name);
}

void script_unfold(const Script *script, Reasons *reasons, const Expr *expr) {
  vec_push(script->arena, &reasons->unfolded, expr);
}

void script_unfold_named(const Script *script, Reasons *reasons, const Definition *definition) {
  script_unfold(script, reasons, script_call(script, definition));
}

const Expr *script_call(const Script *script, const Definition *definition) {
  return expr_call(script->arena, definition, NULL);
}

void script_unfold_shown(const Script *script, Reasons *reasons, const Expr *expr) {
  script_unfold(script, reasons, restate(script->restater, expr));
}

const Expr *script_implication(const Script *script, const Expr *premise, const Expr *conclusion) {
  return expr_binary(script->arena, EXPR_IMPLIES, premise, conclusion);
}

void script_say(Script *script, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  text_add(&script->text, arena_vprintf(script->arena, format, arguments));
  va_end(arguments);
}

void script_expr(Script *script, const Expr *expr) {
  expr = history_conceal(&script->history, expr);
  size_t start = script->text.length;
  expr_print(&script->text, expr, &script->restater->style);
  if (strncmp(script->text.bytes + start, "CASE ", strlen("CASE ")) != 0)
    return;
  // After a step's number, that would start a proof by cases.
  script->text.length = start;
  text_add(&script->text, "(");
  expr_print(&script->text, expr, &script->restater->style);
  text_add(&script->text, ")");
}

void script_show(Script *script, const Expr *expr) {
  script_expr(script, restate(script->restater, expr));
}

void script_names(Script *script, const char *prefix, const BinderList *binders) {
  for (size_t i = 0; i < binders->count; i++)
    text_printf(&script->text, "%s%s%s", i ? ", " : "", prefix, binders->items[i]->name);
}

const Binder *script_declare(Script *script, const char *wish) {
  const char *stem = is_identifier(wish) ? wish : "x", *name = stem;
  for (size_t number = 2; is_taken(script, name); number++)
    name = arena_printf(script->arena, "%s_%zu", stem, number);
  vec_push(script->arena, &script->scope, name);
  return binder_new(script->arena, name);
}

const char *script_lemma(Script *script, const char *keyword, const char *wish,
                         const char *comment) {
  const char *name = names_fresh(script->restater->names, wish);
  text_add(&script->text, "\n");
  module_comment(&script->text, 0, comment);
  text_printf(&script->text, "%s %s ==\n  ", keyword, name);
  script->step_count++;
  script->scope.count = 0;
  script->has_assumption = false;
  for (size_t i = 0; i < script->history.variables.count; i++)
    script->history.variables.items[i].is_kept = true;
  return name;
}

void script_assume(Script *script, const char *separator) {
  if (!script->has_assumption && script->assumed)
    script_say(script, "ASSUME %s%s", script->assumed, separator);
  else
    script_say(script, "%s", script->has_assumption ? separator : "ASSUME ");
  script->has_assumption = true;
}

void script_prove(Script *script) {
  if (!script->has_assumption && script->assumed)
    script_assume(script, "");
  script_say(script, "%s", script->has_assumption ? "\n  PROVE  " : "");
}

const char *script_state_lemma(Script *script, const char *wish, const char *comment,
                               const Expr *statement) {
  const char *name = script_lemma(script, "LEMMA", wish, comment);
  BinderList history = history_read_by(&script->history, statement);
  if (history.count) {
    script_assume(script, ", ");
    script_names(script, "NEW ", &history);
  }
  script_prove(script);
  script_expr(script, statement);
  return name;
}

const char *script_step(Script *script, size_t level, size_t number) {
  const char *label = number ? arena_printf(script->arena, "<%zu>%zu", level, number)
                             : arena_printf(script->arena, "<%zu>", level);
  text_add_spaces(&script->text, 2 * (level - 1));
  text_printf(&script->text, number ? "%s. " : "%s QED", label);
  script->step_count++;
  return label;
}

void script_unnamed_step(Script *script, size_t level) {
  text_add_spaces(&script->text, 2 * (level - 1));
  text_printf(&script->text, "<%zu> ", level);
  script->step_count++;
}

void script_define(Script *script, size_t level, const char *name, const Expr *body) {
  int indent = (int)(2 * (level - 1));
  script_say(script, "%*s<%zu> DEFINE %s ==\n%*s", indent, "", level, name, indent + 6, "");
  script_show(script, body);
  script_say(script, "\n");
}

void script_hide(Script *script, size_t level, const StringList *names) {
  if (!names->count)
    return;
  script_say(script, "%*s<%zu> HIDE DEF ", (int)(2 * (level - 1)), "", level);
  text_add_joined(&script->text, names, ", ");
  script_say(script, "\n");
}
