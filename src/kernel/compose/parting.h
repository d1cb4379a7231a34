// Variables that several components own in parts: by the tags of messages, or by fields.
//
// To be cut, the spec is first said again with one stand-in variable for each owner. A stand-in
// holds the messages of its tags; or it has the whole shape, and only its own fields ever change.
// In a component's system the stand-in then takes the variable's place, so lemmas speak of the
// spec's own variables, and the final check runs on the spec as it was written.
#pragma once

#include "kernel/compose/lift.h"

// What one owner has of a variable.
typedef struct {
  size_t owner;
  const Variable *stand_in;
  ExprList labels; // its tags, or the names of its fields as strings
} Portion;

typedef struct {
  const Variable *variable;
  const Expr *tag_field; // a string; NULL if the variable is parted by fields
  bool is_bag;           // the messages are the keys of a function
  size_t depth;          // of the records with those fields: 1 for `node[_].log`
  VEC(Portion) portions;
} Parting;
typedef VEC(Parting) PartingList;

#define NO_PORTION SIZE_MAX

// The plan's parted variables. `owner_of` stands beside the components, and may give several the
// same number; NULL numbers them as the plan does. False after reporting parts that overlap.
bool partings_collect(const Work *work, const Plan *plan, const System *spec,
                      const size_t *owner_of, PartingList *partings);
// Whether each tag and field that the spec spells out has an owner. If not, this is reported.
bool partings_check_complete(const Work *work, const PartingList *partings, const System *spec,
                             Span span);
size_t parting_portion_of(Arena *arena, const Parting *parting, const Expr *label);
// That the message has one of the portion's tags.
const Expr *parting_tag_test(Arena *arena, const Parting *parting, size_t portion,
                             const Expr *message);

// The same over the stand-ins. What cannot be told to belong to one portion reads them all.
const Expr *partings_formula(Arena *arena, const PartingList *partings, const Expr *formula);
const Expr *partings_init(Arena *arena, const PartingList *partings, const Expr *init);
// A bound over the messages of several portions becomes a conjunct, and leaves a NULL domain.
const LiftedAction *partings_action(Arena *arena, const PartingList *partings,
                                    const LiftedAction *action);
// The other way, for what reads at most one stand-in of each variable.
const Expr *partings_restore(Arena *arena, const PartingList *partings, const Expr *expr);
// The state predicate, said of the messages of one portion alone.
const Expr *parting_confine(Arena *arena, const Parting *parting, size_t portion,
                            const Expr *formula);
