// Checks a trace's actions against the system, and runs each fluent's transition system on them.
#include "app/trace/history.h"

#include "base/table.h"
#include "kernel/compose/fluent.h"
#include "kernel/compose/parts.h"
#include "kernel/model/inspect.h"
#include "kernel/model/print.h"
#include "kernel/model/rewrite.h"

enum {
  WINDOW_MARGIN = 2,
  LARGEST_WINDOW = 1 << 22,
  MAX_POSITIONS = 4000000
};

typedef struct {
  const Work *work;
  const TraceFile *trace;
  const System *host;
  SystemList fluents;
  VEC(const TraceStep *) actions; // beside the trace's lines; equal ones are shared
  Table known_actions;            // by their text
  int64_t largest;                // magnitude in the trace, the constants and the formula
  History *history;
} Builder;

static void cover(Builder *builder, const Datum *datum) {
  int64_t number = datum->kind == DATUM_INTEGER ? datum->number : 0;
  int64_t size =
      number < -LARGEST_WINDOW || number > LARGEST_WINDOW ? LARGEST_WINDOW : llabs(number);
  builder->largest = size > builder->largest ? size : builder->largest;
  for (size_t i = 0; i < datum->count; i++) {
    cover(builder, datum->items[i]);
    if (datum->kind == DATUM_FUNCTION)
      cover(builder, datum->values[i]);
  }
}

static bool cover_literal(void *builder, const Expr *expr) {
  if (expr->kind == EXPR_DATUM)
    cover(builder, expr->datum);
  if (expr->kind == EXPR_CONSTANT && expr->constant->value)
    expr_visit(expr->constant->value, cover_literal, builder);
  return true;
}

static bool choose_fluents(Builder *builder, const Composition *composition, const Expr *formula) {
  Arena *arena = builder->work->arena;
  const Plan *plan = composition->plan;
  VariableList *read = &builder->history->fluents;
  expr_variables(arena, formula, read);
  for (size_t i = 0; i < read->count; i++) {
    size_t at = 0;
    while (at < plan->fluents.count && plan->fluents.items[at].variable != read->items[i])
      at++;
    if (at == plan->fluents.count)
      return report_error(builder->work->diagnostics, FAULT_INPUT, formula->span,
                          "this formula reads the variable %s, but a trace holds only actions; "
                          "declare a FLUENT that follows them, and use that",
                          read->items[i]->name);
    const System *fluent = composition->parts->fluents.items[at];
    vec_push(arena, &builder->fluents, fluent);
    expr_visit(fluent->init, cover_literal, builder);
    for (size_t j = 0; j < fluent->actions.count; j++)
      expr_visit(fluent->actions.items[j].body, cover_literal, builder);
  }
  expr_visit(formula, cover_literal, builder);
  return true;
}

// A domain that reads the state cannot be checked: the trace has no states.
static bool check_domains(const Work *work, Evaluator *evaluator, const Action *action,
                          const TraceLine *line) {
  BinderList earlier = {0};
  for (size_t i = 0; i < action->params.count; i++) {
    const ActionParam *param = &action->params.items[i];
    const Expr *argument = line->arguments.items[i];
    if (param->domain && expr_level(param->domain) == LEVEL_CONSTANT) {
      const Expr *domain = expr_substitute(work->arena, param->domain, earlier.items,
                                           line->arguments.items, earlier.count);
      const Datum *is_member =
          evaluate_constant(evaluator, expr_binary(work->arena, EXPR_IN, argument, domain));
      if (!is_member)
        return false;
      if (!is_member->number)
        return report_error(work->diagnostics, FAULT_INPUT,
                            argument->span.source ? argument->span : line->action.span,
                            "argument %zu of %s must be in %s, and %s is not; correct it, or the "
                            "constants in the .cfg",
                            i + 1, action->name, expr_text(work->arena, domain, NULL),
                            expr_text(work->arena, argument, NULL));
    }
    vec_push(work->arena, &earlier, param->binder);
  }
  return true;
}

static const TraceStep *read_action(Builder *builder, Evaluator *evaluator, const TraceLine *line) {
  const Work *work = builder->work;
  const Action *action = fluent_host_action(work, builder->host, line->action);
  if (!action)
    return NULL;
  if (action->params.count != line->arguments.count) {
    report_error(work->diagnostics, FAULT_INPUT, line->action.span,
                 "%s takes %zu argument%s, counting those that ACTION ... WITH adds, but this line "
                 "gives %zu",
                 action->name, action->params.count, action->params.count == 1 ? "" : "s",
                 line->arguments.count);
    return NULL;
  }
  TraceStep *step = NEW(work->arena, TraceStep);
  step->action = action->name;
  for (size_t i = 0; i < line->arguments.count; i++) {
    const Datum *argument = evaluate_constant(evaluator, line->arguments.items[i]);
    if (!argument)
      return NULL;
    cover(builder, argument);
    vec_push(work->arena, &step->arguments, argument);
  }
  const char *text = trace_step_text(work->arena, step);
  const TraceStep *known = table_get_name(&builder->known_actions, text);
  if (known)
    return known;
  table_set_name(&builder->known_actions, text, step);
  return check_domains(work, evaluator, action, line) ? step : NULL;
}

