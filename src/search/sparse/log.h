// What the search decides, as lines of progress. `--tune log=N` asks for them.
#pragma once

#include "search/sparse/search.h"

typedef enum {
  LOG_PROOF = 1,
  LOG_CANDIDATES,
  LOG_STATES,
} LogLevel;

// The world never takes this action, though the samples do.
void log_blind_spot(const Search *search, const World *world, size_t action);
void log_number(const Search *search, const char *what, size_t number);
void log_conjecture(const Search *search, LogLevel level, const char *what, size_t index);
// `other` may be NO_CONJECTURE.
void log_step(const Search *search, LogLevel level, StepName name, const char *what, size_t other);
void log_cti(const Search *search, LogLevel level, const Cti *cti);
void log_instance(const Search *search, const Instance *instance);
void log_schema(const Search *search);
