// Each part of a property goes to the components that it reads. A trace on which they break it is
// excluded by a clause that one other component keeps whatever its surroundings do. Clauses that
// hand a fact on, A => B and B => C, are resolved, so that no contract grows with their number.
#include "search/bridge/neighbours.h"

#include "base/parameters.h"
#include "base/statistics.h"
#include "search/bridge/precedence.h"

// A clause, and the component that keeps it.
typedef struct {
  size_t component;
  const Rule *rule;
} Promise;

// Implications in a row, or one clause of any form.
typedef struct {
  VEC(Promise) promises;
  const Rule *resolvent;
} Relay;

// What is known of the clauses that a component keeps.
typedef struct {
  ActionSet shared;                     // with other components
  size_t mined_from[FLUENTS_SINCE + 1]; // how many batches of runs
  RuleList mined[FLUENTS_SINCE + 1];
  FluentCandidates *candidates[FLUENTS_SINCE + 1];
} Supplier;

typedef struct {
  Chain *chain;
  Arena *arena;
  Supplier *suppliers; // beside the components
  Draft draft;
  ActionSet visible;  // to the draft's components and goals
  ActionSet resolved; // inside the relays
  VEC(Relay) relays;
} Client;

static Subsystem *supplier_subsystem(Chain *chain, size_t component) {
  Subsystem *subsystem =
      chain_watching(chain, set_of(chain->work.arena, component), (ActionSet){0});
  return subsystem && subsystem_record(subsystem, chain->bounds) ? subsystem : NULL;
}

// The best clause so far for a bad trace: broken first, and then with the most arguments.
typedef struct {
  const ActionTraces *bad;
  Promise promise;
  size_t position;
} Choice;

static void offer(const Client *client, Choice *choice, Promise promise) {
  if (set_overlap(rule_actions(client->arena, promise.rule), client->resolved))
    return;
  size_t position = traces_first_break(choice->bad, promise.rule);
  if (position < choice->position ||
      (choice->promise.rule && position == choice->position &&
       promise.rule->clause.cost > choice->promise.rule->clause.cost))
    *choice = (Choice){choice->bad, promise, position};
}

static RuleList precedences_of(const Client *client, size_t component, const Subsystem *subsystem,
                               FluentLevel level) {
  Supplier *supplier = &client->suppliers[component];
  if (supplier->mined_from[level] != subsystem->runs.count)
    supplier->mined[level] =
        precedence_rules(&client->chain->fluents, (Topics){supplier->shared, NULL}, level,
                         &subsystem->runs, client->chain->work.budget);
  supplier->mined_from[level] = subsystem->runs.count;
  return supplier->mined[level];
}

static void offer_precedences(const Client *client, size_t component, const Subsystem *subsystem,
                              FluentLevel level, Choice *choice) {
  RuleList rules = precedences_of(client, component, subsystem, level);
  for (size_t i = 0; i < rules.count; i++)
    offer(client, choice, (Promise){component, rules.items[i]});
}

static void offer_clause(const Client *client, size_t component, const Subsystem *subsystem,
                         FluentLevel level, Choice *choice) {
  Chain *chain = client->chain;
  Supplier *supplier = &client->suppliers[component];
  if (!supplier->candidates[level])
    supplier->candidates[level] =
        candidates_new(&chain->work, &chain->limit, &chain->fluents,
                       (Topics){supplier->shared, NULL}, level, &subsystem->runs);
  Rule rule;
  if (candidates_separate(supplier->candidates[level], choice->bad,
                          (Positions){1, choice->position}, false, &rule))
    offer(client, choice, (Promise){component, arena_copy(client->arena, &rule, sizeof rule)});
}

typedef void Offering(const Client *client, size_t component, const Subsystem *subsystem,
                      FluentLevel level, Choice *choice);

// From the other components that take part in the trace.
static Promise choose_promise(const Client *client, ComponentSet involved,
                              const ActionTraces *bad) {
  static const struct {
    Offering *offer;
    FluentLevel level;
  } WAYS[] = {{offer_precedences, FLUENTS_ONCE},
              {offer_clause, FLUENTS_ONCE},
              {offer_precedences, FLUENTS_ORDER},
              {offer_clause, FLUENTS_SINCE}};
  Choice choice = {bad, .position = NO_POSITION};
  for (size_t way = 0; way < COUNT_OF(WAYS) && !choice.promise.rule; way++)
    for (size_t i = 0; i < involved.count; i++) {
      const Subsystem *subsystem = supplier_subsystem(client->chain, involved.items[i]);
      if (subsystem)
        WAYS[way].offer(client, involved.items[i], subsystem, WAYS[way].level, &choice);
    }
  return choice.promise;
}

