// report.html: what it shows, and that a spec's text stays text, in a real browser too.
#include "app/emit/html/html.h"
#include "emit/site.h"

static void a_proof_shows_its_parts(void **state) {
  Site *site = *state;
  site_run(site, 0,
           "viaduct prove TwoPhase.tla --plan TwoPhase.plan --out out > log && "
           "cat out/report.html");
  const char *const parts[] = {"good\">proved<",       "IsFiniteSet(RMs)",    "Contract Env",
                               "FLUENT onceSndCommit", "</title>RhoE</text>", "<path class=edge",
                               "hybrid-comp"};
  for (size_t i = 0; i < COUNT_OF(parts); i++)
    site_expect(site, parts[i]);
  assert_int_equal(site_count(site, "<path class=arrow"), 3);
  assert_int_equal(site_count(site, "href="), site_count(site, "href=#"));
  assert_int_equal(site_count(site, "src=") + site_count(site, "<script"), 0);
}

static void a_trace_marks_only_what_changed(void **state) {
  Site *site = *state;
  site_run(site, 12, "viaduct explore Markup.tla --inv Blank --out out");
  site_run(site, 0, "grep '^<tr>' out/report.html");
  assert_int_equal(site_count(site, "<tr>"), 2);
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
      SITE_TEST(a_trace_marks_only_what_changed),
      SITE_TEST(only_the_markup_is_markup),
      SITE_TEST(a_browser_reads_the_specs_text_as_text),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
