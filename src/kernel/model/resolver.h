// From syntax trees to expressions: the state and the steps that the resolving files share.
#pragma once

#include "kernel/model/meanings.h"
#include "kernel/model/model.h"
#include "kernel/model/standard.h"
#include "kernel/syntax/config.h"
#include "kernel/syntax/lexer.h"

typedef struct {
  const Node *declaration;
  bool is_variable;
} ModuleParameter;
typedef VEC(ModuleParameter) ModuleParameterList;

// A module as written. It is resolved once for each choice of its constants and variables.
struct Module {
  const Node *syntax;
  const Meanings *outer; // what the module around it had defined, or NULL
  bool is_built_in, is_yielding;
  const StandardModule *namesake; // the built-in module that this file stands in for, or NULL
  ModuleParameterList parameters; // its own and those of the modules that it extends
  VEC(Module *) extends;
};

typedef struct {
  const Meanings *module; // the names of the module that states it
  const char *prefix;     // of the named instance that it is in, such as `I!`; else empty
  bool is_axiom;
  Formula formula;
} Assumption;

// What has been loaded. A plan's starts empty and falls back on the spec's, which stays as it is.
typedef struct Library {
  const struct Library *base;
  const Source *root;
  ModuleHeaderList headers; // of the modules after the root in its file
  StringList folders;       // to search, each empty or ending in a slash
  const Config *config;     // or NULL
  Table assigned;           // the names that it assigns to; for `I!Op`, Op
  const Meanings *language; // the names that need no module
  Table modules;            // by name
  Table resolved;           // by module and arguments
  Table latest;             // from a module's name to its Meanings when it was last resolved
  bool has_yielding_module, has_read_environment, has_enabled;
  VEC(Meaning *) defined; // every definition at the top of a module
  Table lineages;         // by the node of such a definition
  Table imports;    // from a module's names to those of each that it EXTENDS, or has an INSTANCE of
  Table extensions; // the same for EXTENDS alone
  bool has_hidden_state; // some \cdot or mapped variable; see next_state.h
  Table solved; // the definitions that were rid of those as if their parameters were constants
  VEC(const Source *) sources;
  VEC(Assumption) assumes;
} Library;

struct ModelScope {
  Library library;
  const Meanings *names;  // of the root module
  Table written_actions;  // by the address of an action's name; see written_action.h
  Meanings *model_values; // that stand in for definitions, and so may be printed
};

typedef enum {
  DIALECT_MODULE,
  DIALECT_PLAN,  // also sees the standard operators, NEXT and UNTIL; bound names may hide others
  DIALECT_TRACE, // as a plan, and an unknown name is a model value
} Dialect;

typedef struct {
  Reader reader;
  Arena *arena;
  Library *library;
  Dialect dialect;
  const Meanings *fallback; // or NULL
  const Node *defining;     // the innermost definition being read, or NULL
  const NodeList *units;    // of the module or plan being read, or NULL
  const Module *module;     // the innermost one being read, or NULL
  size_t depth;
  StringList loading; // the modules being read, outermost first
  bool checks_proofs; // of the root module
} Resolver;

// Where definitions go.
typedef struct {
  DefinitionList *locals; // of the LET that holds them, or NULL
  BinderList leading;     // the parameters of the instances around them
  const char *prefix;     // such as `I!`
} Home;

// A module, a LET or a plan whose units are being read.
typedef struct {
  Meanings *names;
  const Home *home;
  const Module *module;      // NULL outside a module's top level
  const Meanings *arguments; // the meanings of the module's constants and variables
} Block;

#define resolver_fail(resolver, ...) reader_fail(&(resolver)->reader, __VA_ARGS__)

// resolve.c
const Expr *resolve_expression(Resolver *resolver, const Meanings *names, const Node *node);
Expr *resolve_new(Resolver *resolver, ExprKind kind, Span span, const Expr *const *args,
                  size_t count);
const Expr *resolve_opaque(Resolver *resolver, Span span, const char *what);
// Gives a new name its meaning. It is an error if the name has one.
void resolve_declare(Resolver *resolver, Meanings *names, const Node *name, Meaning *meaning);
void resolve_bind_value(Resolver *resolver, Meanings *names, const Node *name, const Expr *value);
const Binder *resolve_bind(Resolver *resolver, Meanings *names, const Node *declaration);
// Reads a LET's definitions into `inner`. The result lacks its body, args[0].
Expr *resolve_let_definitions(Resolver *resolver, Meanings *inner, const Node *let);

