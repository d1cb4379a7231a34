// The CaDiCaL adapter, with Tseitin's encoding done on demand.
#include "search/aig/sat.h"

#include <ccadical.h>
#include <limits.h>

enum {
  LONGEST_CLAUSE = 48, // that is spelt out; long disjunctions share most of their gates
  CADICAL_SATISFIABLE = 10,
  CADICAL_UNSATISFIABLE = 20,
  WIDEST_GATE = 8, // nested conjunctions are encoded as one, of up to this many operands
  POLLS_A_CHECK = 16,
};

typedef struct {
  int variable;   // 0 until it is encoded
  uint32_t model; // twice the number of the model that it was evaluated in, plus its value
} NodeState;

struct Sat {
  const Circuit *circuit;
  Budget *budget;
  CCaDiCaL *solver;
  VEC(NodeState) nodes;
  int variable_count;
  uint32_t model_number;
  uint64_t polls, work;
};

static int encode(Sat *sat, Wire wire);

// CaDiCaL calls this at a fixed rate of its own steps, which makes it a measure of work.
static int should_stop(void *context) {
  Sat *sat = context;
  sat->work += 15 + (uint64_t)sat->variable_count / 150;
  return ++sat->polls % POLLS_A_CHECK == 0 && budget_spent(sat->budget);
}

static void add_literals(Sat *sat, const int *literals, size_t count) {
  for (size_t i = 0; i < count; i++)
    ccadical_add(sat->solver, literals[i]);
  ccadical_add(sat->solver, 0);
}

static void cover_circuit(Sat *sat) {
  while (sat->nodes.count < sat->circuit->gates.count)
    vec_push(NULL, &sat->nodes, (NodeState){0});
}

Sat *sat_new(const Circuit *circuit, Budget *budget) {
  Sat *sat = heap_zeroed(sizeof *sat);
  *sat = (Sat){.circuit = circuit, .budget = budget, .solver = ccadical_init()};
  ccadical_set_option(sat->solver, "quiet", 1);
  ccadical_set_option(sat->solver, "profile", 0); // it reads the clock in every call
  ccadical_set_option(sat->solver, "lucky", 0);
  ccadical_set_option(sat->solver, "phase", 0); // sparse states make the plainest counterexamples
  ccadical_set_terminate(sat->solver, sat, should_stop);
  cover_circuit(sat);
  add_literals(sat, (int[]){encode(sat, WIRE_TRUE)}, 1);
  return sat;
}

void sat_free(Sat *sat) {
  if (!sat)
    return;
  ccadical_release(sat->solver);
  vec_free(&sat->nodes);
  free(sat);
}

static bool is_new_gate(const Sat *sat, Wire wire) {
  size_t node = wire_node(wire);
  return circuit_is_gate(sat->circuit, node) && sat->nodes.items[node].variable == 0;
}

// Whether the gate is ~(c /\ t) /\ ~(~c /\ e); if so, `parts` becomes c, t and e.
static bool match_choice(const Sat *sat, Gate gate, Wire parts[3]) {
  if (!wire_is_negated(gate.left) || !wire_is_negated(gate.right) || !is_new_gate(sat, gate.left) ||
      !is_new_gate(sat, gate.right))
    return false;
  Gate first = sat->circuit->gates.items[wire_node(gate.left)];
  Gate second = sat->circuit->gates.items[wire_node(gate.right)];
  Wire sides[] = {first.left, first.right, second.left, second.right};
  for (size_t i = 0; i < 2; i++)
    for (size_t k = 2; k < 4; k++)
      if (sides[i] == wire_not(sides[k])) {
        parts[0] = sides[i];
        parts[1] = sides[i ^ 1U];
        parts[2] = sides[k ^ 1U];
        return true;
      }
  return false;
}

static int encode_negated_choice(Sat *sat, const Wire parts[3]) {
  int condition = encode(sat, parts[0]);
  int then = encode(sat, parts[1]);
  int otherwise = encode(sat, parts[2]);
  int output = ++sat->variable_count;
  add_literals(sat, (int[]){-condition, -then, -output}, 3);
  add_literals(sat, (int[]){-condition, then, output}, 3);
  add_literals(sat, (int[]){condition, -otherwise, -output}, 3);
  add_literals(sat, (int[]){condition, otherwise, output}, 3);
  return output;
}

