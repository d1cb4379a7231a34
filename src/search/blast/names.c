// Names. Arguments pass by name, and a recursion is unfolded to some depth.
#include "search/blast/names.h"

enum {
  DEEPEST_CONDITIONAL = 8,
  DEEPEST_CALL = 200,
};

Binding *blast_bind(Blaster *blaster, Binding *outer, const void *name, Blasted *value) {
  Binding *binding = NEW(blaster->arena, Binding);
  *binding = (Binding){.name = name, .outer = outer, .value = value};
  if (outer) {
    binding->depth = outer->depth;
    binding->calls = outer->calls;
    binding->conditions = outer->conditions;
  }
  return binding;
}

Closure blast_body(Blaster *blaster, Closure binding, Blasted *value) {
  const Expr *expr = binding.expr;
  return (Closure){expr->args[expr->count - 1],
                   blast_bind(blaster, binding.scope, expr->binder, value)};
}

static Binding *find(Binding *scope, const void *name) {
  while (scope && scope->name != name)
    scope = scope->outer;
  return scope;
}

// The scope of a definition's body, which counts the recursions of its caller.
static Binding *enter(Blaster *blaster, Binding *home, const Binding *caller, bool is_recursive) {
  Binding *frame = blast_bind(blaster, home, NULL, NULL);
  if (caller) {
    frame->depth = caller->depth;
    frame->calls = caller->calls;
    frame->conditions = caller->conditions;
  }
  if (is_recursive) {
    frame->depth += blaster->path.count > frame->conditions;
    frame->calls++;
    frame->conditions = blaster->path.count;
  }
  return frame;
}

static bool is_too_deep(const Binding *frame) {
  return frame->depth > DEEPEST_CONDITIONAL || frame->calls > DEEPEST_CALL;
}

static Closure call(Blaster *blaster, const Definition *definition, Binding *frame, Closure use) {
  for (size_t i = 0; i < use.expr->count; i++) {
    frame = blast_bind(blaster, frame, definition->params.items[i], NULL);
    frame->argument = closure_part(use, i);
  }
  return (Closure){definition->body, frame};
}

// The scope that a local definition was made in, with the others of its LET.
static Binding *home_of(Closure use) {
  const Binding *binding =
      use.expr->definition->is_local ? find(use.scope, use.expr->definition) : NULL;
  return binding ? binding->argument.scope : use.expr->definition->is_local ? use.scope : NULL;
}

static Closure open_let(Blaster *blaster, Closure let) {
  Binding *scope = let.scope;
  const DefinitionList *definitions = let.expr->definitions;
  for (size_t i = 0; i < definitions->count; i++)
    scope = blast_bind(blaster, scope, definitions->items[i], NULL);
  Binding *binding = scope;
  for (size_t i = definitions->count; i-- > 0; binding = binding->outer)
    binding->argument = (Closure){definitions->items[i]->body, scope};
  return (Closure){let.expr->args[0], scope};
}

static Closure lambda_of(Closure argument) {
  while (argument.expr->kind == EXPR_BOUND)
    argument = find(argument.scope, argument.expr->binder)->argument;
  return argument;
}

Closure blast_applied(Blaster *blaster, Closure lambda, Blasted *const *args) {
  lambda = lambda_of(lambda);
  const Definition *definition = lambda.expr->definition;
  for (size_t i = 0; i < definition->params.count; i++)
    lambda.scope = blast_bind(blaster, lambda.scope, definition->params.items[i], args[i]);
  return (Closure){definition->body, lambda.scope};
}

static const Datum *instance_value(const Blaster *blaster, const Constant *constant) {
  const Instance *instance = blaster->engine->options.instance;
  return instance ? instance->values.items[constant->index] : NULL;
}

