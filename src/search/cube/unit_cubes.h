#pragma once

#include "search/cube/cube.h"

typedef struct {
  const SampleList *samples;
  unsigned row_cost, literal_cost;
  void (*accept)(void *context, const Cube *cube);
  void *context;
  Budget *budget;
} UnitRequest;

void list_unit_cubes(const Schema *schema, const UnitRequest *request);
