#pragma once

#include "search/cube/cube.h"

typedef struct {
  const SampleList *samples;
  unsigned row_cost, literal_cost;
  void (*accept)(void *context, const Cube *cube);
  void *context;
  Budget *budget;
} SurveyRequest;

void survey_samples(const Schema *schema, const SurveyRequest *request);
