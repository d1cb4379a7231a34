// A spec with its modules loaded, its names resolved and its .cfg applied.
#pragma once

#include "base/table.h"
#include "base/work.h"
#include "kernel/model/property.h"

typedef struct {
  const char *spec_path;
  const char *config_path; // NULL for Spec.cfg beside the spec
  StringList include_paths;
  StringList constants; // each `NAME=EXPR`; it replaces what the .cfg gives that name
  StringList varied;    // constant definitions that become constants with the same value
  bool may_lack_config; // then the system is Spec, or else Init and Next
  bool without_config;  // constants get no values, and there is no system
  bool syntax_only;     // resolves nothing; only `name` and `span` are set
} ModelRequest;

// An override that changes the meaning of the spec, to be listed with a verdict.
typedef struct {
  const char *text; // such as `Step <- Faulty`
  Span span;
} Override;

// An override that only bounds finite search. It counts as such only if every value of `stand_in`
// lies in `original`; generalise checks that.
typedef struct {
  Span span;
  const Expr *original, *stand_in;
} Narrowing;

typedef struct ModelScope ModelScope;

typedef struct {
  const char *name;            // of the root module
  Span span;                   // of its header
  Span config_span;            // the start of the .cfg, or of the spec if it needed none
  VEC(const Source *) sources; // the files that were read
  ConstantList constants;
  VariableList variables;
  FormulaList assumes;        // the ASSUMEs and AXIOMs of every module in use
  DefinitionList definitions; // those that the root module can name, in order
  StringList extended;        // every module that the root extends, at any depth
  const System *system;       // Init and Next as named actions; NULL if the .cfg names neither
  const Expr *init, *next, *subscript; // as the spec writes them; the last may be NULL
  const Expr *specification;           // the call that SPECIFICATION names, or NULL
  PropertyList properties;             // INVARIANTs, PROPERTYs with a safety part, and Asserts
  StringList liveness;    // what nothing checks: PROPERTYs or their parts, and POSTCONDITIONs
  FormulaList invariants; // INVARIANTs, and PROPERTYs of the form []P
  ExprList constraints, action_constraints;
  const Expr *symmetry, *view; // or NULL
  bool check_deadlock;
  VEC(Override) overrides;
  // Finite stand-ins, for search only, or NULL. See also Definition.narrowed.
  const Expr *narrowed_nat, *narrowed_int;
  const Definition *narrowed_seq;
  VEC(Narrowing) narrowings;
  Table mentions; // see mention.h
  ModelScope *scope;
} Model;

// NULL after reporting an error.
Model *model_load(const Work *work, const ModelRequest *request);
// Whether the root module gives this name a meaning.
bool model_has_name(const Model *model, const char *name);
// Takes a temporal formula apart. False after an error, such as that it has no safety part.
bool model_read_property(const Work *work, const Model *model, const Expr *formula,
                         const char *name, Property *property);
