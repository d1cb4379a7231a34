// Whether the TLA+ in a file is the translation of the PlusCal algorithm in its comment. It goes by
// the two checksums that the translator writes after BEGIN TRANSLATION, as TLC does.
#pragma once

#include "kernel/model/model.h"

// From the best to the worst.
typedef enum {
  PLUSCAL_NONE,         // there is no algorithm
  PLUSCAL_CURRENT,      // both checksums agree
  PLUSCAL_UNCHECKED,    // there is a translation, but no checksum that could tell
  PLUSCAL_UNTRANSLATED, // there is none; the spec may still load, if it was written by hand
  PLUSCAL_EDITED,       // the translation was changed after it was made
  PLUSCAL_STALE,        // the algorithm was
} PlusCalState;

typedef struct {
  PlusCalState state;
  Span span;
  const char *message; // for the last three: what is wrong, and what to do
} PlusCalStatus;

// These report nothing.
PlusCalStatus pluscal_inspect(const Work *work, const Source *source);
// The worst among the model's files. If it did not load, `model` is NULL: then among the spec and
// the files that the errors point at.
PlusCalStatus pluscal_status(const Work *work, const Model *model, const char *spec_path);
