// Printing: names, precedence and line breaks.
#include "kernel/model/print.h"

#include <string.h>

#include "base/table.h"
#include "kernel/model/inspect.h"
#include "kernel/model/printer.h"
#include "kernel/model/rewrite.h"

typedef enum {
  SPECIAL,
  INFIX,
  PREFIX,
  NAMED
} Notation;

typedef struct {
  const char *spelling;
  Notation notation;
  int low, high;
} Operator;

static const Operator OPERATORS[] = {
#define X(kind, spelling, notation, low, high) {spelling, notation, low, high},
    EXPR_KINDS(X)
#undef X
};

enum {
  TIGHTEST = 17
};

const PrintedName *printer_find(const Printer *printer, const void *identity) {
  for (size_t i = printer->scope.count; i-- > 0;)
    if (printer->scope.items[i].identity == identity)
      return &printer->scope.items[i];
  return NULL;
}

static bool is_free(const Printer *printer, const char *name) {
  for (size_t i = 0; i < printer->scope.count; i++)
    if (strcmp(printer->scope.items[i].name, name) == 0)
      return false;
  const PrintStyle *style = &printer->style;
  return !string_list_has(&printer->used, name) &&
         !(style->is_taken && style->is_taken(style->context, name));
}

const char *printer_bind(Printer *printer, const void *identity, const char *wish) {
  const char *stem = wish && is_identifier(wish) ? wish : "x", *name = stem;
  char last = stem[strlen(stem) - 1];
  for (int number = 1; !is_free(printer, name); number++)
    name =
        arena_printf(printer->arena, "%s%s%d", stem, last >= '0' && last <= '9' ? "_" : "", number);
  vec_push(printer->arena, &printer->scope, (PrintedName){identity, name, NULL});
  return name;
}

static bool has_plain_name(const Printer *printer, const Definition *definition) {
  const char *last = strrchr(definition->name, '!');
  return !definition->is_local && !definition->is_hidden &&
         !(definition->is_from_plan && printer->style.unfold_plan_definitions) &&
         is_identifier(last ? last + 1 : definition->name);
}

bool printer_can_name(const Printer *printer, const Definition *definition) {
  return has_plain_name(printer, definition) || printer_find(printer, definition);
}

static const char *replacement(const Printer *printer, const Expr *expr) {
  return printer->style.replace ? printer->style.replace(printer->style.context, expr) : NULL;
}

const Expr *printer_view(Printer *printer, const Expr *expr) {
  while (!replacement(printer, expr)) {
    bool is_junction = expr->kind == EXPR_AND || expr->kind == EXPR_OR;
    const PrintedName *name = expr->kind == EXPR_BOUND ? printer_find(printer, expr->binder) : NULL;
    if (is_junction && expr->count < 2)
      expr = expr->count ? expr->args[0] : expr_boolean(printer->arena, expr->kind == EXPR_AND);
    else if (name && name->meaning && expr->binder != printer->at)
      expr = name->meaning;
    else if (expr->kind == EXPR_CALL && !expr->definition->is_recursive &&
             !printer_can_name(printer, expr->definition))
      expr = expr_unfold(printer->arena, expr);
    else
      break;
  }
  return expr;
}

size_t printer_column(const Printer *printer) {
  size_t column = 0;
  for (size_t i = printer->out->length; i-- > 0 && printer->out->bytes[i] != '\n';)
    column += (printer->out->bytes[i] & 0xC0) != 0x80;
  return column;
}

void printer_break(Printer *printer, size_t column) {
  text_add(printer->out, printer->is_flat ? " " : "\n");
  text_add_spaces(printer->out, printer->is_flat ? 0 : column);
}

void printer_list(Printer *printer, const char *open, const Expr *const *items, size_t count,
                  const char *close) {
  text_add(printer->out, open);
  for (size_t i = 0; i < count; i++) {
    text_add(printer->out, i ? ", " : "");
    printer_expr(printer, items[i], *open == '(' ? ENCLOSED : FOLLOWED);
  }
  text_add(printer->out, close);
}

