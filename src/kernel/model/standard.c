// The operators and modules that are built in.
#include "kernel/model/standard.h"

#include <string.h>

// clang-format off
static const Native natives[] = {
  {"", "/\\", EXPR_AND, 2}, {"", "\\/", EXPR_OR, 2}, {"", "~", EXPR_NOT, 1},
  {"", "=>", EXPR_IMPLIES, 2}, {"", "<=>", EXPR_EQUIV, 2}, {"", "=", EXPR_EQ, 2},
  {"", "#", EXPR_NE, 2}, {"", "\\in", EXPR_IN, 2}, {"", "\\notin", EXPR_NOT_IN, 2},
  {"", "\\subseteq", EXPR_SUBSETEQ, 2}, {"", "\\cup", EXPR_CUP, 2}, {"", "\\cap", EXPR_CAP, 2},
  {"", "\\", EXPR_SET_MINUS, 2}, {"", "\\X", EXPR_PRODUCT, 2}, {"", "SUBSET", EXPR_POWERSET, 1},
  {"", "UNION", EXPR_UNION, 1}, {"", "DOMAIN", EXPR_DOMAIN, 1}, {"", "BOOLEAN", EXPR_BOOLEANS, 0},
  {"", "STRING", EXPR_STRINGS, 0}, {"", "'", EXPR_PRIME, 1}, {"", "UNCHANGED", EXPR_UNCHANGED, 1},
  {"", "ENABLED", EXPR_ENABLED, 1}, {"", "\\cdot", EXPR_COMPOSE, 2}, {"", "[]", EXPR_ALWAYS, 1},
  {"", "<>", EXPR_EVENTUALLY, 1}, {"", "~>", EXPR_LEADS_TO, 2}, {"", "-+->", EXPR_WHILE_PLUS, 2},

  {"Naturals", "Nat", EXPR_NAT, 0}, {"Naturals", "+", EXPR_ADD, 2},
  {"Naturals", "-", EXPR_SUBTRACT, 2}, {"Naturals", "*", EXPR_MULTIPLY, 2},
  {"Naturals", "\\div", EXPR_DIVIDE, 2}, {"Naturals", "%", EXPR_MODULO, 2},
  {"Naturals", "^", EXPR_POWER, 2}, {"Naturals", "..", EXPR_RANGE, 2},
  {"Naturals", "<", EXPR_LT, 2}, {"Naturals", "<=", EXPR_LE, 2},
  {"Naturals", ">", EXPR_GT, 2}, {"Naturals", ">=", EXPR_GE, 2},
  {"Integers", "Int", EXPR_INT, 0}, {"Integers", "-.", EXPR_NEGATE, 1},
  {"Reals", "Real", EXPR_OPAQUE, 0}, {"Reals", "Infinity", EXPR_OPAQUE, 0},
  {"Reals", "/", EXPR_OPAQUE, 2},

  {"Sequences", "Seq", EXPR_SEQ, 1}, {"Sequences", "Len", EXPR_LEN, 1},
  {"Sequences", "Append", EXPR_APPEND, 2}, {"Sequences", "Head", EXPR_HEAD, 1},
  {"Sequences", "Tail", EXPR_TAIL, 1}, {"Sequences", "\\o", EXPR_CONCAT, 2},
  {"Sequences", "SubSeq", EXPR_SUB_SEQ, 3}, {"Sequences", "SelectSeq", EXPR_SELECT_SEQ, 2},
  {"FiniteSets", "Cardinality", EXPR_CARDINALITY, 1},
  {"FiniteSets", "IsFiniteSet", EXPR_IS_FINITE_SET, 1},

  {"TLC", ":>", EXPR_MAPS_TO, 2}, {"TLC", "@@", EXPR_MERGE, 2}, {"TLC", "Print", EXPR_PRINT, 2},
  {"TLC", "PrintT", EXPR_PRINT_T, 1}, {"TLC", "Assert", EXPR_ASSERT, 2},
  {"TLC", "ToString", EXPR_TO_STRING, 1}, {"TLC", "Permutations", EXPR_PERMUTATIONS, 1},
  {"TLC", "SortSeq", EXPR_SORT_SEQ, 2}, {"TLC", "TLCGet", EXPR_TLC_GET, 1},
  {"TLC", "TLCSet", EXPR_TLC_SET, 2}, {"TLC", "RandomElement", EXPR_RANDOM_ELEMENT, 1},
  {"TLC", "Any", EXPR_OPAQUE, 0}, {"TLC", "JavaTime", EXPR_OPAQUE, 0},
  {"Randomization", "RandomSubset", EXPR_RANDOM_SUBSET, 2},
  {"Randomization", "RandomSetOfSubsets", EXPR_RANDOM_SUBSETS, 3},
  {"Randomization", "RandomSubsetSet", EXPR_OPAQUE, 3},

  {"_Primitives", "NoValue", EXPR_OPAQUE, 1}, // its argument says what has none
};
// clang-format on

