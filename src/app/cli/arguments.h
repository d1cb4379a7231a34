// The command line as a job.
#pragma once

#include "viaduct.h"

typedef struct {
  ViaductJob *job; // a faulty command line gives one that ends in its usage error
  int command;     // a ViaductCommand, or -1 if none was named
  bool wants_json, wants_quiet, wants_help, wants_version, wants_parameters;
} Invocation;

Invocation read_arguments(int count, char **words);
