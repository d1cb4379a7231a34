#include "search/sample/interpreter.h"

#include "kernel/eval/compile.h"

enum {
  MOST_TICKS_A_RUN = 1 << 19,
  NANOSECONDS_A_TICK = 30,
};

struct Interpreter {
  uint64_t ticks;
  Engine *engine;
  Weighting *weighting; // or NULL
  Bank *bank;
  SlotList slots; // beside the variables
};

struct Program {
  SlotList params;
  Node *guard, *body; // the body is NULL if it could not be compiled
};

Interpreter *interpreter_new(const Work *work, const Model *model, const EvalOptions *options,
                             const VariableList *variables, Store *store) {
  Interpreter *interpreter = NEW(work->arena, Interpreter);
  Engine *engine = interpreter->engine = engine_new(work, model, options, store);
  engine->is_repeatable = true;
  interpreter->bank = compile_bank(engine);
  for (size_t i = 0; i < variables->count; i++)
    vec_push(work->arena, &interpreter->slots,
             compile_variable_slot(engine, interpreter->bank, variables->items[i]));
  return interpreter;
}

bool engine_try_counted(Engine *engine, EngineTask *task, void *context, uint32_t quota,
                        uint64_t *ticks) {
  uint32_t outer_ticks = engine->ticks;
  bool was_metered = engine->is_metered;
  engine->ticks = quota;
  engine->is_metered = true;
  bool is_done = engine_try(engine, task, context);
  *ticks += quota - engine->ticks;
  engine->ticks = outer_ticks;
  engine->is_metered = was_metered;
  return is_done;
}

uint64_t interpreter_work(const Interpreter *interpreter) {
  return interpreter->ticks * NANOSECONDS_A_TICK;
}

void interpreter_weigh(Interpreter *interpreter, Weighting *weighting) {
  interpreter->weighting = weighting;
}

const Expr *interpreter_reading(const Interpreter *interpreter, const Expr *expr) {
  return weighted(interpreter->weighting, expr);
}

Engine *interpreter_engine(const Interpreter *interpreter) {
  return interpreter->engine;
}

typedef struct {
  Bank *bank;
  const Expr *guard, *expr;
  const BinderList *params;
  Program *program;
} Compilation;

static void compile_program(Engine *engine, void *task) {
  Compilation *compilation = task;
  Program *program = compilation->program;
  Context context = {.now = compilation->bank};
  for (size_t i = 0; compilation->params && i < compilation->params->count; i++)
    vec_push(engine->arena, &program->params,
             compile_bind(engine, &context, compilation->params->items[i], false));
  if (compilation->guard)
    program->guard = compile_expr(engine, &context, compilation->guard);
  program->body = node_remembered(engine, compile_expr(engine, &context, compilation->expr));
}

Program *interpreter_compile(Interpreter *interpreter, const Expr *guard, const Expr *expr,
                             const BinderList *params) {
  Program *program = NEW(interpreter->engine->arena, Program);
  engine_try(interpreter->engine, compile_program,
             &(Compilation){interpreter->bank, interpreter_reading(interpreter, guard),
                            interpreter_reading(interpreter, expr), params, program});
  return program;
}

typedef struct {
  const Program *program;
  Value result;
} Execution;

static void execute(Engine *engine, void *task) {
  Execution *execution = task;
  const Program *program = execution->program;
  execution->result = program->guard && !node_test(engine, program->guard)
                          ? VALUE_MISSING
                          : node_run(engine, program->body);
}

Value interpreter_run(Interpreter *interpreter, const Program *program, const Value *state,
                      const Value *args) {
  if (!program->body)
    return VALUE_UNKNOWN;
  for (size_t i = 0; state && i < interpreter->slots.count; i++)
    *interpreter->slots.items[i] = state[i];
  for (size_t i = 0; i < program->params.count; i++)
    *program->params.items[i] = args[i];
  Execution execution = {program, VALUE_UNKNOWN};
  engine_try_counted(interpreter->engine, execute, &execution, MOST_TICKS_A_RUN,
                     &interpreter->ticks);
  return execution.result;
}

typedef struct {
  const Datum *datum;
  Value result;
} Conversion;

static void convert(Engine *engine, void *task) {
  Conversion *conversion = task;
  conversion->result = value_from_datum(engine, conversion->datum);
}

Value interpreter_value(Interpreter *interpreter, const Datum *datum) {
  Conversion conversion = {datum, VALUE_UNKNOWN};
  engine_try(interpreter->engine, convert, &conversion);
  return conversion.result;
}

Value value_import(Engine *engine, Table *known, Value foreign) {
  uint64_t own = foreign;
  if (!value_is_object(foreign) || table_get(known, foreign, &own))
    return own;
  const Object *object = value_object(foreign);
  size_t mark = engine->stack.count;
  if (object->kind < KIND_SET) {
    own = value_atom(engine, (ValueKind)object->kind, object->name);
  } else {
    for (size_t i = 0; i < object->count; i++) {
      if (object->kind == KIND_FUNCTION)
        engine_push(engine, value_import(engine, known, object->domain->items[i]));
      engine_push(engine, value_import(engine, known, object->items[i]));
    }
    own = object->kind == KIND_SET ? value_set(engine, mark) : value_from_pairs(engine, mark);
  }
  table_set(known, foreign, own);
  return own;
}
