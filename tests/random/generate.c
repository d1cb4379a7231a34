#include "random/generate.h"

#include <string.h>

#include "base/random.h"
#include "base/text.h"
#include "random/grammar.h"

const char RANDOM_PRELUDE[] =
    "---- MODULE Random ----\nEXTENDS Integers, Sequences, FiniteSets, TLC, SequencesExt, "
    "FiniteSetsExt, Bags, BagsExt\n"
    "---- MODULE Holder ----\nVARIABLE held\nValue == held\n"
    "CanBecome(new) == ENABLED (held' = new /\\ held' # held)\n====\n"
    "Cell(value) == INSTANCE Holder WITH held <- value\n"
    "CONSTANTS Node, N1, N2, N3, Nil, N, Quorum\n"
    "At(f, k) == f[k]\nAtOrOne(f, k) == IF k \\in DOMAIN f THEN f[k] ELSE 1\n";

static const char VARIABLE_TYPES[] = "biNosfMqghTIrpaltkmiNBq";

typedef struct {
  char type;
  const char *text;
} Name;

typedef struct {
  Arena *arena;
  Random random;
  const IndexList *given; // NULL to draw at random
  IndexList choices;
  Text out;
  VEC(Name) names; // in scope
  char variable_types[4];
  size_t variable_count, name_count;
  bool is_in_init;
  const char *last_name; // the latest that an expression used
} Generator;

static size_t choose(Generator *generator, size_t bound) {
  size_t at = generator->choices.count, choice = 0;
  if (!generator->given)
    choice = random_below(&generator->random, bound);
  else if (at < generator->given->count)
    choice = generator->given->items[at] % bound;
  vec_push(generator->arena, &generator->choices, choice);
  return choice;
}

