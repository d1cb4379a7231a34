// What names mean while modules and plans are resolved.
#include "kernel/model/meanings.h"

enum {
  FEW_ENTRIES = 8
};

Meanings *meanings_new(Arena *arena, const Meanings *outer) {
  Meanings *names = NEW(arena, Meanings);
  *names = (Meanings){.arena = arena,
                      .outer = outer,
                      .outer_count = outer ? outer->entries.count : 0,
                      .positions = {.arena = arena}};
  return names;
}

Meaning *meaning_new(Arena *arena, Meaning meaning) {
  return arena_copy(arena, &meaning, sizeof meaning);
}

void meanings_add(Meanings *names, NameEntry entry) {
  vec_push(names->arena, &names->entries, entry);
  if (names->entries.count <= FEW_ENTRIES)
    return;
  for (size_t i = names->positions.count; i < names->entries.count; i++)
    table_add(&names->positions, hash_string(names->entries.items[i].name), i);
}

// The last of the first `count` entries that has this name.
static const NameEntry *find_entry(const Meanings *names, size_t count, const char *name) {
  const NameEntry *entries = names->entries.items, *found = NULL;
  if (!names->positions.count) {
    while (count--)
      if (strcmp(entries[count].name, name) == 0)
        return &entries[count];
    return NULL;
  }
  uint64_t key = hash_string(name), at;
  for (size_t cursor = 0; table_next(&names->positions, key, &cursor, &at);)
    if (at < count && (!found || found < &entries[at]) && strcmp(entries[at].name, name) == 0)
      found = &entries[at];
  return found;
}

const NameEntry *meanings_own(const Meanings *names, const char *name) {
  return find_entry(names, names->entries.count, name);
}

const NameEntry *meanings_find_entry(const Meanings *names, const char *name) {
  for (size_t count = names->entries.count; names;
       count = names->outer_count, names = names->outer) {
    const NameEntry *entry = find_entry(names, count, name);
    if (entry)
      return entry;
  }
  return NULL;
}

Meaning *meanings_find(const Meanings *names, const char *name) {
  const NameEntry *entry = meanings_find_entry(names, name);
  return entry ? entry->meaning : NULL;
}

bool name_entry_is_definition(const NameEntry *entry) {
  return !entry->is_local && !entry->is_parameter && entry->meaning->kind != MEANING_MODULE;
}

Meaning *meanings_find_qualified(Arena *arena, const Meanings *names, const char *name) {
  size_t length = name[0] == '!' ? strlen(name) : strcspn(name, "!");
  Meaning *meaning = meanings_find(names, arena_strndup(arena, name, length));
  while (meaning && name[length]) {
    name += length + 1;
    length = strcspn(name, "!");
    const NameEntry *entry = meaning->kind == MEANING_INSTANCE
                                 ? meanings_own(meaning->names, arena_strndup(arena, name, length))
                                 : NULL;
    meaning = entry && name_entry_is_definition(entry) ? entry->meaning : NULL;
  }
  return meaning;
}

void meanings_suggest(const Meanings *names, Suggestion *suggestion) {
  for (size_t count = names->entries.count; names; count = names->outer_count, names = names->outer)
    for (size_t i = 0; i < count; i++)
      suggestion_offer(suggestion, names->entries.items[i].name);
}

Directory meanings_directory(Arena *arena, const Meanings *names) {
  Directory directory = {.spellings = {.arena = arena}};
  Table seen = {.arena = arena};
  VEC(const Meanings *) modules = {0};
  StringList prefixes = {0};
  vec_push(arena, &modules, names);
  vec_push(arena, &prefixes, "");
  for (size_t m = 0; m < modules.count; m++)
    for (size_t i = 0; i < modules.items[m]->entries.count; i++) {
      const NameEntry *entry = &modules.items[m]->entries.items[i];
      const Meaning *meaning = entry->meaning;
      if (!name_entry_is_definition(entry) || meanings_own(modules.items[m], entry->name) != entry)
        continue;
      const char *name = arena_printf(arena, "%s%s", prefixes.items[m], entry->name);
      if (meaning->kind == MEANING_INSTANCE && !meaning->arity &&
          !table_get_pointer(&seen, meaning->names)) {
        table_set_pointer(&seen, meaning->names, name);
        vec_push(arena, &modules, meaning->names);
        vec_push(arena, &prefixes, arena_printf(arena, "%s!", name));
      } else if (meaning->kind == MEANING_DEFINITION &&
                 !table_get_pointer(&directory.spellings, meaning->definition)) {
        table_set_pointer(&directory.spellings, meaning->definition, name);
        vec_push(arena, &directory.definitions, meaning->definition);
      }
    }
  return directory;
}
