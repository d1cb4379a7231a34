#include "search/split/naming.h"

#include "kernel/compose/lift.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

static bool is_upper(char letter) {
  return letter >= 'A' && letter <= 'Z';
}

static char to_upper(char letter) {
  return (char)(letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter);
}

// The words of a camelCase or snake_case name, in lower case. There is at least one.
static StringList words_of(Arena *arena, const char *name) {
  StringList words = {0};
  Text word = {.arena = arena};
  for (const char *at = name;; at++) {
    bool ends = !*at || *at == '_' || (at > name && is_upper(*at) && !is_upper(at[-1]));
    if (ends && word.length) {
      vec_push(arena, &words, text_string(&word));
      word = (Text){.arena = arena};
    }
    if (!*at)
      break;
    if (*at != '_')
      text_add_char(&word, (char)(is_upper(*at) ? *at - 'A' + 'a' : *at));
  }
  if (!words.count)
    vec_push(arena, &words, "part");
  return words;
}

// A word of one or two letters is taken for an abbreviation if it stands alone.
static const char *title(Arena *arena, const StringList *words) {
  Text text = {.arena = arena};
  for (size_t i = 0; i < words->count; i++) {
    const char *word = words->items[i];
    size_t capitals = words->count == 1 && strlen(word) <= 2 ? strlen(word) : 1;
    for (size_t j = 0; j < capitals; j++)
      text_add_char(&text, to_upper(word[j]));
    text_add(&text, word + capitals);
  }
  return text_string(&text);
}

// The first word that most of the names have, or NULL if none is in two, and in half of them.
static const char *commonest_word(const StringList *names, size_t count) {
  const char *best = NULL;
  size_t most = count > 4 ? (count - 1) / 2 : 1;
  for (size_t i = 0; i < count; i++)
    for (size_t j = 0; j < names[i].count; j++) {
      size_t uses = 0;
      for (size_t k = 0; k < count; k++)
        uses += string_list_has(&names[k], names[i].items[j]);
      if (uses > most)
        most = uses, best = names[i].items[j];
    }
  return best;
}

// What all the names end in, such as the 3 of `queue3` and `sent3`; or NULL.
static const char *common_number(const StringList *owned) {
  const char *number = NULL;
  for (size_t i = 0; i < owned->count; i++) {
    const char *end = owned->items[i] + strlen(owned->items[i]);
    while (end > owned->items[i] && end[-1] >= '0' && end[-1] <= '9')
      end--;
    if (!*end || (number && strcmp(number, end) != 0))
      return NULL;
    number = end;
  }
  return number;
}

static StringList names_owned(Arena *arena, const PlanComponent *component) {
  StringList names = {0};
  for (size_t i = 0; i < component->owns.count; i++)
    vec_push(arena, &names, component->owns.items[i]->name);
  for (size_t i = 0; i < component->parts.count; i++) {
    const PlanPart *part = &component->parts.items[i];
    const Expr *label = part->labels.items[0];
    const char *name = label->kind == EXPR_CONSTANT ? label->constant->name : label->datum->name;
    vec_push(arena, &names,
             part->labels.count == 1 && is_identifier(name) ? name : part->variable->name);
  }
  return names;
}

static StringList component_words(Arena *arena, const StringList *owned, bool is_last) {
  StringList *names = NEW_ARRAY(arena, StringList, owned->count);
  for (size_t i = 0; i < owned->count; i++)
    names[i] = words_of(arena, owned->items[i]);
  if (owned->count == 1) {
    names->count -= names->count > 1 && strcmp(vec_last(names), "state") == 0;
    return *names;
  }
  StringList words = {0};
  const char *common = commonest_word(names, owned->count);
  if (!common && owned->count > 2 && common_number(owned))
    common = arena_printf(arena, "part%s", common_number(owned));
  if (common || owned->count > 2)
    vec_push(arena, &words, common ? common : is_last ? "core" : "support");
  for (size_t i = 0; !common && owned->count == 2 && i < 2; i++)
    vec_push(arena, &words, vec_last(&names[i]));
  return words;
}

