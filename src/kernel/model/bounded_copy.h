// Copying expressions while a spec is read. A copy writes out shared parts and local definitions,
// so it can be vastly larger than the text; these refuse one that is over the limit.
#pragma once

#include "kernel/model/expr.h"
#include "kernel/syntax/reader.h"

// Counts one more node of an expression against the limit.
void bounded_count(Reader *reader, Span span);
// Calls of local definitions whose LET lies outside `expr` are unfolded.
const Expr *bounded_copy(Reader *reader, const Expr *expr);
const Expr *bounded_substitute(Reader *reader, const Expr *expr, const BinderList *binders,
                               const Expr *const *values);
