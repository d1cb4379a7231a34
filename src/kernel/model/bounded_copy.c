// Copying expressions while a spec is read, within the limit on their size.
#include "kernel/model/bounded_copy.h"

#include "kernel/model/rewrite.h"
#include "kernel/syntax/limits.h"

void bounded_count(Reader *reader, Span span) {
  reader_step(reader, span);
  if (++reader->nodes > LIMIT_NODES)
    reader_refuse(reader, span, "the spec, with its instances and definitions written out,",
                  LIMIT_NODES, "operators");
}

typedef struct {
  Reader *reader;
  Span span;
} Counter;

static const Expr *count_node(void *context, const Expr *expr) {
  const Counter *counter = context;
  bounded_count(counter->reader, expr->span.source ? expr->span : counter->span);
  return NULL;
}

const Expr *bounded_copy(Reader *reader, const Expr *expr) {
  return expr_rewrite(reader->arena, expr, count_node, &(Counter){reader, expr->span});
}

const Expr *bounded_substitute(Reader *reader, const Expr *expr, const BinderList *binders,
                               const Expr *const *values) {
  if (!binders->count)
    return expr;
  return expr_substitute(reader->arena, bounded_copy(reader, expr), binders->items, values,
                         binders->count);
}
