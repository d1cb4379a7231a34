// Model-based quantifier instantiation (Ge and de Moura, CAV 2009), with the query's own terms: Z3
// finds a model of the instances so far, and instances that it breaks are added.
#pragma once

#include "kernel/smt/instances.h"

extern const InstancePicker MBQI_PICKER;
