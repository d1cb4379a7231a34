#include "search/sparse/violation.h"

#include "kernel/eval/replay.h"
#include "search/sparse/instances.h"
#include "search/sparse/samples.h"

enum {
  HUNTING_TURN = 10000,
  LEAST_FOR_CONFIGURED = 50000,
};

// A sampler that has cut an infinite set may have left the spec's behaviours.
void violation_confirm(Search *search, Sampler *sampler) {
  const InferRequest *request = search->request;
  const Trace *trace =
      sampler_violation(sampler) == NO_STATE ? NULL : sampler_trace(sampler, search->results);
  if (!trace || !replay(&search->work, request->scope->model, request->problem, trace))
    return;
  search->trace = trace;
  search_finish(search, INFER_VIOLATED);
}

void violation_check(Search *search, size_t instance) {
  SampledInstance *sampled = search->instances.items[instance];
  if (search->is_over || sampled->has_violation || sampler_violation(sampled->sampler) == NO_STATE)
    return;
  sampled->has_violation = true;
  search->is_misled |= sampled->weighting != NULL;
  if (!sampled->weighting)
    violation_confirm(search, sampled->sampler);
}

void violation_prefer_configured(Search *search) {
  if (search->outcome != INFER_VIOLATED || search->trace->instance->is_configured)
    return;
  uint64_t work = LEAST_FOR_CONFIGURED + sampling_work(search) / 2;
  size_t instance;
  search->is_over = false;
  if (instance_by_recipe(search, RECIPE_OF_CONFIGURED, &instance) && !search->is_over)
    samples_walk(search, instance, work);
  search_finish(search, INFER_VIOLATED);
}

void violation_hunt(Search *search) {
  while (instances_open_next(search) && !search_must_stop(search))
    samples_spend(search, HUNTING_TURN);
  if (search->instances.count)
    samples_spend(search, search->allowance);
  violation_prefer_configured(search);
}