// One step of unfolding. False if there is none to take.
static bool unfold(Blaster *blaster, Closure *closure) {
  const Expr *expr = closure->expr;
  Binding *binding = expr->kind == EXPR_BOUND ? find(closure->scope, expr->binder) : NULL;
  blast_spend(blaster, 1);
  if (expr->kind == EXPR_LET) {
    *closure = open_let(blaster, *closure);
  } else if (expr->kind == EXPR_CALL) {
    Binding *frame =
        enter(blaster, home_of(*closure), closure->scope, expr->definition->is_recursive);
    if (is_too_deep(frame))
      return false;
    *closure = call(blaster, expr->definition, frame, *closure);
  } else if (binding && binding->argument.expr && expr->count) {
    Closure lambda = lambda_of(binding->argument);
    *closure = call(blaster, lambda.expr->definition,
                    enter(blaster, lambda.scope, closure->scope, false), *closure);
  } else if (binding && binding->argument.expr) {
    *closure = binding->argument;
  } else if (expr->kind == EXPR_CONSTANT && !instance_value(blaster, expr->constant) &&
             expr->constant->value) {
    *closure = (Closure){expr->constant->value, NULL};
  } else {
    return false;
  }
  return true;
}

Closure blast_expose(Blaster *blaster, Closure closure) {
  while (unfold(blaster, &closure))
    continue;
  return closure;
}

// What reads the next state is not remembered: that differs between the branches of an action.
static Blasted *force(Blaster *blaster, Binding *binding) {
  if (binding->value && (!binding->state || binding->state == blaster->now)) {
    blaster->state_reads += binding->state != NULL;
    blast_undefined_if(blaster, binding->undefined);
    return binding->value;
  }
  size_t state_reads = blaster->state_reads, next_reads = blaster->next_reads;
  Wire outer = blaster->undefined, beyond = blaster->beyond;
  blaster->undefined = WIRE_FALSE;
  Blasted *value = blast_value(blaster, binding->argument);
  if (next_reads == blaster->next_reads && beyond == blaster->beyond) {
    binding->value = value;
    binding->undefined = blaster->undefined;
    binding->state = state_reads == blaster->state_reads ? NULL : blaster->now;
  }
  blast_undefined_if(blaster, outer);
  return value;
}

static Binding *remembered(Blaster *blaster, uint64_t key) {
  uint64_t known;
  if (table_get(&blaster->memo, key, &known))
    return (Binding *)(uintptr_t)known;
  Binding *binding = blast_bind(blaster, NULL, NULL, NULL);
  table_set(&blaster->memo, key, (uintptr_t)binding);
  return binding;
}

static Blasted *closed_value(Blaster *blaster, const void *name, Closure body) {
  Blasted *value = table_get_pointer(&blaster->closed, name);
  if (value)
    return value;
  Binding *binding = remembered(blaster, (uintptr_t)name);
  binding->argument = body;
  value = force(blaster, binding);
  if (binding->value && value->constant && !binding->state && binding->undefined == WIRE_FALSE)
    table_set_pointer(&blaster->closed, name, value);
  return value;
}

static Blasted *datum_value(Blaster *blaster, const Datum *datum) {
  if (datum->kind == DATUM_INTEGER || datum->kind == DATUM_BOOLEAN)
    return blasted_constant(blaster, value_from_datum(blaster->engine, datum));
  Blasted *value = table_get_pointer(&blaster->closed, datum);
  if (!value) {
    value = blasted_constant(blaster, value_from_datum(blaster->engine, datum));
    table_set_pointer(&blaster->closed, datum, value);
  }
  return value;
}

const Blasted *blast_known_value(Blaster *blaster, Binding *scope, const Binder *name) {
  const Binding *binding = find(scope, name);
  if (binding && binding->value && (!binding->state || binding->state == blaster->now))
    return binding->undefined == WIRE_FALSE ? binding->value : NULL;
  const Expr *argument = binding ? binding->argument.expr : NULL;
  if (argument && argument->kind == EXPR_DATUM)
    return datum_value(blaster, argument->datum);
  return argument && argument->kind == EXPR_BOUND && !argument->count
             ? blast_known_value(blaster, binding->argument.scope, argument->binder)
             : NULL;
}

size_t blast_variable_position(const Blaster *blaster, const Variable *variable) {
  uint64_t position;
  return table_get(&blaster->variables, (uintptr_t)variable, &position) ? position : SIZE_MAX;
}

