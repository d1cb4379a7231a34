// Limits that hold whatever the work does, that count the job alone, and that know containers.
#include "support/testing.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "app/driver/host.h"
#include "base/parallel.h"
#include "viaduct.h"

#define CASES PROJECT_DIR "/tests/cases/"
#define MEGABYTE ((size_t)1 << 20)

static void a_job_does_not_count_its_hosts_memory(void **state) {
  (void)state;
  volatile char *ballast = heap_zeroed(400 * MEGABYTE);
  for (size_t i = 0; i < 400 * MEGABYTE; i += 4096)
    ballast[i] = 1;
  for (int is_in_process = 0; is_in_process < 2; is_in_process++) {
    ViaductJob *job = viaduct_new(VIADUCT_EXPLORE, CASES "paper/TwoPhase.tla");
    viaduct_set(job, "memory", "300");
    if (is_in_process)
      viaduct_set(job, "in-process", NULL);
    assert_int_equal(viaduct_run(job), VIADUCT_OK);
    viaduct_free(job);
  }
  free((char *)ballast);
}

// Z3 multiplies this power out, and looks at no limit while it does.
static void a_solver_that_never_polls_is_cut_off(void **state) {
  (void)state;
  const char *const limits[][3] = {{"timeout", "0.3", "out of time"},
                                   {"memory", "60", "out of memory"}};
  for (size_t i = 0; i < COUNT_OF(limits); i++) {
    ViaductJob *job = viaduct_new(VIADUCT_CHECK, CASES "faults/PowerHang.tla");
    viaduct_set(job, "with", "Inv");
    viaduct_set(job, "timeout", "60");
    viaduct_set(job, "memory", "4000");
    viaduct_set(job, limits[i][0], limits[i][1]);
    assert_int_equal(viaduct_run(job), VIADUCT_UNKNOWN);
    assert_non_null(strstr(viaduct_text(job), limits[i][2]));
    assert_non_null(strstr(viaduct_json(job), "\"Inv\""));
    viaduct_free(job);
  }
}

static void cancel_at_third_line(void *job, const char *line) {
  static int lines;
  assert_true(*line);
  if (++lines == 3)
    viaduct_cancel(job);
}

static void progress_goes_on_inside_a_solver_and_a_request_ends_it(void **state) {
  (void)state;
  ViaductJob *job = viaduct_new(VIADUCT_CHECK, CASES "faults/PowerHang.tla");
  viaduct_set(job, "with", "Inv");
  viaduct_set(job, "timeout", "60");
  viaduct_set(job, "memory", "4000");
  viaduct_on_progress(job, cancel_at_third_line, job);
  assert_int_equal(viaduct_run(job), VIADUCT_UNKNOWN);
  assert_non_null(strstr(viaduct_text(job), "interrupted"));
  viaduct_free(job);
}

typedef struct {
  atomic_bool has_first_begun;
  ViaductVerdict verdicts[2];
} TwoJobs;

static void note_first_begun(void *jobs, const char *line) {
  (void)line;
  atomic_store(&((TwoJobs *)jobs)->has_first_begun, true);
}

// They begin in turn, as a fork does not release the locks of AddressSanitizer's allocator.
static void run_one_of_two(void *context, size_t index) {
  TwoJobs *jobs = context;
  while (index && !atomic_load(&jobs->has_first_begun))
    sched_yield();
  ViaductJob *job = index ? viaduct_new(VIADUCT_PROVE, CASES "paper/TwoPhase.tla")
                          : viaduct_new(VIADUCT_EXPLORE, CASES "large/MessageRaft.tla");
  viaduct_set(job, "memory", index ? "500" : "5");
  viaduct_on_progress(job, note_first_begun, jobs);
  jobs->verdicts[index] = viaduct_run(job);
  viaduct_free(job);
  note_first_begun(jobs, "");
}

static void one_job_at_its_limit_leaves_another_alone(void **state) {
  (void)state;
  TwoJobs jobs = {0};
  parallel_run(2, 2, run_one_of_two, &jobs);
  assert_int_equal(jobs.verdicts[0], VIADUCT_UNKNOWN);
  assert_int_equal(jobs.verdicts[1], VIADUCT_PROVED);
}

static HostLimits limits_under(const char *membership, const char *const (*files)[2],
                               size_t count) {
  Arena *arena = arena_new();
  const char *root = scratch_create(arena);
  const char *const folders[] = {"pod", "pod/job", "memory", "cpu,cpuacct", "cpu,cpuacct/job"};
  for (size_t i = 0; i < COUNT_OF(folders); i++)
    assert_int_equal(mkdir(arena_printf(arena, "%s/%s", root, folders[i]), 0777), 0);
  for (size_t i = 0; i < count; i++)
    scratch_write(arena, root, files[i][0], files[i][1]);
  HostLimits limits = {8000, 16};
  host_apply_control_groups(&limits, scratch_write(arena, root, "membership", membership), root);
  scratch_remove(root);
  arena_free(arena);
  return limits;
}

static void control_groups_lower_the_defaults(void **state) {
  (void)state;
  const char *const unified[][2] = {{"pod/memory.max", "5000\n"},
                                    {"pod/job/memory.max", "max\n"},
                                    {"pod/cpu.max", "max 100000\n"},
                                    {"pod/job/cpu.max", "250000 100000\n"}};
  HostLimits limits = limits_under("0::/pod/job\n", unified, COUNT_OF(unified));
  assert_int_equal(limits.memory_bytes, 5000);
  assert_int_equal(limits.processors, 3);
  const char *const first[][2] = {{"memory/memory.limit_in_bytes", "3000\n"},
                                  {"cpu,cpuacct/cpu.cfs_quota_us", "-1\n"},
                                  {"cpu,cpuacct/cpu.cfs_period_us", "100000\n"},
                                  {"cpu,cpuacct/job/cpu.cfs_quota_us", "50000\n"},
                                  {"cpu,cpuacct/job/cpu.cfs_period_us", "100000\n"}};
  limits =
      limits_under("4:memory:/not/mounted\n3:cpu,cpuacct:/job\nnonsense\n", first, COUNT_OF(first));
  assert_int_equal(limits.memory_bytes, 3000);
  assert_int_equal(limits.processors, 1);
  limits = limits_under("0::/\n", unified, COUNT_OF(unified));
  assert_int_equal(limits.memory_bytes, 8000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_job_does_not_count_its_hosts_memory),
      cmocka_unit_test(a_solver_that_never_polls_is_cut_off),
      cmocka_unit_test(progress_goes_on_inside_a_solver_and_a_request_ends_it),
      cmocka_unit_test(one_job_at_its_limit_leaves_another_alone),
      cmocka_unit_test(control_groups_lower_the_defaults),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
