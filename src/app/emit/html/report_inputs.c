// What the report speaks of: the program, the command, the files and the .cfg.
#include "app/emit/html/page.h"
#include "app/emit/tla/command.h"
#include "app/store/disk.h"
#include "kernel/syntax/source.h"

// The checksum is of the file's bytes, so that other tools agree, if those are still what was read.
static void add_file(const Page *page, const Source *source) {
  Content content;
  bool is_same =
      disk_read(page->arena, source->path, &content) == DISK_FILE &&
      strcmp(source_decode(page->arena, source->path, content.bytes, content.length)->text,
             source->text) == 0;
  if (!is_same)
    content = (Content){source->text, source->length};
  html_add(page->out, "<tr><td><code>%s</code></td><td><code>%s</code>%s</td></tr>\n", source->path,
           disk_checksum(page->arena, content), is_same ? "" : " (of its text, as it was read)");
}

static void add_files(const Page *page) {
  const Model *model = page->result->model;
  html_add(page->out,
           "<h4>Files</h4>\n<div class=scroll><table>\n<thead><tr><th>Path</th>"
           "<th>XXH64, as <code>xxhsum -H1</code> prints it</th></tr></thead>\n<tbody>\n");
  for (size_t i = 0; i < model->sources.count; i++)
    add_file(page, model->sources.items[i]);
  if (page->result->options->plan && page->plan && page->plan->span.source)
    add_file(page, page->plan->span.source);
  html_add(page->out, "</tbody></table></div>\n");
}

static void add_code(const Page *page, const char *heading, const char *text) {
  html_code_list(page->out, heading, &(StringList){&text, 1, 1});
}

void report_inputs(const Page *page) {
  const Result *result = page->result;
  const Source *config = result->model->config_span.source;
  page_section(page, "inputs", "Inputs", NULL);
  add_code(page, arena_printf(page->arena, "Command, to Viaduct %s", VIADUCT_VERSION),
           arena_printf(page->arena, "viaduct %s %s%s", command_name(result->command),
                        command_word(page->arena, result->options->spec),
                        command_options(page->arena, result->options, NULL)));
  add_files(page);
  if (config && config != result->model->span.source)
    add_code(page, "The .cfg", config->text);
  html_add(page->out, "</section>\n");
}
