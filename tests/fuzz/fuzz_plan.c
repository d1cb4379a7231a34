// Any bytes as a plan, as a trace file, and as the expression of an option.
#include "fuzz_input.h"

// Reading a plan leaves the model as it is, so one serves every input.
static const Model *shared_model(void) {
  static Work work;
  static const Model *model;
  if (!model) {
    work = work_fork(&(Work){.jobs = 1});
    model = model_load(
        &work, &(ModelRequest){.spec_path = PROJECT_DIR "/tests/cases/plans/ToyTwoPhase.tla"});
  }
  return model;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  const Model *model = shared_model();
  FuzzInput input = fuzz_begin(data, size);
  const char *text = arena_strndup(input.work.arena, (const char *)data, size);
  fuzz_check(&input, plan_load(&input.work, model, input.path));
  fuzz_check(&input, trace_file_load(&input.work, model, input.path));
  fuzz_check(&input, expression_parse(&input.work, model, NULL, "option", text));
  fuzz_end(&input);
  return 0;
}
