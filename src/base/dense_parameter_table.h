// The parameters of the dense search, in the format of parameter_table.h.
#pragma once

#define DENSE_PARAMETER_TABLE(X)
