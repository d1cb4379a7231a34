// The folder of `--out`: the evidence, and the lemmas that later runs reuse.
#pragma once

#include "app/driver/result.h"

typedef struct Folder Folder;

// Removes an earlier run's result, which would pass for this run's if that were killed. Stored
// lemmas and the run's own inputs stay. Does nothing if there is no folder of this spec's.
void folder_retract(const Work *work, const Options *options);
// The same for a contract's own result, which --contract may name by one of its components.
void folder_retract_contract(const Work *work, Folder *folder, const Contract *contract);
// Creates it if need be. NULL after reporting that it is another spec's, damaged, of a later
// format, or unwritable.
Folder *folder_open(const Work *work, const Options *options, const Model *model);
// The conjuncts that this job stored for a contract of this name, read against today's spec and
// plan; empty if none still makes sense. They are unchecked. Damage is reported as a warning.
// Runs that name the same properties and seed are the same job.
ExprList folder_recall(const Work *work, Folder *folder, const Composition *composition,
                       const Contract *contract);
// Those of all jobs together, without repeats: of their proofs, or else of their unfinished work.
ExprList folder_recall_all(const Work *work, Folder *folder, const Composition *composition,
                           const Contract *contract, bool unfinished);
// The plan that an earlier run inferred, or NULL. It is unchecked.
const Plan *folder_recall_plan(const Work *work, Folder *folder);
// Stores a finished contract at once. Safe from several threads and processes.
bool folder_keep(const Work *work, Folder *folder, const Composition *composition,
                 const Contract *contract, const LemmaList *lemmas);
// The same for lemmas that are inductive but do not yet prove the contract.
bool folder_keep_unfinished(const Work *work, Folder *folder, const Composition *composition,
                            const Contract *contract, const LemmaList *lemmas);
// Writes every file that the result gives, and removes those of ours that it outdates.
bool folder_write(const Work *work, Folder *folder, const Result *result);
// The same for a run that was cut off, or that failed before it could open the folder. Does nothing
// if there is no folder of this spec's.
void folder_write_failure(const Work *work, const Options *options, const Result *result);
