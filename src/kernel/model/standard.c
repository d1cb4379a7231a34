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
  {"Randomization", "TestRandomSetOfSubsets", EXPR_OPAQUE, 3},

  {"TLCExt", "AssertError", EXPR_OPAQUE, 2}, {"TLCExt", "PickSuccessor", EXPR_OPAQUE, 1},
  {"TLCExt", "Trace", EXPR_OPAQUE, 0}, {"TLCExt", "TraceFrom", EXPR_OPAQUE, 1},
  {"TLCExt", "CounterExample", EXPR_OPAQUE, 0}, {"TLCExt", "ToTrace", EXPR_OPAQUE, 1},
  {"TLCExt", "TLCDefer", EXPR_OPAQUE, 1}, {"TLCExt", "TLCModelValue", EXPR_OPAQUE, 1},
  {"TLCExt", "TLCFP", EXPR_OPAQUE, 1}, {"TLCExt", "TLCGetOrDefault", EXPR_OPAQUE, 2},
  {"Json", "ToJson", EXPR_OPAQUE, 1}, {"Json", "ToJsonArray", EXPR_OPAQUE, 1},
  {"Json", "ToJsonObject", EXPR_OPAQUE, 1}, {"Json", "JsonSerialize", EXPR_OPAQUE, 2},
  {"Json", "JsonDeserialize", EXPR_OPAQUE, 1}, {"Json", "ndJsonSerialize", EXPR_OPAQUE, 2},
  {"Json", "ndJsonDeserialize", EXPR_OPAQUE, 1},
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

// The operators of the community's libraries that specs use most.
static const char folds[] =
    "\n"
    "MapThenFoldSet(Join(_, _), start, Image(_), Pick(_), set) ==\n"
    "  LET RECURSIVE Fold(_)\n"
    "      Fold(rest) == IF rest = {} THEN start\n"
    "                    ELSE LET one == Pick(rest) IN Join(Image(one), Fold(rest \\ {one}))\n"
    "  IN Fold(set)\n";

static const char functions[] =
    "LOCAL INSTANCE Naturals\n"
    "LOCAL INSTANCE Folds\n"
    "Range(f) == {f[key] : key \\in DOMAIN f}\n"
    "Restrict(f, keys) == [key \\in keys |-> f[key]]\n"
    "RestrictDomain(f, Keeps(_)) == Restrict(f, {key \\in DOMAIN f : Keeps(key)})\n"
    "RestrictValues(f, Keeps(_)) == Restrict(f, {key \\in DOMAIN f : Keeps(f[key])})\n"
    "Pointwise(f, g, Join(_, _)) == [key \\in DOMAIN f |-> Join(f[key], g[key])]\n"
    "Inverse(f, keys, values) ==\n"
    "  [value \\in values |-> CHOOSE key \\in keys : f[key] = value \\/ value \\notin Range(f)]\n"
    "AntiFunction(f) == Inverse(f, DOMAIN f, Range(f))\n"
    "IsInjective(f) == \\A one, other \\in DOMAIN f : one = other \\/ f[one] # f[other]\n"
    "Injection(keys, values) == {f \\in [keys -> values] : IsInjective(f)}\n"
    "Surjection(keys, values) == {f \\in [keys -> values] : values \\subseteq Range(f)}\n"
    "Bijection(keys, values) == {f \\in Surjection(keys, values) : IsInjective(f)}\n"
    "ExistsInjection(keys, values) == \\E f \\in Injection(keys, values) : TRUE\n"
    "ExistsSurjection(keys, values) == \\E f \\in Surjection(keys, values) : TRUE\n"
    "ExistsBijection(keys, values) == \\E f \\in Bijection(keys, values) : TRUE\n"
    "FoldFunctionOnSet(Join(_, _), start, f, keys) ==\n"
    "  MapThenFoldSet(Join, start, LAMBDA key : f[key], LAMBDA rest : CHOOSE k \\in rest : TRUE, "
    "keys)\n"
    "FoldFunction(Join(_, _), start, f) == FoldFunctionOnSet(Join, start, f, DOMAIN f)\n"
    "SumFunctionOnSet(f, keys) == FoldFunctionOnSet(+, 0, f, keys)\n"
    "SumFunction(f) == SumFunctionOnSet(f, DOMAIN f)\n";

static const char finite_sets_ext[] =
    "EXTENDS Integers, FiniteSets, Folds, Functions\n"
    "FoldSet(Join(_, _), start, set) ==\n"
    "  MapThenFoldSet(Join, start, LAMBDA one : one, LAMBDA rest : CHOOSE k \\in rest : TRUE, "
    "set)\n"
    "ReduceSet(Join(_, _), set, start) == FoldSet(Join, start, set)\n"
    "SumSet(set) == FoldSet(+, 0, set)\n"
    "ProductSet(set) == FoldSet(LAMBDA one, rest : one * rest, 1, set)\n"
    "MapThenSumSet(Weight(_), set) == FoldSet(LAMBDA one, rest : Weight(one) + rest, 0, set)\n"
    "FlattenSet(sets) == UNION sets\n"
    "SymDiff(left, right) == (left \\cup right) \\ (left \\cap right)\n"
    "Quantify(set, Holds(_)) == Cardinality({one \\in set : Holds(one)})\n"
    "kSubset(size, set) == {part \\in SUBSET set : Cardinality(part) = size}\n"
    "Max(set) == CHOOSE top \\in set : \\A other \\in set : other <= top\n"
    "Min(set) == CHOOSE bottom \\in set : \\A other \\in set : bottom <= other\n";

