// Which files a result gives.
#pragma once

#include "app/driver/result.h"
#include "app/store/ledger.h"

// Where runs of single contracts leave their results side by side.
#define OUTPUTS_OF_CONTRACTS "contracts/"

// result.json comes last, so that a reader who sees it sees the others too.
OutputFileList outputs_of(const Work *work, const Result *result);
