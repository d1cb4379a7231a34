// The text of the modules that come with TLC, TLAPS and Apalache, apart from their natives.
#include "kernel/model/standard.h"

// clang-format off
// What the other modules are built from. standard_intrinsic names those that have a meaning in C.
static const char *const PRIMITIVES_TEXT[] = {
  "LOCAL INSTANCE Naturals",
  "LOCAL INSTANCE Sequences",
  "FoldAnyOrder(Join(_, _), start, set) ==",
  "  LET RECURSIVE Fold(_)",
  "      Fold(rest) == IF rest = {} THEN start",
  "                    ELSE LET one == CHOOSE lastOne \\in rest : TRUE",
  "                         IN Join(one, Fold(rest \\ {one}))",
  "  IN Fold(set)",
  "FoldInOrder(Join(_, _), start, seq) ==",
  "  LET upto[at \\in 0..Len(seq)] == IF at = 0 THEN start ELSE Join(upto[at - 1], seq[at])",
  "  IN upto[Len(seq)]",
  "SumOver(set, Weight(_)) == FoldAnyOrder(LAMBDA one, sum : Weight(one) + sum, 0, set)",
  "Counting(length) == [at \\in 1..length |-> at]",
  "PairsConnected(Related(_, _), set) ==",
  "  FoldAnyOrder(LAMBDA via, known :",
  "                 known \\cup {p \\in set \\X set : <<p[1], via>> \\in known /\\ <<via,",
  "                     p[2]>> \\in known},",
  "               {p \\in set \\X set : Related(p[1], p[2])}, set)",
  "PathsWithoutRepeats(Related(_, _), set) ==",
  "  LET RECURSIVE Grow(_)",
  "      Grow(paths) ==",
  "        IF paths = {} THEN {}",
  "        ELSE paths \\cup Grow(UNION {{Append(path, to) :",
  "                to \\in {n \\in set : Related(path[Len(path)], n) /\\",
  "                                    \\A at \\in DOMAIN path : path[at] # n}} :",
  "                                        path \\in paths})",
  "  IN Grow({<<n>> : n \\in set})",
  NULL};

static const char *const RANDOMIZATION_TEXT[] = {
  "LOCAL INSTANCE Naturals",
  "LOCAL INSTANCE FiniteSets",
  "TestRandomSetOfSubsets(count, size, set) ==",
  "  [trial \\in 1..5 |-> Cardinality(RandomSetOfSubsets(count, size, set))]",
  NULL};

// A bag is a function from its members to how often each occurs.
static const char *const BAGS_TEXT[] = {
  "EXTENDS TLC",
  "LOCAL INSTANCE Naturals",
  "LOCAL INSTANCE _Primitives",
  "EmptyBag == <<>>",
  "BagToSet(bag) == DOMAIN bag",
  "SetToBag(set) == [x \\in set |-> 1]",
  "BagIn(x, bag) == x \\in DOMAIN bag",
  "CopiesIn(x, bag) == IF x \\in DOMAIN bag THEN bag[x] ELSE 0",
  "IsABag(bag) == \\A x \\in DOMAIN bag : bag[x] \\in Nat /\\ bag[x] # 0",
  "a (+) b == [x \\in DOMAIN a \\cup DOMAIN b |-> CopiesIn(x, a) + CopiesIn(x, b)]",
  "a (-) b == [x \\in {y \\in DOMAIN a : a[y] > CopiesIn(y, b)} |-> a[x] - CopiesIn(x, b)]",
  "a \\sqsubseteq b == \\A x \\in DOMAIN a : x \\in DOMAIN b /\\ a[x] <= b[x]",
  "BagCardinality(bag) == SumOver(DOMAIN bag, LAMBDA x : bag[x])",
  "BagUnion(all) ==",
  "  [x \\in UNION {DOMAIN bag : bag \\in all} |-> SumOver(all, LAMBDA bag : CopiesIn(x, bag))]",
  "BagOfAll(Image(_), bag) ==",
  "  [y \\in {Image(x) : x \\in DOMAIN bag} |->",
  "     SumOver({x \\in DOMAIN bag : Image(x) = y}, LAMBDA x : bag[x])]",
  "SubBag(bag) ==",
  "  LET counts == UNION {1..bag[x] : x \\in DOMAIN bag}",
  "  IN UNION {{part \\in [kept -> counts] : part \\sqsubseteq bag} : kept \\in SUBSET DOMAIN bag}",
  NULL};

static const char *const REAL_TIME_TEXT[] = {
  "EXTENDS Reals",
  "VARIABLE now",
  "RTBound(action, kept, soonest, latest) == \\EE timer : timer",
  "RTnow(kept) ==",
  "  LET Tick == now' \\in Real /\\ now' > now /\\ UNCHANGED kept",
  "  IN now \\in Real /\\ [][Tick]_now /\\ \\A time \\in Real : WF_now(Tick /\\ now' > time)",
  NULL};

static const char *const TLC_EXT_TEXT[] = {
  "LOCAL INSTANCE TLC",
  "LOCAL INSTANCE _Primitives",
  "AssertEq(left, right) == left = right",
  "TLCNoOp(value) == value",
  "TLCCache(value, key) == value",
  "TLCDefer(value) == TRUE",
  "TLCModelValue(name) == NoValue(\"TLCModelValue\")",
  "PickSuccessor(goes) == goes \\/ NoValue(\"PickSuccessor, which would ask at the terminal\")",
  "AssertError(message, value) == NoValue(\"AssertError, which compares TLC's own messages\")",
  "TLCGetOrDefault(key, default) == NoValue(\"TLCGetOrDefault, which reads TLC's registers\")",
  "TLCGetAndSet(key, Join(_, _), value, default) == TLCGetOrDefault(key, default)",
  "TLCFP(value) == NoValue(\"TLCFP, which gives TLC's own fingerprints\")",
  "TLCEvalDefinition(name) == NoValue(\"TLCEvalDefinition\")",
  "Trace == NoValue(\"Trace\")",
  "TraceFrom(state) == NoValue(\"TraceFrom\")",
  "CounterExample == NoValue(\"CounterExample\")",
  "ToTrace(graph) == NoValue(\"ToTrace\")",
  NULL};

