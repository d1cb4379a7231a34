// The record of which files in a folder are ours, and the only code that changes a folder.
#pragma once

#include <jansson.h>

#include "base/work.h"

typedef struct {
  const char *path;  // of the folder
  const char *spec;  // the module that it belongs to
  StringList spared; // paths of this run's inputs, which are never removed
} Ledger;

typedef struct {
  const char *name; // within the folder
  const char *text;
} OutputFile;
typedef VEC(OutputFile) OutputFileList;

// Creates the folder and its record if need be. False after reporting why it cannot be used.
bool ledger_open(const Work *work, const Ledger *ledger);
bool ledger_exists(Arena *arena, const Ledger *ledger);
// Makes these the folder's files, in order. Our other files go first, except those whose names
// start with `kept_prefix` (which may be NULL). Other people's stay, with a warning if in the way.
bool ledger_publish(const Work *work, const Ledger *ledger, const OutputFileList *files,
                    const char *kept_prefix);
// Removes one file, if it is ours.
bool ledger_withdraw(const Work *work, const Ledger *ledger, const char *name);

// Notes are JSON objects in the folder's hidden part. This takes over `note`.
bool ledger_write_note(const Work *work, const Ledger *ledger, const char *name, json_t *note);
// The note's value under `key`, which lives as long as the work's arena. NULL if there is no note,
// or after a warning that it has no such value.
const json_t *ledger_read_note(const Work *work, const Ledger *ledger, const char *name,
                               const char *key, json_type type);
// The names of the notes in this subfolder of the hidden part, sorted.
StringList ledger_list_notes(Arena *arena, const Ledger *ledger, const char *subfolder);
