// Every parameter of the search: its name, initial value, range and purpose.
#pragma once

#include "base/bridge_parameter_table.h"
#include "base/dense_parameter_table.h"
#include "base/driver_parameter_table.h"

// clang-format off
#define PARAMETER_TABLE(X) \
  BRIDGE_PARAMETER_TABLE(X) \
  DENSE_PARAMETER_TABLE(X) \
  DRIVER_PARAMETER_TABLE(X) \
  X(EFFORT, 150, 0.001, 1e9, "the effort of a search; if tuned, of all the searches of a run together") \
  X(SAMPLING_SHARE, 0.15, 0, 0.95, "the part of the effort that goes to sampling") \
  X(REFUTATION_WALKS, 12000, 0, 1e8, "microseconds of further walks for each lemma that proves false") \
  X(FIRST_WALKS, 8000, 1, 1e8, "microseconds of walks in each new instance") \
  X(NOVELTY, 4, 0, 1e4, "how many novel states a sampler keeps, by the root of its steps") \
  X(LOYALTY, 100, 0, 128, "how strongly a walk may prefer the same arguments, in 256") \
  X(FIRST_SHOWN, 500, 1, 1e6, "samples of each new instance that lemmas are first tried on") \
  X(SHOWN_SAMPLES, 6000, 1, 1e7, "such samples in all, besides those that refuted a lemma") \
  X(VETTING, 4000, 0, 1e8, "microseconds spent trying to refute a lemma when it is first needed") \
  X(LEAST_VETTING_SHARE, 0.15, 0, 100, "further such work, for each unit that its proof takes, if it refutes nothing") \
  X(MOST_VETTING_SHARE, 1, 0, 100, "the same if it refutes many lemmas") \
  X(REFUTATION_WORTH, 25000, 1, 1e9, "microseconds of vetting that one refuted lemma pays for") \
  X(SUSPECT_SHARE, 0.1, 0, 0.9, "the most of the effort for walks beyond states that refuted a goal's lemma") \
  X(OVERRUN_SHARE, 0.08, 0, 0.9, "the part of the effort for walks on instances that may overrun a goal's literal") \
  X(FOLLOW_UP, 2000, 0, 1e8, "microseconds of walks from a state that refutes a lemma") \
  X(DENSE_SETS, 16, 0, 4096, "a set with at most so many possible members has a bit for each") \
  X(CONFLICTS, 8000, 1, 1e9, "conflicts of the SAT solver for one step") \
  X(BRIEF_CONFLICTS, 1000, 1, 1e9, "the same when it looks ahead, or tries without a lemma") \
  X(CONFIRMING_WORLDS, 4, 0, 15, "the first so many worlds must show no CTI before a step calls for a new lemma") \
  X(SHRINKING, 60000, 0, 1e9, "microseconds spent trying to do without each three new supports of a step") \
  X(SOLVER_QUERIES, 16, 1, 1e6, "queries before a step's SAT solver is started afresh") \
  X(ROW_COST, 2, 1, 20, "the cost of each thing that a lemma quantifies over") \
  X(LITERAL_COST, 3, 1, 20, "the cost of a lemma's plainest literal") \
  X(STRAY_COST, 2, 0, 20, "the further cost of reading what did not make the step fail") \
  X(ACCIDENT_COST, 3, 0, 20, "the further cost of a row or a literal that is an accident of the CTI") \
  X(FREE_CTIS, 4, 0, 1e6, "after so many CTIs of one step in a row, that cost grows") \
  X(ACCIDENT_GROWTH, 1.5, 0, 20, "by so much for each further one") \
  X(WITNESS_COST, 9, 0, 100, "the cost of an existential conclusion") \
  X(QUORUM_COST, 3, 0, 100, "the same if it calls for a member of each quorum") \
  X(DEAREST_LITERAL, 8, 1, 100, "the highest cost of a literal at the first level") \
  X(DEAREST_LEMMA, 26, 1, 200, "the highest cost of a lemma at the first level") \
  X(IMPROVING, 50000, 0, 1e9, "microseconds spent on a better lemma once there is one, at the first level") \
  X(GENERALISING, 600000, 1, 1e9, "microseconds spent on one CTI at the first level") \
  X(SLICED_FROM, 40, 0, 1e6, "with more attributes than this, the bold lane first tries those that bore on a CTI") \
  X(CANDIDATES, 5, 1, 1000, "lemmas proposed for one CTI") \
  X(SLACK, 2, 0, 100, "how much dearer than the cheapest they may be") \
  X(SIBLINGS, 12, 0, 16, "random variations of a CTI, which show what in it is an accident") \
  X(WEIGHTING, 1, 0, 1, "whether the bold lane also samples majorities in which one node counts as three") \
  X(CREDIBLE_COST, 11, 0, 1000, "a lemma this cheap is taken with no search for an inductive one") \
  X(PLAIN_COST, 8, 0, 1000, "a direct proof of a step takes needed lemmas this cheap unasked") \
  X(DIRECT_CTIS, 10, 0, 1000, "and answers at most so many CTIs with other lemmas") \
  X(FAMILIAR_COST, 14, 0, 1000, "the same for one that has answered an earlier CTI") \
  X(BOLD_SHARE, 1, 0, 100, "the bold lane's share of the effort, against the others'") \
  X(WARY_SHARE, 0.5, 0, 100, "the wary lane's") \
  X(DENSE_SHARE, 0.8, 0, 100, "the dense lane's") \
  X(DENSE_HANDICAP, 0.1, 0, 100, "its factor where sets hold large records or containers") \
  X(DENSE_ADVANTAGE, 5, 0, 100, "its factor otherwise, if there are fluents") \
  X(WARY_DELAY, 3000000, 0, 1e12, "microseconds that the bold lane works before the wary one starts") \
  X(FREE_SETBACKS, 2, 0, 100, "stages that the dense lane may leave behind before its share shrinks") \
  X(LEAD, 400000, 0, 1e12, "microseconds that the leading lane runs alone") \
  X(TURN, 100000, 1, 1e12, "microseconds of each later turn") \
  X(FIRST_PHASE, 3000000, 1, 1e12, "microseconds of a lane's first phase; each later one allows dearer lemmas") \
  X(PHASE_GROWTH, 1.6, 1, 100, "how much longer each phase is than the last") \
  X(SETBACKS, 8, 1, 1e6, "dead ends after which a lane gives up") \
  X(DESCENTS, 2, 0, 1e6, "doubtful lemmas that a wary phase tries for one lemma, at the first level") \
  X(INDUCTIVE_SEARCH, 40000, 0, 1e9, "microseconds of that search at the first level") \
  X(IMPLICATIONS, 1500, 2, 1e7, "steps that it keeps, which showed a lemma not to be inductive") \
  X(PATIENCE, 250, 1, 1e9, "the blame for the lemmas below one, at which it is first doubted") \
  X(STEP_PATIENCE, 1000000, 1, 1e12, "microseconds spent on the CTIs of one step before it must wait for the others") \
  X(BLAMED_WORK, 30000, 1, 1e9, "microseconds spent on those that count as one unit of blame") \
  X(DOUBT, 4, 0, 100, "what each doubt adds to a lemma's cost") \
  X(LOG, 0, 0, 3, "what the search reports: 1 its proof, 2 also its candidates, 3 also each CTI") \
  X(UNUSED_DEFINITIONS, 1, 0, 1, "whether definitions that the system does not use may serve as hints")
// clang-format on