static Blasted *variable_value(Blaster *blaster, const Variable *variable) {
  size_t position = blast_variable_position(blaster, variable);
  blaster->state_reads++;
  blaster->next_reads += blaster->now == blaster->next;
  if (position == SIZE_MAX || !blaster->now || !blaster->now[position])
    return blast_beyond_if(blaster, WIRE_TRUE);
  if (blaster->now == blaster->next)
    blast_undefined_if(blaster, blaster->next_undefined[position]);
  return blaster->now[position];
}

Blasted *blast_name(Blaster *blaster, Closure closure) {
  const Expr *expr = closure.expr;
  if (expr->kind == EXPR_DATUM)
    return datum_value(blaster, expr->datum);
  if (expr->kind == EXPR_VARIABLE)
    return variable_value(blaster, expr->variable);
  if (expr->kind == EXPR_CONSTANT && instance_value(blaster, expr->constant))
    return datum_value(blaster, instance_value(blaster, expr->constant));
  bool is_plain = !expr->count && expr->kind == EXPR_CALL && !expr->definition->is_recursive;
  if (is_plain && !expr->definition->is_local)
    return closed_value(blaster, expr->definition, (Closure){expr->definition->body, NULL});
  Binding *binding = is_plain ? find(closure.scope, expr->definition)
                     : expr->kind == EXPR_BOUND && !expr->count ? find(closure.scope, expr->binder)
                                                                : NULL;
  if (binding)
    return force(blaster, binding);
  return unfold(blaster, &closure) ? blast_value(blaster, closure)
                                   : blast_beyond_if(blaster, WIRE_TRUE);
}

static Blasted *apply_body(Blaster *blaster, Closure function, Blasted *key) {
  Wire has = blast_contains(blaster, closure_part(function, 0), key);
  blast_undefined_if(blaster, wire_not(has));
  return blast_value_if(blaster, has, blast_body(blaster, function, key));
}

// At a constant key the recursion ends by itself, and each key is computed once.
static Blasted *apply_recursively(Blaster *blaster, Closure use, Blasted *key) {
  Closure function = blast_expose(blaster, use);
  if (function.expr->kind != EXPR_FUNCTION)
    return blast_beyond_if(blaster, WIRE_TRUE);
  uint64_t place = hash_combine((uintptr_t)use.expr->definition, (uintptr_t)home_of(use));
  Binding *binding = remembered(blaster, hash_combine(place, key->serial));
  Wire has = blast_contains(blaster, closure_part(function, 0), key);
  blast_undefined_if(blaster, wire_not(has));
  if (has == WIRE_FALSE)
    return blaster->nothing;
  binding->argument = blast_body(blaster, function, key);
  return force(blaster, binding);
}

static Blasted *apply_by_cases(Blaster *blaster, Closure use, Blasted *key) {
  if (key->is_set != WIRE_FALSE || key->is_function != WIRE_FALSE)
    return apply_recursively(blaster, use, key);
  size_t count = key->scalars.count;
  Wire *guards = NEW_ARRAY(blaster->arena, Wire, count), undefined = blaster->undefined;
  Blasted **values = NEW_ARRAY(blaster->arena, Blasted *, count);
  for (size_t i = 0; i < count; i++) {
    guards[i] = key->scalars.items[i].when;
    blaster->undefined = WIRE_FALSE;
    vec_push(blaster->lasting, &blaster->path, guards[i]);
    values[i] =
        apply_recursively(blaster, use, blasted_constant(blaster, key->scalars.items[i].value));
    blaster->path.count--;
    undefined = blast_or(blaster, undefined, blast_and(blaster, guards[i], blaster->undefined));
  }
  blaster->undefined = undefined;
  return blasted_select(blaster, guards, values, count);
}

Blasted *blast_application(Blaster *blaster, Closure function, Blasted *key) {
  const Expr *expr = function.expr;
  if (expr->kind == EXPR_CALL && !expr->count && expr->definition->body->kind == EXPR_FUNCTION) {
    if (expr->definition->is_recursive)
      return apply_by_cases(blaster, function, key);
    if (key->constant && !table_get_pointer(&blaster->closed, expr->definition))
      return apply_body(blaster, blast_expose(blaster, function), key);
  }
  if (expr->kind == EXPR_FUNCTION)
    return apply_body(blaster, function, key);
  return blasted_apply(blaster, blast_value(blaster, function), key);
}