static size_t names_of_type(const Generator *generator, char type) {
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
  size_t weight = form->type == type;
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

static void write_expr(Generator *generator, char type, size_t depth);

static Name fresh_name(Generator *generator, char type) {
  return (Name){type, arena_printf(generator->arena, "y%zu", ++generator->name_count)};
}

// Here `$?` and `&?` stand for the form's own type.
static void write_form(Generator *generator, const Form *form, size_t depth) {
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

static Name next_value_of(Generator *generator, size_t variable) {
  return (Name){generator->variable_types[variable],
                arena_printf(generator->arena, "x%zu'", variable + 1)};
}

// The next values around it are out of scope inside, but the names that were bound to them are not.
static void write_enabled(Generator *generator, size_t depth) {
  size_t variable = choose(generator, generator->variable_count), form = choose(generator, 3);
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

static void write_expr(Generator *generator, char type, size_t depth) {
  static const char *const BRANCHES[] = {
      "(IF $b THEN $? ELSE $?)", "(CASE $b -> $? [] OTHER -> $?)", "(CASE $b -> $? [] $b -> $?)",
      "(LET # == $? IN &?)", "Cell($?)!Value"};
  size_t roll = choose(generator, 20), name_share = depth > 1 ? 3 : depth ? 10 : 16;
  if (roll < name_share && names_of_type(generator, type) && write_name(generator, type))
    return;
  if (roll == 19 && depth > 1)
    write_form(generator, &(Form){type, type, BRANCHES[choose(generator, COUNT_OF(BRANCHES))]},
               depth);
  else if (roll == 14 && type == 'b' && depth && !generator->is_in_init)
    write_enabled(generator, depth);
  else if (roll >= 15 && type == 'b' && depth)
    write_equation(generator, depth);
  else
    write_form(generator, choose_form(generator, type, roll ? depth : 0), depth);
}

// A set of values of the type, for `\in`; or NULL.
static const char *set_of(char type) {
  switch (type) {
  case 'b': return "BOOLEAN";
  case 'n': return "Node";
  case 'i': return "$I";
  case 'o': return "($N \\cup {Nil})";
  case 't': return "$T";
  case 'm': return "$M";
  case 'N': return "SUBSET $N";
  case 'f': return "[Node -> {0, $i}]";
  case 'a': return "[1..N -> BOOLEAN]";
  case 'r': return "[count : $I, who : {Nil}]";
  default: return NULL;
  }
}

static void write_assignment(Generator *generator, size_t variable, const char *prime,
                             size_t depth) {
  char type = generator->variable_types[variable];
  const char *set = choose(generator, 8) == 7 ? set_of(type) : NULL;
  generator->last_name = NULL;
  text_printf(&generator->out, "x%zu%s %s ", variable + 1, prime, set ? "\\in" : "=");
  write_form(generator, &(Form){type, 0, set ? set : "$?"}, set ? depth : depth + 1);
}

static void write_update(Generator *generator, size_t variable, bool may_branch) {
  size_t roll = choose(generator, may_branch ? 12 : 10);
  if (roll < 2) {
    text_printf(&generator->out, "UNCHANGED x%zu", variable + 1);
  } else if (roll < 10) {
    write_assignment(generator, variable, "'", roll < 8 ? 2 : 3);
  } else {
    write_form(generator, &(Form){'b', 0, roll == 10 ? "(IF $b THEN " : "(($b /\\ "}, 2);
    write_update(generator, variable, false);
    text_add(&generator->out, roll == 10 ? " ELSE " : ") \\/ ");
    write_update(generator, variable, false);
    text_add(&generator->out, ")");
  }
}

static void write_action(Generator *generator) {
  static const Form PARAMETERS[] = {{'n', 0, "Node"}, {'n', 0, "Node"},   {'n', 0, "Node"},
                                    {'i', 0, "0..2"}, {'i', 0, "0..N"},   {'n', 0, "$N"},
                                    {'i', 0, "$I"},   {'N', 0, "Quorum"}, {'N', 0, "SUBSET Node"},
                                    {'m', 0, "$M"}};
  size_t in_scope = generator->names.count;
  text_add(&generator->out, "\n  \\/ ");
  for (size_t count = choose(generator, 3); count > 0; count--) {
    size_t kinds = COUNT_OF(PARAMETERS) - !names_of_type(generator, 'M');
    const Form *domain = &PARAMETERS[choose(generator, kinds)];
    Name name = fresh_name(generator, domain->type);
    text_printf(&generator->out, "\\E %s \\in ", name.text);
    write_form(generator, domain, 2);
    text_add(&generator->out, " : ");
    vec_push(generator->arena, &generator->names, name);
  }
  if (choose(generator, 3) == 2)
    write_form(generator, &(Form){'b', 0, "\n     /\\ $b"}, 3);
  for (size_t i = 0; i < generator->variable_count; i++) {
    text_add(&generator->out, "\n     /\\ ");
    write_update(generator, i, true);
    if (choose(generator, 4) == 3)
      vec_push(generator->arena, &generator->names, next_value_of(generator, i));
  }
  generator->names.count = in_scope;
}

// It tries a few times for one that reads a variable.
static void write_invariant(Generator *generator) {
  Text *out = &generator->out;
  size_t start = out->length;
  for (size_t tries = 0; tries < 4 && !strchr(text_string(out) + start, 'x'); tries++) {
    out->length = start;
    generator->last_name = NULL;
    write_expr(generator, 'b', 2 + choose(generator, 2));
  }
}

static const char *write_module(Generator *generator) {
  Text *out = &generator->out;
  text_printf(out, "%sVARIABLES x1", RANDOM_PRELUDE);
  generator->variable_count = 1 + choose(generator, 3);
  for (size_t i = 0; i < generator->variable_count; i++) {
    generator->variable_types[i] = VARIABLE_TYPES[choose(generator, strlen(VARIABLE_TYPES))];
    if (i)
      text_printf(out, ", x%zu", i + 1);
  }
  text_add(out, "\nInit ==");
  generator->is_in_init = true;
  for (size_t i = 0; i < generator->variable_count; i++) {
    text_add(out, "\n  /\\ ");
    write_assignment(generator, i, "", choose(generator, 3) / 2);
    Name name = {generator->variable_types[i], arena_printf(generator->arena, "x%zu", i + 1)};
    vec_push(generator->arena, &generator->names, name);
  }
  generator->is_in_init = false;
  text_add(out, "\nNext ==");
  for (size_t count = 1 + choose(generator, 3); count > 0; count--)
    write_action(generator);
  for (size_t i = 1; i <= CANDIDATE_COUNT; i++) {
    text_printf(out, "\nInv%zu == ", i);
    write_invariant(generator);
  }
  text_add(out, "\n====\n");
  return text_string(out);
}

static RandomSpec generate(Generator *generator) {
  static const char *const NODES[] = {
      "{n1} N1 = n1 N2 = n1 N3 = n1 Quorum = {{n1}}",
      "{n1, n2} N1 = n1 N2 = n2 N3 = n2 Quorum = {{n1, n2}}",
      "{n1, n2} N1 = n1 N2 = n2 N3 = n2 Quorum = {{n1}, {n2}}",
      "{n1, n2, n3} N1 = n1 N2 = n2 N3 = n3 Quorum = {{n1, n2}, {n1, n3}, {n2, n3}}"};
  const char *nodes = NODES[choose(generator, COUNT_OF(NODES))];
  size_t number = (1 + choose(generator, 4)) % 4;
  const char *module = write_module(generator);
  const char *config = arena_printf(generator->arena,
                                    "INIT Init NEXT Next\nCONSTANTS Nil = Nil N = %zu\nNode = %s\n"
                                    "INVARIANTS Inv1 Inv2 Inv3 Inv4\n",
                                    number, nodes);
  return (RandomSpec){module, config, generator->choices};
}

RandomSpec spec_from_seed(Arena *arena, uint64_t seed) {
  Random random = {seed};
  return generate(&(Generator){arena, {random_word(&random)}, .out = {.arena = arena}});
}

RandomSpec spec_from_choices(Arena *arena, const IndexList *choices) {
  return generate(&(Generator){arena, .given = choices, .out = {.arena = arena}});
}

typedef enum {
  EDIT_DELETE,
  EDIT_ZERO,
  EDIT_COLLAPSE, // to two zeros, which is what the simplest expression takes
  EDIT_COUNT
} Edit;

static IndexList edited(Arena *arena, const IndexList *choices, Edit edit, size_t start,
                        size_t length) {
  IndexList result = {0};
  for (size_t i = 0; i < choices->count; i++) {
    if (i < start || i >= start + length)
      vec_push(arena, &result, choices->items[i]);
    else if (edit == EDIT_ZERO || (edit == EDIT_COLLAPSE && i < start + 2))
      vec_push(arena, &result, 0);
  }
  return result;
}

RandomSpec spec_shrink(Arena *arena, RandomSpec spec, SpecTest *test, void *context, size_t tries) {
  static const size_t LENGTHS[] = {12, 6, 4, 2, 1};
  for (size_t before = SIZE_MAX; strlen(spec.module) < before;) {
    before = strlen(spec.module);
    for (size_t l = 0; l < COUNT_OF(LENGTHS); l++)
      for (size_t start = 0; start < spec.choices.count; start++)
        for (Edit edit = 0; tries && edit < EDIT_COUNT; edit++) {
          IndexList choices = edited(arena, &spec.choices, edit, start, LENGTHS[l]);
          RandomSpec smaller = spec_from_choices(arena, &choices);
          if (strlen(smaller.module) >= strlen(spec.module))
            continue;
          tries--;
          if (test(context, &smaller))
            spec = smaller;
        }
  }
  return spec;
}
