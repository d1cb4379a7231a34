#include "app/emit/tla/plan_text.h"

#include "kernel/compose/lift.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"
#include "search/split/naming.h"

enum {
  WIDTH = 100
};

typedef struct {
  Text *out;
  const Model *model;
  const Plan *plan;
  // The names that the current declaration binds, and what each binder is printed as.
  StringList names;
  BinderList binders;
  ExprList renamed;
} PlanPrinter;

static bool is_taken(const void *context, const char *name) {
  const PlanPrinter *printer = context;
  return naming_is_taken(printer->model, printer->plan, name) ||
         string_list_has(&printer->names, name);
}

static PrintStyle style_of(const PlanPrinter *printer, size_t width) {
  return (PrintStyle){.width = width, .is_taken = is_taken, .context = printer};
}

static void print_expr(const PlanPrinter *printer, const Expr *expr, size_t width) {
  PrintStyle style = style_of(printer, width);
  expr_print(printer->out,
             expr_substitute(printer->out->arena, expr, printer->binders.items,
                             printer->renamed.items, printer->binders.count),
             &style);
}

static void declare(PlanPrinter *printer, const Binder *binder) {
  Arena *arena = printer->out->arena;
  const char *name =
      naming_argument(arena, printer->model, printer->plan, &printer->names, binder->name);
  vec_push(arena, &printer->names, name);
  vec_push(arena, &printer->binders, binder);
  vec_push(arena, &printer->renamed, expr_bound(arena, binder_new(arena, name)));
  text_add(printer->out, name);
}

static void forget_after(PlanPrinter *printer, size_t count) {
  printer->names.count = printer->binders.count = printer->renamed.count = count;
}

static void print_names(Text *out, const NameAtList *names) {
  for (size_t i = 0; i < names->count; i++)
    text_printf(out, "%s%s", i ? ", " : "", names->items[i].name);
}

static void print_part(const PlanPrinter *printer, const PlanPart *part) {
  Text *out = printer->out;
  text_add(out, part->variable->name);
  for (size_t i = 0; i < part->depth; i++)
    text_add(out, "[_]");
  if (!part->tag_field) {
    text_printf(out, ".%s", part->labels.items[0]->datum->name);
    return;
  }
  text_printf(out, " WHERE %s \\in ", part->tag_field->datum->name);
  print_expr(printer, expr_new(out->arena, EXPR_SET, part->labels.items, part->labels.count), 0);
}

static void print_components(const PlanPrinter *printer) {
  Text *out = printer->out;
  size_t widest = 0;
  for (size_t i = 0; i < printer->plan->components.count; i++) {
    size_t width = strlen(printer->plan->components.items[i].name);
    widest = width > widest ? width : widest;
  }
  for (size_t i = 0; i < printer->plan->components.count; i++) {
    const PlanComponent *component = &printer->plan->components.items[i];
    text_printf(out, "%-9s %-*s", component->is_bridge ? "BRIDGE" : "COMPONENT", (int)widest,
                component->name);
    if (component->module)
      text_printf(out, " MODULE %s", component->module->name);
    for (size_t j = 0; !component->module && j < component->owns.count; j++)
      text_printf(out, "%s%s", j ? ", " : " OWNS ", component->owns.items[j]->name);
    for (size_t j = 0; j < component->parts.count; j++) {
      text_add(out, j || component->owns.count ? ", " : " OWNS ");
      print_part(printer, &component->parts.items[j]);
    }
    text_add(out, component->observes.count ? " OBSERVES " : "");
    print_names(out, &component->observes);
    text_add(out, "\n");
  }
}

static void print_lift(PlanPrinter *printer, const PlanLift *lift) {
  Text *out = printer->out;
  text_printf(out, "ACTION %s", lift->action.name);
  for (size_t i = 0; i < lift->params.count; i++) {
    text_add(out, i ? ", " : "(");
    declare(printer, lift->params.items[i]);
  }
  text_add(out, lift->params.count ? ") WITH " : " WITH ");
  for (size_t i = 0; i < lift->lifted.count; i++) {
    const Expr *value = lift->values.items[i];
    bool encloses = lift_is_formula(value);
    text_add(out, i ? ", " : "");
    declare(printer, lift->lifted.items[i]);
    text_printf(out, " %s %s", lift->is_choice.items[i] ? "\\in" : "=", encloses ? "(" : "");
    print_expr(printer, value, 0);
    text_add(out, encloses ? ")" : "");
  }
  text_add(out, "\n");
  forget_after(printer, 0);
}

