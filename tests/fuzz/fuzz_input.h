// What the fuzz targets share: the input as a file, and the checks on what came of it.
#pragma once

#include "kernel/model/plan.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
  Work work;
  const char *path; // of a file that holds the input
} FuzzInput;

FuzzInput fuzz_begin(const uint8_t *data, size_t size);
// Aborts unless there is either a result, or an error with its place.
void fuzz_check(const FuzzInput *input, const void *result);
void fuzz_end(const FuzzInput *input);
