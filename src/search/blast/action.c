// Runs an action from left to right, as TLC does. Each choice becomes an input.
#include "kernel/model/inspect.h"
#include "search/blast/names.h"

// The next state so far.
typedef struct {
  Blasted **values;
  Wire *undefined, *unset;
} Frame;

static Frame copy_frame(Blaster *blaster) {
  return (Frame){arena_copy(blaster->arena, blaster->next, blaster->width * sizeof(Blasted *)),
                 arena_copy(blaster->arena, blaster->next_undefined, blaster->width * sizeof(Wire)),
                 arena_copy(blaster->arena, blaster->next_unset, blaster->width * sizeof(Wire))};
}

static void restore_frame(Blaster *blaster, Frame frame) {
  memcpy(blaster->next, frame.values, blaster->width * sizeof(Blasted *));
  memcpy(blaster->next_undefined, frame.undefined, blaster->width * sizeof(Wire));
  memcpy(blaster->next_unset, frame.unset, blaster->width * sizeof(Wire));
}

static Wire action_if(Blaster *blaster, Wire condition, Closure action) {
  if (condition == WIRE_FALSE)
    return WIRE_FALSE;
  size_t length = blaster->path.count;
  if (condition != WIRE_TRUE)
    vec_push(blaster->lasting, &blaster->path, condition);
  Wire holds = blast_action(blaster, action);
  blaster->path.count = length;
  return blast_and(blaster, condition, holds);
}

static bool may_be_unset(const Blaster *blaster, size_t variable) {
  return !blaster->next[variable] || blaster->next_unset[variable] != WIRE_FALSE;
}

static void merge_frames(Blaster *blaster, const Wire *guards, const Frame *frames, size_t count) {
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, count);
  Wire *setting = NEW_ARRAY(blaster->arena, Wire, count);
  for (size_t variable = 0; variable < blaster->width; variable++) {
    size_t set = 0;
    Wire undefined = WIRE_FALSE, unset = WIRE_FALSE;
    for (size_t i = 0; i < count && may_be_unset(blaster, variable); i++) {
      Blasted *value = frames[i].values[variable];
      unset =
          blast_or(blaster, unset,
                   blast_and(blaster, guards[i], value ? frames[i].unset[variable] : WIRE_TRUE));
      undefined = blast_or(blaster, undefined,
                           blast_and(blaster, guards[i], frames[i].undefined[variable]));
      setting[set] = guards[i];
      values[set] = value;
      set += value != NULL;
    }
    if (set) {
      blaster->next[variable] = blasted_select(blaster, setting, values, set);
      blaster->next_undefined[variable] = undefined;
      blaster->next_unset[variable] = unset;
    }
  }
}

// One of several branches, each under a guard. The guards exclude each other, but under ENABLED.
static Wire branches(Blaster *blaster, const Wire *guards, const Closure *arms, size_t count) {
  Frame start = copy_frame(blaster), *frames = NEW_ARRAY(blaster->arena, Frame, count);
  Wire *taken = NEW_ARRAY(blaster->arena, Wire, count), some = WIRE_FALSE;
  size_t live = 0;
  for (size_t i = 0; i < count; i++) {
    Wire holds = action_if(blaster, guards[i], arms[i]);
    if (holds != WIRE_FALSE) {
      taken[live] = blaster->is_listing ? blast_and(blaster, holds, wire_not(some)) : guards[i];
      frames[live++] = copy_frame(blaster);
      some = blast_or(blaster, some, holds);
    }
    restore_frame(blaster, start);
  }
  merge_frames(blaster, taken, frames, live);
  return some;
}

static Wire disjunction(Blaster *blaster, Closure action) {
  size_t count = action.expr->count;
  Wire *guards =
      blaster->is_listing ? NEW_ARRAY(blaster->arena, Wire, count) : blast_pick(blaster, count, 0);
  Closure *arms = NEW_ARRAY(blaster->arena, Closure, count);
  for (size_t i = 0; i < count; i++) {
    arms[i] = closure_part(action, i);
    guards[i] = blaster->is_listing ? WIRE_TRUE : guards[i];
  }
  return branches(blaster, guards, arms, count);
}

