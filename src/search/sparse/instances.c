#include "search/sparse/instances.h"

#include "search/sparse/log.h"
#include "search/sparse/recipes.h"
#include "search/sparse/samples.h"

#define NOT_TRIED 0
#define NO_INSTANCE SIZE_MAX

bool instances_equal(const Instance *left, const Instance *right) {
  for (size_t i = 0; i < left->values.count; i++) {
    const Datum *ours = left->values.items[i], *theirs = right->values.items[i];
    if (ours && theirs && datum_compare(ours, theirs) != 0)
      return false;
  }
  return true;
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
  EvalOptions options = {.instance = instance, .window = window};
  SampledInstance *sampled = NEW(arena, SampledInstance);
  *sampled = (SampledInstance){instance,  recipe,
                               weighting, weighted_system(weighting, &search->system),
                               window,    .shown = {.arena = arena}};
  sampled->interpreter =
      interpreter_new(&search->work, model, &options, &search->system.variables, search->store);
  interpreter_weigh(sampled->interpreter, weighting);
  sampled->sampler = sampler_new(
      &search->work, &(SamplerRequest){model, sampled->system, search->assumption, search->goal,
                                       options, search->has_cut_functions,
                                       members_of_carriers(search, sampled->interpreter),
                                       random_word(&search->random), weighting});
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
