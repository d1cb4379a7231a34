// What the command line needs of a job beyond the public interface.
#pragma once

#include "viaduct.h"

// Makes the run end in this usage error.
void job_refuse(ViaductJob *job, const char *message);