static void print_rule(PlanPrinter *printer, const FluentRule *rule) {
  Text *out = printer->out;
  size_t depth = printer->binders.count;
  text_printf(out, "ON %s", rule->action.name);
  for (size_t i = 0; i < rule->pattern.count; i++) {
    const PatternItem *item = &rule->pattern.items[i];
    text_add(out, i ? ", " : "(");
    if (item->binds)
      declare(printer, item->binds);
    else if (item->equals)
      print_expr(printer, item->equals, 0);
    else
      text_add(out, "_");
  }
  text_add(out, rule->pattern.count ? ") -> " : " -> ");
  print_expr(printer, rule->value, WIDTH);
  forget_after(printer, depth);
}

static void print_fluent(PlanPrinter *printer, const PlanFluent *fluent) {
  Text *out = printer->out;
  text_printf(out, "FLUENT %s", fluent->variable->name);
  for (size_t i = 0; i < fluent->params.count; i++) {
    text_add(out, i ? ", " : "(");
    declare(printer, fluent->params.items[i].binder);
    text_add(out, " \\in ");
    print_expr(printer, fluent->params.items[i].domain, 0);
  }
  text_add(out, fluent->params.count ? ")" : "");
  bool has_start =
      !fluent->module && fluent->initially && !expr_is_boolean(fluent->initially, false);
  if (fluent->module)
    text_printf(out, " MODULE %s", fluent->module->name);
  if (has_start) {
    text_add(out, "\n  INITIALLY ");
    print_expr(printer, fluent->initially, WIDTH);
  }
  for (size_t i = 0; i < fluent->rules.count; i++) {
    text_add(out, has_start || fluent->rules.count > 1 ? "\n  " : " ");
    print_rule(printer, &fluent->rules.items[i]);
  }
  text_add(out, "\n");
  forget_after(printer, 0);
}

// Each clause has a line of its own once the contract is too long for one.
static void print_clause(const PlanPrinter *printer, const char *keyword,
                         const FormulaList *formulas, bool breaks) {
  for (size_t i = 0; i < formulas->count; i++) {
    if (i)
      text_add(printer->out, breaks ? ",\n    " : ", ");
    else
      text_printf(printer->out, "%s%s ", breaks ? "\n  " : " ", keyword);
    print_expr(printer, formulas->items[i].expr, breaks ? WIDTH : 0);
  }
}

static void print_earlier(const PlanPrinter *printer, const PlanContract *contract, bool breaks) {
  for (size_t i = 0; i < contract->assumes_earlier.count; i++) {
    if (i || contract->assumes.count)
      text_add(printer->out, breaks ? ",\n    " : ", ");
    else
      text_add(printer->out, breaks ? "\n  ASSUMES " : " ASSUMES ");
    text_add(printer->out, "EARLIER ");
    print_expr(printer, contract->assumes_earlier.items[i].expr, breaks ? WIDTH : 0);
  }
}

static void print_contract(const PlanPrinter *printer, const PlanContract *contract, bool breaks) {
  Text *out = printer->out;
  size_t start = out->length;
  text_add(out, "CONTRACT ");
  print_names(out, &contract->components);
  print_clause(printer, "ASSUMES", &contract->assumes, breaks);
  print_earlier(printer, contract, breaks);
  print_clause(printer, "GUARANTEES", &contract->guarantees, breaks);
  if (!contract->guarantees.count)
    text_add(out, " GUARANTEES TRUE");
  for (size_t i = 0; i < contract->history.count; i++)
    text_printf(out, "%s%s",
                i        ? ", "
                : breaks ? "\n  USING "
                         : " USING ",
                contract->history.items[i]->name);
  if (contract->by)
    print_clause(printer, "BY", &(FormulaList){&(Formula){NULL, contract->by}, 1, 1}, breaks);
  if (!breaks && out->length - start > WIDTH) {
    out->length = start;
    print_contract(printer, contract, true);
    return;
  }
  text_add(out, "\n");
}

static void start_section(const PlanPrinter *printer, size_t start, size_t count) {
  if (count && printer->out->length > start)
    text_add(printer->out, "\n");
}

void plan_print(Text *out, const Model *model, const Plan *plan) {
  PlanPrinter printer = {out, model, .plan = plan};
  size_t start = out->length;
  print_components(&printer);
  start_section(&printer, start, plan->lifts.count);
  for (size_t i = 0; i < plan->lifts.count; i++)
    print_lift(&printer, &plan->lifts.items[i]);
  start_section(&printer, start, plan->fluents.count);
  for (size_t i = 0; i < plan->fluents.count; i++)
    print_fluent(&printer, &plan->fluents.items[i]);
  for (size_t i = 0; i < plan->definitions.count; i++) {
    PrintStyle style = style_of(&printer, WIDTH);
    start_section(&printer, start, 1);
    definition_print(out, plan->definitions.items[i], &style);
    text_add(out, "\n");
  }
  start_section(&printer, start, plan->contracts.count);
  for (size_t i = 0; i < plan->contracts.count; i++)
    print_contract(&printer, &plan->contracts.items[i], false);
}
