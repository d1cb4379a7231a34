// Parsing TLC's model file.
#pragma once

#include "kernel/syntax/reader.h"
#include "kernel/syntax/suggest.h"
#include "kernel/syntax/tree.h"

typedef enum {
  SECTION_SPECIFICATION,
  SECTION_INIT,
  SECTION_NEXT,
  SECTION_SYMMETRY,
  SECTION_VIEW,
  SECTION_INVARIANT, // this and the next four take several names
  SECTION_PROPERTY,
  SECTION_CONSTRAINT,
  SECTION_ACTION_CONSTRAINT,
  SECTION_UNCHECKED, // what TLC checks once its search has ended
  SECTION_IGNORED,
  SECTION_COUNT
} ConfigSection;

// `name(arguments) = [module] value`, or `name <- [module] value`. A value is a number, a string, a
// name or a set of values.
typedef struct {
  const Node *name;   // with its arguments
  const Node *module; // or NULL
  const Node *value;
  bool is_replacement;
  bool is_expression; // from an option: the value is any TLA+ expression
  const char *text;
} ConfigAssignment;

typedef struct {
  Span span;
  NodeList sections[SECTION_COUNT]; // names, which may be such as `I!Op`
  VEC(ConfigAssignment) assignments;
  bool check_deadlock;
  bool is_implied; // there is no file
} Config;

// In a .tla file, the part from `---- CONFIG Name ----` to `====` counts.
const Config *syntax_parse_config(Reader *reader, const Source *source);
// Adds `NAME=EXPR`, in place of the other assignments to that name.
void syntax_add_constant_option(Reader *reader, Config *config, const char *text);
void syntax_offer_config_keywords(Suggestion *suggestion);
