// The blaster's entry points, and the way back from a model to values.
#include "search/blast/names.h"

enum {
  NANOSECONDS_OF_WORK = 40,
  MOST_WORK = 4000000, // for one formula or step
};

static void release(void *resource) {
  Blaster *blaster = resource;
  table_free(&blaster->constants);
  vec_free(&blaster->atoms);
  table_free(&blaster->memo);
}

Blaster *blaster_new(Arena *arena, const BlasterRequest *request) {
  Blaster *blaster = NEW(arena, Blaster);
  *blaster = (Blaster){.lasting = arena,
                       .arena = arena,
                       .engine = interpreter_engine(request->interpreter),
                       .interpreter = request->interpreter,
                       .circuit = request->circuit,
                       .integers = request->integers,
                       .spent = request->spent,
                       .width = request->variables->count,
                       .variables = {.arena = arena},
                       .closed = {.arena = arena},
                       .free_names = {.arena = arena},
                       .programs = {.arena = arena},
                       .nothing = NEW(arena, Blasted)};
  for (size_t i = 0; i < blaster->width; i++)
    table_set(&blaster->variables, (uintptr_t)request->variables->items[i], i);
  arena_defer(arena, release, blaster);
  return blaster;
}

InputValues *blaster_read_model(Arena *arena, const Blaster *blaster, Sat *sat) {
  return input_values_of(arena, blaster->circuit, sat, &blaster->inputs);
}

size_t blaster_cell_count(const Blaster *blaster) {
  return blaster->cell_count;
}

uint32_t blaster_cell_of(const Blaster *blaster, size_t node) {
  return node < blaster->cells.count ? blaster->cells.items[node] : 0;
}

const CellInputList *blaster_cell_inputs(const Blaster *blaster) {
  return &blaster->cell_inputs;
}

bool blaster_is_atom(const Blaster *blaster, size_t node) {
  return node < blaster->atoms.count && blaster->atoms.items[node];
}

bool blast_try(Blaster *blaster, Blasted **state, bool keeps_values, EngineTask *task,
               void *context) {
  blaster->arena = keeps_values ? blaster->lasting : arena_new();
  blaster->now = state;
  blaster->next = NULL;
  blaster->undefined = blaster->beyond = WIRE_FALSE;
  blaster->path.count = 0;
  blaster->is_listing = false;
  blaster->work = 0;
  blaster->work_limit = MOST_WORK;
  bool is_done = engine_try(blaster->engine, task, context);
  *blaster->spent += NANOSECONDS_OF_WORK * blaster->work;
  table_free(&blaster->memo);
  if (!keeps_values)
    arena_free(blaster->arena);
  blaster->arena = blaster->lasting;
  return is_done;
}

typedef struct {
  Blaster *blaster;
  const Expr *formula;
  BlastedFormula result;
} FormulaTask;

static void run_formula(Engine *engine, void *context) {
  (void)engine;
  FormulaTask *task = context;
  Verity truth = blast_truth(task->blaster, (Closure){task->formula, NULL});
  task->result = (BlastedFormula){truth.surely, truth.possibly,
                                  blast_as_atom(task->blaster, task->blaster->beyond)};
}

BlastedFormula blast_formula(Blaster *blaster, const Expr *formula, Blasted **state) {
  FormulaTask task = {blaster,
                      interpreter_reading(blaster->interpreter, formula),
                      {WIRE_FALSE, WIRE_TRUE, WIRE_TRUE}};
  blast_try(blaster, state, false, run_formula, &task);
  return task.result;
}

// Copies the values of one evaluation that outlive it. They are a small part of all that it made.
typedef struct {
  Blaster *blaster;
  uint64_t first_serial;
  Table copies;
} Keeper;

static Blasted *kept(Keeper *keeper, Blasted *value);

static EntryList kept_entries(Keeper *keeper, const EntryList *entries) {
  EntryList list = {NEW_ARRAY(keeper->blaster->lasting, Entry, entries->count), entries->count,
                    entries->count};
  for (size_t i = 0; i < entries->count; i++)
    list.items[i] = (Entry){entries->items[i].in, kept(keeper, entries->items[i].key),
                            kept(keeper, entries->items[i].value)};
  return list;
}

static Blasted *kept(Keeper *keeper, Blasted *value) {
  if (!value || value->constant || value->serial < keeper->first_serial)
    return value;
  Arena *arena = keeper->blaster->lasting;
  Blasted *copy = table_get_pointer(&keeper->copies, value);
  if (copy)
    return copy;
  copy = arena_copy(arena, value, sizeof *value);
  table_set_pointer(&keeper->copies, value, copy);
  copy->scalars = (OptionList){0};
  vec_append(arena, &copy->scalars, &value->scalars);
  copy->members = kept_entries(keeper, &value->members);
  copy->entries = kept_entries(keeper, &value->entries);
  return copy;
}

typedef struct {
  Blaster *blaster;
  const Action *action;
  BlastedStep result;
} StepTask;

