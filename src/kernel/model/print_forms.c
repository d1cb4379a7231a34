// Printing: the expressions that have a syntax of their own.
#include "kernel/model/inspect.h"
#include "kernel/model/printer.h"

static void add(Printer *printer, const char *text) {
  text_add(printer->out, text);
}

static void add_then(Printer *printer, const char *text, const Expr *expr, Place place) {
  add(printer, text);
  printer_expr(printer, expr, place);
}

static void print_placeholders(Printer *printer, size_t arity) {
  for (size_t i = 0; i < arity; i++)
    add(printer, i ? ", _" : "(_");
  add(printer, arity ? ")" : "");
}

static void print_params(Printer *printer, const BinderList *params) {
  for (size_t i = 0; i < params->count; i++) {
    add(printer, i ? ", " : "");
    add(printer, printer_bind(printer, params->items[i], params->items[i]->name));
    print_placeholders(printer, params->items[i]->arity);
  }
}

// The set is outside the binder's scope, but comes after its name.
static void print_bound(Printer *printer, const Expr *binding) {
  add(printer, printer_bind(printer, NULL, binding->binder->name));
  size_t entry = printer->scope.count - 1;
  if (binding->args[0])
    add_then(printer, " \\in ", binding->args[0], (Place){5, false});
  printer->scope.items[entry].identity = binding->binder;
}

static bool is_recursive_function(const Definition *definition) {
  return definition->is_recursive && !definition->params.count &&
         definition->body->kind == EXPR_FUNCTION;
}

void printer_definition(Printer *printer, const Definition *definition, const char *name) {
  size_t depth = printer->scope.count, column = printer_column(printer);
  const Expr *body = definition->body;
  add(printer, name);
  if (is_recursive_function(definition)) {
    add(printer, "[");
    print_bound(printer, body);
    add(printer, "]");
    body = body->args[1];
  } else if (definition->params.count) {
    add(printer, "(");
    print_params(printer, &definition->params);
    add(printer, ")");
  }
  add(printer, " ==");
  size_t start = printer->out->length;
  bool was_flat = printer->is_flat;
  printer->is_flat = true;
  add_then(printer, " ", body, ENCLOSED);
  printer->is_flat = was_flat;
  if (!was_flat && printer_column(printer) > printer->style.width) {
    printer->out->length = start;
    printer_break(printer, column + 2);
    printer_expr(printer, body, ENCLOSED);
  }
  printer->scope.count = depth;
}

static void print_let(Printer *printer, const DefinitionList *definitions, const Expr *body) {
  size_t column = printer_column(printer);
  add(printer, "LET ");
  for (size_t i = 0; i < definitions->count; i++) {
    const Definition *definition = definitions->items[i];
    const char *name = printer_bind(printer, definition, definition->name);
    if (definition->is_recursive && !is_recursive_function(definition)) {
      text_printf(printer->out, "RECURSIVE %s", name);
      print_placeholders(printer, definition->params.count);
      printer_break(printer, column + 4);
    }
  }
  for (size_t i = 0; i < definitions->count; i++) {
    const Definition *definition = definitions->items[i];
    printer_definition(printer, definition, printer_find(printer, definition)->name);
    printer_break(printer, i + 1 < definitions->count ? column + 4 : column);
  }
  add_then(printer, "IN ", body, ENCLOSED);
}

static void print_named(Printer *printer, const void *identity, const char *name,
                        const Expr *expr) {
  const PrintedName *printed = printer_find(printer, identity);
  add(printer, printed ? printed->name : name);
  if (expr->count)
    printer_list(printer, "(", expr->args, expr->count, ")");
}

static void print_call(Printer *printer, const Expr *call) {
  const Definition *definition = call->definition;
  if (printer_can_name(printer, definition))
    print_named(printer, definition, definition->name, call);
  else
    print_let(printer, &(DefinitionList){&definition, 1, 1}, call);
}

// TLA+ keeps one bound of a list out of the scope of the others.
static bool joins_bounds(const Expr *inner, const Expr *first, const BinderList *earlier) {
  if (inner->kind != first->kind || !inner->args[0] != !first->args[0])
    return false;
  for (size_t i = 0; inner->args[0] && i < earlier->count; i++)
    if (expr_mentions_binder(inner->args[0], earlier->items[i]))
      return false;
  return true;
}

