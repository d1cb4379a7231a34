// The plainest lemmas that the samples allow, found without a CTI: each has one row and one
// literal.
#include "search/cube/unit_cubes.h"

#include "search/cube/diagram.h"

enum {
  DEAREST_OPERANDS = 3
};

typedef struct {
  const UnitRequest *request;
  const Relation *relation;
  unsigned cost; // of the present operands
} Lister;

static void try_feature(void *context, Literal feature) {
  const Lister *lister = context;
  const UnitRequest *request = lister->request;
  feature.cost += lister->cost + request->literal_cost;
  Cube cube = {.slot_count = lister->relation->parent != NULL,
               .relations = {lister->relation},
               .count = 1,
               .premise_count = 1,
               .literals = {feature}};
  cube.cost = feature.cost + (unsigned)cube.slot_count * request->row_cost;
  if (cube_widen(&cube, request->samples, true) && cube.count &&
      cube.literals[0].outcomes != OUTCOME_MISSING)
    request->accept(request->context, &cube);
}

static void relate(Lister *lister, const Operand *ours, const OperandList *others, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const Operand *theirs = others->items[i];
    lister->cost = ours->cost + theirs->cost;
    if (lister->cost <= DEAREST_OPERANDS && !operand_is_banned(theirs) && theirs != ours)
      features_between((Reference){.operand = ours}, (Reference){.operand = theirs}, try_feature,
                       lister);
  }
}

void list_unit_cubes(const Schema *schema, const UnitRequest *request) {
  const OperandList *root = &schema->relations.items[0]->operands;
  for (size_t i = 0; i < schema->relations.count && !budget_spent(request->budget); i++) {
    Lister lister = {request, schema->relations.items[i], 0};
    const OperandList *operands = &lister.relation->operands;
    for (size_t k = 0; k < operands->count && !lister.relation->is_family; k++) {
      const Operand *operand = operands->items[k];
      if (!operand->is_own || operand_is(operand, ATTRIBUTE_CONSTANT) ||
          operand_is(operand, ATTRIBUTE_SPEC))
        continue;
      lister.cost = operand->cost;
      if (operand->literals.count)
        try_feature(&lister, (Literal){FEATURE_NAME, .left = {.operand = operand}});
      relate(&lister, operand, operands, i ? k : operands->count);
      relate(&lister, operand, root, i ? root->count : 0);
    }
  }
}
