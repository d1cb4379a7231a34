// The commands `prove` and `check`.
#pragma once

#include "app/driver/run.h"

void run_prove(Run *run);
void run_check(Run *run);
