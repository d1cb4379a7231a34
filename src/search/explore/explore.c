// Breadth-first search in rounds. Threads expand a batch of states, one thread stores the new ones
// in order, and threads check them; so the result is that of a single thread, whatever the timing.
#include "search/explore/explore.h"

#include "base/parallel.h"
#include "search/explore/worker.h"

enum {
  BLOCK_STATES = 64,
  FIRST_BATCH = 256,
  LARGEST_BATCH = 1 << 14,
  BATCH_WORDS = 1 << 21,    // of candidates; more than this halves the batch
  STATES_FOR_THREADS = 512, // in a round; fewer are not worth starting threads for
  PREFETCH_DISTANCE = 8,
  PROGRESS_SECONDS = 2
};

typedef void BlockTask(Worker *worker, Block *block, size_t level);

typedef struct {
  const Work *work;
  Work scratch; // freed when the search ends
  const Model *model;
  const ExploreRequest *request;
  Store *store;
  StateSet states;
  VEC(Worker *) workers;
  VEC(Block) blocks;
  size_t checked; // the states before this one meet the invariants
  size_t batch;
  bool has_initial_state; // perhaps outside the constraints
  double next_progress;
  Finding finding;
  Exploration result;

  // The round under way.
  BlockTask *task;
  size_t block_count, level;
  atomic_size_t next_block, first_finding;
} BreadthFirst;

static size_t action_count(const BreadthFirst *search) {
  return search->request->problem->system->actions.count;
}

static void add_workers(BreadthFirst *search, size_t count) {
  while (search->workers.count < count)
    vec_push(search->scratch.arena, &search->workers,
             worker_new(&search->scratch, search->model, search->request, search->store,
                        &search->states));
}

static void lay_out_blocks(BreadthFirst *search, size_t first, size_t end) {
  Arena *arena = search->scratch.arena;
  search->block_count = (end - first + BLOCK_STATES - 1) / BLOCK_STATES;
  while (search->blocks.count < search->block_count)
    vec_push(arena, &search->blocks,
             (Block){.action_taken = NEW_ARRAY(arena, bool, action_count(search))});
  for (size_t i = 0; i < search->block_count; i++) {
    Block *block = &search->blocks.items[i];
    block->first = first + i * BLOCK_STATES;
    block->end = block->first + BLOCK_STATES < end ? block->first + BLOCK_STATES : end;
    block->candidates.count = 0;
    block->finding = (Finding){.outcome = EXPLORE_COMPLETE};
  }
}

static void work_on_blocks(void *context, size_t index) {
  BreadthFirst *search = context;
  for (size_t at; (at = search->next_block++) < search->first_finding;) {
    Block block = search->blocks.items[at]; // a copy, so that threads share no cache line
    search->task(search->workers.items[index], &block, search->level);
    search->blocks.items[at] = block;
    size_t known = search->first_finding;
    while (block.finding.outcome != EXPLORE_COMPLETE && at < known &&
           !atomic_compare_exchange_weak(&search->first_finding, &known, at))
      continue;
  }
}

// Returns the earliest finding. The blocks after the one that has it do not count.
static Finding run_round(BreadthFirst *search, BlockTask *task, size_t first, size_t end,
                         size_t level) {
  lay_out_blocks(search, first, end);
  search->task = task;
  search->level = level;
  search->next_block = 0;
  search->first_finding = search->block_count;
  size_t threads = end - first < STATES_FOR_THREADS ? 1 : search->work->jobs;
  threads = threads < search->block_count ? threads : search->block_count;
  add_workers(search, threads);
  if (threads > 1)
    parallel_run(threads, threads, work_on_blocks, search);
  else
    work_on_blocks(search, 0);
  if (search->first_finding == search->block_count)
    return (Finding){.outcome = EXPLORE_COMPLETE};
  search->block_count = search->first_finding + 1;
  return search->blocks.items[search->first_finding].finding;
}

