// Finds an algorithm and its translation in a file, and compares each with its checksum.
#include "app/pluscal/pluscal.h"

#include <ctype.h>
#include <strings.h>

#include "app/pluscal/algorithm.h"
#include "kernel/syntax/source.h"

#define RUN_TRANSLATOR "run the PlusCal translator (`java -cp tla2tools.jar pcal.trans %s`)"

// CRC-32, as in zlib, of the bytes other than line ends if `joins_lines`.
static uint32_t checksum(const char *text, const char *end, bool joins_lines) {
  uint32_t crc = UINT32_MAX;
  for (; text < end; text++) {
    if (joins_lines && *text == '\n')
      continue;
    crc ^= (unsigned char)*text;
    for (int bit = 0; bit < 8; bit++)
      crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320U : 0);
  }
  return ~crc;
}

static Span place_of(const Source *source, const char *at) {
  Span span = source_start(source);
  for (; source->text + span.offset < at; span.offset++) {
    char byte = source->text[span.offset];
    span.line += byte == '\n';
    span.column = byte == '\n' ? 1 : span.column + ((byte & 0xC0) != 0x80);
  }
  return span;
}

// The text after `word`, if only blanks come before that; else NULL.
static const char *after_word(const char *text, const char *word) {
  text += strspn(text, " \t\n");
  return strncmp(text, word, strlen(word)) == 0 ? text + strlen(word) : NULL;
}

// The first place where the two words follow each other, or NULL.
static const char *find_words(const char *text, const char *first, const char *second) {
  const char *at = strstr(text, first);
  while (at && !after_word(at + strlen(first), second))
    at = strstr(at + 1, first);
  return at;
}

static const char *line_end(const char *at) {
  return at + strcspn(at, "\n");
}

// The number in `...pcal) = "1a2b"`, where `label` is the part before the bracket.
static bool read_checksum(const char *line, const char *label, uint32_t *value) {
  for (const char *at = line, *end = line_end(line); at < end; at++) {
    if (strncasecmp(at, label, strlen(label)) != 0)
      continue;
    const char *rest = at + strlen(label);
    rest = after_word(rest + (*rest == '+'), ")");
    rest = rest ? after_word(rest, "=") : NULL;
    rest = rest ? after_word(rest, "\"") : NULL;
    if (rest && isxdigit((unsigned char)*rest)) {
      *value = (uint32_t)strtoul(rest, NULL, 16);
      return true;
    }
  }
  return false;
}

// As given by `PlusCal options (-name value)`, or NULL.
static const char *option_value(Arena *arena, const char *text, const char *name) {
  const char *options = find_words(text, "PlusCal", "options");
  const char *option = options ? strstr(options, name) : NULL;
  if (!option || option > options + strcspn(options, ")"))
    return NULL;
  option += strlen(name);
  option += strspn(option, " \t\n");
  return arena_strndup(arena, option, strcspn(option, " \t\n,)"));
}

typedef struct {
  Reader reader;
  Span start; // of the algorithm's name
  uint32_t expected;
  bool matches;
} Comparison;

static bool matches(Comparison *comparison, const Algorithm *algorithm, bool has_columns) {
  for (Fairness plain = FAIRNESS_NONE; plain <= FAIRNESS_STRONG; plain++) {
    const char *outline =
        pluscal_outline(&comparison->reader, algorithm, (OutlineStyle){plain, has_columns});
    if (checksum(outline, outline + strlen(outline), false) == comparison->expected)
      return true;
  }
  return false;
}

// The translator's version and options are not known, so any of them will do.
static void compare_algorithm(void *context) {
  Comparison *comparison = context;
  Reader *reader = &comparison->reader;
  Phrase words = pluscal_words(reader, comparison->start);
  Algorithm algorithm = pluscal_parse(reader, &words);
  pluscal_expand_macros(reader, &algorithm);
  const char *root = option_value(reader->arena, comparison->start.source->text, "labelRoot");
  pluscal_add_labels(reader, &algorithm, root ? root : "Lbl_");
  pluscal_settle_names(reader, &algorithm);
  pluscal_spell_out_jumps(reader, &algorithm);
  comparison->matches =
      matches(comparison, &algorithm, true) || matches(comparison, &algorithm, false);
}

