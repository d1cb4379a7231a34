#include "search/sparse/exchange.h"

#include "search/sparse/instances.h"
#include "search/sparse/proof_graph.h"
#include "search/sparse/samples.h"

void exchange_post_state(Search *search, const Sample *sample) {
  if (search->instances.items[sample->instance]->weighting)
    return;
  Converter converter = value_converter(search->results);
  board_post(
      search->board,
      (Notice){search->temper, .recipe = search->instances.items[sample->instance]->recipe,
               .state = value_to_data(&converter, sample->state, search->system.variables.count)});
}

static void post_lemmas(Search *search) {
  for (size_t i = 0; i < search->conjectures.count; i++) {
    Conjecture *conjecture = conjecture_at(search, i);
    if (!conjecture->is_trusted || conjecture->is_shared || conjecture_is_required(conjecture))
      continue;
    conjecture->is_shared = true;
    board_post(search->board, (Notice){search->temper, conjecture->expr, conjecture->nested,
                                       conjecture->source, .cost = conjecture->cost});
  }
}

static void take_lemma(Search *search, const Notice *notice) {
  size_t index = graph_find(search, notice->lemma);
  if (index == NO_CONJECTURE)
    index = graph_add(search,
                      (Conjecture){ORIGIN_FOUND, .expr = notice->lemma, .nested = notice->nested,
                                   .source = notice->source, .cost = notice->cost});
  Conjecture *conjecture = conjecture_at(search, index);
  conjecture->is_shared = conjecture->is_borrowed = true;
  conjecture->standing = conjecture->standing == SUSPENDED ? STANDING : conjecture->standing;
}

static void take_state(Search *search, const Notice *notice) {
  size_t instance;
  SampledInstance *sampled = instance_by_recipe(search, notice->recipe, &instance);
  Value *state = NEW_ARRAY(search->work.arena, Value, notice->state.count);
  for (size_t i = 0; i < notice->state.count; i++)
    if (!sampled || !value_is_present(
                        state[i] = interpreter_value(sampled->interpreter, notice->state.items[i])))
      return;
  samples_refute_by(search, samples_show(search, instance, state, NO_STATE));
}

void exchange_with_lanes(Search *search) {
  if (!search->schema)
    return;
  post_lemmas(search);
  size_t first = search->notices_read;
  for (Notice notice; !search->is_over && board_read(search->board, search->notices_read, &notice);
       search->notices_read++) {
    if (notice.author == search->temper)
      continue;
    if (notice.lemma)
      take_lemma(search, &notice);
    else
      take_state(search, &notice);
  }
  if (search->notices_read > first)
    graph_update(search);
}
