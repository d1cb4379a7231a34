#include "random/generate.h"

#include <string.h>

#include "random/fluent.h"

const char RANDOM_PRELUDE[] =
    "---- MODULE Random ----\nEXTENDS Integers, Sequences, FiniteSets, TLC, SequencesExt, "
    "FiniteSetsExt, Bags, BagsExt, Randomization\n"
    "---- MODULE Holder ----\nVARIABLE held\nValue == held\n"
    "CanBecome(new) == ENABLED (held' = new /\\ held' # held)\n====\n"
    "Cell(value) == INSTANCE Holder WITH held <- value\n"
    "CONSTANTS Node, N1, N2, N3, Nil, N, Quorum\n"
    "Hide(value) == SortSeq(<<value>>, LAMBDA a, b : TRUE)[1]\n"
    "Nested(set) == set\n"
    "At(f, k) == f[k]\nAtOrOne(f, k) == IF k \\in DOMAIN f THEN f[k] ELSE 1\n";

static const char VARIABLE_TYPES[] = "biNosfMqghTIrpaltkmiNBqWQS";

// A spec with a fluent has a twin, in which the fluent is a variable.
typedef struct {
  Generator generator; // its text is what is still to be added to both modules
  Text module, planned;
  RandomFluent fluent;
  bool has_fluent, names_actions, has_step_property;
} Draft;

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

static void add_to_twin(Draft *draft, const char *text) {
  Text *common = &draft->generator.out;
  text_add(&draft->planned, text_string(common));
  text_printf(&draft->module, "%s%s", text_string(common), text);
  common->length = 0;
}

// Puts the names in scope, and writes their quantifiers.
static NameList choose_parameters(Generator *generator, Text *quantifiers) {
  static const Form PARAMETERS[] = {{'n', 0, "Node"}, {'n', 0, "Node"},   {'n', 0, "Node"},
                                    {'i', 0, "0..2"}, {'i', 0, "0..N"},   {'n', 0, "$N"},
                                    {'i', 0, "$I"},   {'N', 0, "Quorum"}, {'N', 0, "SUBSET Node"},
                                    {'m', 0, "$M"}};
  NameList params = {0};
  for (size_t count = choose(generator, 3); count > 0; count--) {
    size_t kinds = COUNT_OF(PARAMETERS) - !names_of_type(generator, 'M');
    const Form *domain = &PARAMETERS[choose(generator, kinds)];
    Name name = fresh_name(generator, domain->type);
    text_printf(quantifiers, "\\E %s \\in %s : ", name.text, form_text(generator, domain->text, 2));
    vec_push(generator->arena, &generator->names, name);
    vec_push(generator->arena, &params, name);
  }
  return params;
}

// No quantifier can range over these subsets, so they become inputs of the step.
static void write_subset_guard(Generator *generator) {
  static const Form GUARDS[] = {
      {'b', 'T', "(\\E # \\in SUBSET ($T \\cap (Node \\X (0..1))) : (# /= $T \\/ &b) /\\ &b)"},
      {'b', 'T', "($b \\/ \\E # \\in SUBSET ($N \\X {1}) : $t \\in # /\\ &b)"},
      {'b', 'T', "~(\\E # \\in SUBSET ($N \\X {1}) : $t \\in # /\\ &b)"},
      {'b', 'M',
       "($b /\\ \\E # \\in SUBSET ($M \\cap [kind : {\"ask\"}, from : Node]) : $m \\notin # /\\ "
       "&b)"}};
  text_add(&generator->out, "\n     /\\ ");
  write_form(generator, &GUARDS[choose(generator, COUNT_OF(GUARDS))], 2);
}

static void write_conjuncts(Generator *generator) {
  size_t in_scope = generator->names.count, roll = choose(generator, 12);
  if (roll >= 8)
    write_form(generator, &(Form){'b', 0, "\n     /\\ $b"}, 3);
  if (roll == 6)
    write_subset_guard(generator);
  if (roll == 7)
    write_form(generator, &(Form){'b', 0, "\n     /\\ Assert($b \\/ $b, \"no\")"}, 2);
  for (size_t i = 0; i < generator->variable_count; i++) {
    text_add(&generator->out, "\n     /\\ ");
    write_update(generator, i, true);
    if (choose(generator, 4) == 3)
      vec_push(generator->arena, &generator->names, next_value_of(generator, i));
  }
  generator->names.count = in_scope;
}