static void print_quantifier(Printer *printer, const Expr *first) {
  size_t column = printer_column(printer);
  BinderList earlier = {0};
  add(printer, first->kind == EXPR_FORALL ? "\\A " : "\\E ");
  for (const Expr *expr = first;;) {
    vec_push(printer->arena, &earlier, expr->binder);
    const Expr *inner = expr->args[1];
    bool goes_on = joins_bounds(inner, first, &earlier);
    if (goes_on && expr_equal(expr->args[0], inner->args[0]))
      add(printer, printer_bind(printer, expr->binder, expr->binder->name));
    else
      print_bound(printer, expr);
    add(printer, goes_on ? ", " : " :");
    expr = inner;
    if (!goes_on) {
      printer_break(printer, column + 2);
      printer_expr(printer, expr, ENCLOSED);
      return;
    }
  }
}

static void print_bound_then_body(Printer *printer, const char *open, const Expr *expr,
                                  const char *middle, const char *close) {
  size_t column = printer_column(printer);
  add(printer, open);
  print_bound(printer, expr);
  add(printer, middle);
  printer_break(printer, column + 2);
  printer_expr(printer, expr->args[1], ENCLOSED);
  add(printer, close);
}

static void print_map(Printer *printer, const Expr *map) {
  const char *name = printer_bind(printer, map->binder, map->binder->name);
  size_t entry = printer->scope.count - 1;
  // Without parentheses, a body `a \in b` would read as a filter.
  add_then(printer, "{", map->args[1], (Place){5, false});
  printer->scope.items[entry].identity = NULL;
  text_printf(printer->out, " : %s \\in ", name);
  printer_expr(printer, map->args[0], (Place){5, false});
  add(printer, "}");
}

static void print_if(Printer *printer, const Expr *expr) {
  size_t column = printer_column(printer);
  add_then(printer, "IF ", expr->args[0], FOLLOWED);
  printer_break(printer, column);
  add_then(printer, "THEN ", expr->args[1], FOLLOWED);
  printer_break(printer, column);
  add_then(printer, "ELSE ", expr->args[2], ENCLOSED);
}

static void print_case(Printer *printer, const Expr *expr) {
  size_t column = printer_column(printer);
  for (size_t i = 0; i < expr->count; i += 2) {
    if (i)
      printer_break(printer, column + 2);
    add(printer, i ? "[] " : "CASE ");
    bool is_other = i + 1 == expr->count;
    if (is_other)
      add(printer, "OTHER");
    else
      printer_expr(printer, expr->args[i], FOLLOWED);
    add_then(printer, " -> ", expr->args[is_other ? i : i + 1], FOLLOWED);
  }
}

static void print_fields(Printer *printer, const Expr *expr, const char *separator) {
  for (size_t i = 0; i < expr->count; i += 2) {
    text_printf(printer->out, "%s%s", i ? ", " : "[", expr->args[i]->datum->name);
    add_then(printer, separator, expr->args[i + 1], FOLLOWED);
  }
  add(printer, "]");
}

static void print_key(Printer *printer, const Expr *key) {
  if (key->kind == EXPR_DATUM && key->datum->kind == DATUM_STRING &&
      is_identifier(key->datum->name))
    text_printf(printer->out, ".%s", key->datum->name);
  else if (key->kind == EXPR_TUPLE && key->count > 1)
    printer_list(printer, "[", key->args, key->count, "]");
  else
    printer_list(printer, "[", &key, 1, "]");
}

static bool print_as_fluent(Printer *printer, const Expr *apply) {
  size_t arity = 0;
  const Expr *head = apply;
  for (; head->kind == EXPR_APPLY; head = head->args[0])
    arity++;
  if (printer->style.fluents_as_functions || head->kind != EXPR_VARIABLE ||
      !head->variable->is_fluent || head->variable->fluent_arity != arity)
    return false;
  const Expr **arguments = NEW_ARRAY(printer->arena, const Expr *, arity);
  for (size_t i = arity; i-- > 0; apply = apply->args[0])
    arguments[i] = apply->args[1];
  printer_expr(printer, head, ENCLOSED);
  printer_list(printer, "(", arguments, arity, ")");
  return true;
}

static void print_apply(Printer *printer, const Expr *apply) {
  if (print_as_fluent(printer, apply))
    return;
  const Expr *function = printer_view(printer, apply->args[0]);
  bool is_number = function->kind == EXPR_DATUM && function->datum->kind == DATUM_INTEGER;
  if (is_number)
    printer_list(printer, "(", &function, 1, ")");
  else
    printer_expr(printer, function, function->kind == EXPR_PRIME ? FOLLOWED : ATOMIC);
  print_key(printer, apply->args[1]);
}

