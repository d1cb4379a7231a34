// The result of a search: its lemmas in order, their supports, and the step that stayed open.
#pragma once

#include "search/sparse/search.h"

void conclusion_note_open(Search *search, StepName name, const Cti *cti);
Inference conclusion_of(Search *search, InferOutcome outcome);
