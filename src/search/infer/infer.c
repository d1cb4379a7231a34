// A search is a race of lanes, which go about it in different ways. Each job takes turns at the
// lane that is furthest behind its share. Most searches end in the first turn of the first lane.
#include "search/infer/infer.h"

#include "base/parallel.h"
#include "base/parameters.h"
#include "base/statistics.h"
#include "search/dense/dense.h"
#include "search/infer/density.h"
#include "search/sparse/sparse.h"

typedef enum {
  LANE_BOLD,
  LANE_DENSE,
  LANE_WARY,
  LANE_COUNT,
} LaneKind;

static const char *const LANE_NAMES[] = {"bold", "dense", "wary"};

typedef struct {
  double share;
  Work work;
  Lane lane; // its search is NULL until its first turn
  LaneStatus status;
  bool is_running, is_concluded;
  Inference inference;
} Entrant;

typedef struct {
  const Work *work;
  const InferRequest *request;
  uint64_t allowance; // of all lanes together
  Budget budget;      // ends when a lane has the answer
  Board board;
  pthread_mutex_t mutex; // guards `status` and `is_running`, and the rest of this
  Entrant entrants[LANE_COUNT];
  Entrant *leader, *winner;
} Race;

static uint64_t allowance_of(const Work *work, const InferRequest *request) {
  return (uint64_t)(MICROSECONDS * (request->effort > 0 ? request->effort : TUNED(work, EFFORT)));
}

static void give_shares(Race *race) {
  const Work *work = race->work;
  Density density = density_of(race->request->typing, race->request->problem->system);
  race->entrants[LANE_BOLD].share = TUNED(work, BOLD_SHARE);
  race->entrants[LANE_WARY].share = TUNED(work, WARY_SHARE);
  race->entrants[LANE_DENSE].share =
      TUNED(work, DENSE_SHARE) * (density == DENSITY_LOW     ? TUNED(work, DENSE_HANDICAP)
                                  : density == DENSITY_HIGH  ? 1
                                  : density == DENSITY_MIXED ? TUNED(work, DENSE_ADVANTAGE) / 2
                                                             : TUNED(work, DENSE_ADVANTAGE));
  LaneKind leader = density == DENSITY_OF_FLUENTS ? LANE_DENSE : LANE_BOLD;
  for (size_t i = 0; i < LANE_COUNT && race->entrants[leader].share <= 0; i++)
    leader = (leader + 1) % LANE_COUNT;
  race->leader = &race->entrants[leader];
}

static uint64_t work_of(const Race *race) {
  uint64_t work = 0;
  for (size_t i = 0; i < LANE_COUNT; i++)
    work += race->entrants[i].status.work;
  return work;
}

// Each poorer language that a lane has had to leave makes it less likely to be the one to answer.
static double share_of(const Race *race, const Entrant *entrant) {
  double setbacks = (double)entrant->status.setbacks - TUNED(race->work, FREE_SETBACKS);
  return setbacks > 0 ? entrant->share / ((1 + setbacks) * (1 + setbacks)) : entrant->share;
}

// A lane with a small share begins late, since its first turn may be a long one.
static Entrant *furthest_behind(Race *race) {
  Entrant *best = NULL;
  double least = 0;
  for (size_t i = 0; i < LANE_COUNT; i++) {
    Entrant *entrant = &race->entrants[i];
    if (entrant->is_running || entrant->status.is_over || entrant->share <= 0)
      continue;
    double due =
        ((double)entrant->status.work + TUNED(race->work, LEAD)) / share_of(race, entrant) +
        (i == LANE_WARY ? TUNED(race->work, WARY_DELAY) : 0);
    if (!best || due < least) {
      best = entrant;
      least = due;
    }
  }
  return race->winner || budget_spent(&race->budget) || work_of(race) > race->allowance ? NULL
                                                                                        : best;
}

static void begin_lane(Race *race, Entrant *entrant) {
  LaneKind kind = (LaneKind)(entrant - race->entrants);
  entrant->work = work_fork(race->work);
  entrant->work.budget = &race->budget;
  entrant->work.jobs = 1;
  entrant->lane = kind == LANE_DENSE
                      ? dense_lane(&entrant->work, race->request, race->allowance)
                      : sparse_lane(&entrant->work, race->request, race->allowance,
                                    kind == LANE_BOLD ? TEMPER_BOLD : TEMPER_WARY, &race->board);
}

static void conclude(Entrant *entrant) {
  entrant->inference = entrant->lane.conclude(entrant->lane.search);
  entrant->is_concluded = true;
}

