// Phrases: the expressions over slots that predicates are made of, and how they are gathered.
#pragma once

#include "search/atoms/language.h"

#define NO_KIND SIZE_MAX

typedef struct {
  const Expr *expr;
  ExprList guards;  // it is defined if these hold, taken in order
  const Type *type; // NULL for a formula
  SlotSet slots;    // those that are free in it: the first few of each kind
  unsigned cost;    // beyond that of a plain atom
  size_t level;     // at which it joins the language
  bool reads_state, may_be_undefined;
} Phrase;
typedef VEC(Phrase) PhraseList;

typedef struct {
  size_t kind;
  const char *name;
  size_t uses;
} NameUse;

typedef struct PhraseStore {
  PhraseList formulas; // those that wait for their level
  PhraseList plain;    // those in the language that have no quantifier of our making
  PhraseList scalars, sets;
  PhraseList quorums; // sets of subsets of a carrier; the type is that of the carrier's members
  VEC(NameUse) names;
  Table mined; // definitions, with the kinds of their arguments
  Table predicate_of_term;
} PhraseStore;

static inline bool type_is_integer(const Type *type) {
  return type->count == 1 && type->alternatives->kind == TYPE_INTEGER;
}

// The kind of a scalar alternative, added if it is new. NO_KIND for other types, and past the
// limit.
size_t kind_of(Language *language, const Alternative *alternative);
// The same for a type with just one alternative; `type` may be NULL.
size_t kind_of_type(Language *language, const Type *type);
// A TYPE_LITERAL as the spec writes it.
const Expr *literal_of(const Language *language, const Alternative *alternative);
// Adds the next slot of the kind to the set, and gives its variable. NULL if there is none left.
const Expr *take_slot(const Language *language, size_t kind, SlotSet *slots);
const Binder *slot_binder(const Language *language, Slot slot);
// The phrase with its slots shifted to just after those `taken`, which then include them. If `from`
// is not NO_SLOT, that slot becomes `to` instead. False if the slots run out.
#define NO_SLOT ((Slot)UINT8_MAX)
bool phrase_shift_slots(const Language *language, Phrase *phrase, SlotSet *taken, Slot from,
                        Slot to);
Phrase phrase_with_guard(Arena *arena, Phrase phrase, const Expr *guard);
// A formula `expr` that is made of both phrases, whose slots are already in place.
Phrase phrase_joined(Arena *arena, const Phrase *left, const Phrase *right, const Expr *expr);
// Puts `value` in place of the slot, and closes the gap that this leaves among the others.
Phrase phrase_without_slot(const Language *language, Phrase phrase, Slot slot, const Expr *value);
// The guards and the formula, as one conjunction.
const Expr *phrase_formula(Arena *arena, const Phrase *phrase);
// Whether the slot is an integer that the formula only compares by size.
bool slot_is_loose(const Language *language, const Expr *formula, Slot slot);
// As expr_negation, and `a < b` gives `a >= b`.
const Expr *negated(Arena *arena, const Expr *formula);

// Appends the phrase unless the list has it; of two equal ones the earlier and cheaper stays.
void phrases_add(Arena *arena, PhraseList *list, Phrase phrase);
// Files a phrase by its type, or a formula, for its level.
void store_phrase(Language *language, Phrase phrase);
// Whether the formula is supported, and depends on each of its slots.
bool phrase_uses_its_slots(Language *language, const Phrase *formula);
// Lowers the formula and makes it a predicate, if it is supported and new. Returns whether it did.
bool language_add(Language *language, const Phrase *formula, Polarity polarity);

// Everything that can be read from a value of the phrase's type: reads.c.
void gather_reads(Language *language, Phrase phrase);
// The parts of a formula or an action: mine.c.
void mine_formula(Language *language, const Expr *formula, size_t level);
void mine_action(Language *language, const Action *action);
// The calls of an operator, on slots of any kinds that suit it.
void mine_operator(Language *language, const Definition *definition, size_t level);
// A hint: a formula or a LAMBDA, which counts as a plain atom however large it is.
void mine_hint(Language *language, const Expr *hint);
// These add the predicates of the language's level: compare.c, apply.c and compound.c.
void add_comparisons(Language *language);
void add_applications(Language *language);
void add_compounds(Language *language);