static const char sequences_ext[] =
    "EXTENDS Sequences, FiniteSetsExt\n"
    "LOCAL INSTANCE TLC\n"
    "ToSet(seq) == Range(seq)\n"
    "SetToSeq(set) ==\n"
    "  LET RECURSIVE List(_)\n"
    "      List(rest) == IF rest = {} THEN <<>>\n"
    "                    ELSE LET one == CHOOSE k \\in rest : TRUE IN <<one>> \\o List(rest \\ "
    "{one})\n"
    "  IN List(set)\n"
    "SetToSeqs(set) == Injection(1..Cardinality(set), set)\n"
    "SetToSortSeq(set, Before(_, _)) == SortSeq(SetToSeq(set), Before)\n"
    "TupleOf(set, length) == [1..length -> set]\n"
    "SeqOf(set, longest) == UNION {TupleOf(set, length) : length \\in 0..longest}\n"
    "BoundedSeq(set, longest) == SeqOf(set, longest)\n"
    "Contains(seq, item) == item \\in Range(seq)\n"
    "Reverse(seq) == [at \\in 1..Len(seq) |-> seq[Len(seq) + 1 - at]]\n"
    "Remove(seq, item) == SelectSeq(seq, LAMBDA other : other # item)\n"
    "ReplaceAll(seq, old, new) == [at \\in DOMAIN seq |-> IF seq[at] # old THEN seq[at] ELSE new]\n"
    "ReplaceAt(seq, at, item) == [seq EXCEPT ![at] = item]\n"
    "InsertAt(seq, at, item) == Append(SubSeq(seq, 1, at - 1), item) \\o SubSeq(seq, at, "
    "Len(seq))\n"
    "RemoveAt(seq, at) == SubSeq(seq, 1, at - 1) \\o SubSeq(seq, at + 1, Len(seq))\n"
    "Cons(item, seq) == <<item>> \\o seq\n"
    "Front(seq) == SubSeq(seq, 1, Len(seq) - 1)\n"
    "Last(seq) == seq[Len(seq)]\n"
    "IsPrefix(part, seq) == Len(part) <= Len(seq) /\\ \\A at \\in 1..Len(part) : part[at] = "
    "seq[at]\n"
    "IsStrictPrefix(part, seq) == Len(part) < Len(seq) /\\ IsPrefix(part, seq)\n"
    "IsSuffix(part, seq) == IsPrefix(Reverse(part), Reverse(seq))\n"
    "IsStrictSuffix(part, seq) == Len(part) < Len(seq) /\\ IsSuffix(part, seq)\n"
    "Prefixes(seq) == {SubSeq(seq, 1, length) : length \\in 0..Len(seq)}\n"
    "CommonPrefixes(seqs) ==\n"
    "  {part \\in UNION {Prefixes(seq) : seq \\in seqs} : \\A seq \\in seqs : IsPrefix(part, "
    "seq)}\n"
    "LongestCommonPrefix(seqs) ==\n"
    "  CHOOSE part \\in CommonPrefixes(seqs) : \\A other \\in CommonPrefixes(seqs) : "
    "IsPrefix(other, part)\n"
    "FoldLeft(Join(_, _), start, seq) ==\n"
    "  LET upto[at \\in 0..Len(seq)] == IF at = 0 THEN start ELSE Join(upto[at - 1], seq[at])\n"
    "  IN upto[Len(seq)]\n"
    "FoldRight(Join(_, _), seq, start) ==\n"
    "  FoldLeft(LAMBDA rest, item : Join(item, rest), start, Reverse(seq))\n"
    "FoldSeq(Join(_, _), start, seq) == FoldFunction(Join, start, seq)\n"
    "FlattenSeq(seqs) == FoldLeft(\\o, <<>>, seqs)\n";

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
    {"TLCExt",
     "\nAssertEq(left, right) == left = right\nTLCNoOp(value) == value\n"
     "TLCCache(value, key) == value\n",
     true},
    {"Json", "", true},
    {"Folds", folds, true},
    {"Functions", functions, true},
    {"FiniteSetsExt", finite_sets_ext, true},
    {"SequencesExt", sequences_ext, true},
    {"TLAPS", "", true},
    {"NaturalsInduction", "EXTENDS Integers, TLAPS\n", true},
    {"WellFoundedInduction", "EXTENDS NaturalsInduction\n", true},
    {"FunctionTheorems", "EXTENDS Integers, Functions, TLAPS\n", true},
    {"FiniteSetTheorems", "EXTENDS FiniteSets, Sequences, FunctionTheorems, WellFoundedInduction\n",
     true},
    {"SequenceTheorems", "EXTENDS Sequences, FunctionTheorems, WellFoundedInduction\n", true},
    {"SequencesExtTheorems", "EXTENDS SequencesExt, SequenceTheorems\n", true},
    {"FiniteSetsExtTheorems", "EXTENDS FiniteSetsExt, FiniteSetTheorems\n", true},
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

size_t standard_parameter_arity(ExprKind kind, size_t index) {
  return index != 1 ? 0 : kind == EXPR_SELECT_SEQ ? 1 : kind == EXPR_SORT_SEQ ? 2 : 0;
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