// Where a test is undefined, any arm may be taken.
static Wire by_arms(Blaster *blaster, Closure action) {
  Wire *guards;
  Closure *arms;
  size_t count = blast_arms(blaster, action, &guards, &arms);
  Wire is_open = blaster->is_listing ? WIRE_FALSE : blaster->undefined;
  Wire *any = is_open == WIRE_FALSE ? guards : blast_pick(blaster, count, 0);
  for (size_t i = 0; i < count; i++)
    guards[i] = circuit_ite(blaster->circuit, is_open, any[i], guards[i]);
  return branches(blaster, guards, arms, count);
}

static Wire existential(Blaster *blaster, Closure action) {
  if (!blaster->is_listing) {
    Wire is_member;
    Blasted *value = blast_any_member(blaster, closure_part(action, 0), &is_member);
    return action_if(blaster, is_member, blast_body(blaster, action, value));
  }
  EntryList members = blast_members(blaster, closure_part(action, 0));
  Wire *guards = NEW_ARRAY(blaster->arena, Wire, members.count);
  Closure *arms = NEW_ARRAY(blaster->arena, Closure, members.count);
  for (size_t i = 0; i < members.count; i++) {
    guards[i] = members.items[i].in;
    arms[i] = blast_body(blaster, action, members.items[i].key);
  }
  return branches(blaster, guards, arms, members.count);
}

// The position of the variable, if it may have no next value yet; else SIZE_MAX.
static size_t unset_variable(Blaster *blaster, Closure name) {
  name = blast_expose(blaster, name);
  size_t position = name.expr->kind == EXPR_VARIABLE
                        ? blast_variable_position(blaster, name.expr->variable)
                        : SIZE_MAX;
  return position != SIZE_MAX && may_be_unset(blaster, position) ? position : SIZE_MAX;
}

static size_t target_of(Blaster *blaster, Closure left) {
  if (blaster->now == blaster->next)
    return unset_variable(blaster, left);
  left = blast_expose(blaster, left);
  return left.expr->kind == EXPR_PRIME ? unset_variable(blaster, closure_part(left, 0)) : SIZE_MAX;
}

// On the paths where the variable has a value already, this is a test.
static Wire assign(Blaster *blaster, size_t target, Blasted *value, Wire undefined) {
  Blasted *earlier = blaster->next[target];
  Wire is_first = earlier ? blaster->next_unset[target] : WIRE_TRUE;
  blaster->next[target] = earlier ? blasted_if(blaster, is_first, value, earlier) : value;
  blaster->next_undefined[target] =
      circuit_ite(blaster->circuit, is_first, undefined, blaster->next_undefined[target]);
  blaster->next_unset[target] = WIRE_FALSE;
  return earlier ? blast_or(blaster, is_first, blasted_equal(blaster, earlier, value)) : WIRE_TRUE;
}

static Wire assignment(Blaster *blaster, Closure action) {
  size_t target = target_of(blaster, closure_part(action, 0));
  if (target == SIZE_MAX)
    return blast_truth(blaster, action).possibly;
  Closure source = closure_part(action, 1);
  Wire holds = WIRE_TRUE;
  Blasted *value;
  if (action.expr->kind == EXPR_EQ) {
    value = blast_value(blaster, source);
  } else if (action.expr->kind == EXPR_SUBSETEQ) {
    value = blast_any_subset(blaster, source);
  } else {
    value = blast_any_member(blaster, source, &holds);
    if (blaster->is_listing) {
      Blasted *set = blast_value(blaster, source);
      holds = wire_not(blasted_equal(blaster, set, blasted_set(blaster, (EntryList){0})));
    }
  }
  return blast_and(blaster, holds, assign(blaster, target, value, blaster->undefined));
}

