#include "search/sparse/instances.h"

#include "search/sample/narrowing.h"
#include "search/sparse/log.h"
#include "search/sparse/recipes.h"
#include "search/sparse/samples.h"

#define NOT_TRIED 0
#define NO_INSTANCE SIZE_MAX
#define ASSUMPTION_WINDOW 5

bool instances_equal(const Instance *left, const Instance *right) {
  for (size_t i = 0; i < left->values.count; i++) {
    const Datum *ours = left->values.items[i], *theirs = right->values.items[i];
    if (ours && theirs && datum_compare(ours, theirs) != 0)
      return false;
  }
  return true;
}

bool instance_meets_assumptions(const Search *search, const Instance *instance) {
  const Scope *scope = search->request->scope;
  Work work = work_fork(&search->work);
  Evaluator *evaluator =
      evaluator_new(&work, scope->model, &(EvalOptions){instance, ASSUMPTION_WINDOW});
  bool meets = true;
  for (size_t i = 0; i < scope->assumptions.count && meets; i++) {
    const Assumption *assumption = &scope->assumptions.items[i];
    if (assumption->kind == ASSUMPTION_BUILT_IN || !assumption->expr)
      continue;
    const Datum *truth = evaluate_constant(evaluator, assumption->expr);
    meets = truth && truth->kind == DATUM_BOOLEAN && truth->number;
  }
  arena_free(work.arena);
  return meets;
}

Instance *instance_copy(const Search *search, const Instance *like) {
  const Instance *configured = search->request->scope->configured;
  Instance *copy = NEW(search->results, Instance);
  for (size_t i = 0; i < like->values.count; i++)
    vec_push(search->results, &copy->values,
             like->values.items[i] ? like->values.items[i] : configured->values.items[i]);
  return copy;
}

static DatumList members_of_carriers(const Search *search, Interpreter *interpreter) {
  const Scope *scope = search->request->scope;
  Converter converter = value_converter(search->work.arena);
  DatumList members = {0};
  for (size_t i = 0; i < scope->carriers.count; i++) {
    Value set = interpreter_run(
        interpreter, interpreter_compile(interpreter, NULL, scope->carriers.items[i].set, NULL),
        NULL, NULL);
    for (size_t k = 0; value_is_present(set) && !scope->carriers.items[i].is_fixed &&
                       k < value_object(set)->count;
         k++)
      vec_push(search->work.arena, &members,
               value_to_datum(&converter, value_object(set)->items[k]));
  }
  return members;
}

SamplerRequest instance_request(Search *search, const Instance *instance, int64_t window) {
  return (SamplerRequest){search->request->scope->model,
                          &search->system,
                          search->assumption,
                          search->goal,
                          {.instance = instance, .window = window},
                          search->has_cut_functions,
                          .seed = random_word(&search->random)};
}

static void release(void *resource) {
  SampledInstance *sampled = resource;
  table_free(&sampled->imported);
}

static size_t open_instance(Search *search, size_t recipe, const Preparation *preparation) {
  const Instance *instance = preparation->instance;
  int64_t window = preparation->window;
  Weighting *weighting = preparation->weighting;
  for (size_t i = 0; i < search->instances.count; i++)
    if (search->instances.items[i]->window == window &&
        search->instances.items[i]->weighting == weighting &&
        !(instance->is_configured && search->outcome == INFER_VIOLATED &&
          !search->instances.items[i]->instance->is_configured) &&
        instances_equal(search->instances.items[i]->instance, instance))
      return i;
  Arena *arena = search->work.arena;
  const Model *model = search->request->scope->model;
  SamplerRequest request = instance_request(search, instance, window);
  SampledInstance *sampled = NEW(arena, SampledInstance);
  *sampled = (SampledInstance){instance,  recipe,
                               weighting, weighted_system(weighting, &search->system),
                               window,    .shown = {.arena = arena}};
  sampled->interpreter = interpreter_new(&search->work, model, &request.options,
                                         &search->system.variables, search->store);
  interpreter_weigh(sampled->interpreter, weighting);
  request.system = system_narrowed(arena, sampled->system);
  request.symmetric = members_of_carriers(search, sampled->interpreter);
  request.weighting = weighting;
  sampled->sampler = sampler_new(&search->work, &request);
  arena_defer(arena, release, sampled);
  vec_push(arena, &search->instances, sampled);
  log_instance(search, instance);
  samples_walk(search, search->instances.count - 1, (uint64_t)TUNED(&search->work, FIRST_WALKS));
  return search->instances.count - 1;
}

SampledInstance *instance_by_recipe(Search *search, size_t recipe, size_t *number) {
  size_t *known = &search->instance_of_recipe[recipe];
  if (*known == NOT_TRIED) {
    Preparation preparation = recipe_prepare(search, recipe);
    *known = preparation.instance ? 1 + open_instance(search, recipe, &preparation) : NO_INSTANCE;
  }
  *number = *known - 1;
  return *known == NO_INSTANCE ? NULL : search->instances.items[*number];
}

bool instances_open_next(Search *search) {
  size_t count = search->instances.count, number;
  while (search->recipes_tried < MAX_RECIPES && count == search->instances.count &&
         !search->is_over)
    instance_by_recipe(search, recipe_in_turn(search->recipes_tried++), &number);
  return count < search->instances.count;
}