static void write_body(Generator *generator) {
  bool is_composed = choose(generator, 24) == 23;
  text_add(&generator->out, is_composed ? "\n     /\\ (LET First ==" : "");
  size_t start = generator->out.length;
  write_conjuncts(generator);
  if (!is_composed)
    return;
  text_add(&generator->out, "\n     Second ==");
  write_conjuncts(generator);
  text_add(&generator->out, "\n     IN First \\cdot Second)");
  // All of it must stand right of the bullet before it.
  const char *inner = arena_strdup(generator->arena, text_string(&generator->out) + start);
  generator->out.length = start;
  for (; *inner; inner++) {
    text_add_char(&generator->out, *inner);
    text_add(&generator->out, *inner == '\n' ? "    " : "");
  }
}

// A call whose arguments are any expressions of the parameters' types.
static const char *computed_call(Generator *generator, const char *action, const NameList *params) {
  NameList arguments = {0};
  for (size_t i = 0; i < params->count; i++) {
    const char form[] = {'$', params->items[i].type, '\0'};
    vec_push(generator->arena, &arguments, (Name){0, form_text(generator, form, 2)});
  }
  return arena_printf(generator->arena, "%s%s", action, names_text(generator->arena, &arguments));
}

static void write_named_action(Draft *draft, size_t number, Text *next) {
  Generator *generator = &draft->generator;
  Text quantifiers = {.arena = generator->arena};
  NameList params = choose_parameters(generator, &quantifiers);
  const char *name = arena_printf(generator->arena, "Act%zu", number);
  const char *list = names_text(generator->arena, &params);
  text_printf(&generator->out, "\n%s%s ==", name, list);
  write_body(generator);
  if (draft->has_fluent)
    add_to_twin(draft, random_fluent_follow(generator, &draft->fluent, name, &params));
  size_t calls = draft->has_fluent || !params.count ? 0 : choose(generator, 3);
  if (calls != 1)
    text_printf(next, "\n  \\/ %s%s%s", text_string(&quantifiers), name, list);
  if (calls)
    text_printf(next, "\n  \\/ %s%s", text_string(&quantifiers),
                computed_call(generator, name, &params));
}