static Wire unchanged(Blaster *blaster, Closure subscript) {
  subscript = blast_expose(blaster, subscript);
  Wire holds = WIRE_TRUE;
  size_t target = unset_variable(blaster, subscript);
  if (target != SIZE_MAX) {
    holds = assign(blaster, target, blaster->now[target], WIRE_FALSE);
  } else if (subscript.expr->kind == EXPR_TUPLE) {
    for (size_t i = 0; i < subscript.expr->count; i++)
      holds = blast_and(blaster, holds, unchanged(blaster, closure_part(subscript, i)));
  } else {
    Blasted *now = blast_value(blaster, subscript);
    holds = blasted_equal(blaster, now, blast_value_next(blaster, subscript));
  }
  return holds;
}

static Wire composition(Blaster *blaster, Closure action) {
  Frame start = copy_frame(blaster);
  Blasted **now = blaster->now;
  Wire holds = blast_action(blaster, closure_part(action, 0));
  blaster->now = copy_frame(blaster).values;
  restore_frame(blaster, start);
  holds = action_if(blaster, holds, closure_part(action, 1));
  blaster->now = now;
  return holds;
}

// `a => b` and `[a]_v` can give variables their values, as the IF and the disjunction that they
// are.
static Wire reworded(Blaster *blaster, Closure action) {
  Arena *arena = blaster->lasting;
  const Expr *const *args = action.expr->args;
  Level assigning = blaster->now == blaster->next ? LEVEL_STATE : LEVEL_ACTION;
  if (action.expr->kind == EXPR_IMPLIES &&
      expr_level(blast_expose(blaster, closure_part(action, 1)).expr) < assigning)
    return blast_truth(blaster, action).possibly;
  action.expr =
      action.expr->kind == EXPR_IMPLIES
          ? expr_if(arena, args[0], args[1], expr_boolean(arena, true))
          : expr_binary(arena, EXPR_OR, args[0], expr_unary(arena, EXPR_UNCHANGED, args[1]));
  return blast_action(blaster, action);
}

static Wire by_kind(Blaster *blaster, Closure action) {
  Wire holds = WIRE_TRUE;
  switch (action.expr->kind) {
  case EXPR_AND:
    for (size_t i = 0; i < action.expr->count; i++)
      holds = action_if(blaster, holds, closure_part(action, i));
    return holds;
  case EXPR_OR: return disjunction(blaster, action);
  case EXPR_IF:
  case EXPR_CASE: return by_arms(blaster, action);
  case EXPR_IMPLIES:
  case EXPR_BOX_ACTION: return reworded(blaster, action);
  case EXPR_EXISTS: return existential(blaster, action);
  case EXPR_EQ:
  case EXPR_IN:
  case EXPR_SUBSETEQ: return assignment(blaster, action);
  case EXPR_UNCHANGED: return unchanged(blaster, closure_part(action, 0));
  case EXPR_COMPOSE: return composition(blaster, action);
  case EXPR_ANGLE_ACTION:
    holds = blast_action(blaster, closure_part(action, 0));
    return blast_and(blaster, holds, wire_not(unchanged(blaster, closure_part(action, 1))));
  default: return blast_truth(blaster, action).possibly;
  }
}

Wire blast_action(Blaster *blaster, Closure action) {
  Wire outer = blaster->undefined;
  blaster->undefined = WIRE_FALSE;
  Wire holds = by_kind(blaster, blast_expose(blaster, action));
  blaster->undefined = outer;
  return holds;
}

Wire blast_enabled(Blaster *blaster, Closure action) {
  Frame outer = {blaster->next, blaster->next_undefined, blaster->next_unset};
  bool was_listing = blaster->is_listing;
  blaster->next = NEW_ARRAY(blaster->arena, Blasted *, blaster->width);
  blaster->next_undefined = NEW_ARRAY(blaster->arena, Wire, blaster->width);
  blaster->next_unset = NEW_ARRAY(blaster->arena, Wire, blaster->width);
  blaster->is_listing = true;
  Wire holds = blast_action(blaster, action);
  blaster->next = outer.values;
  blaster->next_undefined = outer.undefined;
  blaster->next_unset = outer.unset;
  blaster->is_listing = was_listing;
  return holds;
}