static bool has_component(const Plan *plan, const char *name) {
  for (size_t i = 0; i < plan->components.count; i++)
    if (strcmp(plan->components.items[i].name, name) == 0)
      return true;
  return false;
}

const char *naming_component(Arena *arena, const Plan *plan, const PlanComponent *component,
                             bool is_last) {
  StringList owned = names_owned(arena, component);
  StringList words = component_words(arena, &owned, is_last);
  const char *stem = title(arena, &words);
  // These two are the only keywords that are so short.
  if (!is_identifier(stem) || strcmp(stem, "ON") == 0 || strcmp(stem, "BY") == 0)
    stem = arena_printf(arena, "Part%s", stem);
  const char *name = stem;
  for (size_t number = 2; has_component(plan, name); number++)
    name = arena_printf(arena, "%s%zu", stem, number);
  return name;
}

typedef struct {
  Arena *arena;
  const Expr *value;
  const char *name;
} LetSearch;

static bool find_let(void *context, const Expr *expr) {
  LetSearch *search = context;
  for (size_t i = 0; expr->kind == EXPR_LET && !search->name && i < expr->definitions->count; i++) {
    const Definition *definition = expr->definitions->items[i];
    if (!definition->params.count &&
        expr_equal(expr_inline(search->arena, definition->body), search->value))
      search->name = definition->name;
  }
  return !search->name;
}

static const char *word_for(Arena *arena, const Expr *value) {
  if (lift_is_formula(value))
    return "holds";
  if (value->kind == EXPR_APPLY && value->args[1]->kind == EXPR_DATUM &&
      value->args[1]->datum->kind == DATUM_STRING)
    return value->args[1]->datum->name;
  switch (value->kind) {
  case EXPR_LEN: return "length";
  case EXPR_CARDINALITY: return "count";
  case EXPR_HEAD: return "head";
  case EXPR_APPLY:
  case EXPR_ADD:
  case EXPR_SUBTRACT: return word_for(arena, value->args[0]);
  case EXPR_VARIABLE: {
    StringList words = words_of(arena, value->variable->name);
    return vec_last(&words);
  }
  default: return "value";
  }
}

const char *naming_value(Arena *arena, const Action *action, const Expr *value) {
  const Expr *body = action->body;
  while (body->kind == EXPR_CALL && !body->definition->is_recursive)
    body = expr_unfold(arena, body);
  LetSearch search = {arena, value, NULL};
  expr_visit(body, find_let, &search);
  return search.name ? search.name : word_for(arena, value);
}

bool naming_is_taken(const Model *model, const Plan *plan, const char *name) {
  for (size_t i = 0; i < plan->definitions.count; i++)
    if (strcmp(plan->definitions.items[i]->name, name) == 0)
      return true;
  for (size_t i = 0; i < plan->fluents.count; i++)
    if (strcmp(plan->fluents.items[i].variable->name, name) == 0)
      return true;
  for (size_t i = 0; i < plan->components.count; i++)
    for (size_t j = 0; j < plan->components.items[i].owns.count; j++)
      if (strcmp(plan->components.items[i].owns.items[j]->name, name) == 0)
        return true;
  return model_has_name(model, name);
}

const char *naming_argument(Arena *arena, const Model *model, const Plan *plan,
                            const StringList *arguments, const char *wish) {
  const char *stem = wish && is_identifier(wish) ? wish : "value";
  // A value that is named after its variable goes by its initial.
  if (naming_is_taken(model, plan, stem) && is_identifier(arena_strndup(arena, stem, 1)))
    stem = arena_strndup(arena, stem, 1);
  const char *name = stem;
  for (size_t number = 2; naming_is_taken(model, plan, name) || string_list_has(arguments, name);
       number++)
    name = arena_printf(arena, "%s%zu", stem, number);
  return name;
}