// Returns true if there is no room for one of them.
static bool store_candidates(void *context, Block *block) {
  BreadthFirst *search = context;
  StateSet *states = &search->states;
  size_t stride = CANDIDATE_RECORD + states->record_width, limit = search->request->max_states;
  const ValueList *candidates = &block->candidates;
  for (size_t at = 0; at < candidates->count; at += stride) {
    const Value *candidate = candidates->items + at, *record = candidate + CANDIDATE_RECORD;
    if (at + PREFETCH_DISTANCE * stride < candidates->count)
      states_prefetch(states, candidate[PREFETCH_DISTANCE * stride + CANDIDATE_HASH]);
    if (states_has(states, record, candidate[CANDIDATE_HASH]))
      continue;
    if (states->count == (limit ? limit : MAX_STATES) ||
        !states_add(states, search->work->budget, record, candidate[CANDIDATE_HASH],
                    (uint32_t)candidate[CANDIDATE_PARENT])) {
      search->finding = (Finding){.outcome = EXPLORE_STOPPED};
      return true;
    }
  }
  block->candidates.count = 0;
  return false;
}

// What the checks find comes before whatever ended the expansion that made those states.
static void check_new_states(BreadthFirst *search, size_t level) {
  if (search->checked < search->states.count)
    search->result.depth = level;
  while (search->checked < search->states.count && search->request->problem->guarantees.count) {
    size_t first = search->checked, end = first + 4 * LARGEST_BATCH;
    search->checked = end < search->states.count ? end : search->states.count;
    Finding finding = run_round(search, worker_check, first, search->checked, level);
    if (finding.outcome != EXPLORE_COMPLETE) {
      search->finding = finding;
      break;
    }
  }
  search->checked = search->states.count;
}

static void find_initial_states(BreadthFirst *search) {
  add_workers(search, 1);
  Block block = {.finding.outcome = EXPLORE_COMPLETE};
  search->has_initial_state =
      worker_start(search->workers.items[0], &block, store_candidates, search);
  if (!store_candidates(search, &block))
    search->finding = block.finding;
  vec_free(&block.candidates);
  check_new_states(search, 1);
}

static void expand_batch(BreadthFirst *search, size_t first, size_t end, size_t level) {
  search->finding = run_round(search, worker_expand, first, end, level);
  size_t words = 0;
  for (size_t i = 0; i < search->block_count; i++) {
    Block *block = &search->blocks.items[i];
    for (size_t action = 0; action < action_count(search); action++)
      search->result.action_taken[action] |= block->action_taken[action];
    words += block->candidates.count;
    if (store_candidates(search, block))
      break;
  }
  if (words > BATCH_WORDS && search->batch > BLOCK_STATES)
    search->batch /= 2;
  else if (words < BATCH_WORDS / 2 && end - first == search->batch && search->batch < LARGEST_BATCH)
    search->batch *= 2;
  check_new_states(search, level + 1);
}

static void show_progress(BreadthFirst *search, size_t expanded) {
  if (!search->work->progress || clock_seconds() < search->next_progress)
    return;
  search->next_progress = clock_seconds() + PROGRESS_SECONDS;
  work_progress(search->work, "explore: %zu states, %zu to expand, depth %zu", search->states.count,
                search->states.count - expanded, search->result.depth);
}

static void search_levels(BreadthFirst *search) {
  size_t level = 0, level_end = 0;
  for (size_t next = 0; next < search->states.count;) {
    if (search->finding.outcome != EXPLORE_COMPLETE)
      return;
    if (next == level_end) {
      level_end = search->states.count;
      level++;
    }
    if (search->request->max_depth && level > search->request->max_depth) {
      search->finding.outcome = EXPLORE_STOPPED;
      return;
    }
    size_t end = next + search->batch < level_end ? next + search->batch : level_end;
    expand_batch(search, next, end, level);
    show_progress(search, next = end);
  }
}

typedef VEC(const Value *) Path;

// The states that lead to the finding, last first.
static Path path_to_finding(BreadthFirst *search) {
  Path path = {0};
  if (search->finding.beyond)
    vec_push(search->scratch.arena, &path, search->finding.beyond);
  for (uint32_t at = search->finding.state; at != NO_PARENT; at = search->states.parents.items[at])
    vec_push(search->scratch.arena, &path, states_record(&search->states, at));
  return path;
}

// Values share their parts, so a small search can find a trace that nobody could print.
static bool can_be_written(const BreadthFirst *search, const Path *path) {
  size_t parts = 0;
  for (size_t i = 0; i < path->count; i++)
    for (size_t j = 0; j < search->request->problem->system->variables.count; j++)
      parts += value_weight(path->items[i][j]);
  return parts <= MAX_WRITTEN;
}

