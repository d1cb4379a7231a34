#include "random/writer.h"

#include <string.h>

enum {
  HIDING_WEIGHT = 6 // of a form with Hide, which only some specs may use
};

size_t choose(Generator *generator, size_t bound) {
  size_t at = generator->choices.count, choice = 0;
  if (!generator->given)
    choice = random_below(&generator->random, bound);
  else if (at < generator->given->count)
    choice = generator->given->items[at] % bound;
  vec_push(generator->arena, &generator->choices, choice);
  return choice;
}

size_t names_of_type(const Generator *generator, char type) {
  size_t count = 0;
  for (size_t i = 0; i < generator->names.count; i++)
    count += generator->names.items[i].type == type;
  return count;
}

// It seldom repeats a name at once, since `x = x` and `x - x` test little.
static bool write_name(Generator *generator, char type) {
  size_t left = choose(generator, names_of_type(generator, type)), i = generator->names.count - 1;
  while (generator->names.items[i].type != type || left--)
    i--;
  const char *name = generator->names.items[i].text;
  if (name == generator->last_name && choose(generator, 4))
    return false;
  text_add(&generator->out, generator->last_name = name);
  return true;
}

// A form is worth more for each part that a name in scope can fill. Near the leaves, each part must
// be one that a name or a plain constant can fill.
static size_t weight_of(const Generator *generator, const Form *form, char type, size_t depth) {
  size_t weight =
      form->type == type && (!generator->suits_circuit || text_suits_circuit(form->text));
  if (weight && strstr(form->text, "Hide("))
    weight = generator->hides_values ? HIDING_WEIGHT : 0;
  for (const char *at = form->text; weight && (at = strpbrk(at, "$&")); at++) {
    bool is_named = names_of_type(generator, at[1]) > 0;
    if (!depth || (depth == 1 && !is_named && !strchr("binsoNI", at[1])))
      return 0;
    weight += is_named ? (strchr("bin", at[1]) ? 1 : 5) : 0;
  }
  return weight;
}

static const Form *choose_form(Generator *generator, char type, size_t depth) {
  size_t total = 0;
  for (size_t i = 0; i < FORM_COUNT; i++)
    total += weight_of(generator, &FORMS[i], type, depth);
  size_t left = choose(generator, total);
  for (const Form *form = FORMS;; form++) {
    size_t weight = weight_of(generator, form, type, depth);
    if (left < weight)
      return form;
    left -= weight;
  }
}

Name fresh_name(Generator *generator, char type) {
  return (Name){type, arena_printf(generator->arena, "y%zu", ++generator->name_count)};
}

void write_form(Generator *generator, const Form *form, size_t depth) {
  Name bound = form->binds ? fresh_name(generator, form->binds) : (Name){0};
  Name so_far = strchr(form->text, '`') ? fresh_name(generator, form->type) : (Name){0};
  for (const char *at = form->text; *at; at++) {
    if (*at == '#' || *at == '`') {
      text_add(&generator->out, *at == '#' ? bound.text : so_far.text);
    } else if (*at != '$' && *at != '&') {
      text_add_char(&generator->out, *at);
    } else {
      size_t in_scope = generator->names.count;
      if (*at == '&' && so_far.text && choose(generator, 2))
        vec_push(generator->arena, &generator->names, so_far);
      if (*at++ == '&')
        vec_push(generator->arena, &generator->names, bound);
      write_expr(generator, (char)(*at == '?' ? form->type : *at), depth ? depth - 1 : 0);
      generator->names.count = in_scope;
    }
  }
}

static void write_equation(Generator *generator, size_t depth) {
  char type = generator->variable_types[choose(generator, generator->variable_count)];
  const char *relation = choose(generator, 2) ? "/=" : "=";
  const char *text = arena_printf(generator->arena, "($%c %s $%c)", type, relation, type);
  write_form(generator, &(Form){'b', 0, text}, depth);
}

Name next_value_of(Generator *generator, size_t variable) {
  return (Name){generator->variable_types[variable],
                arena_printf(generator->arena, "x%zu'", variable + 1)};
}

// The next values around it are out of scope inside, but the names that were bound to them are not.
static void write_enabled(Generator *generator, size_t depth) {
  size_t variable = choose(generator, generator->variable_count),
         form = choose(generator, 3 - generator->is_in_plan);
  Name next = next_value_of(generator, variable);
  Name *outer = generator->names.items;
  size_t count = generator->names.count;
  generator->names.items = NULL;
  generator->names.count = generator->names.capacity = 0;
  for (size_t i = 0; i < count; i++)
    if (!strchr(outer[i].text, '\''))
      vec_push(generator->arena, &generator->names, outer[i]);
  text_printf(&generator->out,
              form == 2 ? "Cell(x%zu)!CanBecome("
              : form    ? "(ENABLED <<x%zu' = "
                        : "(ENABLED (x%zu' = ",
              variable + 1);
  write_expr(generator, next.type, depth - 1);
  vec_push(generator->arena, &generator->names, next);
  if (form == 1)
    text_printf(&generator->out, ">>_x%zu)", variable + 1);
  else
    write_form(generator, &(Form){'b', 0, form ? ")" : " /\\ $b))"}, depth);
  generator->names.items = outer;
  generator->names.count = generator->names.capacity = count;
}

void write_expr(Generator *generator, char type, size_t depth) {
  static const char *const BRANCHES[] = {
      "(IF $b THEN $? ELSE $?)", "(CASE $b -> $? [] OTHER -> $?)", "(CASE $b -> $? [] $b -> $?)",
      "(LET # == $? IN &?)", "Cell($?)!Value"};
  size_t roll = choose(generator, 20), name_share = depth > 1 ? 3 : depth ? 10 : 16;
  if (roll < name_share && names_of_type(generator, type) && write_name(generator, type))
    return;
  if (roll == 19 && depth > 1)
    write_form(generator, &(Form){type, type, BRANCHES[choose(generator, COUNT_OF(BRANCHES))]},
               depth);
  else if (roll == 14 && type == 'b' && depth && !generator->is_stateless)
    write_enabled(generator, depth);
  else if (roll >= 11 && roll < 14 && type == 'b' && depth && generator->fluent_read)
    write_form(generator, &(Form){'b', 0, generator->fluent_read}, depth);
  else if (roll >= 15 && type == 'b' && depth)
    write_equation(generator, depth);
  else
    write_form(generator, choose_form(generator, type, roll ? depth : 0), depth);
}

const char *form_text(Generator *generator, const char *form, size_t depth) {
  Text outer = generator->out;
  generator->out = (Text){.arena = generator->arena};
  write_form(generator, &(Form){'b', 0, form}, depth);
  const char *text = text_string(&generator->out);
  generator->out = outer;
  return text;
}
