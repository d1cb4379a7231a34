#include "eval/sample.h"

#include "app/trace/history.h"
#include "kernel/model/print.h"

Sample *sample_new(const char *body, const char *config) {
  Arena *arena = arena_new();
  Sample *sample = NEW(arena, Sample);
  sample->diagnostics.arena = arena;
  sample->work = (Work){.arena = arena, .diagnostics = &sample->diagnostics, .jobs = 1};
  sample->folder = scratch_create(arena);
  const char *text = arena_printf(arena,
                                  "---- MODULE Sample ----\n"
                                  "EXTENDS Integers, Sequences, FiniteSets, TLC, Randomization\n"
                                  "%s\n====\n",
                                  body);
  scratch_write(arena, sample->folder, "Sample.cfg", config);
  ModelRequest request = {.spec_path = scratch_write(arena, sample->folder, "Sample.tla", text)};
  const Model *model = sample->model = model_load(&sample->work, &request);
  if (model)
    sample->problem = (Problem){model->name, model->system, .guarantees = model->invariants};
  else
    fail_msg("%s", sample->diagnostics.errors.items[0].message);
  return sample;
}

void sample_free(Sample *sample) {
  scratch_remove(sample->folder);
  arena_free(sample->work.arena);
}

const Expr *sample_parse(Sample *sample, const char *text) {
  const Expr *expr = expression_parse(&sample->work, sample->model, NULL, "test", text);
  if (!expr)
    fail_msg("%s: %s", text, vec_last(&sample->diagnostics.errors).message);
  return expr;
}

const Datum *sample_datum(Sample *sample, const char *text) {
  Evaluator *evaluator = evaluator_new(&sample->work, sample->model, NULL);
  const Datum *datum = evaluate_constant(evaluator, sample_parse(sample, text));
  if (!datum)
    fail_msg("%s: %s", text, vec_last(&sample->diagnostics.errors).message);
  return datum;
}

const char *sample_take_error(Sample *sample, Fault fault) {
  DiagnosticList *errors = &sample->diagnostics.errors;
  assert_int_equal(errors->count, 1);
  const Diagnostic *error = &errors->items[--errors->count];
  assert_int_equal(error->fault, fault);
  assert_non_null(error->span.source);
  return error->message;
}

const char *sample_trace_text(Sample *sample, const Trace *trace) {
  Arena *arena = sample->work.arena;
  Text text = {.arena = arena};
  for (size_t i = 0; trace && i < trace->steps.count; i++) {
    const TraceStep *step = &trace->steps.items[i];
    const DatumList *state = &step->state;
    if (step->action)
      text_printf(&text, " -%s-> ", trace_step_text(arena, step));
    datum_print(&text, state->count == 1 ? state->items[0]
                                         : datum_tuple(arena, state->items, state->count));
  }
  return text_string(&text);
}

void assert_mentions(const char *text, const char *part) {
  if (!text || !strstr(text, part))
    fail_msg("\"%s\" lacks \"%s\"", text ? text : "", part);
}
