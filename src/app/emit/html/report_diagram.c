// The components as boxes in the order of the proof, the bridges as arrows, and their alphabets.
#include "app/emit/html/page.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  WIDTH = 1040,
  LEFT = 70, // arrows that pass a box go round it here
  BOX_WIDTH = 420,
  BOX_HEIGHT = 54,
  GAP = 62,
  PITCH = BOX_HEIGHT + GAP,
  SHAFT = LEFT + 40,
  BOX_LIMIT = 54,
  LABEL_LIMIT = 122,
  NARROW_LABEL_LIMIT = 50, // beside the arrows of ASSUMES EARLIER
};

static const char *variable_names(Arena *arena, const VariableList *variables) {
  Text names = {.arena = arena};
  for (size_t i = 0; i < variables->count; i++)
    text_printf(&names, "%s%s", i ? ", " : "", variables->items[i]->name);
  return text_string(&names);
}

static const char *formula_names(Arena *arena, const FormulaList *formulas) {
  Text names = {.arena = arena};
  for (size_t i = 0; i < formulas->count; i++)
    text_printf(&names, "%s%s", i ? ", " : "", formulas->items[i].name);
  return text_string(&names);
}

static void add_text(Text *out, const char *style, int x, size_t y, const char *text,
                     size_t limit) {
  html_add(out, "<text class=\"%s\" x=%d y=%zu><title>%s</title>%s</text>\n", style, x, y, text,
           html_shorten(out->arena, text, limit));
}

static void add_box(Text *out, size_t row, const char *tone, const char *name, const char *detail) {
  size_t top = row * PITCH + 1;
  html_add(out, "<rect class=\"box %s\" x=%d y=%zu width=%d height=%d rx=8 />\n", tone, LEFT, top,
           BOX_WIDTH, BOX_HEIGHT);
  add_text(out, "name", LEFT + 14, top + 22, name, BOX_LIMIT);
  add_text(out, "soft", LEFT + 14, top + 41, detail, BOX_LIMIT);
}

static void add_arrow(Text *out, size_t from, size_t to, size_t rows) {
  html_add(out, "<path class=arrow marker-end=\"url(#tip)\" d=\"");
  size_t start = from * PITCH + BOX_HEIGHT * 3 / 4, end = to * PITCH + BOX_HEIGHT / 4;
  int turn = LEFT - 30 - (int)(50 * (to - from) / rows);
  if (from + 1 == to)
    html_add(out, "M%d %zuV%zu", SHAFT, from * PITCH + BOX_HEIGHT + 1, to * PITCH);
  else
    html_add(out, "M%d %zuC%d %zu %d %zu %d %zu", LEFT, start, turn, start, turn, end, LEFT, end);
  html_add(out, "\"/>\n");
}

// What is assumed of earlier states may come from any box, so it goes round on the other side.
static void add_earlier(Text *out, size_t row, const Contract *contract) {
  int side = LEFT + BOX_WIDTH;
  size_t end = row * PITCH + BOX_HEIGHT / 3;
  for (size_t i = 0; i < contract->leans_on_earlier.count; i++) {
    size_t start = contract->leans_on_earlier.items[i] * PITCH + BOX_HEIGHT * 3 / 4;
    html_add(out,
             "<path class=\"arrow earlier\" marker-end=\"url(#tip)\" d=\"M%d %zuC%d %zu %d %zu %d "
             "%zu\"/>\n",
             side, start, side + GAP, start, side + GAP, end, side, end);
  }
  add_text(out, "name bridge", side + GAP, end + 4,
           arena_printf(out->arena, "EARLIER %s", formula_names(out->arena, &contract->earlier)),
           BOX_LIMIT);
}

// Above the box that assumes it.
static void add_bridge(Text *out, size_t row, const FormulaList *assumptions, size_t limit) {
  Text names = {.arena = out->arena};
  VariableList variables = {0};
  for (size_t i = 0; i < assumptions->count; i++) {
    text_printf(&names, "%s%s", i ? ", " : "", assumptions->items[i].name);
    expr_variables(out->arena, assumptions->items[i].expr, &variables);
  }
  const char *over = arena_printf(out->arena, "over %s", variable_names(out->arena, &variables));
  add_text(out, "name bridge", SHAFT + 14, row * PITCH - 36, text_string(&names), limit);
  add_text(out, "soft", SHAFT + 14, row * PITCH - 18, variables.count ? over : "", limit);
}

