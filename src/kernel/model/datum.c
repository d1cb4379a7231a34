#include "kernel/model/datum.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

typedef struct {
  const Datum *key, *value;
} Entry;

static const Datum *keep(Arena *arena, Datum datum) {
  return arena_copy(arena, &datum, sizeof datum);
}

const Datum *datum_boolean(Arena *arena, bool value) {
  return keep(arena, (Datum){.kind = DATUM_BOOLEAN, .number = value});
}

const Datum *datum_integer(Arena *arena, int64_t value) {
  return keep(arena, (Datum){.kind = DATUM_INTEGER, .number = value});
}

const Datum *datum_string(Arena *arena, const char *text) {
  return keep(arena, (Datum){.kind = DATUM_STRING, .name = arena_strdup(arena, text)});
}

const Datum *datum_model_value(Arena *arena, const char *name) {
  return keep(arena, (Datum){.kind = DATUM_MODEL_VALUE, .name = arena_strdup(arena, name)});
}

// Serves arrays of data and of entries alike: both start with a datum.
static int compare_first(const void *left, const void *right) {
  return datum_compare(*(const Datum *const *)left, *(const Datum *const *)right);
}

const Datum *datum_set(Arena *arena, const Datum *const *members, size_t count) {
  const Datum **items = arena_copy(arena, members, count * sizeof *items);
  qsort(items, count, sizeof *items, compare_first);
  size_t distinct = 0;
  for (size_t i = 0; i < count; i++)
    if (!distinct || datum_compare(items[distinct - 1], items[i]) != 0)
      items[distinct++] = items[i];
  return keep(arena, (Datum){.kind = DATUM_SET, .count = distinct, .items = items});
}

const Datum *datum_function(Arena *arena, const Datum *const *keys, const Datum *const *values,
                            size_t count) {
  Entry *entries = heap_zeroed(count * sizeof *entries);
  for (size_t i = 0; i < count; i++)
    entries[i] = (Entry){keys[i], values[i]};
  qsort(entries, count, sizeof *entries, compare_first);
  Datum function = {.kind = DATUM_FUNCTION,
                    .count = count,
                    .items = NEW_ARRAY(arena, const Datum *, count),
                    .values = NEW_ARRAY(arena, const Datum *, count)};
  for (size_t i = 0; i < count; i++) {
    function.items[i] = entries[i].key;
    function.values[i] = entries[i].value;
  }
  free(entries);
  return keep(arena, function);
}

const Datum *datum_tuple(Arena *arena, const Datum *const *values, size_t count) {
  const Datum **keys = NEW_ARRAY(arena, const Datum *, count);
  for (size_t i = 0; i < count; i++)
    keys[i] = datum_integer(arena, (int64_t)i + 1);
  return datum_function(arena, keys, values, count);
}

static int compare_each(const Datum **left, const Datum **right, size_t count) {
  int order = 0;
  for (size_t i = 0; i < count && !order; i++)
    order = datum_compare(left[i], right[i]);
  return order;
}

int datum_compare(const Datum *left, const Datum *right) {
  if (left == right)
    return 0;
  if (left->kind != right->kind)
    return left->kind < right->kind ? -1 : 1;
  if (left->kind == DATUM_BOOLEAN || left->kind == DATUM_INTEGER)
    return (left->number > right->number) - (left->number < right->number);
  if (left->kind == DATUM_STRING || left->kind == DATUM_MODEL_VALUE)
    return strcmp(left->name, right->name);
  if (left->count != right->count)
    return left->count < right->count ? -1 : 1;
  int order = compare_each(left->items, right->items, left->count);
  if (order || left->kind == DATUM_SET)
    return order;
  return compare_each(left->values, right->values, left->count);
}

size_t datum_find(const Datum *container, const Datum *item) {
  if (!container->count)
    return 0;
  const Datum **found =
      bsearch(&item, container->items, container->count, sizeof item, compare_first);
  return found ? (size_t)(found - container->items) : container->count;
}

