// The plainest lemmas that the samples allow, found without a CTI: each has one row and one
// literal.
#include "search/cube/survey.h"

#include "search/cube/diagram.h"

enum {
  DEAREST_OPERANDS = 3
};

typedef struct {
  const SurveyRequest *request;
  const Relation *relation;
  unsigned cost; // of the present operands
} Survey;

static void try_feature(void *context, Literal feature) {
  const Survey *survey = context;
  const SurveyRequest *request = survey->request;
  feature.cost += survey->cost + request->literal_cost;
  Cube cube = {.slot_count = survey->relation->parent != NULL,
               .relations = {survey->relation},
               .count = 1,
               .premise_count = 1,
               .literals = {feature}};
  cube.cost = feature.cost + (unsigned)cube.slot_count * request->row_cost;
  if (cube_widen(&cube, request->samples, true) && cube.count &&
      cube.literals[0].outcomes != OUTCOME_MISSING)
    request->accept(request->context, &cube);
}

static void relate(Survey *survey, const Operand *ours, const OperandList *others, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const Operand *theirs = others->items[i];
    survey->cost = ours->cost + theirs->cost;
    if (survey->cost <= DEAREST_OPERANDS && !operand_is_banned(theirs) && theirs != ours)
      features_between((Reference){.operand = ours}, (Reference){.operand = theirs}, try_feature,
                       survey);
  }
}

void survey_samples(const Schema *schema, const SurveyRequest *request) {
  const OperandList *root = &schema->relations.items[0]->operands;
  for (size_t i = 0; i < schema->relations.count && !budget_spent(request->budget); i++) {
    Survey survey = {request, schema->relations.items[i], 0};
    const OperandList *operands = &survey.relation->operands;
    for (size_t k = 0; k < operands->count && !survey.relation->is_family; k++) {
      const Operand *operand = operands->items[k];
      if (!operand->is_own || operand_is(operand, ATTRIBUTE_CONSTANT) ||
          operand_is(operand, ATTRIBUTE_SPEC))
        continue;
      survey.cost = operand->cost;
      if (operand->literals.count)
        try_feature(&survey, (Literal){FEATURE_NAME, .left = {.operand = operand}});
      relate(&survey, operand, operands, i ? k : operands->count);
      relate(&survey, operand, root, i ? root->count : 0);
    }
  }
}
