// Nested quantifiers ask the same inner question again and again, so each is blasted once for each
// state, and for each value of the names that it reads.
#include "search/blast/memo.h"

#include "kernel/model/inspect.h"

static const BinderList *free_names(Blaster *blaster, const Expr *expr) {
  BinderList *names = table_get_pointer(&blaster->free_names, expr);
  if (!names) {
    names = NEW(blaster->lasting, BinderList);
    expr_free_binders(blaster->lasting, expr, names);
    table_set_pointer(&blaster->free_names, expr, names);
  }
  return names;
}

// 0 if a name stands for an argument that has no value yet.
static uint64_t key_of(Blaster *blaster, Closure closure) {
  const BinderList *names = free_names(blaster, closure.expr);
  uint64_t key = hash_combine((uintptr_t)closure.expr, (uintptr_t)blaster->now);
  for (size_t i = 0; i < names->count; i++) {
    const Blasted *value = blast_known_value(blaster, closure.scope, names->items[i]);
    if (!value)
      return 0;
    key = hash_combine(key, value->serial);
  }
  return key;
}

Memo memo_begin(Blaster *blaster, Closure closure) {
  Memo memo = {.outer_undefined = blaster->undefined,
               .outer_beyond = blaster->beyond,
               .state_reads = blaster->state_reads,
               .next_reads = blaster->next_reads,
               .inputs = blaster->inputs.count};
  // While a step is blasted, its next state is still changing.
  memo.key = blaster->next ? 0 : key_of(blaster, closure);
  uint64_t known;
  if (memo.key && table_get(&blaster->memo, memo.key, &known)) {
    memo.known = (const Remembered *)(uintptr_t)known;
    blaster->state_reads += memo.known->reads_state;
    blast_undefined_if(blaster, memo.known->undefined);
    return memo;
  }
  blaster->undefined = WIRE_FALSE;
  return memo;
}

void memo_end(Blaster *blaster, const Memo *memo, Remembered result) {
  result.undefined = blaster->undefined;
  result.reads_state = memo->state_reads != blaster->state_reads;
  if (memo->key && memo->outer_beyond == blaster->beyond &&
      memo->next_reads == blaster->next_reads && memo->inputs == blaster->inputs.count)
    table_set(&blaster->memo, memo->key,
              (uintptr_t)arena_copy(blaster->arena, &result, sizeof result));
  blast_undefined_if(blaster, memo->outer_undefined);
}