// Every lane reads the system in one way, so an error that the leader did not meet is a lane's own.
static bool is_answer(const Race *race, const Entrant *entrant) {
  InferOutcome outcome = entrant->inference.outcome;
  return entrant->is_concluded && (outcome == INFER_PROVED || outcome == INFER_VIOLATED ||
                                   (outcome == INFER_ERROR && entrant == race->leader));
}

static void take_turn(Race *race, Entrant *entrant, uint64_t length) {
  if (!entrant->lane.search)
    begin_lane(race, entrant);
  LaneStatus status = entrant->lane.advance(entrant->lane.search, entrant->status.work + length);
  if (status.is_over)
    conclude(entrant);
  pthread_mutex_lock(&race->mutex);
  entrant->status = status;
  entrant->is_running = false;
  if (!race->winner && is_answer(race, entrant)) {
    race->winner = entrant;
    budget_stop(&race->budget);
  }
  pthread_mutex_unlock(&race->mutex);
}

static void take_turns(void *context, size_t job) {
  Race *race = context;
  const InferRequest *request = race->request;
  for (;;) {
    pthread_mutex_lock(&race->mutex);
    uint64_t work = work_of(race);
    Entrant *entrant = furthest_behind(race);
    if (entrant)
      entrant->is_running = true;
    pthread_mutex_unlock(&race->mutex);
    if (!entrant)
      return;
    if (request->on_effort && !job)
      request->on_effort(request->listener, (double)work / MICROSECONDS);
    take_turn(race, entrant, (uint64_t)TUNED(race->work, TURN));
  }
}

// Higher for what tells the user more.
static int merit_of(const Race *race, const Entrant *entrant) {
  const Inference *inference = &entrant->inference;
  if (!entrant->is_concluded || inference->outcome == INFER_ERROR)
    return 0;
  return 1 + 8 * (inference->outcome != INFER_UNKNOWN) + 8 * (inference->outcome == INFER_PROVED) +
         2 * (inference->open.states != NULL) + (entrant == race->leader);
}

static Inference end_race(Race *race) {
  Entrant *best = race->winner ? race->winner : race->leader;
  for (size_t i = 0; i < LANE_COUNT; i++) {
    Entrant *entrant = &race->entrants[i];
    if (entrant->lane.search && !entrant->is_concluded)
      conclude(entrant);
    best = !race->winner && merit_of(race, entrant) > merit_of(race, best) ? entrant : best;
  }
  for (size_t i = 0; i < LANE_COUNT; i++) {
    Entrant *entrant = &race->entrants[i];
    if (!entrant->lane.search)
      continue;
    if (entrant != best)
      entrant->work.diagnostics->errors.count = 0;
    work_join(race->work, &entrant->work);
  }
  if (TUNED(race->work, LOG) > 0)
    work_progress(race->work, LOG_MARK "the %s lane answers, after efforts of %.1f, %.1f and %.1f",
                  LANE_NAMES[best - race->entrants],
                  (double)race->entrants[LANE_BOLD].status.work / MICROSECONDS,
                  (double)race->entrants[LANE_DENSE].status.work / MICROSECONDS,
                  (double)race->entrants[LANE_WARY].status.work / MICROSECONDS);
  board_free(&race->board);
  pthread_mutex_destroy(&race->mutex);
  return best->inference;
}

Inference infer_invariant(const Work *work, const InferRequest *request) {
  double start = clock_seconds();
  Race race = {work,
               request,
               allowance_of(work, request),
               {.parent = work->budget},
               {.mutex = PTHREAD_MUTEX_INITIALIZER},
               .mutex = PTHREAD_MUTEX_INITIALIZER};
  give_shares(&race);
  take_turn(&race, race.leader, (uint64_t)TUNED(work, LEAD));
  size_t jobs = work->jobs < LANE_COUNT ? work->jobs : LANE_COUNT;
  if (jobs > 1 && furthest_behind(&race))
    parallel_run(jobs, jobs, take_turns, &race);
  else
    take_turns(&race, 0);
  Inference inference = end_race(&race);
  inference.effort = (double)work_of(&race) / MICROSECONDS;
  statistics_time(work->statistics, PHASE_INFER, start);
  return inference;
}

const Trace *infer_violation(const Work *work, const InferRequest *request) {
  uint64_t allowance = allowance_of(work, request) / (request->typing ? 2 : 1);
  const Trace *trace = sparse_violation(work, request, allowance);
  return trace || !request->typing ? trace : dense_violation(work, request, allowance);
}