static bool is_open_ended(const Printer *printer, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_FORALL:
  case EXPR_EXISTS:
  case EXPR_CHOOSE:
  case EXPR_IF:
  case EXPR_CASE:
  case EXPR_LET: return true;
  case EXPR_CALL: return !printer_can_name(printer, expr->definition);
  default: return false;
  }
}

static int precedence(const Expr *expr) {
  if (expr->kind == EXPR_DATUM && expr->datum->kind == DATUM_INTEGER && expr->datum->number < 0)
    return OPERATORS[EXPR_NEGATE].low;
  if (expr->kind == EXPR_PRIME || expr->kind == EXPR_BOX_ACTION || expr->kind == EXPR_ANGLE_ACTION)
    return ATOMIC.precedence;
  return OPERATORS[expr->kind].low ? OPERATORS[expr->kind].low : TIGHTEST;
}

static bool needs_parentheses(const Printer *printer, const Expr *expr, Place place) {
  if (!is_open_ended(printer, expr))
    return precedence(expr) <= place.precedence;
  return !place.is_last || place.precedence > OPERATORS[EXPR_AND].high;
}

static bool chains_left(ExprKind kind) {
  return kind == EXPR_CUP || kind == EXPR_CAP || kind == EXPR_ADD || kind == EXPR_SUBTRACT ||
         kind == EXPR_MULTIPLY || kind == EXPR_CONCAT || kind == EXPR_MERGE;
}

static void print_bullets(Printer *printer, const Expr *junction) {
  size_t column = printer_column(printer);
  for (size_t i = 0; i < junction->count; i++) {
    if (i)
      printer_break(printer, column);
    text_printf(printer->out, "%s ", OPERATORS[junction->kind].spelling);
    printer_expr(printer, junction->args[i], ENCLOSED);
  }
}

static void print_infix(Printer *printer, const Expr *expr, bool is_last) {
  const Operator *info = &OPERATORS[expr->kind];
  size_t column = printer_column(printer);
  for (size_t i = 0; i < expr->count; i++) {
    const Expr *operand = printer_view(printer, expr->args[i]);
    Place place = {info->high, is_last && i + 1 == expr->count};
    if (!i && operand->kind == expr->kind && chains_left(expr->kind))
      place = FOLLOWED;
    if (i)
      text_printf(printer->out, expr->kind == EXPR_RANGE ? "%s" : " %s", info->spelling);
    if (i && (expr->kind == EXPR_IMPLIES || expr->kind == EXPR_EQUIV))
      printer_break(printer, column + 2);
    else if (i && expr->kind != EXPR_RANGE)
      text_add(printer->out, " ");
    printer_expr(printer, operand, place);
  }
}

static void print_node(Printer *printer, const Expr *expr, bool is_last) {
  const Operator *info = &OPERATORS[expr->kind];
  switch (info->notation) {
  case SPECIAL: printer_form(printer, expr); break;
  case INFIX:
    if (!printer->is_flat && (expr->kind == EXPR_AND || expr->kind == EXPR_OR))
      print_bullets(printer, expr);
    else
      print_infix(printer, expr, is_last);
    break;
  case PREFIX: {
    text_add(printer->out, info->spelling);
    bool is_box = printer_view(printer, expr->args[0])->kind == EXPR_BOX_ACTION ||
                  printer_view(printer, expr->args[0])->kind == EXPR_ANGLE_ACTION;
    printer_expr(printer, expr->args[0], is_box ? FOLLOWED : ATOMIC);
    break;
  }
  case NAMED:
    text_add(printer->out, info->spelling);
    if (expr->count)
      printer_list(printer, "(", expr->args, expr->count, ")");
  }
}

