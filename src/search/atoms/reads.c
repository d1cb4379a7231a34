// What the type of a value offers: its fields, elements and members, each with the guard that makes
// the read defined.
#include "search/atoms/phrase.h"

#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"

enum {
  SPELLING_LIMIT = 16
};

// A key of some type, written out with slots and literals.
typedef struct {
  const Expr *expr;
  SlotSet slots;
} Spelling;
typedef VEC(Spelling) SpellingList;

static void spell(Language *language, const Type *type, SlotSet slots, SpellingList *spellings);

static const Expr *record_of(Arena *arena, const Alternative *shape, const Expr **fields) {
  if (shape->field_count == 0 || shape->names[0]->kind == DATUM_INTEGER)
    return expr_new(arena, EXPR_TUPLE, fields, shape->field_count);
  // Tags come first, as people write them.
  ExprList parts = {0};
  for (int pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < shape->field_count; i++)
      if ((fields[i]->kind == EXPR_DATUM && fields[i]->datum->kind == DATUM_STRING) ==
          (pass == 0)) {
        vec_push(arena, &parts, expr_datum(arena, shape->names[i]));
        vec_push(arena, &parts, fields[i]);
      }
  return expr_new(arena, EXPR_RECORD, parts.items, parts.count);
}

static void spell_fields(Language *language, const Alternative *shape, const Expr **fields,
                         size_t done, SlotSet slots, SpellingList *spellings) {
  if (done == shape->field_count) {
    vec_push(language->arena, spellings,
             (Spelling){record_of(language->arena, shape, fields), slots});
    return;
  }
  SpellingList values = {0};
  spell(language, shape->fields[done], slots, &values);
  for (size_t i = 0; i < values.count && i < SPELLING_LIMIT; i++) {
    fields[done] = values.items[i].expr;
    spell_fields(language, shape, fields, done + 1, values.items[i].slots, spellings);
  }
}

static void spell_alternative(Language *language, const Alternative *alternative, SlotSet slots,
                              SpellingList *spellings) {
  Arena *arena = language->arena;
  size_t kind = kind_of(language, alternative);
  const Expr *variable = take_slot(language, kind, &slots);
  if (variable) {

    vec_push(arena, spellings, (Spelling){variable, slots});
  } else if (alternative->kind == TYPE_LITERAL) {
    vec_push(arena, spellings, (Spelling){literal_of(language, alternative), slots});
  } else if (alternative->kind == TYPE_BOOLEAN) {
    vec_push(arena, spellings, (Spelling){expr_boolean(arena, true), slots});
    vec_push(arena, spellings, (Spelling){expr_boolean(arena, false), slots});
  } else if (alternative->kind == TYPE_RECORD) {
    const Expr **fields = NEW_ARRAY(arena, const Expr *, alternative->field_count);
    spell_fields(language, alternative, fields, 0, slots, spellings);
  }
}

static void spell(Language *language, const Type *type, SlotSet slots, SpellingList *spellings) {
  for (size_t i = 0; i < type->count; i++)
    spell_alternative(language, &type->alternatives[i], slots, spellings);
}

// Whether a key lies in the set for all values of its slots, as far as their texts show.
static bool surely_in(const Language *language, const Expr *key, const Expr *set) {
  Arena *arena = language->arena;
  if (expr_level(key) == LEVEL_CONSTANT && !expr_find_kind(key, EXPR_BOUND))
    return true;
  for (size_t i = 0; i < language->kinds.count && key->kind == EXPR_BOUND; i++) {
    const Kind *kind = &language->kinds.items[i];
    for (size_t slot = 0; slot < SLOTS_PER_KIND; slot++)
      if (kind->slots[slot].binder == key->binder &&
          expr_equal(expr_inline(arena, kind->set), expr_inline(arena, set)))
        return true;
  }
  set = expr_expose(arena, set);
  if (set->kind == EXPR_CUP)
    return surely_in(language, key, set->args[0]) || surely_in(language, key, set->args[1]);
  bool is_in = set->kind == EXPR_PRODUCT && key->kind == EXPR_TUPLE && set->count == key->count;
  for (size_t i = 0; is_in && i < key->count; i++)
    is_in = surely_in(language, key->args[i], set->args[i]);
  return is_in;
}

static Phrase part_of(Phrase whole, const Expr *expr, const Type *type) {
  whole.expr = expr;
  whole.type = type;
  return whole;
}

// Makes the condition an atom, and a guard of the phrase.
static Phrase guarded(Language *language, Phrase phrase, const Expr *condition) {
  Phrase atom = part_of(phrase, condition, NULL);
  atom.reads_state = expr_level(condition) == LEVEL_STATE;
  store_phrase(language, atom);
  return phrase_with_guard(language->arena, phrase, condition);
}

