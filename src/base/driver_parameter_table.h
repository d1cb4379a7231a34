// How the driver shares out effort: name, initial value, range and purpose.
#pragma once

// clang-format off
#define DRIVER_PARAMETER_TABLE(X) \
  X(TOGETHER_SHARE, 0.75, 0, 1, "share of the search's time for all required properties at once") \
  X(ALONE_EFFORT, 1, 0.01, 1e6, "effort for each of them alone, in the first round") \
  X(OPTIONAL_EFFORT, 2, 0, 1e6, "least effort for all the properties that are not required") \
  X(OPTIONAL_SHARE, 0.05, 0, 1, "share of the --timeout for them, if that is more") \
  X(WIDE_SHARE, 0.7, 0, 1, "share of an attempt in which function and graph constants vary") \
  X(WIDE_EFFORT, 30, 0.01, 1e6, "effort for that, if there is no --timeout") \
  X(CLOSING_SHARE, 0.15, 0, 0.9, "share of the --timeout kept for checking claims and trying advice") \
  X(ADVICE_SECONDS, 5, 0, 1e6, "most time for trying advice, after `unknown` or `violated`") \
  X(SMALL_INSTANCE_EFFORT, 10, 0.01, 1e6, "effort on instances that the ASSUMEs call too small")
// clang-format on