static bool continues_path(const Expr *except) {
  const Expr *inner = except->args[2];
  return inner->kind == EXPR_EXCEPT && inner->args[0]->kind == EXPR_BOUND &&
         inner->args[0]->binder == except->binder;
}

static void print_except_clauses(Printer *printer, const Expr *except) {
  if (except->args[0]->kind == EXPR_EXCEPT) {
    print_except_clauses(printer, except->args[0]);
    add(printer, ", !");
  } else {
    printer_expr(printer, except->args[0], (Place){5, false});
    add(printer, " EXCEPT !");
  }
  const Binder *outer_at = printer->at;
  size_t depth = printer->scope.count;
  printer->at = NULL;
  for (;; except = except->args[2]) {
    print_key(printer, except->args[1]);
    const Expr *old = expr_new(printer->arena, EXPR_APPLY, except->args, 2);
    vec_push(printer->arena, &printer->scope, (PrintedName){except->binder, "@", old});
    if (!continues_path(except))
      break;
  }
  printer->at = except->binder;
  add_then(printer, " = ", except->args[2], FOLLOWED);
  printer->at = outer_at;
  printer->scope.count = depth;
}

static void print_subscript(Printer *printer, const Expr *subscript) {
  const Expr *view = printer_view(printer, subscript);
  if (view->kind == EXPR_VARIABLE || view->kind == EXPR_TUPLE ||
      (view->kind == EXPR_CALL && !view->count && is_identifier(view->definition->name)))
    printer_expr(printer, view, ATOMIC);
  else
    printer_list(printer, "(", &view, 1, ")");
}

static void print_subscripted(Printer *printer, const Expr *expr) {
  if (expr->kind == EXPR_WEAK_FAIR || expr->kind == EXPR_STRONG_FAIR) {
    add(printer, expr->kind == EXPR_WEAK_FAIR ? "WF_" : "SF_");
    print_subscript(printer, expr->args[1]);
    printer_list(printer, "(", expr->args, 1, ")");
    return;
  }
  bool is_box = expr->kind == EXPR_BOX_ACTION;
  printer_list(printer, is_box ? "[" : "<<", expr->args, 1, is_box ? "]_" : ">>_");
  print_subscript(printer, expr->args[1]);
}

void printer_form(Printer *printer, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_DATUM: datum_print(printer->out, expr->datum); break;
  case EXPR_CONSTANT: add(printer, expr->constant->name); break;
  case EXPR_VARIABLE: add(printer, expr->variable->name); break;
  case EXPR_OPAQUE: add(printer, expr->datum->name); break;
  case EXPR_BOUND: print_named(printer, expr->binder, expr->binder->name, expr); break;
  case EXPR_CALL: print_call(printer, expr); break;
  case EXPR_LAMBDA:
    add(printer, "LAMBDA ");
    print_params(printer, &expr->definition->params);
    add_then(printer, " : ", expr->definition->body, ENCLOSED);
    break;
  case EXPR_LET: print_let(printer, expr->definitions, expr->args[0]); break;
  case EXPR_IF: print_if(printer, expr); break;
  case EXPR_CASE: print_case(printer, expr); break;
  case EXPR_FORALL:
  case EXPR_EXISTS: print_quantifier(printer, expr); break;
  case EXPR_CHOOSE: print_bound_then_body(printer, "CHOOSE ", expr, " :", ""); break;
  case EXPR_FILTER: print_bound_then_body(printer, "{", expr, " :", "}"); break;
  case EXPR_FUNCTION: print_bound_then_body(printer, "[", expr, " |->", "]"); break;
  case EXPR_MAP: print_map(printer, expr); break;
  case EXPR_SET: printer_list(printer, "{", expr->args, expr->count, "}"); break;
  case EXPR_TUPLE: printer_list(printer, "<<", expr->args, expr->count, ">>"); break;
  case EXPR_RECORD: print_fields(printer, expr, " |-> "); break;
  case EXPR_RECORD_SET: print_fields(printer, expr, " : "); break;
  case EXPR_FUNCTION_SET:
    add_then(printer, "[", expr->args[0], (Place){5, false});
    add_then(printer, " -> ", expr->args[1], FOLLOWED);
    add(printer, "]");
    break;
  case EXPR_APPLY: print_apply(printer, expr); break;
  case EXPR_EXCEPT:
    add(printer, "[");
    print_except_clauses(printer, expr);
    add(printer, "]");
    break;
  case EXPR_PRIME:
    printer_expr(printer, expr->args[0], ATOMIC);
    add(printer, "'");
    break;
  default: print_subscripted(printer, expr);
  }
}
