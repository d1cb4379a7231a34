// Bridges that all point one way come first, and round trips after them.
#include "search/bridge/bridge.h"

#include "search/bridge/order.h"
#include "search/bridge/round_trip.h"

static Bridging follow_route(Chain *chain) {
  Route route = chain->request->route;
  Task task = {chain->everything, chain->context.property_parts};
  Finding finding = {.trace = chain_refute(chain, &task, chain->bounds)};
  if (!finding_is_over(finding) && route != ROUTE_ROUND_TRIP) {
    finding = order_settle(chain, &task);
    if (!finding_is_over(finding) && !chain_may_go_on(chain))
      finding = order_settle_coarsely(chain, &task);
  }
  return finding_is_over(finding) || route == ROUTE_ONE_WAY ? chain_conclude(chain, finding)
                                                            : round_trip_settle(chain, &task);
}

Bridging infer_bridges(const Work *work, const BridgeRequest *request) {
  Chain chain = {.work = work_fork(work), .request = request};
  chain_start_meter(&chain, request->effort);
  Bridging bridging =
      chain_prepare(&chain) ? follow_route(&chain) : chain_conclude(&chain, (Finding){0});
  work_join(work, &chain.work);
  return bridging;
}
