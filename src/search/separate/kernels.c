// The kernels, compiled once for each vector unit.
#include "search/separate/kernels.h"

#include <string.h>

#define NAMED(name) name##_portable
#define TARGET
#define VECTOR uint64_t
#define ANY(vector) ((vector) != 0)
#include "search/separate/kernel_loops.h"

#ifdef __x86_64__
#include <immintrin.h>

typedef uint64_t Words4 __attribute__((vector_size(32)));
typedef uint64_t Words8 __attribute__((vector_size(64)));

#define NAMED(name) name##_avx2
#define TARGET __attribute__((target("avx2,popcnt")))
#define VECTOR Words4
#define ANY(vector) (!_mm256_testz_si256((__m256i)(vector), (__m256i)(vector)))
#include "search/separate/kernel_loops.h" // NOLINT(readability-duplicate-include): once a unit

#define NAMED(name) name##_avx512
#define TARGET __attribute__((target("avx512f,popcnt")))
#define VECTOR Words8
#define ANY(vector) (_mm512_test_epi64_mask((__m512i)(vector), (__m512i)(vector)) != 0)
#include "search/separate/kernel_loops.h" // NOLINT(readability-duplicate-include): once a unit
#endif

Kernels kernels_for(VectorUnit unit) {
  switch (unit) {
#ifdef __x86_64__
  case VECTOR_AVX512: return (Kernels){first_shared_avx512, intersect_avx512, nearest_avx512};
  case VECTOR_AVX2: return (Kernels){first_shared_avx2, intersect_avx2, nearest_avx2};
#endif
  default: return (Kernels){first_shared_portable, intersect_portable, nearest_portable};
  }
}