static void run_step(Engine *engine, void *context) {
  (void)engine;
  StepTask *task = context;
  Blaster *blaster = task->blaster;
  uint64_t first_serial = blaster->serial + 1;
  Blasted **arguments = NEW_ARRAY(blaster->arena, Blasted *, task->action->params.count);
  blaster->next = NEW_ARRAY(blaster->arena, Blasted *, blaster->width);
  blaster->next_undefined = task->result.undefined;
  blaster->next_unset = NEW_ARRAY(blaster->arena, Wire, blaster->width);
  blaster->now = blaster->now ? blaster->now : blaster->next;
  Binding *scope = NULL;
  Wire enabled = WIRE_TRUE;
  for (size_t i = 0; i < task->action->params.count; i++) {
    const ActionParam *param = &task->action->params.items[i];
    Wire is_member;
    arguments[i] = blast_any_member(blaster, (Closure){param->domain, scope}, &is_member);
    scope = blast_bind(blaster, scope, param->binder, arguments[i]);
    enabled = blast_and(blaster, enabled, is_member);
  }
  enabled =
      blast_and(blaster, enabled, blast_action(blaster, (Closure){task->action->body, scope}));
  for (size_t i = 0; i < blaster->width; i++)
    enabled = blast_and(blaster, enabled,
                        blaster->next[i] ? wire_not(blaster->next_unset[i]) : WIRE_FALSE);
  task->result.enabled =
      blast_and(blaster, enabled, wire_not(blast_as_atom(blaster, blaster->beyond)));
  Keeper keeper = {blaster, first_serial, {.arena = blaster->arena}};
  for (size_t i = 0; i < blaster->width; i++)
    task->result.next[i] = kept(&keeper, blaster->next[i]);
  for (size_t i = 0; i < task->action->params.count; i++)
    task->result.arguments[i] = kept(&keeper, arguments[i]);
}

BlastedStep blast_step(Blaster *blaster, const Action *action, Blasted **state) {
  StepTask task = {blaster, action,
                   (BlastedStep){WIRE_FALSE, NEW_ARRAY(blaster->lasting, Blasted *, blaster->width),
                                 NEW_ARRAY(blaster->lasting, Wire, blaster->width),
                                 NEW_ARRAY(blaster->lasting, Blasted *, action->params.count)}};
  blast_try(blaster, state, false, run_step, &task);
  return task.result;
}

typedef struct {
  Blaster *blaster;
  InputValues *model;
  Table *origins;
  Blasted *value;
  Value result;
} Decoding;

static Value decode(Decoding *decoding, Blasted *value);

static Value decode_key(Decoding *decoding, Blasted *key) {
  Value value = decode(decoding, key);
  uint64_t known;
  if (decoding->origins && !key->constant && value_kind(value) >= KIND_SET &&
      !table_get(decoding->origins, value, &known))
    table_set(decoding->origins, value, (uintptr_t)key);
  return value;
}

static Value decode_function(Decoding *decoding, EntryList entries) {
  Engine *engine = decoding->blaster->engine;
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < entries.count; i++) {
    if (!wire_value(decoding->model, entries.items[i].in))
      continue;
    Value key = decode_key(decoding, entries.items[i].key);
    bool is_new = true;
    for (size_t at = mark; at < engine->stack.count; at += 2)
      is_new &= engine->stack.items[at] != key;
    if (is_new) {
      engine_push(engine, key);
      engine_push(engine, decode(decoding, entries.items[i].value));
    }
  }
  return value_from_pairs(engine, mark);
}

static Value decode(Decoding *decoding, Blasted *value) {
  Engine *engine = decoding->blaster->engine;
  if (value->constant)
    return value->constant;
  for (size_t i = 0; i < value->scalars.count; i++)
    if (wire_value(decoding->model, value->scalars.items[i].when))
      return value->scalars.items[i].value;
  if (wire_value(decoding->model, value->is_function))
    return decode_function(decoding, value->entries);
  if (!wire_value(decoding->model, value->is_set))
    blast_give_up(decoding->blaster);
  size_t mark = engine->stack.count;
  for (size_t i = 0; i < value->members.count; i++)
    if (wire_value(decoding->model, value->members.items[i].in))
      engine_push(engine, decode_key(decoding, value->members.items[i].key));
  return value_set(engine, mark);
}

static void run_decoding(Engine *engine, void *context) {
  (void)engine;
  Decoding *decoding = context;
  decoding->result = decode(decoding, decoding->value);
}

Value blast_decode(Blaster *blaster, Blasted *value, InputValues *model, Table *origins) {
  Decoding decoding = {blaster, model, origins, value, VALUE_UNKNOWN};
  engine_try(blaster->engine, run_decoding, &decoding);
  return decoding.result;
}

typedef struct {
  Blaster *blaster;
  const Expr *expr;
  const BinderList *params;
  const Value *args;
  const Table *origins;
  InputValues *model;
  WireList *wires;
} Reading;

static void add_fixing_wires(const Reading *reading, const Blasted *value) {
  if (value->constant)
    return;
  for (size_t i = 0; i < value->scalars.count; i++)
    if (wire_value(reading->model, value->scalars.items[i].when))
      vec_push(NULL, reading->wires, value->scalars.items[i].when);
  EntryList entries = wire_value(reading->model, value->is_set) ? value->members : value->entries;
  for (size_t i = 0; i < entries.count; i++) {
    vec_push(NULL, reading->wires, entries.items[i].in);
    if (entries.items[i].value && wire_value(reading->model, entries.items[i].in))
      add_fixing_wires(reading, entries.items[i].value);
  }
}

static void run_reading(Engine *engine, void *context) {
  (void)engine;
  const Reading *reading = context;
  Blaster *blaster = reading->blaster;
  Binding *scope = NULL;
  for (size_t i = 0; i < reading->params->count; i++) {
    uint64_t origin;
    scope = blast_bind(blaster, scope, reading->params->items[i],
                       table_get(reading->origins, reading->args[i], &origin)
                           ? (Blasted *)(uintptr_t)origin
                           : blasted_constant(blaster, reading->args[i]));
  }
  add_fixing_wires(reading, blast_value(blaster, (Closure){reading->expr, scope}));
}

void blast_reading(Blaster *blaster, const Expr *expr, const BinderList *params, const Value *args,
                   const Table *origins, Blasted **state, InputValues *model, WireList *wires) {
  blast_try(blaster, state, false, run_reading,
            &(Reading){blaster, interpreter_reading(blaster->interpreter, expr), params, args,
                       origins, model, wires});
}
