// The folder of `--out`: the evidence, and the lemmas that later runs reuse.
#pragma once

#include "app/driver/result.h"

typedef struct Folder Folder;

// Creates it if need be. NULL after reporting that it is another spec's, damaged, of a later
// format, or unwritable.
Folder *folder_open(const Work *work, const char *path, const Model *model);
// Says that the run reads this file (its plan), so that it stays even if the result outdates it.
void folder_spare(const Work *work, Folder *folder, const char *path);
// The conjuncts stored for a contract of this name, read against today's spec and plan; empty if
// there are none that still make sense. They are unchecked. Damage is reported as a warning.
ExprList folder_recall(const Work *work, Folder *folder, const Composition *composition,
                       const Contract *contract);
// The plan that an earlier run inferred, or NULL. It is unchecked.
const Plan *folder_recall_plan(const Work *work, Folder *folder);
// Stores a finished contract at once. Safe from several threads and processes.
bool folder_keep(const Work *work, Folder *folder, const Composition *composition,
                 const Contract *contract, const LemmaList *lemmas);
// Writes every file that the result gives, and removes those of ours that it outdates.
bool folder_write(const Work *work, Folder *folder, const Result *result);
// The same for a run that ended in an error before it could open the folder, so that no earlier
// proof outlives a spec that no longer reads. Does nothing if the folder is not that spec's.
void folder_write_failure(const Work *work, const char *path, const char *spec_path,
                          const char *plan_path, const Result *result);
