// The operators and modules that are built in.
#include "model/standard.h"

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
  {"Randomization", "TestRandomSetOfSubsets", EXPR_OPAQUE, 3},
};
// clang-format on

// A bag is a function from its members to how often each occurs.
static const char bags[] =
    "EXTENDS TLC\n"
    "LOCAL INSTANCE Naturals\n"
    "LOCAL Total(set, Weight(_)) ==\n"
    "  LET RECURSIVE Add(_)\n"
    "      Add(rest) == IF rest = {} THEN 0\n"
    "                   ELSE LET one == CHOOSE x \\in rest : TRUE\n"
    "                        IN Weight(one) + Add(rest \\ {one})\n"
    "  IN Add(set)\n"
    "EmptyBag == <<>>\n"
    "BagToSet(bag) == DOMAIN bag\n"
    "SetToBag(set) == [x \\in set |-> 1]\n"
    "BagIn(x, bag) == x \\in DOMAIN bag\n"
    "CopiesIn(x, bag) == IF x \\in DOMAIN bag THEN bag[x] ELSE 0\n"
    "IsABag(bag) == \\A x \\in DOMAIN bag : bag[x] \\in Nat /\\ bag[x] # 0\n"
    "a (+) b == [x \\in DOMAIN a \\cup DOMAIN b |-> CopiesIn(x, a) + CopiesIn(x, b)]\n"
    "a (-) b == [x \\in {y \\in DOMAIN a : a[y] > CopiesIn(y, b)} |-> a[x] - CopiesIn(x, b)]\n"
    "a \\sqsubseteq b == \\A x \\in DOMAIN a : x \\in DOMAIN b /\\ a[x] <= b[x]\n"
    "BagCardinality(bag) == Total(DOMAIN bag, LAMBDA x : bag[x])\n"
    "BagUnion(all) ==\n"
    "  [x \\in UNION {DOMAIN bag : bag \\in all} |-> Total(all, LAMBDA bag : CopiesIn(x, bag))]\n"
    "BagOfAll(Image(_), bag) ==\n"
    "  [y \\in {Image(x) : x \\in DOMAIN bag} |->\n"
    "     Total({x \\in DOMAIN bag : Image(x) = y}, LAMBDA x : bag[x])]\n"
    "SubBag(bag) ==\n"
    "  LET counts == UNION {1..bag[x] : x \\in DOMAIN bag}\n"
    "  IN UNION {{part \\in [kept -> counts] : part \\sqsubseteq bag} :\n"
    "            kept \\in SUBSET DOMAIN bag}\n";

// Proofs are skipped, so the proof libraries need only pass on the modules that they extend.
static const StandardModule modules[] = {
    {"Naturals", "", false},
    {"Integers", "EXTENDS Naturals\n", false},
    {"Reals", "EXTENDS Integers\n", false},
    {"Sequences", "", false},
    {"FiniteSets", "", false},
    {"TLC", "\nTLCEval(value) == value\n", false},
    {"Randomization", "", false},
    {"Bags", bags, false},
    {"TLAPS", "", true},
    {"NaturalsInduction", "EXTENDS Integers, TLAPS\n", true},
    {"WellFoundedInduction", "EXTENDS NaturalsInduction\n", true},
    {"FunctionTheorems", "EXTENDS Integers, TLAPS\n", true},
    {"FiniteSetTheorems", "EXTENDS FiniteSets, Sequences, FunctionTheorems, WellFoundedInduction\n",
     true},
    {"SequenceTheorems", "EXTENDS Sequences, FunctionTheorems, WellFoundedInduction\n", true},
    {"BagsTheorems", "EXTENDS Bags, FiniteSetTheorems, SequenceTheorems\n", true},
};

const Native *standard_native_at(size_t index) {
  return index < COUNT_OF(natives) ? &natives[index] : NULL;
}

const StandardModule *standard_module_at(size_t index) {
  return index < COUNT_OF(modules) ? &modules[index] : NULL;
}

const Native *standard_native(const char *name) {
  for (size_t i = 0; i < COUNT_OF(natives); i++)
    if (strcmp(natives[i].name, name) == 0)
      return &natives[i];
  return NULL;
}

const StandardModule *standard_module(const char *name) {
  for (size_t i = 0; i < COUNT_OF(modules); i++)
    if (strcmp(modules[i].name, name) == 0)
      return &modules[i];
  return NULL;
}

// Whether a line of the text starts with `Name(`, `Name ==` or `a name b ==`.
static bool defines(const char *units, const char *name) {
  size_t length = strlen(name);
  for (const char *line = units; (line = strchr(line, '\n'));) {
    line += strncmp(line, "\na ", 3) == 0 ? 3 : 1;
    if (strncmp(line, name, length) == 0 && (line[length] == '(' || line[length] == ' '))
      return true;
  }
  return false;
}

const char *standard_home(const char *name) {
  const Native *native = standard_native(name);
  for (size_t i = 0; !native && i < COUNT_OF(modules); i++)
    if (defines(modules[i].units, name))
      return modules[i].name;
  return native ? native->module : NULL;
}
