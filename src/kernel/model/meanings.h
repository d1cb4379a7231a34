// What names mean while modules and plans are resolved.
#pragma once

#include "base/table.h"
#include "kernel/model/expr.h"
#include "kernel/syntax/suggest.h"
#include "kernel/syntax/tree.h"

typedef struct Meanings Meanings;
typedef struct Module Module;

typedef enum {
  MEANING_VALUE,      // `expr`: a constant, a variable, a bound name, or what replaces one
  MEANING_OPERATOR,   // `expr`: a LAMBDA, or the BOUND of an operator parameter
  MEANING_FLUENT,     // `expr`: its variable
  MEANING_DEFINITION, // `definition`
  MEANING_NATIVE,     // `native`
  MEANING_INSTANCE,   // `names`: what its module defines
  MEANING_MODULE,     // `module`, which another module holds
} MeaningKind;

// A definition as TLC's overrides see it. All instances of a module share its definitions, but an
// INSTANCE gives the module that has it new ones under the same names.
typedef struct Lineage {
  const struct Lineage *source; // what an INSTANCE made it from, or NULL
  bool shares_body;             // with the source, since there was nothing to substitute
  bool is_parameter_free;       // the module that it was made in has no constant or variable
  bool is_instantiated;         // some INSTANCE names that very module
  Table derived;                // by the node of the INSTANCE
} Lineage;

typedef struct Meaning {
  MeaningKind kind;
  const char *name;
  Span span;
  size_t arity;
  bool is_closed;       // it reads no bound name and no parameter of an instance
  bool is_yielding;     // from a library whose names we only approximate, so a spec may reuse it
  bool is_library_file; // from a file that stands in for a built-in module
  bool is_pending;      // declared, and its definition not yet read to the end
  const Expr *expr;
  ExprKind native;
  Definition *definition;
  // A definition under `I(x) == INSTANCE M` takes x before its own parameters. For an instance,
  // these are its own parameters.
  BinderList leading;
  const Node *node;      // of a definition, for subexpression names
  const Meanings *names; // for a definition, what it could see
  Lineage *lineage;      // of a definition at the top of a module
  Module *module;
} Meaning;

typedef struct {
  const char *name;
  Meaning *meaning;
  const Node *declaration; // of a module's constant or variable
  bool is_local, is_parameter;
  bool is_yielding; // it came by way of such a library alone
} NameEntry;

struct Meanings {
  Arena *arena;
  const Meanings *outer;
  size_t outer_count; // later entries of `outer` are out of sight
  VEC(NameEntry) entries;
  Table positions; // empty while the entries are few
};

Meanings *meanings_new(Arena *arena, const Meanings *outer);
// Hides any earlier entry of that name.
void meanings_add(Meanings *names, NameEntry entry);
// Without looking at the outer names. NULL if there is none.
const NameEntry *meanings_own(const Meanings *names, const char *name);
const NameEntry *meanings_find_entry(const Meanings *names, const char *name);
Meaning *meanings_find(const Meanings *names, const char *name);
// The same, also for `I!J!Op`.
Meaning *meanings_find_qualified(Arena *arena, const Meanings *names, const char *name);
void meanings_suggest(const Meanings *names, Suggestion *suggestion);
// What an INSTANCE brings along.
bool name_entry_is_definition(const NameEntry *entry);
Meaning *meaning_new(Arena *arena, Meaning meaning);

// The definitions that another module could name after extending this one, by the shortest way.
typedef struct {
  DefinitionList definitions;
  Table spellings; // from a definition to its name, such as `I!Op`
} Directory;

Directory meanings_directory(Arena *arena, const Meanings *names);
