// Small protocols in many styles. Each is proved, and refuted once a fault is put into its text.
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

#include "viaduct.h"

#define SPECS PROJECT_DIR "/tests/protocols/specs"

enum {
  LARGEST_FILE = 8192
};

typedef struct {
  const char *name;
  const char *right, *wrong; // the faulty twin has `wrong` for the first `right`
  const char *module;        // in which it is, if that is not the root
} Protocol;

static const Protocol protocols[] = {
    {"AlternatingBit", "ackWire = sbit", "ackWire # Empty", NULL},
    {"BagLock", "net' = net (-) One(Msg(\"grant\", c))", "net' = net", NULL},
    {"Bakery", "1 + Max", "Max", NULL},
    {"Bank", "balance[a] >= n", "balance[a] > 0", NULL},
    {"Barrier", "THEN waiting' = {}", "THEN waiting' = waiting", NULL},
    {"BoundedQueue", "slots > 0 /\\ slots' = slots - 1", "slots > 0 /\\ slots' = slots", NULL},
    {"Bracha", ">= N - F", ">= F + 1", NULL},
    {"CasCounter", "IF counter = seen[self]", "IF counter >= seen[self]", NULL},
    {"Chain", "hist[n][Len(hist[n + 1]) + 1]", "hist[n][Len(hist[n])]", NULL},
    {"CountedNet", "messages[m] > 0", "messages[m] >= 0", NULL},
    {"CountingBarrier", "arrived = N", "arrived >= N - 1", NULL},
    {"EchoBroadcast", "> 2 * N", "> N", NULL},
    {"Epochs", "p[3] > host[h].epoch", "p[3] >= host[h].epoch", NULL},
    {"FifoLock", "THEN owner = Nobody /\\", "THEN", NULL},
    {"FilterLock", "level[q] < level[p]", "level[q] <= level[p]", NULL},
    {"GCounter", "Max(@[s], v[s])", "@[s] + v[s]", NULL},
    {"German", "=> sharers = {}", "=> toInvalidate = {}", NULL},
    {"Inboxes", "yes' = Worker", "yes' # {}", NULL},
    {"JobQueue", "pending' = pending \\ {j}", "pending' = pending", NULL},
    {"Lease", "lease.expiry <= now", "lease.expiry <= now + 1", NULL},
    {"MCFencing", "token[c] >= highest", "token[c] + 1 >= highest", "Fencing"},
    {"Mailboxes", "\\ Range(delivered[p]) :", ":", NULL},
    {"Msi", "memory' = cache[Owner].data", "memory' = memory", NULL},
    {"Numbered", "next' = next + 1", "next' \\in {next, next + 1}", NULL},
    {"Optimistic", "@.ver + 1", "@.ver", NULL},
    {"Peterson", "turn' = 1 - self", "turn' = self", NULL},
    {"Philosophers", "/\\ fork[Left(p)] = 0", "/\\ TRUE", NULL},
    {"PrimaryBackup", "x <= y", "x >= y", NULL},
    {"Procedure", "/\\ ~locked", "/\\ TRUE", NULL},
    {"QueueLock", "queue \\o <<p>>", "<<p>> \\o queue", NULL},
    {"Quorums", "Cardinality(S) >= R", "Cardinality(S) + 1 >= R", NULL},
    {"RangeMajority", "N \\div 2 + 1", "(N + 1) \\div 2", NULL},
    {"RefCount", "refs[o] = 1", "refs[o] <= 2", NULL},
    {"Register", "* 2 >", "* 2 >=", NULL},
    {"RicartAgrawala", "/\\ <<n, m>> \\notin replied", "/\\ TRUE", NULL},
    {"RingBuffer", "(head + 1) % Size # tail", "TRUE", NULL},
    {"RingLeader", "id > i", "id # i", NULL},
    {"RwLock", "count = 0 /\\ writing'", "count <= 1 /\\ writing'", NULL},
    {"Semaphore", "permits > 0", "permits >= 0", NULL},
    {"SemaphorePc", "sem + 1", "sem + 2", NULL},
    {"Seqlock", "/\\ version % 2 = 0", "/\\ TRUE", NULL},
    {"Synod", "p.bal >= acc[a].promised", "TRUE", NULL},
    {"Termination", "b > a", "b > a + 1", NULL},
    {"ThreePhase", "coord \\in {\"wait\", \"pre\"} /\\", "coord # \"abort\" /\\", NULL},
    {"Ticket", "mine[t] = serving", "mine[t] <= serving + 1", NULL},
    {"TokenRing", "/\\ i \\notin busy", "/\\ TRUE", NULL},
    {"Transfer", "Refund == pc = \"moving\" /\\", "Refund ==", NULL},
    {"VoteMessages", "* 2 >", "* 2 >=", NULL},
    {"Wal", "\\E i \\in 1..flushed : acked'", "\\E i \\in DOMAIN log : acked'", NULL},
};

static const char *text_of(Arena *arena, const char *file) {
  FILE *stream = fopen(arena_printf(arena, SPECS "/%s", file), "rb");
  assert_non_null(stream);
  char *text = NEW_ARRAY(arena, char, LARGEST_FILE);
  assert_in_range(fread(text, 1, LARGEST_FILE, stream), 1, LARGEST_FILE - 1);
  assert_int_equal(fclose(stream), 0);
  return text;
}

static const char *copy_to(Arena *arena, const char *folder, const char *name, const char *suffix) {
  const char *file = arena_printf(arena, "%s%s", name, suffix);
  return scratch_write(arena, folder, file, text_of(arena, file));
}

// Returns the path of its root module.
static const char *write_twin(Arena *arena, const char *folder, const Protocol *protocol) {
  const char *root = copy_to(arena, folder, protocol->name, ".tla");
  copy_to(arena, folder, protocol->name, ".cfg");
  const char *file =
      arena_printf(arena, "%s.tla", protocol->module ? protocol->module : protocol->name);
  const char *text = text_of(arena, file), *place = strstr(text, protocol->right);
  assert_non_null(place);
  scratch_write(arena, folder, file,
                arena_printf(arena, "%.*s%s%s", (int)(place - text), text, protocol->wrong,
                             place + strlen(protocol->right)));
  return root;
}

static void expect_verdict(const char *spec, ViaductVerdict verdict) {
  ViaductJob *job = viaduct_new(VIADUCT_PROVE, spec);
  assert_true(viaduct_set(job, "include", SPECS));
  assert_true(viaduct_set(job, "jobs", "1"));
  if (viaduct_run(job) != verdict)
    fail_msg("%s is not %s:\n%s%s", spec, viaduct_verdict_name(verdict), viaduct_messages(job),
             viaduct_text(job));
  viaduct_free(job);
}

static void is_proved_and_its_twin_refuted(void **state) {
  const Protocol *protocol = *state;
  Arena *arena = arena_new();
  expect_verdict(arena_printf(arena, SPECS "/%s.tla", protocol->name), VIADUCT_PROVED);
  const char *folder = scratch_create(arena);
  expect_verdict(write_twin(arena, folder, protocol), VIADUCT_VIOLATED);
  scratch_remove(folder);
  arena_free(arena);
}

int main(void) {
  struct CMUnitTest tests[COUNT_OF(protocols)];
  for (size_t i = 0; i < COUNT_OF(protocols); i++)
    tests[i] = (struct CMUnitTest){protocols[i].name, is_proved_and_its_twin_refuted,
                                   .initial_state = (void *)&protocols[i]};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
