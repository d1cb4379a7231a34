// The state as a relational database, which is what lemmas are queries of.
//
// A relation is something to quantify over: the nodes, the messages of one kind, the entries of the
// logs. An attribute is a value that its keys determine, or an operator of the spec. An operand is
// an attribute applied to a row's keys or to other operands, such as `term[m.from]`.
#pragma once

#include "search/sample/interpreter.h"
#include "search/shape/expr_shape.h"
#include "search/shape/units.h"

#define MAX_KEYS 5

typedef struct Relation Relation;
typedef struct Operand Operand;
typedef VEC(const Operand *) OperandList;

// The rows of its parent that meet `entry_guards`, each with a member of `domain` that meets
// `guards`. The root has no parent, no keys and one row.
struct Relation {
  size_t number, arity;
  const Relation *parent;
  ExprList entry_guards, guards;
  const Expr *domain;
  BinderList keys;      // the parent's, and then its own
  const Shape *shape;   // of its own key
  bool is_static;       // its rows are the same in every state
  bool is_carrier;      // its own key ranges over all of one
  bool has_data;        // some attribute of its own is neither a Boolean nor a function
  bool was_core;        // a row of it has borne on some CTI
  bool is_summary;      // of several kinds of record, by the fields that they all have
  bool is_position;     // its own key is an index of a sequence
  bool is_pair;         // and follows its parent's in the same one
  bool is_part;         // of a carrier, with nothing of its own to read
  bool is_history;      // the keys at which such an attribute is TRUE
  bool is_family;       // of quorums
  OperandList operands; // the keys come first, and then the row's own attributes
};

typedef enum {
  ATTRIBUTE_READ,     // a part of a variable; it is defined under its guards
  ATTRIBUTE_FIELD,    // a part of a key
  ATTRIBUTE_CONSTANT, // it has no parameters, and reads no variable
  ATTRIBUTE_SPEC,     // an expression of the spec, which may be undefined
} AttributeKind;

typedef struct {
  size_t number;
  AttributeKind kind;
  const Relation *owner; // if not NULL, the first parameters are the keys of a row of it
  BinderList params;
  const Shape *param_shapes[MAX_KEYS];
  ExprList guards;
  const Expr *expr;
  const Shape *shape;
  unsigned cost;
  bool reads_state;
  uint64_t beside; // of a constant: the Sorts that the spec gives it to, or compares it with
  bool is_key;     // a constant that the spec applies a function to
  bool is_offset;  // a constant that the spec adds to integers of this class
  bool is_history; // it reads only variables that record the past, and so bears on no step
  bool was_core;   // it has borne on some CTI
  bool is_banned;  // proofs could not follow it
} Attribute;

// A summary of a shape: two that have a value in common have a bit in common.
typedef uint64_t Sorts;
#define SORTS_OF_CARRIERS ((Sorts)0xffff)
#define SORTS_OF_INTEGERS ((Sorts)0xffffffffff << 16)

struct Operand {
  const Attribute *attribute; // NULL for a key
  const Operand *args[MAX_KEYS];
  const Relation *relation; // whose rows hold its value; NULL if it takes two rows
  size_t cell;              // its place in such a row
  uint8_t sides[MAX_KEYS];  // if it takes two rows: the one that each argument is read from
  const Shape *shape;
  Sorts sorts, member_sorts;
  unsigned cost;
  bool is_own;                              // a key, or an attribute of the row itself
  bool is_integer, is_name, may_be_missing; // a name is an integer that nothing orders
  bool is_backlog;                          // the length of a mere queue
  bool is_own_position;   // a length or a position that means nothing in another sequence
  bool has_own_positions; // a sequence of such
  ValueList literals;     // the values that it is worth asking for by name
  DatumList literal_data;
};

static inline bool operand_is(const Operand *operand, AttributeKind kind) {
  return operand->attribute && operand->attribute->kind == kind;
}

static inline bool operand_is_history(const Operand *operand) {
  return operand->attribute && operand->attribute->is_history;
}

// Of an integer. It may bound others that the spec never compares it with.
static inline bool operand_is_global_counter(const Operand *operand) {
  return operand_is(operand, ATTRIBUTE_READ) && !operand->attribute->params.count;
}

static inline bool operand_is_in_key(const Operand *operand) {
  return !operand->attribute || operand->attribute->kind == ATTRIBUTE_FIELD;
}

// It says which row this is: a part of a member, or of an entry of a sequence.
static inline bool operand_is_content(const Operand *operand) {
  return operand_is_in_key(operand) ||
         (operand->is_own && operand->attribute->owner == operand->relation &&
          operand->relation->is_position);
}

typedef struct {
  const Typing *typing;
  const System *system;
  const SystemShapes *shapes;
  ExprList formulas;        // mined along with the system
  ExprList hints;           // predicates or LAMBDAs
  Interpreter *interpreter; // for its store
  Budget *budget;
} SchemaRequest;

// Belongs to one thread, and to its arena.
typedef struct {
  Arena *arena;
  Interpreter *interpreter;
  ShapeContext shapes;
  VEC(Relation *) relations; // the root is first
  VEC(Attribute *) attributes;
  VariableList history; // fluents that no goal or assumption reads
  Sorts ordered;        // the classes of integers that are more than names
  Sorts indexes; // those that the spec indexes a sequence with; other sequences are mere queues
  Sorts aligned; // those of them that it carries from one sequence, or one step, to another
  Sorts ends;    // of the sequences whose last entry the spec reads
  Table names;   // for bound variables, by a hash of their domain
  Table pairs;   // the operands that take two rows, by their relations
} Schema;

Schema *schema_new(Arena *arena, const SchemaRequest *request);
// The operands that take a row of each.
const OperandList *schema_pair_operands(Schema *schema, const Relation *first,
                                        const Relation *second);
// One of an operand's literals, as the spec writes it.
const Expr *schema_literal(Schema *schema, const Datum *literal);
// Appends that the first keys are a row of the relation.
void relation_conditions(Arena *arena, const Relation *relation, ExprList *conditions);
bool relation_extends(const Relation *relation, const Relation *ancestor);
// The relation or the ancestor of it whose own key has this position.
const Relation *relation_level(const Relation *relation, size_t position);
// Whether every value of the shape is a key at this level.
bool relation_covers(const Relation *level, const Shape *shape);
// Whether its rows are some members of one finite set, which may change.
bool relation_is_plain(const Relation *relation);
// Whether its rows are the members of one finite constant set.
bool relation_is_countable(const Relation *relation);
// Whether its value, or the row that it is read from, depends on the state. It may be NULL.
bool operand_reads_state(const Operand *operand);
Sorts sorts_of(const Shape *shape);
bool shape_is_integer(const Shape *shape);
bool shape_is_boolean(const Shape *shape);

// For the files that build it: schema.c, gather.c, operands.c and the miner.
Attribute *schema_add_attribute(Schema *schema, Attribute attribute);
void schema_mine(Schema *schema, const SchemaRequest *request);
// With `is_deep`, also of the integers inside it.
void schema_note_ordered(Schema *schema, const Shape *shape, bool is_deep);
void schema_add_operands(Schema *schema);