static void print_placed(Printer *printer, const Expr *expr, Place place) {
  bool is_bulleted = !printer->is_flat && (expr->kind == EXPR_AND || expr->kind == EXPR_OR);
  bool encloses = needs_parentheses(printer, expr, place) || (is_bulleted && !place.is_last);
  size_t depth = printer->scope.count;
  text_add(printer->out, encloses ? "(" : "");
  print_node(printer, expr, encloses || place.is_last);
  text_add(printer->out, encloses ? ")" : "");
  printer->scope.count = depth;
}

void printer_expr(Printer *printer, const Expr *expr, Place place) {
  expr = printer_view(printer, expr);
  const char *other_text = replacement(printer, expr);
  if (other_text) {
    text_add(printer->out, other_text);
    return;
  }
  bool was_flat = printer->is_flat;
  size_t start = printer->out->length;
  printer->is_flat = true;
  print_placed(printer, expr, place);
  printer->is_flat = was_flat;
  if (!was_flat && printer_column(printer) > printer->style.width) {
    printer->out->length = start;
    print_placed(printer, expr, place);
  }
}

// A definition that is printed by its name is not entered, and any other just once.
static void note_used_names(Printer *printer, Table *entered, const Expr *expr) {
  if (!expr)
    return;
  const char *name =
      OPERATORS[expr->kind].notation == NAMED ? OPERATORS[expr->kind].spelling : NULL;
  if (expr->kind == EXPR_CONSTANT)
    name = expr->constant->name;
  else if (expr->kind == EXPR_VARIABLE)
    name = expr->variable->name;
  else if (expr->kind == EXPR_DATUM && expr->datum->kind == DATUM_MODEL_VALUE)
    name = expr->datum->name;
  bool is_named_call = expr->kind == EXPR_CALL && has_plain_name(printer, expr->definition);
  if (is_named_call)
    name = expr->definition->name;
  for (size_t i = 0; i < expr->count; i++)
    note_used_names(printer, entered, expr->args[i]);
  if (name && !string_list_has(&printer->used, name))
    vec_push(printer->arena, &printer->used, name);
  bool has_body = expr->kind == EXPR_LAMBDA || (expr->kind == EXPR_CALL && !is_named_call);
  if (!has_body || table_get_pointer(entered, expr->definition))
    return;
  table_set_pointer(entered, expr->definition, expr->definition);
  note_used_names(printer, entered, expr->definition->body);
}

static Printer printer_start(Text *out, const Expr *expr, const BinderList *params,
                             const PrintStyle *style) {
  Printer printer = {.arena = out->arena, .out = out, .style = style ? *style : (PrintStyle){0}};
  printer.is_flat = !printer.style.width;
  Table entered = {0};
  note_used_names(&printer, &entered, expr);
  table_free(&entered);
  BinderList free_binders = {0};
  expr_free_binders(printer.arena, expr, &free_binders);
  for (size_t i = 0; i < free_binders.count; i++)
    if (!binder_list_has(params, free_binders.items[i]))
      vec_push(printer.arena, &printer.used, free_binders.items[i]->name);
  return printer;
}

void expr_print(Text *out, const Expr *expr, const PrintStyle *style) {
  Printer printer = printer_start(out, expr, &(BinderList){0}, style);
  printer_expr(&printer, expr, ENCLOSED);
}

const char *expr_text(Arena *arena, const Expr *expr, const PrintStyle *style) {
  Text text = {.arena = arena};
  expr_print(&text, expr, style);
  return text_string(&text);
}

void definition_print(Text *out, const Definition *definition, const PrintStyle *style) {
  Printer printer = printer_start(out, definition->body, &definition->params, style);
  vec_push(printer.arena, &printer.scope, (PrintedName){definition, definition->name, NULL});
  printer_definition(&printer, definition, definition->name);
}

const char *trace_step_text(Arena *arena, const TraceStep *step) {
  Text text = {.arena = arena};
  text_add(&text, step->action ? step->action : "Init");
  for (size_t i = 0; i < step->arguments.count; i++) {
    text_add(&text, i ? ", " : "(");
    datum_print(&text, step->arguments.items[i]);
  }
  text_add(&text, step->arguments.count ? ")" : "");
  return text_string(&text);
}