static bool gives_property(Arena *arena, const Result *result, const Contract *contract) {
  ExprList wanted = {0}, given = {0};
  for (size_t i = 0; i < result->properties.count; i++)
    expr_conjuncts(arena, result->properties.items[i].expr, &wanted);
  for (size_t i = 0; i < contract->problem.guarantees.count; i++)
    expr_conjuncts(arena, contract->problem.guarantees.items[i].expr, &given);
  for (size_t i = 0; i < wanted.count; i++)
    for (size_t j = 0; j < given.count; j++)
      if (expr_equal(expr_inline(arena, wanted.items[i]), expr_inline(arena, given.items[j])))
        return true;
  return false;
}

static bool has_earlier(const Composition *composition) {
  for (size_t i = 0; i < composition->contracts.count; i++)
    if (composition->contracts.items[i].earlier.count)
      return true;
  return false;
}

static void add_contract(Text *out, const Result *result, size_t row, size_t rows) {
  const Contract *contract = &result->composition->contracts.items[row];
  bool has_verdict = row < result->contracts.count;
  html_add(out, "<a href=#c%zu>", row);
  add_box(out, row,
          report_tone(has_verdict ? result->contracts.items[row].verdict : VIADUCT_UNKNOWN),
          contract->problem.name, variable_names(out->arena, &contract->variables));
  html_add(out, "</a>\n");
  for (size_t i = 0; i < contract->leans_on.count; i++)
    add_arrow(out, contract->leans_on.items[i], row, rows);
  if (row && contract->problem.assumptions.count)
    add_bridge(out, row, &contract->problem.assumptions,
               has_earlier(result->composition) ? NARROW_LABEL_LIMIT : LABEL_LIMIT);
  if (contract->earlier.count)
    add_earlier(out, row, contract);
  if (result->is_one_contract || gives_property(out->arena, result, contract))
    add_arrow(out, row, rows - 1, rows);
}

static void add_chain(Text *out, const Result *result) {
  const Composition *composition = result->composition;
  size_t rows = composition->contracts.count + 1;
  html_add(out,
           "<div class=scroll><svg viewBox=\"0 0 %d %zu\" role=img "
           "aria-label=\"Components and bridges\">\n",
           WIDTH, rows * PITCH - GAP + 2);
  for (size_t row = 0; row + 1 < rows; row++)
    add_contract(out, result, row, rows);
  const FormulaList *goals = result->is_one_contract
                                 ? &composition->contracts.items[0].problem.guarantees
                                 : &result->properties;
  add_box(out, rows - 1, report_tone(result->verdict), formula_names(out->arena, goals),
          result->is_one_contract ? "the guarantee" : "the property");
  html_add(out, "</svg></div>\n");
}

static void add_alphabets(Text *out, const Composition *composition) {
  html_add(out, "<h4>Who owns what, and takes which action</h4>\n"
                "<div class=scroll><table>\n<thead><tr><th></th>");
  for (size_t i = 0; i < composition->components.count; i++)
    html_add(out, "<th>%s</th>", composition->components.items[i].name);
  html_add(out, "</tr></thead>\n<tbody><tr><th>Variables</th>");
  for (size_t i = 0; i < composition->components.count; i++)
    html_add(out, "<td><code>%s</code></td>",
             variable_names(out->arena, &composition->components.items[i].system->variables));
  const System *whole = composition->whole.system;
  for (size_t action = 0; whole && action < whole->actions.count; action++) {
    const char *name = whole->actions.items[action].name;
    html_add(out, "</tr>\n<tr><td><code>%s</code></td>", name);
    for (size_t i = 0; i < composition->components.count; i++)
      html_add(out, "<td>%s</td>",
               system_action(composition->components.items[i].system, name) ? "●" : "");
  }
  html_add(out, "</tr></tbody></table></div>\n");
}

void report_diagram(const Page *page) {
  Text *out = page->out;
  const Result *result = page->result;
  const Composition *composition = result->composition;
  page_section(page, "components", "Components and bridges", NULL);
  if (composition->contracts.count)
    add_chain(out, result);
  if (composition->components.count > 1)
    add_alphabets(out, composition);
  html_add(out, "</section>\n");
}
