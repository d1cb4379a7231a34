// What the command line needs of a job beyond the public interface.
#pragma once

#include "viaduct.h"

// Makes the run end in this usage error.
void job_refuse(ViaductJob *job, const char *message);
// Spares the run the other form of its answer, which is then empty.
void job_render_only(ViaductJob *job, bool is_json);
