// The printer's state, shared by its operators (print.c) and its special forms (print_forms.c).
#pragma once

#include "kernel/model/print.h"

typedef struct {
  const void *identity; // a binder or a definition
  const char *name;
  const Expr *meaning; // of an @: the old value, spelt out
} PrintedName;

typedef struct {
  Arena *arena;
  Text *out;
  PrintStyle style;
  StringList used;
  VEC(PrintedName) scope;
  const Binder *at; // the binder that @ means here
  bool is_flat;
} Printer;

// Where an expression stands: under an operator of what precedence, and whether anything follows
// that a quantifier or an IF would swallow.
typedef struct {
  int precedence;
  bool is_last;
} Place;

#define ENCLOSED ((Place){0, true})
#define FOLLOWED ((Place){0, false})
#define ATOMIC ((Place){15, false})

void printer_expr(Printer *printer, const Expr *expr, Place place);
void printer_list(Printer *printer, const char *open, const Expr *const *items, size_t count,
                  const char *close);
void printer_form(Printer *printer, const Expr *expr);
void printer_definition(Printer *printer, const Definition *definition, const char *name);
// Brings a binder or local definition into scope, under a name that is free.
const char *printer_bind(Printer *printer, const void *identity, const char *wish);
const PrintedName *printer_find(const Printer *printer, const void *identity);
// The expression with the calls unfolded that cannot be printed by name.
const Expr *printer_view(Printer *printer, const Expr *expr);
bool printer_can_name(const Printer *printer, const Definition *definition);
size_t printer_column(const Printer *printer);
// A space, or a new line at that column if the expression is being broken.
void printer_break(Printer *printer, size_t column);
