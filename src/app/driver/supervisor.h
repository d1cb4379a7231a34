// Runs a job in a child process. So its limits hold even inside a solver that polls nothing, its
// memory is counted apart from its host's, and a crash is an error and not the host's end.
#pragma once

#include "app/driver/worker.h"

// Progress is reported on the calling thread. False, with nothing done, if no process can be made.
bool supervise(const Order *order, Answer *answer);