static ComponentSet others_in(const Client *client, const Trace *trace) {
  const Alphabet *alphabet = &client->chain->alphabet;
  ComponentSet involved = {0};
  for (size_t i = 1; i < trace->steps.count; i++)
    involved = set_union(
        client->arena, involved,
        alphabet->actions.items[alphabet_find(alphabet, trace->steps.items[i].action)].owners);
  return set_difference(client->arena, involved, client->draft.components);
}

// A run that breaks the promise is added to its component's.
static bool passes_test(const Client *client, Promise promise) {
  Chain *chain = client->chain;
  Subsystem *subsystem = supplier_subsystem(chain, promise.component);
  Trial trial = {chain->bounds,
                 .goals = rules_as_goals(client->arena, &(RuleList){&promise.rule, 1, 1}),
                 .effort = TUNED(&chain->work, BRIDGE_TEST_EFFORT), .only_walks = true};
  const Trace *refutation = subsystem_refute(subsystem, &trial);
  const ActionTraces *run =
      refutation ? traces_of_trace(&chain->work, &chain->alphabet, refutation) : NULL;
  if (run)
    vec_push(client->arena, &subsystem->runs, run);
  return !refutation;
}

// Its rule is NULL if there is none.
static Promise find_promise(const Client *client, const Trace *trace) {
  Chain *chain = client->chain;
  const ActionTraces *bad = traces_of_trace(&chain->work, &chain->alphabet, trace);
  statistics_count(chain->work.statistics, COUNTER_BRIDGE_TRACES, 1);
  for (size_t repair = 0; bad && repair < TUNED_COUNT(&chain->work, BRIDGE_REPAIRS); repair++) {
    Promise promise = choose_promise(client, others_in(client, trace), bad);
    if (!promise.rule || passes_test(client, promise))
      return promise;
  }
  return (Promise){0};
}

static const Rule *resolve(const Client *client, const Rule *first, const Rule *last) {
  Rule rule = rule_of_implication(&client->chain->alphabet, first->relations[0].fluent,
                                  last->relations[1].fluent);
  return arena_copy(client->arena, &rule, sizeof rule);
}

static bool continues(const Client *client, const Relay *relay, const Rule *rule) {
  const Fluent *middle = rule->relations[0].fluent;
  return rule_is_implication(relay->resolvent) && rule_is_implication(rule) &&
         relay->resolvent->relations[1].fluent == middle &&
         !set_overlap(fluent_actions(client->arena, &middle->shape), client->visible);
}

static void extend(Client *client, Relay *relay, Promise promise) {
  client->resolved =
      set_union(client->arena, client->resolved,
                fluent_actions(client->arena, &promise.rule->relations[0].fluent->shape));
  relay->resolvent = resolve(client, relay->resolvent, promise.rule);
  vec_push(client->arena, &relay->promises, promise);
}

// The one promise that takes the relay further; its rule is NULL if there are none, or several.
static Promise only_continuation(const Client *client, const Relay *relay) {
  if (!rule_is_implication(relay->resolvent))
    return (Promise){0};
  size_t action = relay->resolvent->relations[1].fluent->shape.set.action;
  ComponentSet others =
      set_without(client->arena, client->chain->alphabet.actions.items[action].owners,
                  vec_last(&relay->promises).component);
  Promise found = {0};
  size_t count = 0;
  for (size_t i = 0; i < others.count && !set_has(client->visible, action); i++) {
    const Subsystem *subsystem = supplier_subsystem(client->chain, others.items[i]);
    RuleList rules = subsystem ? precedences_of(client, others.items[i], subsystem, FLUENTS_ONCE)
                               : (RuleList){0};
    for (size_t k = 0; k < rules.count; k++)
      if (continues(client, relay, rules.items[k]) &&
          !set_overlap(rule_actions(client->arena, rules.items[k]), client->resolved))
        found = (Promise){others.items[i], rules.items[k]}, count++;
  }
  return count == 1 ? found : (Promise){0};
}

// A relay that ends in an action which the draft does not see excludes nothing yet, so where it can
// go on in one way alone, no trace is needed to show that.
static void accept_promise(Client *client, Promise promise) {
  size_t at = 0;
  while (at < client->relays.count && !continues(client, &client->relays.items[at], promise.rule))
    at++;
  if (at < client->relays.count) {
    extend(client, &client->relays.items[at], promise);
  } else {
    vec_push(client->arena, &client->relays, (Relay){.resolvent = promise.rule});
    vec_push(client->arena, &vec_last(&client->relays).promises, promise);
  }
  Relay *relay = &client->relays.items[at];
  while ((promise = only_continuation(client, relay)).rule && passes_test(client, promise))
    extend(client, relay, promise);
}