static bool read_actions(Builder *builder, const Model *model) {
  const Work *work = builder->work;
  const TraceFile *trace = builder->trace;
  if (!trace->lines.count)
    return report_error(work->diagnostics, FAULT_INPUT, trace->span,
                        "this trace has no action, and a formula is judged after the first one; "
                        "write one action a line");
  // Any window makes membership exact, whatever stand-ins the .cfg has.
  Evaluator *evaluator =
      evaluator_new(work, model, &(EvalOptions){.window = builder->largest + WINDOW_MARGIN});
  for (size_t i = 0; i < trace->lines.count; i++) {
    const TraceStep *action = read_action(builder, evaluator, &trace->lines.items[i]);
    if (!action)
      return false;
    vec_push(work->arena, &builder->actions, action);
  }
  return true;
}

// The fluent's one value after `action`, or at the start if that is NULL.
static const Datum *next_value(Builder *builder, const System *fluent, const Datum *value,
                               const TraceStep *action, Span span) {
  if (action && !system_action(fluent, action->action))
    return value;
  StepList steps = {0};
  DatumList state = {&value, 1, 1};
  if (!evaluate_action(builder->history->evaluator, fluent, action ? &state : NULL, action, &steps))
    return NULL;
  bool is_unique = steps.count > 0;
  for (size_t i = 1; i < steps.count; i++)
    is_unique &= steps.items[i].state.items[0] == steps.items[0].state.items[0];
  if (is_unique)
    return steps.items[0].state.items[0];
  report_error(builder->work->diagnostics, FAULT_INPUT, span,
               "fluent %s has %s %s%s, but a fluent is deterministic and never blocks; correct "
               "its module",
               fluent->variables.items[0]->name, steps.count ? "several values" : "no value",
               action ? "after " : "at the start",
               action ? trace_step_text(builder->work->arena, action) : "");
  return NULL;
}

static bool advance(Builder *builder, DatumList *state, const TraceStep *action, Span span) {
  DatumList next = {0};
  for (size_t i = 0; i < builder->fluents.count; i++) {
    const Datum *value =
        next_value(builder, builder->fluents.items[i], action ? state->items[i] : NULL, action,
                   action ? span : builder->history->fluents.items[i]->span);
    if (!value)
      return false;
    vec_push(builder->work->arena, &next, value);
  }
  *state = next;
  return !budget_spent(builder->work->budget);
}

static bool follow_lines(Builder *builder, DatumList *state, size_t first, size_t end) {
  History *history = builder->history;
  for (size_t i = first; i < end; i++) {
    Span span = builder->trace->lines.items[i].action.span;
    if (history->positions.count == MAX_POSITIONS)
      return report_error(builder->work->diagnostics, FAULT_UNSUPPORTED, span,
                          "the fluents do not repeat within %d steps, which is the limit; use a "
                          "shorter trace, or fewer fluents",
                          MAX_POSITIONS);
    if (!advance(builder, state, builder->actions.items[i], span))
      return false;
    vec_push(builder->work->arena, &history->positions,
             (Position){builder->actions.items[i], span, *state});
  }
  history->after_last = history->positions.count;
  return true;
}

// A round of the loop, by the state that it starts from.
typedef struct {
  DatumList state;
  size_t start;
} Round;

static bool follow_loop(Builder *builder, DatumList state) {
  Arena *arena = builder->work->arena;
  History *history = builder->history;
  VEC(Round) rounds = {0};
  Table by_state = {.arena = arena};
  size_t bytes = state.count * sizeof *state.items;
  for (;;) {
    uint64_t hash = hash_bytes(state.items, bytes, 0), index;
    for (size_t at = 0; table_next(&by_state, hash, &at, &index);)
      if (index < rounds.count &&
          (!bytes || memcmp(rounds.items[index].state.items, state.items, bytes) == 0)) {
        history->after_last = rounds.items[index].start;
        return true;
      }
    table_add(&by_state, hash, rounds.count);
    vec_push(arena, &rounds, (Round){state, history->positions.count});
    if (!follow_lines(builder, &state, builder->trace->loop_start, builder->trace->lines.count))
      return false;
  }
}

const History *history_build(const Work *work, const Model *model, const Plan *plan,
                             const Expr *formula, const TraceFile *trace) {
  Composition composition = {.plan = plan ? plan : NEW(work->arena, Plan)};
  if (!parts_build(work, &(ComposeRequest){.model = model}, true, &composition))
    return NULL;
  History *history = NEW(work->arena, History);
  Builder builder = {.work = work,
                     .trace = trace,
                     .host = composition.parts->lifted,
                     .known_actions.arena = work->arena,
                     .history = history};
  if (!choose_fluents(&builder, &composition, formula) || !read_actions(&builder, model))
    return NULL;
  // Sums of two numbers from the trace lie in the inner window, and of three in the outer one.
  int64_t reach = builder.largest + WINDOW_MARGIN;
  history->lister = evaluator_new(work, model, &(EvalOptions){.window = 2 * reach});
  history->evaluator = evaluator_new(work, model, &(EvalOptions){.window = 3 * reach});
  evaluator_look_past_window(history->evaluator);
  DatumList state = {0};
  if (!advance(&builder, &state, NULL, trace->span) ||
      !follow_lines(&builder, &state, 0, trace->loop_start))
    return NULL;
  return trace->loop_start == trace->lines.count || follow_loop(&builder, state) ? history : NULL;
}
