// The operators whose value is always a Boolean.
#pragma once

#include "kernel/model/expr.h"

static inline bool is_connective(ExprKind kind) {
  switch (kind) {
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_NOT:
  case EXPR_IMPLIES:
  case EXPR_EQUIV:
  case EXPR_FORALL:
  case EXPR_EXISTS:
  case EXPR_EQ:
  case EXPR_NE:
  case EXPR_LT:
  case EXPR_LE:
  case EXPR_GT:
  case EXPR_GE:
  case EXPR_IN:
  case EXPR_NOT_IN:
  case EXPR_SUBSETEQ:
  case EXPR_IS_FINITE_SET:
  case EXPR_PRINT_T:
  case EXPR_TLC_SET:
  case EXPR_ASSERT:
  case EXPR_UNCHANGED:
  case EXPR_ENABLED:
  case EXPR_BOX_ACTION:
  case EXPR_ANGLE_ACTION: return true;
  default: return false;
  }
}

static inline bool is_comparison(ExprKind kind) {
  return kind == EXPR_EQ || kind == EXPR_NE || kind == EXPR_LT || kind == EXPR_LE ||
         kind == EXPR_GT || kind == EXPR_GE || kind == EXPR_IN || kind == EXPR_NOT_IN ||
         kind == EXPR_SUBSETEQ;
}

static inline bool is_arithmetic(ExprKind kind) {
  return kind == EXPR_ADD || kind == EXPR_SUBTRACT || kind == EXPR_MULTIPLY ||
         kind == EXPR_DIVIDE || kind == EXPR_MODULO;
}

static inline bool is_order(ExprKind kind) {
  return kind == EXPR_LT || kind == EXPR_LE || kind == EXPR_GT || kind == EXPR_GE;
}
