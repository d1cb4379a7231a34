// Bridges that all point one way come first, and circular ones after them.
#include "search/bridge/bridge.h"

#include "base/statistics.h"
#include "search/bridge/circular.h"
#include "search/bridge/neighbours.h"
#include "search/bridge/order.h"

static Bridging follow_route(Chain *chain) {
  Route route = chain->request->route;
  if (route == ROUTE_NEIGHBOURS)
    return chain_conclude(chain, (Finding){.is_proved = neighbours_settle(chain)});
  Task task = {chain->everything, chain->context.property_parts};
  Finding finding = {.trace = chain_refute(chain, &task, chain->bounds)};
  if (!finding_is_over(finding) && route != ROUTE_CIRCULAR) {
    finding = order_settle(chain, &task);
    if (!finding_is_over(finding) && !chain_may_go_on(chain))
      finding = order_settle_coarsely(chain, &task);
  }
  return finding_is_over(finding) || route == ROUTE_ONE_WAY ? chain_conclude(chain, finding)
                                                            : circular_settle(chain, &task);
}

Bridging infer_bridges(const Work *work, const BridgeRequest *request) {
  double start = clock_seconds();
  statistics_count(work->statistics, COUNTER_CUTS, 1);
  Chain chain = {.work = work_fork(work), .request = request};
  chain_start(&chain, request->effort);
  Bridging bridging =
      chain_prepare(&chain) ? follow_route(&chain) : chain_conclude(&chain, (Finding){0});
  work_join(work, &chain.work);
  statistics_time(work->statistics, PHASE_BRIDGE, start);
  return bridging;
}