static int encode_conjunction(Sat *sat, Gate gate) {
  Wire operands[WIDEST_GATE] = {gate.left, gate.right};
  size_t count = 2;
  for (size_t i = 0; i < count && count < WIDEST_GATE;) {
    if (wire_is_negated(operands[i]) || !is_new_gate(sat, operands[i])) {
      i++;
      continue;
    }
    Gate inner = sat->circuit->gates.items[wire_node(operands[i])];
    operands[i] = inner.left;
    operands[count++] = inner.right;
  }
  int clause[WIDEST_GATE + 1];
  for (size_t i = 0; i < count; i++)
    clause[i] = -encode(sat, operands[i]);
  int output = clause[count] = ++sat->variable_count;
  for (size_t i = 0; i < count; i++)
    add_literals(sat, (int[]){-output, -clause[i]}, 2);
  add_literals(sat, clause, count + 1);
  return output;
}

static int encode(Sat *sat, Wire wire) {
  size_t node = wire_node(wire);
  int *variable = &sat->nodes.items[node].variable;
  if (*variable == 0) {
    Gate gate = sat->circuit->gates.items[node];
    Wire parts[3];
    if (gate.left == NO_WIRE)
      *variable = ++sat->variable_count;
    else if (match_choice(sat, gate, parts))
      *variable = encode_negated_choice(sat, parts);
    else
      *variable = encode_conjunction(sat, gate);
    sat->work++;
  }
  return wire_is_negated(wire) ? -*variable : *variable;
}

// Encoding adds clauses of its own, so it must end before a clause or the assumptions begin.
static void encode_all(Sat *sat, const Wire *wires, size_t count) {
  cover_circuit(sat);
  for (size_t i = 0; i < count; i++)
    encode(sat, wires[i]);
}

void sat_add_clause(Sat *sat, const Wire *wires, size_t count) {
  encode_all(sat, wires, count);
  for (size_t i = 0; i < count; i++)
    ccadical_add(sat->solver, encode(sat, wires[i]));
  ccadical_add(sat->solver, 0);
}

// A conjunct that is a disjunction becomes a clause, with no variable of its own.
static void assert_conjunct_if(Sat *sat, Wire condition, Wire conjunct) {
  WireList clause = {0};
  if (is_new_gate(sat, conjunct))
    circuit_conjuncts_within(sat->circuit, wire_not(conjunct), LONGEST_CLAUSE, &clause);
  else
    vec_push(NULL, &clause, wire_not(conjunct));
  vec_push(NULL, &clause, condition);
  for (size_t i = 0; i < clause.count; i++)
    clause.items[i] = wire_not(clause.items[i]);
  sat_add_clause(sat, clause.items, clause.count);
  vec_free(&clause);
}

void sat_assert_if(Sat *sat, Wire condition, Wire wire) {
  cover_circuit(sat);
  WireList conjuncts = {0};
  circuit_conjuncts(sat->circuit, wire, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    assert_conjunct_if(sat, condition, conjuncts.items[i]);
  vec_free(&conjuncts);
}

void sat_assert(Sat *sat, Wire wire) {
  sat_assert_if(sat, WIRE_TRUE, wire);
}

SatAnswer sat_solve(Sat *sat, const Wire *assumptions, size_t count, size_t conflict_limit) {
  if (budget_spent(sat->budget))
    return SAT_UNKNOWN;
  encode_all(sat, assumptions, count);
  for (size_t i = 0; i < count; i++)
    ccadical_assume(sat->solver, encode(sat, assumptions[i]));
  if (conflict_limit)
    ccadical_limit(sat->solver, "conflicts",
                   conflict_limit < INT_MAX ? (int)conflict_limit : INT_MAX);
  int answer = ccadical_solve(sat->solver);
  sat->model_number++;
  sat->work += 5 + (uint64_t)sat->variable_count / 20;
  if (answer == CADICAL_SATISFIABLE)
    return SAT_SATISFIABLE;
  return answer == CADICAL_UNSATISFIABLE ? SAT_UNSATISFIABLE : SAT_UNKNOWN;
}

static bool evaluate(Sat *sat, Wire wire) {
  NodeState *node = &sat->nodes.items[wire_node(wire)];
  if (node->model >> 1 != sat->model_number) {
    Gate gate = sat->circuit->gates.items[wire_node(wire)];
    bool value = false;
    if (gate.left != NO_WIRE)
      value = evaluate(sat, gate.left) && evaluate(sat, gate.right);
    else if (node->variable)
      value = ccadical_val(sat->solver, node->variable) > 0;
    node->model = sat->model_number << 1 | value;
  }
  return ((node->model ^ wire) & 1U) != 0;
}

bool sat_value(Sat *sat, Wire wire) {
  cover_circuit(sat);
  return evaluate(sat, wire);
}

bool sat_in_core(Sat *sat, Wire assumption) {
  return ccadical_failed(sat->solver, encode(sat, assumption)) != 0;
}

uint64_t sat_work(const Sat *sat) {
  return sat->work;
}