// reference.c
const Expr *resolve_reference(Resolver *resolver, const Meanings *names, const Node *node);
// An expression if `arity` is 0, and else a LAMBDA of that many parameters.
const Expr *resolve_argument(Resolver *resolver, const Meanings *names, const Node *node,
                             size_t arity);
// How many arguments a name or LAMBDA still lacks; 0 for other expressions.
size_t resolve_missing_arity(Resolver *resolver, const Meanings *names, const Node *node);
Meaning *resolve_lookup(Resolver *resolver, const Meanings *names, const Node *name);
// `meaning` applied to another operator's parameters, as many as it takes.
const Expr *resolve_forward(Resolver *resolver, Meaning *meaning, const Binder *const *params,
                            Span span);
// Binds a definition's parameters in `inner` to the arguments of `call`.
void resolve_bind_arguments(Resolver *resolver, const Meanings *names, const Node *call,
                            Meanings *inner, const NodeList *parameters);

// select.c
// The part of a definition that the selectors after path->parts[at] name.
const Expr *resolve_subexpression(Resolver *resolver, const Meanings *names, const Meaning *meaning,
                                  const Node *path, size_t at);

// define.c
// A definition of any kind, or a RECURSIVE declaration.
void resolve_definition(Resolver *resolver, const Block *block, const Node *node);
// A definition with parameters of arity 0, whose body is still to be given.
Meaning *resolve_placeholder(Resolver *resolver, const Home *home, const Node *declaration);
// A definition of its own with the same body.
Meaning *resolve_copy(Resolver *resolver, const Home *home, const Meaning *meaning);
// Lists a definition of the module being read. `origin` identifies its text.
void resolve_register(Resolver *resolver, Meaning *meaning, const void *origin);
void resolve_check_complete(Resolver *resolver, const Meanings *names);
void resolve_assertion(Resolver *resolver, const Block *block, const Node *node);

// modules.c
// Everything that the module can name, with these meanings for its constants and variables.
const Meanings *resolve_module(Resolver *resolver, const Module *module, const Meanings *arguments,
                               const Home *home);

// instance.c
// `unit` is an INSTANCE, or the definition of one.
const Meanings *resolve_instance(Resolver *resolver, const Meanings *names, const Node *unit,
                                 const Home *home);

// mapped_variables.c
// As resolve_module, with marks on the variables if an ENABLED or a \cdot needs them.
const Meanings *resolve_with_variables(Resolver *resolver, const Module *module,
                                       const Meanings *arguments, const Home *home);
// Lets the ENABLED and \cdot of the module being read find the variables that are mapped.
void resolve_note_mapped(Resolver *resolver, const Block *block);
// Completes an ENABLED or a COMPOSE that is written where `names` are in force.
const Expr *resolve_hidden_state(Resolver *resolver, const Meanings *names, const Expr *expr);
// The same for those that the callee holds, which may come from a module without the variables.
const Expr *resolve_call_in_instance(Resolver *resolver, const Meanings *names, const Expr *call);

// hidden_state.c
// What stands for such an operator if it cannot be given its meaning.
const Expr *resolve_unsolved(Resolver *resolver, const Expr *expr);
// For a formula that is read after the spec: refuses a call that needs a body as it was written.
void resolve_check_solved_calls(Resolver *resolver, const Expr *expr);

// library.c
Module *library_built_in(Resolver *resolver, const StandardModule *standard);
// Reads a file, and lists it among the sources.
const Source *library_read(Resolver *resolver, const char *path, Fault fault);
// `base` may be NULL.
Library library_new(Arena *arena, const Library *base);
void library_search_beside(Arena *arena, Library *library, const char *path);
// `names` may be NULL; otherwise the modules nested there come first.
Module *library_find(Resolver *resolver, const Meanings *names, const Node *name);
// Adds the module to `loading`.
// Adds a module's names, and those that `edges` (Library.imports or extensions) lead to from there.
void library_mark_reached(Table *reached, const Table *edges, const Meanings *module);
void library_enter(Resolver *resolver, const Node *syntax);
// Loads what the module extends. `outer` is NULL unless it is nested.
Module *library_module(Resolver *resolver, const Node *syntax, const Meanings *outer);
const char *library_nested_key(Arena *arena, const char *module);
