// report.html: what it shows, and that a spec's text stays text, in a real browser too.
#include "app/emit/html/html.h"
#include "app/emit/html/proof_graph.h"
#include "app/store/disk.h"
#include "emit/site.h"

static void a_proof_shows_its_parts(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "viaduct prove TwoPhase.tla --plan TwoPhase.plan --out out > log && "
           "cat out/report.html");
  const char *const parts[] = {
      "good\">proved<",      "IsFiniteSet(RMs)",        "Contract Env", "FLUENT onceSndCommit",
      "</title>RhoE</text>", "<path class=\"edge tree", "hybrid-comp"};
  for (size_t i = 0; i < COUNT_OF(parts); i++)
    site_expect(site, parts[i]);
  assert_int_equal(site_count(site, "<path class=arrow"), 3);
  assert_int_equal(site_count(site, "href="), site_count(site, "href=#"));
  assert_int_equal(site_count(site, "src=") + site_count(site, "<script"), 0);
}

static void it_names_its_properties_and_its_inputs(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "echo 'Idle == <>(net = {})' > line && sed -i '/^Remembers/r line' Relay.tla && "
           "echo 'PROPERTY Idle' >> Relay.cfg && "
           "viaduct check Relay.tla --with Lemmas --seed 5 --out out > log && cat out/report.html");
  const char *const parts[] = {
      "<tr><th>Agreed</th><td>invariant</td><td> <span class=\"verdict good",
      "<tr><th>Settles</th><td>refinement</td>",
      "<tr><th>Idle</th><td></td><td class=soft>not checked",
      "viaduct check Relay.tla --with Lemmas --out out",
      " --seed 5",
      "PROPERTIES Settles Remembers\nPROPERTY Idle"};
  for (size_t i = 0; i < COUNT_OF(parts); i++)
    site_expect(site, parts[i]);
  Content spec;
  assert_int_equal(
      disk_read(site->arena, arena_printf(site->arena, "%s/Relay.tla", site->path), &spec),
      DISK_FILE);
  site_expect(site, arena_printf(site->arena, "Relay.tla</code></td><td><code>%s</code></td>",
                                 disk_checksum(site->arena, spec)));
  assert_int_equal(site_count(site, "<section id="), site_count(site, "</a></li>"));
}

// L1 is the guarantee. It needs L3, which needs L2 and L1 again. L4 and L5 need only each other.
static void the_graph_goes_down_from_the_guarantee(void **state) {
  Arena *arena = ((Site *)*state)->arena;
  size_t needs[][2] = {{2, 0}, {1, 1}, {1, 0}, {4, 4}, {3, 3}};
  System system = {.actions = {&(Action){.name = "Step"}, 1, 1}};
  Contract contract = {.problem = {.system = &system}};
  ContractResult entry = {&contract, VIADUCT_UNKNOWN, .proved_count = 2};
  IndexList supports[COUNT_OF(needs)];
  for (size_t i = 0; i < COUNT_OF(needs); i++) {
    supports[i] = (IndexList){needs[i], 2, 2};
    vec_push(arena, &entry.lemmas, (Lemma){expr_integer(arena, (int64_t)i), &supports[i]});
  }
  vec_push(arena, &contract.problem.guarantees, (Formula){"Goal", entry.lemmas.items[0].expr});
  OpenStep open = {.condition = CONDITION_STEP, .conjunct = entry.lemmas.items[2].expr};
  ProofGraph graph = proof_graph_new(arena, &entry, &open);
  const size_t order[] = {0, 3, 2, 4, 1}, layers[] = {0, 2, 1, 0, 1};
  assert_int_equal(graph.order.count, COUNT_OF(order));
  for (size_t i = 0; i < COUNT_OF(order); i++) {
    assert_int_equal(graph.order.items[i], order[i]);
    assert_int_equal(graph.nodes[i].layer, layers[i]);
    assert_int_equal(graph.nodes[i].is_open, i == 2);
    assert_int_equal(graph.nodes[i].is_proved, i < 2);
  }
}

static void an_open_step_stands_out(void **state) {
  Site *site = *state;
  site_run(site, 4, "viaduct prove Stride.tla --global --out out");
  site_run(site, 0, "cat out/report.html");
  assert_int_equal(site_count(site, "<g class=\"node stuck\">"), 1);
  site_expect(site, ">open under Next_1</text>");
}

static void the_states_of_one_step_stand_side_by_side(void **state) {
  Site *site = *state;
  site_run(site, 5, "viaduct check TwoPhase.tla --with Consistent --out out");
  site_run(site, 0, "cat out/report.html");
  site_expect(site, "<tr><th>Variable</th><th>first state</th><th>");
  site_expect(site, "<tr><th>rmState</th><td class=changed>");
}

static void a_trace_marks_only_what_changed(void **state) {
  Site *site = *state;
  site_run(site, 12, "viaduct explore Markup.tla --inv Blank --out out");
  site_run(site, 0, "grep '<td class=changed>' out/report.html");
  assert_int_equal(site_count(site, "<mark>"), 1);
  assert_int_equal(site_count(site, "<del>"), 1);
  site_expect(site, "<mark>{&#34;&#60;img");
}

static void only_the_markup_is_markup(void **state) {
  Text text = {.arena = ((Site *)*state)->arena};
  html_add(&text, "<p title=\"%s\">%zu %s</p>", "\"'", (size_t)7, "<&>%s\x1b");
  assert_string_equal(text_string(&text),
                      "<p title=\"&#34;&#39;\">7 &#60;&#38;&#62;%s&#x241b;</p>");
  assert_string_equal(html_shorten(text.arena, "añob", 3), "añ…");
  assert_string_equal(html_shorten(text.arena, "año", 3), "año");
}

static void a_browser_reads_the_specs_text_as_text(void **state) {
  Site *site = *state;
  site_needs_program(site, "chromium");
  site_run(site, 0, "viaduct prove Markup.tla --out proof");
  site_run(site, 12, "viaduct explore Markup.tla --inv Blank --out trace");
  site_run(site, 0,
           "cat proof/report.html trace/report.html > both.html && "
           "chromium --headless --disable-gpu --disable-quic --no-first-run "
           "--disable-background-networking --disable-component-update --disable-sync "
           "$([ $(id -u) = 0 ] && echo --no-sandbox) --user-data-dir=profile "
           "--dump-dom \"file://$PWD/both.html\" 2> browser.log");
  assert_true(site_count(site, "&lt;img src=x&gt;&amp;amp;") >= 2);
  site_expect(site, "&lt;/pre&gt;&lt;script&gt;");
  assert_int_equal(site_count(site, "<img") + site_count(site, "<script"), 0);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      SITE_TEST(a_proof_shows_its_parts),
      SITE_TEST(it_names_its_properties_and_its_inputs),
      SITE_TEST(the_graph_goes_down_from_the_guarantee),
      SITE_TEST(an_open_step_stands_out),
      SITE_TEST(a_trace_marks_only_what_changed),
      SITE_TEST(the_states_of_one_step_stand_side_by_side),
      SITE_TEST(only_the_markup_is_markup),
      SITE_TEST(a_browser_reads_the_specs_text_as_text),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
