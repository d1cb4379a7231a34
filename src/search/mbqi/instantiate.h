// Proof by rounds: Z3 finds a model of the instances so far, and instances that it breaks are
// added.
#pragma once

#include "kernel/smt/session.h"

// As smt_prove, but never SMT_INVALID. The setting's work limit also bounds all rounds together.
SmtAnswer smt_refine(SmtSession *session, TermStore *terms, const SmtQuery *query,
                     const SmtSetting *setting, bool *needed);