static const char *const TOOLBOX_TEXT[] = {
  "LOCAL INSTANCE _Primitives",
  "_TETrace == NoValue(\"_TETrace\")",
  "_TEPosition == NoValue(\"_TEPosition\")",
  NULL};

static const char *const APALACHE_TEXT[] = {
  "LOCAL INSTANCE Naturals",
  "LOCAL INSTANCE Sequences",
  "LOCAL INSTANCE TLC",
  "LOCAL INSTANCE _Primitives",
  "a := b == a = b",
  "Skolem(formula) == formula",
  "Expand(set) == set",
  "ConstCardinality(formula) == formula",
  "Guess(set) == CHOOSE one \\in set : TRUE",
  "Gen(size) == NoValue(\"Gen, which only Apalache gives a value\")",
  "SetAsFun(pairs) ==",
  "  [key \\in {p[1] : p \\in pairs} |-> (CHOOSE p \\in pairs : p[1] = key)[2]]",
  "MkSeq(length, Item(_)) == [at \\in 1..length |-> Item(at)]",
  "FunAsSeq(f, length, capacity) ==",
  "  [at \\in 1..(IF length < capacity THEN length ELSE capacity) |-> f[at]]",
  "ApaFoldSet(Join(_, _), start, set) ==",
  "  FoldAnyOrder(LAMBDA one, rest : Join(rest, one), start, set)",
  "ApaFoldSeqLeft(Join(_, _), start, seq) == FoldInOrder(Join, start, seq)",
  "Repeat(Step(_, _), times, start) == FoldInOrder(Step, start, Counting(times))",
  NULL};

static const char *const FINITE_SET_THEOREMS_TEXT[] = {
  "EXTENDS FiniteSets, Sequences, FunctionTheorems, WellFoundedInduction",
  NULL};

static const char *const SEQUENCE_THEOREMS_TEXT[] = {
  "EXTENDS Sequences, FunctionTheorems, WellFoundedInduction",
  NULL};

const StandardModule STANDARD_MODULES[] = {
  {"_Primitives", MODULE_PRIVATE, PRIMITIVES_TEXT, NULL},
  {"Naturals", MODULE_STANDARD, NULL, NULL},
  {"Integers", MODULE_STANDARD, (const char *const[]){"EXTENDS Naturals", NULL}, NULL},
  {"Reals", MODULE_STANDARD, (const char *const[]){"EXTENDS Integers", NULL}, NULL},
  {"Sequences", MODULE_STANDARD, NULL, NULL},
  {"FiniteSets", MODULE_STANDARD, NULL, NULL},
  {"TLC", MODULE_STANDARD, (const char *const[]){"TLCEval(value) == value", NULL}, NULL},
  {"Randomization", MODULE_STANDARD, RANDOMIZATION_TEXT, NULL},
  {"Bags", MODULE_STANDARD, BAGS_TEXT, NULL},
  {"RealTime", MODULE_OPTIONAL, REAL_TIME_TEXT, NULL},
  {"TLCExt", MODULE_OPTIONAL, TLC_EXT_TEXT,
   "AssertError PickSuccessor Trace CounterExample ToTrace TLCModelValue TLCFP TLCGetOrDefault "
   "TLCEvalDefinition "},
  {"Toolbox", MODULE_OPTIONAL, TOOLBOX_TEXT, NULL},
  {"Apalache", MODULE_OPTIONAL, APALACHE_TEXT, "ApaFoldSet ApaFoldSeqLeft Repeat "},
  // The proof libraries need only pass on the modules that they extend.
  {"TLAPS", MODULE_OPTIONAL, NULL, NULL},
  {"NaturalsInduction", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS Integers, TLAPS", NULL}, NULL},
  {"WellFoundedInduction", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS NaturalsInduction", NULL}, NULL},
  {"FunctionTheorems", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS Integers, Functions, TLAPS", NULL}, NULL},
  {"FiniteSetTheorems", MODULE_OPTIONAL, FINITE_SET_THEOREMS_TEXT, NULL},
  {"SequenceTheorems", MODULE_OPTIONAL, SEQUENCE_THEOREMS_TEXT, NULL},
  {"SequencesExtTheorems", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS SequencesExt, SequenceTheorems", NULL}, NULL},
  {"FiniteSetsExtTheorems", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS FiniteSetsExt, FiniteSetTheorems", NULL}, NULL},
  {"BagsTheorems", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS Bags, FiniteSetTheorems, SequenceTheorems", NULL}, NULL},
  {"FoldsTheorems", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS Folds, FiniteSets", NULL}, NULL},
  {"GraphTheorems", MODULE_OPTIONAL, (const char *const[]){"EXTENDS Graphs", NULL}, NULL},
  {"QuorumTheorems", MODULE_OPTIONAL,
   (const char *const[]){"EXTENDS Quorum, Integers, FiniteSets", NULL}, NULL},
  {NULL, MODULE_PRIVATE, NULL, NULL}};
// clang-format on