static void refuse_trace(BreadthFirst *search, size_t length) {
  const Formula *broken = search->finding.broken;
  const char *what = broken ? broken->name : search->finding.failure ? "an Assert" : NULL;
  search->result.outcome = EXPLORE_ERROR;
  report_error(search->work->diagnostics, FAULT_UNSUPPORTED,
               broken ? broken->expr->span : search->model->span,
               "%s%s after %zu steps, but the trace has over %d parts, the limit on what is "
               "written out; use smaller constants",
               what ? what : "there is a deadlock", what ? " is violated" : "", length - 1,
               MAX_WRITTEN);
}

// NULL if there is no state to show, or no time left to find the steps.
static const Trace *build_trace(BreadthFirst *search, Path path) {
  Arena *arena = search->work->arena;
  Converter converter = value_converter(arena);
  Trace *trace = NEW(arena, Trace);
  trace->instance = search->request->eval.instance;
  if (!trace->instance) {
    Instance *configured = NEW(arena, Instance);
    configured->is_configured = true;
    for (size_t i = 0; i < search->model->constants.count; i++)
      vec_push(arena, &configured->values, NULL);
    trace->instance = configured;
  }
  trace->variables = search->request->problem->system->variables;
  for (size_t i = path.count; i-- > 0;) {
    TraceStep step;
    const Value *from = i + 1 < path.count ? path.items[i + 1] : NULL;
    if (!worker_retrace(search->workers.items[0], from, path.items[i], trace->steps.count,
                        &converter, &step))
      return NULL;
    vec_push(arena, &trace->steps, step);
  }
  return path.count ? trace : NULL;
}

static void conclude(BreadthFirst *search) {
  Exploration *result = &search->result;
  const Finding *finding = &search->finding;
  result->distinct_states = search->states.count;
  result->outcome = finding->outcome;
  if (finding->outcome == EXPLORE_COMPLETE && !search->has_initial_state)
    result->outcome = EXPLORE_NO_INITIAL_STATE;
  if (finding->outcome == EXPLORE_COMPLETE || finding->outcome == EXPLORE_STOPPED)
    return;
  Path path = path_to_finding(search);
  bool fits = can_be_written(search, &path);
  result->trace = fits ? build_trace(search, path) : NULL;
  if (finding->outcome == EXPLORE_ERROR) {
    failure_report(finding->failure, search->work->diagnostics);
  } else if (!fits) {
    refuse_trace(search, path.count);
  } else if (!result->trace) {
    const Failure *failure = worker_failure(search->workers.items[0]);
    result->outcome = failure->kind == FAILURE_STOPPED ? EXPLORE_STOPPED : EXPLORE_ERROR;
    failure_report(failure, search->work->diagnostics);
  } else if (finding->outcome == EXPLORE_VIOLATED) {
    result->broken = finding->broken;
    if (!finding->broken) {
      result->failed_assert = finding->failure->span;
      result->assert_message = arena_strdup(search->work->arena, finding->failure->message);
    }
  }
}

static StateSet empty_states(const Model *model, const ExploreRequest *request) {
  size_t width = request->problem->system->variables.count;
  if (!request->as_configured || !width || (!model->view && !model->symmetry))
    return (StateSet){.record_width = width};
  return (StateSet){.record_width = width + (model->view ? 1 : width), .key_offset = width};
}

Exploration explore(const Work *work, const Model *model, const ExploreRequest *request) {
  BreadthFirst search = {.work = work,
                         .scratch = *work,
                         .model = model,
                         .request = request,
                         .states = empty_states(model, request),
                         .batch = FIRST_BATCH,
                         .next_progress = clock_seconds() + PROGRESS_SECONDS};
  search.scratch.arena = arena_new();
  search.store = store_new(search.scratch.arena, model);
  search.result.action_taken = NEW_ARRAY(work->arena, bool, action_count(&search));
  find_initial_states(&search);
  search_levels(&search);
  conclude(&search);
  for (size_t i = 0; i < search.blocks.count; i++)
    vec_free(&search.blocks.items[i].candidates);
  states_free(&search.states);
  arena_free(search.scratch.arena);
  return search.result;
}
