// Expressions under bindings: what the files that blast them share.
#pragma once

#include "search/blast/value.h"
#include "search/shape/connective.h"

typedef struct Binding Binding;

// An expression with the names in force around it.
typedef struct {
  const Expr *expr;
  Binding *scope;
} Closure;

// A bound name, a parameter or a local definition. An argument is evaluated when it is first read.
struct Binding {
  const void *name; // a Binder or a Definition
  Binding *outer;
  Closure argument;
  Blasted *value;
  Wire undefined;
  Blasted **state; // in which the argument had that value
  size_t depth;    // of recursive calls, each under a further condition
  size_t calls, conditions;
};

typedef struct {
  Wire surely, possibly;
} Verity;

static inline Closure closure_part(Closure whole, size_t index) {
  return (Closure){whole.expr->args[index], whole.scope};
}

// names.c

// The body of a quantifier or the like, with its name bound to the value.
Closure blast_body(Blaster *blaster, Closure binding, Blasted *value);
Binding *blast_bind(Blaster *blaster, Binding *outer, const void *name, Blasted *value);
// An operator argument, applied to values.
Closure blast_applied(Blaster *blaster, Closure lambda, Blasted *const *args);
// Unfolds names and LETs at the top. It stops at a name that is bound to a value, and at a
// recursion that is too deep.
Closure blast_expose(Blaster *blaster, Closure closure);
// The value of a BOUND, CALL, LET, CONSTANT, VARIABLE or DATUM.
Blasted *blast_name(Blaster *blaster, Closure closure);
// `function[key]`, without building a function that is given by its body.
Blasted *blast_application(Blaster *blaster, Closure function, Blasted *key);
// What the name stands for, if that takes no work and is defined; else NULL.
const Blasted *blast_known_value(Blaster *blaster, Binding *scope, const Binder *name);
// Its position, or SIZE_MAX.
size_t blast_variable_position(const Blaster *blaster, const Variable *variable);

// expression.c

Blasted *blast_value(Blaster *blaster, Closure closure);
// It matters only under the condition.
Blasted *blast_value_if(Blaster *blaster, Wire condition, Closure closure);
Blasted *blast_value_next(Blaster *blaster, Closure closure);
EntryList blast_members(Blaster *blaster, Closure set);

// formula.c

Verity blast_truth(Blaster *blaster, Closure formula);
Verity blast_truth_if(Blaster *blaster, Wire condition, Closure formula);
// A formula that must be defined wherever the condition holds.
Wire blast_test_if(Blaster *blaster, Wire condition, Closure formula);
// Each arm of an IF or a CASE, with the condition under which it is taken. Returns how many.
size_t blast_arms(Blaster *blaster, Closure choice, Wire **guards, Closure **arms);

// membership.c. Neither lists a set that it need not.

Wire blast_contains(Blaster *blaster, Closure named, Blasted *value);
Wire blast_includes(Blaster *blaster, Closure set, EntryList members);
// Any member, by fresh inputs, wherever `*is_member` holds.
Blasted *blast_any_member(Blaster *blaster, Closure named, Wire *is_member);
Blasted *blast_any_subset(Blaster *blaster, Closure set);

// action.c

Wire blast_enabled(Blaster *blaster, Closure action);
// Gives variables their next values, and returns where the action is possibly true.
Wire blast_action(Blaster *blaster, Closure action);

// blast.c

// Runs a task in this state, and frees the values that it made unless they are to be kept.
bool blast_try(Blaster *blaster, Blasted **state, bool keeps_values, EngineTask *task,
               void *context);