static void gather_members(Language *language, Phrase set, const Type *key) {
  SpellingList members = {0};
  spell(language, key, set.slots, &members);
  for (size_t i = 0; i < members.count; i++) {
    Phrase atom =
        part_of(set, expr_binary(language->arena, EXPR_IN, members.items[i].expr, set.expr), NULL);
    atom.slots = members.items[i].slots;
    store_phrase(language, atom);
  }
}

static void gather_values(Language *language, Phrase function, const Alternative *shape) {
  Arena *arena = language->arena;
  SpellingList keys = {0};
  spell(language, shape->key, function.slots, &keys);
  for (size_t i = 0; i < keys.count; i++) {
    const Expr *key = keys.items[i].expr;
    const Expr *domain =
        shape->domain ? shape->domain : expr_unary(arena, EXPR_DOMAIN, function.expr);
    Phrase value = function;
    value.slots = keys.items[i].slots;
    if (!shape->domain || !surely_in(language, key, domain))
      value = guarded(language, value, expr_binary(arena, EXPR_IN, key, domain));
    gather_reads(language,
                 part_of(value, expr_binary(arena, EXPR_APPLY, function.expr, key), shape->value));
  }
}

// Then its sequences are queues or stacks rather than logs.
static bool uses_heads(const Language *language) {
  const System *system = language->logic->system;
  for (size_t i = 0; i < system->actions.count; i++)
    if (expr_find_kind(system->actions.items[i].body, EXPR_HEAD))
      return true;
  return false;
}

static void gather_sequence(Language *language, Phrase sequence, const Alternative *shape) {
  Arena *arena = language->arena;
  const Expr *length = expr_unary(arena, EXPR_LEN, sequence.expr);
  store_phrase(language, part_of(sequence, length, shape->key));
  gather_values(language, sequence, shape);
  Phrase end = guarded(language, sequence,
                       expr_binary(arena, EXPR_NE, sequence.expr, expr_nullary(arena, EXPR_TUPLE)));
  end.level += uses_heads(language) ? 0 : 2;
  end.cost++;
  gather_reads(language, part_of(end, expr_unary(arena, EXPR_HEAD, sequence.expr), shape->value));
}

// That a value of a union has this one of its shapes.
static const Expr *has_shape(Language *language, const Phrase *phrase, const Alternative *shape) {
  Arena *arena = language->arena;
  const Alternative *first = phrase->type->alternatives,
                    *other = shape == first ? first + 1 : first;
  if (phrase->type->count == 2 && other->kind == TYPE_LITERAL)
    return expr_binary(arena, EXPR_NE, phrase->expr, literal_of(language, other));
  const Expr *set = type_set(arena, language->logic->typing, type_single(arena, *shape));
  return set ? expr_binary(arena, EXPR_IN, phrase->expr, set) : NULL;
}

static void gather_shape(Language *language, Phrase phrase, const Alternative *shape) {
  Arena *arena = language->arena;
  phrase.type = type_single(arena, *shape);
  switch (shape->kind) {
  case TYPE_INTEGER: store_phrase(language, phrase); break;
  case TYPE_FAMILY:
    gather_members(
        language, phrase,
        type_single(arena, (Alternative){TYPE_CARRIER, .index = shape->family->carrier}));
    break;
  case TYPE_SET:
    store_phrase(language, phrase);
    gather_members(language, phrase, shape->key);
    break;
  case TYPE_RECORD:
    for (size_t i = 0; i < shape->field_count; i++) {
      const Expr *name = expr_datum(arena, shape->names[i]);
      gather_reads(language, part_of(phrase, expr_binary(arena, EXPR_APPLY, phrase.expr, name),
                                     shape->fields[i]));
    }
    break;
  case TYPE_SEQUENCE: gather_sequence(language, phrase, shape); break;
  case TYPE_FUNCTION: gather_values(language, phrase, shape); break;
  default: break;
  }
}

void gather_reads(Language *language, Phrase phrase) {
  const Type *type = phrase.type;
  if (!type || phrase.level > LAST_LEVEL)
    return;
  store_phrase(language, phrase);
  for (size_t i = 0; i < type->count; i++) {
    const Alternative *shape = &type->alternatives[i];
    kind_of(language, shape);
    if (shape->kind == TYPE_LITERAL || shape->kind == TYPE_BOOLEAN || shape->kind == TYPE_ANY)
      continue;
    const Expr *test = type->count > 1 ? has_shape(language, &phrase, shape) : NULL;
    if (type->count == 1 || test)
      gather_shape(language, test ? guarded(language, phrase, test) : phrase, shape);
  }
}