bool datum_is_sequence(const Datum *datum) {
  if (datum->kind != DATUM_FUNCTION)
    return false;
  for (size_t i = 0; i < datum->count; i++)
    if (datum->items[i]->kind != DATUM_INTEGER || datum->items[i]->number != (int64_t)i + 1)
      return false;
  return true;
}

bool datum_is_record(const Datum *datum) {
  if (datum->kind != DATUM_FUNCTION || !datum->count)
    return false;
  for (size_t i = 0; i < datum->count; i++)
    if (datum->items[i]->kind != DATUM_STRING || !is_identifier(datum->items[i]->name))
      return false;
  return true;
}

static bool is_reserved(const char *name) {
  static const char WORDS[] =
      " ACTION ASSUME ASSUMPTION AXIOM BOOLEAN BY CASE CHOOSE CONSTANT CONSTANTS COROLLARY DEF"
      " DEFINE DEFS DOMAIN ELSE ENABLED EXCEPT EXTENDS FALSE HAVE HIDE IF IN INSTANCE LAMBDA LEMMA"
      " LET LOCAL MODULE NEW OBVIOUS OMITTED ONLY OTHER PICK PROOF PROPOSITION PROVE QED RECURSIVE"
      " STATE STRING SUBSET SUFFICES TAKE TEMPORAL THEN THEOREM TRUE UNCHANGED UNION USE VARIABLE"
      " VARIABLES WITH WITNESS ";
  size_t length = strlen(name);
  for (const char *at = strstr(WORDS, name); at; at = strstr(at + 1, name))
    if (at[-1] == ' ' && at[length] == ' ')
      return true;
  return strncmp(name, "WF_", 3) == 0 || strncmp(name, "SF_", 3) == 0;
}

bool is_identifier(const char *name) {
  bool has_letter = false;
  for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
    if (*at > 127 || (!isalnum(*at) && *at != '_'))
      return false;
    has_letter |= isalpha(*at) != 0;
  }
  return has_letter && !is_reserved(name);
}

void string_literal_print(Text *out, const char *string) {
  static const char PLAIN[] = "\"\\\n\t\r\f", ESCAPED[] = "\"\\ntrf";
  text_add_char(out, '"');
  for (; *string; string++) {
    const char *special = strchr(PLAIN, *string);
    if (special)
      text_printf(out, "\\%c", ESCAPED[special - PLAIN]);
    else
      text_add_char(out, *string);
  }
  text_add_char(out, '"');
}

static void print_list(Text *out, const char *open, const Datum **items, size_t count,
                       const char *close) {
  text_add(out, open);
  for (size_t i = 0; i < count; i++) {
    text_add(out, i ? ", " : "");
    datum_print(out, items[i]);
  }
  text_add(out, close);
}

static void print_function(Text *out, const Datum *function) {
  bool is_record = datum_is_record(function);
  text_add(out, is_record ? "[" : "(");
  for (size_t i = 0; i < function->count; i++) {
    if (i)
      text_add(out, is_record ? ", " : " @@ ");
    if (is_record)
      text_add(out, function->items[i]->name);
    else
      datum_print(out, function->items[i]);
    text_add(out, is_record ? " |-> " : " :> ");
    datum_print(out, function->values[i]);
  }
  text_add(out, is_record ? "]" : ")");
}

void datum_print(Text *out, const Datum *datum) {
  switch (datum->kind) {
  case DATUM_BOOLEAN: text_add(out, datum->number ? "TRUE" : "FALSE"); break;
  case DATUM_INTEGER: text_printf(out, "%" PRId64, datum->number); break;
  case DATUM_STRING: string_literal_print(out, datum->name); break;
  case DATUM_MODEL_VALUE: text_add(out, datum->name); break;
  case DATUM_SET: print_list(out, "{", datum->items, datum->count, "}"); break;
  case DATUM_FUNCTION:
    if (datum_is_sequence(datum))
      print_list(out, "<<", datum->values, datum->count, ">>");
    else
      print_function(out, datum);
  }
}

const char *datum_text(Arena *arena, const Datum *datum) {
  Text text = {.arena = arena};
  datum_print(&text, datum);
  return text_string(&text);
}