static bool exclude_bad_traces(Client *client) {
  Chain *chain = client->chain;
  size_t rounds = TUNED_COUNT(&chain->work, BRIDGE_ROUNDS) + chain->everything.count;
  while (rounds-- && client->relays.count <= TUNED_COUNT(&chain->work, BRIDGE_CLAUSES)) {
    Trial trial = {chain->bounds, .goals = client->draft.guaranteed,
                   .effort = TUNED(&chain->work, BRIDGE_TEST_EFFORT), .must_be_defined = true};
    ActionSet watched = client->visible;
    for (size_t i = 0; i < client->relays.count; i++) {
      vec_push(client->arena, &trial.assumed, client->relays.items[i].resolvent);
      watched =
          set_union(client->arena, watched, rule_actions(client->arena, vec_last(&trial.assumed)));
    }
    Subsystem *subsystem = chain_watching(chain, client->draft.components, watched);
    const Trace *trace = subsystem ? subsystem_refute(subsystem, &trial) : NULL;
    if (!trace) {
      client->draft.assumed = trial.assumed;
      return subsystem && chain_may_go_on(chain);
    }
    Promise promise = find_promise(client, trace);
    if (!promise.rule)
      return false;
    accept_promise(client, promise);
  }
  return false;
}

// Each component of a relay guarantees the way from its own premise to the relay's conclusion.
static void draft_relay(const Client *client, const Relay *relay) {
  const Rule *guaranteed = relay->resolvent;
  for (size_t i = 0; i < relay->promises.count; i++) {
    Draft draft = {set_of(client->arena, relay->promises.items[i].component),
                   .guaranteed = rules_as_goals(client->arena, &(RuleList){&guaranteed, 1, 1})};
    if (i + 1 < relay->promises.count) {
      guaranteed = resolve(client, relay->promises.items[i + 1].rule, relay->resolvent);
      vec_push(client->arena, &draft.assumed, guaranteed);
    }
    vec_push(client->arena, &client->chain->drafts, draft);
  }
}

static bool draft_client(Chain *chain, Supplier *suppliers, Draft draft) {
  Arena *arena = chain->work.arena;
  Client client = {chain, arena, suppliers, draft,
                   .visible = alphabet_of(arena, &chain->alphabet, draft.components)};
  for (size_t i = 0; i < draft.guaranteed.count; i++)
    client.visible = set_union(arena, client.visible, draft.guaranteed.items[i].actions);
  if (!draft.components.count || !exclude_bad_traces(&client))
    return false;
  vec_push(arena, &chain->drafts, client.draft);
  for (size_t i = 0; i < client.relays.count; i++)
    draft_relay(&client, &client.relays.items[i]);
  return true;
}

// The goals that read the same components share a contract.
static DraftList drafts_for_goals(Arena *arena, const GoalList *goals) {
  DraftList drafts = {0};
  for (size_t i = 0; i < goals->count; i++) {
    size_t at = 0;
    while (at < drafts.count && !set_equal(drafts.items[at].components, goals->items[i].components))
      at++;
    if (at == drafts.count)
      vec_push(arena, &drafts, (Draft){.components = goals->items[i].components});
    vec_push(arena, &drafts.items[at].guaranteed, goals->items[i]);
  }
  return drafts;
}

static Supplier *suppliers_of(const Chain *chain) {
  Arena *arena = chain->work.arena;
  Supplier *suppliers = NEW_ARRAY(arena, Supplier, chain->everything.count);
  for (size_t a = 0; a < chain->alphabet.actions.count; a++) {
    ComponentSet owners = chain->alphabet.actions.items[a].owners;
    for (size_t i = 0; owners.count > 1 && i < owners.count; i++)
      suppliers[owners.items[i]].shared = set_with(arena, suppliers[owners.items[i]].shared, a);
  }
  return suppliers;
}

bool neighbours_settle(Chain *chain) {
  Arena *arena = chain->work.arena;
  Supplier *suppliers = suppliers_of(chain);
  DraftList clients = drafts_for_goals(arena, &chain->context.property_parts);
  bool is_drafted = true;
  for (size_t i = clients.count; is_drafted && i-- > 0;)
    is_drafted = draft_client(chain, suppliers, clients.items[i]);
  // A component that promises nothing must still show that its steps are defined.
  ComponentSet idle = chain_without_contract(chain, chain->everything);
  for (size_t i = 0; is_drafted && i < idle.count; i++)
    is_drafted =
        draft_client(chain, suppliers, (Draft){.components = set_of(arena, idle.items[i])});
  LocalSetting setting = chain_local_setting(chain);
  if (is_drafted && local_infer_all(&setting, &chain->drafts))
    return true;
  chain->drafts.count = 0;
  return false;
}
