// Integers, by cases: each value that they may have is one wire.
#include "search/blast/value.h"

#include "kernel/term/term.h"

enum {
  LONGEST_RANGE = 5000,
  HIGHEST_EXPONENT = 62,
};

OptionList blasted_integers(Blaster *blaster, Blasted *value) {
  OptionList options = value->scalars;
  Wire other = blast_or(blaster, value->is_set, value->is_function);
  for (; options.count && value_kind(options.items[0].value) != KIND_INTEGER; options.count--)
    other = blast_or(blaster, other, options.items++->when);
  for (; options.count && value_kind(vec_last(&options).value) != KIND_INTEGER; options.count--)
    other = blast_or(blaster, other, vec_last(&options).when);
  blast_undefined_if(blaster, options.count ? other : WIRE_TRUE);
  return options;
}

static int64_t number_at(OptionList options, size_t index) {
  return value_number(options.items[index].value);
}

Wire blasted_at_most(Blaster *blaster, Blasted *left, Blasted *right) {
  OptionList low = blasted_integers(blaster, left), high = blasted_integers(blaster, right);
  if (!low.count || !high.count)
    return WIRE_FALSE;
  if (left == right || number_at(low, low.count - 1) <= number_at(high, 0))
    return WIRE_TRUE;
  Wire holds = WIRE_FALSE, reaches = WIRE_FALSE;
  for (size_t i = low.count, k = high.count; i-- > 0;) {
    for (; k && number_at(high, k - 1) >= number_at(low, i); k--)
      reaches = k == 1 ? WIRE_TRUE : blast_or(blaster, reaches, high.items[k - 1].when);
    holds = blast_or(blaster, holds, blast_and(blaster, low.items[i].when, reaches));
  }
  blast_spend(blaster, low.count + high.count);
  return holds;
}

static bool raise(int64_t base, int64_t exponent, int64_t *power) {
  *power = 1;
  for (int64_t i = 0; i < exponent && i <= HIGHEST_EXPONENT; i++)
    if (!term_fold(TERM_MUL, *power, base, power))
      return false;
  return exponent >= 0 && exponent <= HIGHEST_EXPONENT;
}

static bool calculate(ExprKind kind, int64_t left, int64_t right, int64_t *result) {
  switch (kind) {
  case EXPR_ADD: return term_fold(TERM_ADD, left, right, result);
  case EXPR_SUBTRACT: return term_fold(TERM_SUB, left, right, result);
  case EXPR_MULTIPLY: return term_fold(TERM_MUL, left, right, result);
  case EXPR_DIVIDE: return term_fold(TERM_DIV, left, right, result);
  case EXPR_MODULO: return term_fold(TERM_MOD, left, right, result);
  default: return raise(left, right, result);
  }
}

Blasted *blasted_arithmetic(Blaster *blaster, ExprKind kind, Blasted *left, Blasted *right) {
  OptionList ours = blasted_integers(blaster, left), theirs = blasted_integers(blaster, right);
  OptionList results = {0};
  blast_spend(blaster, ours.count * theirs.count);
  for (size_t i = 0; i < ours.count; i++)
    for (size_t k = 0; k < theirs.count; k++) {
      Wire when = blast_and(blaster, ours.items[i].when, theirs.items[k].when);
      int64_t result;
      if (calculate(kind, number_at(ours, i), number_at(theirs, k), &result) &&
          result <= LARGEST_INTEGER && result >= -LARGEST_INTEGER)
        vec_push(blaster->arena, &results, (Option){value_integer(result), when});
      else
        blast_undefined_if(blaster, when);
    }
  return blasted_scalar(blaster, results);
}

Blasted *blasted_range(Blaster *blaster, Blasted *low, Blasted *high) {
  OptionList lows = blasted_integers(blaster, low), highs = blasted_integers(blaster, high);
  if (!lows.count || !highs.count)
    return blaster->nothing;
  int64_t first = number_at(lows, 0), last = number_at(highs, highs.count - 1);
  if (last - first > LONGEST_RANGE)
    return blast_beyond_if(blaster, WIRE_TRUE);
  EntryList members = {0};
  for (int64_t number = first; number <= last; number++) {
    Blasted *member = blasted_integer(blaster, number);
    Wire in = blasted_at_most(blaster, low, member);
    in = blast_and(blaster, in, blasted_at_most(blaster, member, high));
    vec_push(blaster->arena, &members, (Entry){in, member, NULL});
  }
  return blasted_set(blaster, members);
}

// A sequential counter: at_least[k] says that k of the wires so far hold.
Blasted *blasted_count(Blaster *blaster, const Wire *wires, size_t count) {
  Wire *at_least = NEW_ARRAY(blaster->arena, Wire, count + 2);
  size_t sure = 0, open = 0;
  at_least[0] = WIRE_TRUE;
  for (size_t i = 0; i < count; i++) {
    if (wires[i] == WIRE_TRUE || wires[i] == WIRE_FALSE) {
      sure += wires[i] == WIRE_TRUE;
      continue;
    }
    blast_spend(blaster, ++open);
    for (size_t k = open; k > 0; k--)
      at_least[k] = blast_or(blaster, at_least[k], blast_and(blaster, at_least[k - 1], wires[i]));
  }
  OptionList options = {0};
  for (size_t k = 0; k <= open; k++) {
    Wire exactly = blast_and(blaster, at_least[k], wire_not(at_least[k + 1]));
    vec_push(blaster->arena, &options, (Option){value_integer((int64_t)(sure + k)), exactly});
  }
  return blasted_scalar(blaster, options);
}
