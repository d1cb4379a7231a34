// Integer arithmetic, in which overflow is an error.
#include "kernel/eval/node.h"

typedef struct {
  int64_t left, right;
} Operands;

static inline Operands operands(Engine *engine, Node *node) {
  int64_t left = node_number(engine, node->args[0]);
  return (Operands){left, node_number(engine, node->args[1])};
}

static _Noreturn void overflow(Engine *engine, const Node *node) {
  engine_fail(engine, FAILURE_UNDEFINED, node->span,
              "this arithmetic overflows: magnitudes must stay below 2^62; bound the numbers with "
              "a CONSTRAINT or smaller constants");
}

static inline Value checked(Engine *engine, const Node *node, int64_t number) {
  if (number > LARGEST_INTEGER || number < -LARGEST_INTEGER)
    overflow(engine, node);
  if (!node->roams)
    engine_note(engine, number);
  return value_integer(number);
}

static int64_t product(Engine *engine, const Node *node, int64_t left, int64_t right) {
  int64_t result;
  if (__builtin_mul_overflow(left, right, &result))
    overflow(engine, node);
  return result;
}

static Value run_less(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  return value_boolean(both.left < both.right);
}

static Value run_at_most(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  return value_boolean(both.left <= both.right);
}

static Value run_greater(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  return value_boolean(both.left > both.right);
}

static Value run_at_least(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  return value_boolean(both.left >= both.right);
}

static Value run_add(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  return checked(engine, node, both.left + both.right);
}

static Value run_subtract(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  return checked(engine, node, both.left - both.right);
}

static Value run_multiply(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  return checked(engine, node, product(engine, node, both.left, both.right));
}

static Value run_negate(Engine *engine, Node *node) {
  return value_integer(-node_number(engine, node->args[0]));
}

// TLC rounds down for a negative divisor too, though TLA+ leaves that open.
static Value run_divide(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  if (both.right == 0 || (both.right < 0 && engine->is_careful))
    node_mismatch(engine, node->args[1], value_integer(both.right), "a positive divisor");
  bool rounds = both.left % both.right != 0 && (both.left < 0) != (both.right < 0);
  return value_integer(both.left / both.right - rounds);
}

static Value run_modulo(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  if (both.right <= 0)
    node_mismatch(engine, node->args[1], value_integer(both.right), "a positive divisor");
  int64_t rest = both.left % both.right;
  return value_integer(rest < 0 ? rest + both.right : rest);
}

static Value run_power(Engine *engine, Node *node) {
  Operands both = operands(engine, node);
  if (both.right < 0)
    node_mismatch(engine, node->args[1], value_integer(both.right), "a natural number");
  if (!both.left && !both.right)
    engine_fail(engine, FAILURE_UNDEFINED, node->span, "0 ^ 0 has no value; guard it with IF");
  int64_t result = 1;
  for (int64_t base = both.left, exponent = both.right; exponent; exponent /= 2) {
    if (exponent % 2)
      result = product(engine, node, result, base);
    if (exponent > 1)
      base = product(engine, node, base, base);
  }
  return checked(engine, node, result);
}

Runner *numbers_runner(ExprKind kind) {
  static Runner *const runners[EXPR_OPAQUE + 1] = {
      [EXPR_LT] = run_less,           [EXPR_LE] = run_at_most,    [EXPR_GT] = run_greater,
      [EXPR_GE] = run_at_least,       [EXPR_ADD] = run_add,       [EXPR_SUBTRACT] = run_subtract,
      [EXPR_MULTIPLY] = run_multiply, [EXPR_NEGATE] = run_negate, [EXPR_DIVIDE] = run_divide,
      [EXPR_MODULO] = run_modulo,     [EXPR_POWER] = run_power,
  };
  return runners[kind];
}