static PlusCalStatus inspect_algorithm(const Work *work, Span start, uint32_t expected,
                                       Span translation) {
  Work scratch = work_fork(work);
  Comparison comparison = {reader_new(&scratch, FAULT_SPEC), start, expected, false};
  const Diagnostic *error = reader_try(&comparison.reader, compare_algorithm, &comparison)
                                ? NULL
                                : &vec_last(&scratch.diagnostics->errors);
  PlusCalStatus status = {.state = PLUSCAL_STALE, .span = translation};
  if (comparison.matches)
    status.state = PLUSCAL_CURRENT;
  else if ((error && error->fault != FAULT_SPEC) ||
           option_value(scratch.arena, start.source->text, "version"))
    status.state = PLUSCAL_UNCHECKED;
  else
    status.message = arena_printf(
        work->arena,
        "the PlusCal algorithm has changed since this translation was made%s, and only the "
        "translation counts; " RUN_TRANSLATOR,
        error ? arena_printf(scratch.arena, " (it no longer parses: %sat line %u)", error->message,
                             error->span.line)
              : "",
        start.source->path);
  arena_free(scratch.arena);
  return status;
}

// `name` is where the algorithm goes on after its keywords.
static PlusCalStatus inspect_translation(const Work *work, const Source *source, const char *name,
                                         bool is_fair, const char *begin, const char *end) {
  PlusCalStatus status = {.state = PLUSCAL_UNCHECKED, .span = place_of(source, begin)};
  uint32_t expected;
  // For a fair algorithm, the translator takes the checksum of the word "fair" alone.
  if (!is_fair && read_checksum(begin, "cal", &expected))
    status = inspect_algorithm(work, place_of(source, name), expected, status.span);
  if (status.state == PLUSCAL_STALE || !read_checksum(begin, "(tla", &expected) ||
      checksum(line_end(begin), end, true) == expected)
    return status;
  status.state = PLUSCAL_EDITED;
  status.message =
      arena_printf(work->arena,
                   "this translation has been edited, so it may differ from the "
                   "PlusCal algorithm, and only the translation counts; " RUN_TRANSLATOR,
                   source->path);
  return status;
}

PlusCalStatus pluscal_inspect(const Work *work, const Source *source) {
  const char *text = source->text, *plain = strstr(text, "--algorithm");
  const char *fair = find_words(text, "--fair", "algorithm"), *module_end = strstr(text, "\n====");
  bool is_fair = fair && (!plain || fair < plain);
  const char *keyword = is_fair ? fair : plain;
  if (!keyword || (module_end && keyword > module_end))
    return (PlusCalStatus){.state = PLUSCAL_NONE};
  const char *begin = find_words(text, "BEGIN", "TRANSLATION");
  const char *end = begin ? find_words(line_end(begin), "END", "TRANSLATION") : NULL;
  while (end && end[-1] != '\n')
    end--;
  if (end && line_end(begin) + strspn(line_end(begin), " \t\n") < end)
    return inspect_translation(work, source, strstr(keyword, "algorithm") + strlen("algorithm"),
                               is_fair, begin, end);
  return (PlusCalStatus){PLUSCAL_UNTRANSLATED, place_of(source, keyword),
                         arena_printf(work->arena,
                                      "this PlusCal algorithm has no translation; " RUN_TRANSLATOR,
                                      source->path)};
}

static void keep_worst(const Work *work, const Source *source, PlusCalStatus *worst) {
  PlusCalStatus status = source ? pluscal_inspect(work, source) : *worst;
  if (status.state > worst->state)
    *worst = status;
}

PlusCalStatus pluscal_status(const Work *work, const Model *model, const char *spec_path) {
  PlusCalStatus worst = {.state = PLUSCAL_NONE};
  for (size_t i = 0; model && i < model->sources.count; i++)
    keep_worst(work, model->sources.items[i], &worst);
  if (model)
    return worst;
  for (size_t i = 0; i < work->diagnostics->errors.count; i++)
    keep_worst(work, work->diagnostics->errors.items[i].span.source, &worst);
  Work quiet = work_attempt(work);
  const char *path =
      source_exists(spec_path) ? spec_path : arena_printf(work->arena, "%s.tla", spec_path);
  if (source_is_regular(path))
    keep_worst(work, source_read(&quiet, path, FAULT_SPEC), &worst);
  return worst;
}