static void write_next(Draft *draft) {
  Generator *generator = &draft->generator;
  Text calls = {.arena = generator->arena};
  size_t in_scope = generator->names.count;
  text_add(&generator->out, draft->names_actions ? "" : "\nNext ==");
  for (size_t count = 1 + choose(generator, 3); count > 0; count--) {
    if (draft->names_actions) {
      write_named_action(draft, count, &calls);
    } else {
      Text quantifiers = {.arena = generator->arena};
      choose_parameters(generator, &quantifiers);
      text_printf(&generator->out, "\n  \\/ %s", text_string(&quantifiers));
      write_body(generator);
    }
    generator->names.count = in_scope;
  }
  if (draft->has_fluent)
    text_printf(&generator->out, "\nNext ==%s", text_string(&calls));
  if (draft->has_fluent || !draft->names_actions)
    return;
  text_printf(&generator->out, "\nMove ==%s\nNext == ", text_string(&calls));
  static const char *const AROUND[] = {"Move", "Move", "$b /\\ Move", "Move /\\ $b"};
  write_form(generator, &(Form){'b', 0, AROUND[choose(generator, COUNT_OF(AROUND))]}, 2);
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

static void write_init(Draft *draft) {
  Generator *generator = &draft->generator;
  text_add(&generator->out, "\nInit ==");
  generator->is_stateless = true;
  for (size_t i = 0; i < generator->variable_count; i++) {
    text_add(&generator->out, "\n  /\\ ");
    write_assignment(generator, i, "", choose(generator, 3) / 2);
    Name name = {generator->variable_types[i], arena_printf(generator->arena, "x%zu", i + 1)};
    vec_push(generator->arena, &generator->names, name);
  }
  generator->is_stateless = false;
  if (draft->has_fluent)
    add_to_twin(draft, random_fluent_start(generator, &draft->fluent));
}

// The first reads the fluent, or else a proof would leave that out.
static const char *properties_text(Draft *draft) {
  Generator *generator = &draft->generator;
  generator->is_in_plan = draft->has_fluent;
  generator->fluent_read = draft->fluent.read;
  for (size_t i = 1; i <= CANDIDATE_COUNT; i++) {
    text_printf(&generator->out, "\nInv%zu == ", i);
    if (i == 1 && draft->has_fluent)
      text_printf(&generator->out, "%s => ", form_text(generator, draft->fluent.read, 1));
    write_invariant(generator);
  }
  for (size_t i = 0; draft->has_step_property && i < generator->variable_count; i++)
    vec_push(generator->arena, &generator->names, next_value_of(generator, i));
  if (draft->has_step_property)
    write_form(generator, &(Form){'b', 0, "\nStep == [][$b]_x1"}, 3);
  return arena_strdup(generator->arena, text_string(&generator->out));
}

static void write_system(Draft *draft) {
  Generator *generator = &draft->generator;
  text_printf(&generator->out, "%sVARIABLES x1", RANDOM_PRELUDE);
  generator->variable_count = 1 + choose(generator, 3);
  for (size_t i = 0; i < generator->variable_count; i++) {
    generator->variable_types[i] = VARIABLE_TYPES[choose(generator, strlen(VARIABLE_TYPES))];
    if (i)
      text_printf(&generator->out, ", x%zu", i + 1);
  }
  if (draft->has_fluent)
    add_to_twin(draft, random_fluent_declare(generator, &draft->fluent));
  write_init(draft);
  generator->hides_values = !draft->has_fluent && choose(generator, 3) == 2;
  write_next(draft);
  generator->hides_values = false;
  add_to_twin(draft, "");
}

static const char *choose_constants(Generator *generator) {
  static const char *const NODES[] = {
      "{n1} N1 = n1 N2 = n1 N3 = n1 Quorum = {{n1}}",
      "{n1, n2} N1 = n1 N2 = n2 N3 = n2 Quorum = {{n1, n2}}",
      "{n1, n2} N1 = n1 N2 = n2 N3 = n2 Quorum = {{n1}, {n2}}",
      "{n1, n2, n3} N1 = n1 N2 = n2 N3 = n3 Quorum = {{n1, n2}, {n1, n3}, {n2, n3}}"};
  const char *nodes = NODES[choose(generator, COUNT_OF(NODES))];
  return arena_printf(generator->arena,
                      "INIT Init NEXT Next\nCONSTANTS Nil = Nil N = %zu\nNode = %s\n",
                      (1 + choose(generator, 4)) % 4, nodes);
}

static RandomSpec generate(Generator start) {
  Arena *arena = start.arena;
  Draft draft = {start, {.arena = arena}, .planned = {.arena = arena}};
  const char *constants = choose_constants(&draft.generator);
  size_t style = choose(&draft.generator, 8);
  draft.generator.suits_circuit = choose(&draft.generator, 3) == 0;
  draft.has_step_property = style == 3 || style == 4;
  draft.names_actions = style >= 4;
  draft.has_fluent = style >= 6;
  write_system(&draft);
  const char *properties = properties_text(&draft);
  RandomSpec spec = {arena_printf(arena, "%s%s\n====\n", text_string(&draft.module), properties),
                     arena_printf(arena, "%sINVARIANTS Inv1 Inv2 Inv3 Inv4\n%s", constants,
                                  draft.has_step_property ? "PROPERTY Step\n" : ""),
                     .choices = draft.generator.choices};
  if (draft.has_fluent)
    spec.planned =
        (PlannedSpec){arena_printf(arena, "%s\n====\n", text_string(&draft.planned)), constants,
                      arena_printf(arena, "%s%s%s\n", text_string(&draft.fluent.lifts),
                                   text_string(&draft.fluent.rules), properties)};
  return spec;
}

RandomSpec spec_from_seed(Arena *arena, uint64_t seed) {
  Random random = {seed};
  return generate((Generator){arena, {random_word(&random)}, .out = {.arena = arena}});
}

RandomSpec spec_from_choices(Arena *arena, const IndexList *choices) {
  return generate((Generator){arena, .given = choices, .out = {.arena = arena}});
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