static const struct {
  const char *module, *name;
  Intrinsic intrinsic;
} INTRINSICS[] = {{"_Primitives", "FoldAnyOrder", INTRINSIC_FOLD_SET},
                  {"_Primitives", "FoldInOrder", INTRINSIC_FOLD_LEFT},
                  {"_Primitives", "PairsConnected", INTRINSIC_CLOSURE},
                  {"SequencesExt", "SetToSeq", INTRINSIC_SET_TO_SEQ},
                  {"SequencesExt", "IsPrefix", INTRINSIC_IS_PREFIX},
                  {"Json", "ToJson", INTRINSIC_TO_JSON},
                  {"Json", "ToJsonArray", INTRINSIC_TO_JSON_ARRAY},
                  {"Json", "ToJsonObject", INTRINSIC_TO_JSON_OBJECT},
                  {"TLCExt", "TLCModelValue", INTRINSIC_MODEL_VALUE}};

Intrinsic standard_intrinsic(const char *module, const char *name) {
  for (size_t i = 0; i < COUNT_OF(INTRINSICS); i++)
    if (strcmp(INTRINSICS[i].name, name) == 0 && strcmp(INTRINSICS[i].module, module) == 0)
      return INTRINSICS[i].intrinsic;
  return INTRINSIC_NONE;
}

const Native *standard_native_at(size_t index) {
  return index < COUNT_OF(natives) ? &natives[index] : NULL;
}

const StandardModule *standard_module_at(size_t index) {
  const StandardModule *const tables[] = {STANDARD_MODULES, COMMUNITY_MODULES, OUTPUT_MODULES};
  for (size_t t = 0; t < COUNT_OF(tables); t++)
    for (const StandardModule *module = tables[t]; module->name; module++)
      if (!index--)
        return module;
  return NULL;
}

const Native *standard_native(const char *name) {
  for (size_t i = 0; i < COUNT_OF(natives); i++)
    if (strcmp(natives[i].name, name) == 0 && natives[i].module[0] != '_')
      return &natives[i];
  return NULL;
}

const StandardModule *standard_module(const char *name) {
  const StandardModule *module;
  for (size_t i = 0; (module = standard_module_at(i)); i++)
    if (strcmp(module->name, name) == 0)
      break;
  return module;
}

size_t standard_parameter_arity(ExprKind kind, size_t index) {
  return index != 1 ? 0 : kind == EXPR_SELECT_SEQ ? 1 : kind == EXPR_SORT_SEQ ? 2 : 0;
}

// Whether a line starts with `Name(`, `Name ==` or `a name b ==`.
static bool defines(const StandardModule *module, const char *name) {
  size_t length = strlen(name);
  for (const char *const *line = module->lines; line && *line; line++) {
    const char *start = *line + (strncmp(*line, "a ", 2) == 0 ? 2 : 0);
    if (strncmp(start, name, length) == 0 && (start[length] == '(' || start[length] == ' '))
      return true;
  }
  return false;
}

const char *standard_home(const char *name) {
  const Native *native = standard_native(name);
  const StandardModule *module;
  for (size_t i = 0; !native && (module = standard_module_at(i)); i++)
    if (module->rank != MODULE_PRIVATE && defines(module, name))
      return module->name;
  return native ? native->module : NULL;
}
