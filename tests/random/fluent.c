#include "random/fluent.h"

enum {
  MOST_RULES = 2 // for one action
};

static const Name ARGUMENTS[] = {{'n', "member"}, {'i', "level"}};

// By the fluent's arity.
static const struct {
  const char *head, *declared, *read, *entry;
} SHAPES[] = {
    {"Seen", "Seen", "Seen", "seen"},
    {"Seen(member)", "Seen(member \\in Node)", "Seen($n)", "seen[member]"},
    {"Seen(member, level)", "Seen(member \\in Node, level \\in 0..2)", "Seen($n, $i % 3)",
     "seen[member][level]"},
};

const char *names_text(Arena *arena, const NameList *names) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < names->count; i++)
    text_printf(&text, "%s%s%s", i ? ", " : "(", names->items[i].text,
                i + 1 == names->count ? ")" : "");
  return text_string(&text);
}

const char *random_fluent_declare(Generator *generator, RandomFluent *fluent) {
  size_t arity = choose(generator, COUNT_OF(SHAPES));
  *fluent = (RandomFluent){
      arity, SHAPES[arity].read, {.arena = generator->arena}, {.arena = generator->arena}};
  return arena_printf(generator->arena, "\nVARIABLE seen\n%s == %s", SHAPES[arity].head,
                      SHAPES[arity].entry);
}

// A fluent sees its own arguments and the bound names, and nothing of the state.
static const char *value_text(Generator *generator, const RandomFluent *fluent, NameList bound,
                              const char *read) {
  NameList outer = generator->names;
  for (size_t i = 0; i < fluent->arity; i++)
    vec_push(generator->arena, &bound, ARGUMENTS[i]);
  generator->names = bound;
  generator->is_stateless = true;
  generator->fluent_read = read;
  const char *value = form_text(generator, "$b", 1 + choose(generator, 3));
  generator->fluent_read = NULL;
  generator->is_stateless = false;
  generator->names = outer;
  return value;
}

static const char *as_table(Arena *arena, const RandomFluent *fluent, const char *value) {
  for (size_t i = fluent->arity; i-- > 0;)
    value =
        arena_printf(arena, "[%s \\in %s |-> %s]", ARGUMENTS[i].text, i ? "0..2" : "Node", value);
  return value;
}

const char *random_fluent_start(Generator *generator, RandomFluent *fluent) {
  bool is_given = choose(generator, 3) == 2;
  const char *value = is_given ? value_text(generator, fluent, (NameList){0}, NULL) : "FALSE";
  text_printf(&fluent->rules, "FLUENT %s%s%s", SHAPES[fluent->arity].declared,
              is_given ? " INITIALLY " : "", is_given ? value : "");
  return arena_printf(generator->arena, "\n  /\\ seen = (%s)",
                      as_table(generator->arena, fluent, value));
}

// What the pattern requires the argument to equal, or NULL.
static const char *choose_equal(Generator *generator, const RandomFluent *fluent, char type) {
  size_t roll = choose(generator, 6), position = type == 'i';
  if (roll < 2 || (type != 'n' && type != 'i'))
    return NULL;
  if (roll > 2 && position < fluent->arity)
    return ARGUMENTS[position].text;
  return roll > 3 ? NULL : type == 'n' ? "N1" : "1";
}

// Returns the rule as the start of an IF.
static const char *add_rule(Generator *generator, RandomFluent *fluent, const char *action,
                            const NameList *params) {
  Arena *arena = generator->arena;
  NameList pattern = {0}, bound = {0};
  Text test = {.arena = arena};
  for (size_t i = 0; i < params->count; i++) {
    Name item = params->items[i];
    const char *equal = choose_equal(generator, fluent, item.type);
    if (equal)
      text_printf(&test, "%s = %s /\\ ", item.text, equal);
    if (equal || !choose(generator, 3))
      item.text = equal ? equal : "_";
    else
      vec_push(arena, &bound, item);
    vec_push(arena, &pattern, item);
  }
  const char *value = value_text(generator, fluent, bound, fluent->read);
  text_printf(&fluent->rules, "\n  ON %s%s -> %s", action, names_text(arena, &pattern), value);
  return arena_printf(arena, "IF %sTRUE THEN %s ELSE ", text_string(&test), value);
}

// Adds an argument to the action, and returns it as the start of a LET.
static const char *add_lift(Generator *generator, RandomFluent *fluent, const char *action,
                            NameList *params) {
  Arena *arena = generator->arena;
  Name lifted = fresh_name(generator, choose(generator, 2) ? 'n' : 'i');
  generator->is_in_plan = true;
  const char *value = form_text(generator, lifted.type == 'n' ? "$n" : "$i", 2);
  generator->is_in_plan = false;
  text_printf(&fluent->lifts, "ACTION %s%s WITH %s = %s\n", action, names_text(arena, params),
              lifted.text, value);
  vec_push(arena, params, lifted);
  return arena_printf(arena, "LET %s == %s IN ", lifted.text, value);
}

const char *random_fluent_follow(Generator *generator, RandomFluent *fluent, const char *action,
                                 const NameList *params) {
  Arena *arena = generator->arena;
  NameList all = {0};
  vec_append(arena, &all, params);
  Text value = {.arena = arena};
  size_t rules = (1 + choose(generator, MOST_RULES + 1)) % (MOST_RULES + 1);
  if (rules && choose(generator, 4) == 3)
    text_add(&value, add_lift(generator, fluent, action, &all));
  for (size_t i = 0; i < rules; i++)
    text_add(&value, add_rule(generator, fluent, action, &all));
  text_add(&value, SHAPES[fluent->arity].entry);
  return arena_printf(arena, "\n     /\\ seen' = (%s)",
                      as_table(arena, fluent, text_string(&value)));
}
