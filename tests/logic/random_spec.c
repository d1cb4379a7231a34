#include "logic/random_spec.h"

#include <string.h>

#include "base/random.h"

const char RANDOM_SPEC_CONFIG[] = "INIT Init NEXT Next INVARIANTS First Second Third\n"
                                  "CONSTANTS Node = {n1, n2, n3} Nil = Nil K = 2\n"
                                  "  Quorum = {{n1, n2}, {n2, n3}}\n";

static const char PREAMBLE[] =
    "EXTENDS Integers, Sequences, FiniteSets, TLC\n"
    "CONSTANTS Node, Nil, K, Quorum\n"
    "VARIABLES b, i, n, o, s, t, q, f, r, m, d, u\n"
    "Majority == {X \\in SUBSET Node : 2 * Cardinality(X) > Cardinality(Node)}\n"
    "Max(X) == CHOOSE x \\in X : \\A y \\in X : x >= y\n"
    "Twice(Op(_), x) == Op(Op(x))\n"
    "Init == /\\ b = FALSE /\\ i = K - 1 /\\ n \\in Node /\\ o = Nil /\\ s = {n} /\\ t = {1}\n"
    "        /\\ q = <<1>> /\\ f = [x \\in Node |-> IF x = n THEN 1 ELSE 0]\n"
    "        /\\ r = [key |-> n, val |-> 0] /\\ m = {} /\\ d = <<>> /\\ u \\in Quorum\n";

static const char TOTAL[] = "At(g, x) == IF x \\in DOMAIN g THEN g[x] ELSE 2\n"
                            "Rest(g) == IF g = <<>> THEN <<0>> ELSE Tail(g)\n"
                            "Cut(g, x, y) == IF x > y \\/ (x >= 1 /\\ y <= Len(g))\n"
                            "                THEN SubSeq(g, x, y) ELSE <<2>>\n"
                            "Mod(x, y) == IF y > 0 THEN x % y ELSE 1\n"
                            "Top(X) == IF X = {} THEN 1 ELSE Max(X)\n"
                            "Val(x) == IF x.type = \"b\" THEN x.val ELSE 0\n";

static const char PARTIAL[] = "At(g, x) == g[x]\n"
                              "Rest(g) == Tail(g)\n"
                              "Cut(g, x, y) == SubSeq(g, x, y)\n"
                              "Mod(x, y) == x % y\n"
                              "Top(X) == Max(X)\n"
                              "Val(x) == x.val\n";

// A form starts with the letter of its type. `$I` is an expression of type I; `&I` is a new name of
// that type, in scope after the next `^`. The first form of each type has no parts.
//   Boolean, Integer, Node, Optional node, Set of nodes, seT of integers, seQuence, Function,
//   Record, Message, seX: set of messages, Dictionary, qUorum
static const char *const FORMS[] = {
    "Bb",
    "B$B /\\ $B",
    "B$B \\/ $B",
    "B~$B",
    "B$B => $B",
    "B$B = $B",
    "B$B <=> $B",
    "BIF $B THEN $B ELSE $B",
    "B$I < $I",
    "B$I <= $I",
    "B$I = $I",
    "B$I >= $I",
    "B$N = $N",
    "B$O = $O",
    "B$O # Nil",
    "B$O \\in $S",
    "B$S = $S",
    "B$S \\subseteq $S",
    "B$I \\in $T",
    "B$T = $T",
    "B$Q = $Q",
    "B$F = $F",
    "B$R = $R",
    "B$M \\in $X",
    "B$X \\subseteq $X",
    "B$D = $D",
    "B$S \\in Majority",
    "B$S \\in Quorum",
    "B$S \\in SUBSET $S",
    "B$F \\in [Node -> $T]",
    "B$D \\in [$S -> $T]",
    "B$Q \\in Seq($T)",
    "B$R \\in [key : $S, val : $T]",
    "B\\A &N \\in $S : ^$B",
    "B\\E &N \\in $S : ^$B",
    "B\\A &I \\in $T : ^$B",
    "B\\E &I \\in $T : ^$B",
    "B\\E &M \\in $X : ^$B",
    "B\\A &M \\in $X : ^$B",
    "B\\E &S \\in Majority : ^$B",
    "B\\A &U \\in Quorum : ^$B",
    "B\\E &S \\in SUBSET $S : ^$B",
    "B$M.type = \"a\"",
    "BCardinality($S) <= 1",
    "BCardinality($T) = 2",
    "BCardinality($X) > 1",
    "BCardinality($S) > Cardinality(Node) \\div 2",
    "B2 * Cardinality($S) >= Cardinality(Node)",
    "B3 * Cardinality($S) > 2 * Cardinality(Node)",
    "B2 * Cardinality($S) > Cardinality($S)",
    "BCardinality($S) < (Cardinality(Node) + 2) \\div 2",
    "BCardinality($S) >= $I",
    "BLET &I == $I IN ^$B",
    "BLET &S == $S IN ^$B",

    "Ii",
    "I0",
    "I1",
    "I2",
    "IK",
    "I$I + 1",
    "I$I - 1",
    "I$I + $I",
    "I$I - $I",
    "I2 * $I",
    "I-$I",
    "I$I \\div 2",
    "I$I % 3",
    "IMod($I, $I)",
    "IMod($I + 1, K)",
    "I$F[$N]",
    "IAt($F, $O)",
    "IAt($Q, $I)",
    "IAt($D, $N)",
    "ILen($Q)",
    "I$R.val",
    "IVal($M)",
    "ITop($T)",
    "IMax({$I, $I})",
    "IIF $B THEN $I ELSE $I",
    "ICASE $B -> $I [] OTHER -> $I",
    "ICardinality({$O, $O})",
    "ITwice(LAMBDA &I : ^$I, 1)",

    "Nn",
    "N$R.key",
    "N$M.from",
    "NIF $B THEN $N ELSE $N",
    "Oo",
    "ONil",
    "O$N",
    "OIF $B THEN $O ELSE $O",
    "Uu",
    "UIF $B THEN $U ELSE $U",

    "Ss",
    "S{}",
    "SNode",
    "S$U",
    "S{$N, $N}",
    "S$S \\cup $S",
    "S$S \\cap $S",
    "S$S \\ {$O}",
    "S$S \\ $S",
    "S{&N \\in $S : ^$B}",
    "S{x.from : x \\in $X}",
    "SDOMAIN $D",
    "SUNION {$S, $S}",
    "SIF $B THEN $S ELSE $S",

    "Tt",
    "T{}",
    "T{$I, $I}",
    "T$I..$I",
    "T0..K",
    "T$T \\cup $T",
    "T$T \\ $T",
    "T$T \\cap Nat",
    "TDOMAIN $Q",
    "T{&I \\in $T : ^$B}",
    "T{x + 1 : x \\in $T}",
    "T{f[x] : x \\in $S}",
    "TUNION {x..2 : x \\in $T}",
    "TIF $B THEN $T ELSE $T",

    "Qq",
    "Q<<>>",
    "Q<<$I, $I>>",
    "QAppend($Q, $I)",
    "QRest($Q)",
    "QCut($Q, $I, $I)",
    "Q$Q \\o $Q",
    "Q[$Q EXCEPT ![$I] = $I]",
    "Q[&I \\in 1..$I |-> ^$I]",
    "Q[&I \\in DOMAIN $Q |-> ^$I]",
    "QIF $B THEN $Q ELSE $Q",

    "Ff",
    "F[&N \\in Node |-> ^$I]",
    "F[$F EXCEPT ![$N] = $I]",
    "F[$F EXCEPT ![$N] = @ + 1]",
    "F$D @@ $F",
    "FIF $B THEN $F ELSE $F",

    "Dd",
    "D<<>>",
    "D$N :> $I",
    "D$D @@ $D",
    "D[&N \\in $S |-> ^$I]",
    "D[$D EXCEPT ![$N] = $I]",
    "DIF $B THEN $D ELSE $F",

    "Rr",
    "R[key |-> $N, val |-> $I]",
    "R[$R EXCEPT !.val = $I]",
    "RIF $B THEN $R ELSE $R",

    "M[type |-> \"a\", from |-> n]",
    "M[type |-> \"a\", from |-> $N]",
    "M[type |-> \"b\", from |-> $N, val |-> $I % 2]",
    "M[type |-> \"c\", from |-> $N, to |-> $O, ok |-> $B]",
    "M[type |-> \"d\", from |-> $N, seen |-> $S]",
    "M[type |-> \"e\", from |-> n, clock |-> [&N \\in Node |-> ^$B]]",
    "M[type |-> \"f\", from |-> n, log |-> IF $B THEN q ELSE <<>>]",
    "M[type |-> \"g\", from |-> n, ids |-> $T \\cap {0, 1}]",
    "MIF $B THEN $M ELSE $M",

    "Xm",
    "X{$M}",
    "X$X \\cup {$M}",
    "X$X \\ {$M}",
    "X{&M \\in $X : ^$B}",
    "X[type : {\"a\"}, from : $S]",
    "XIF $B THEN $X ELSE $X",
};

// Each keeps its variable within small bounds.
static const char *const ASSIGNMENTS[][3] = {
    {"b' = $B", "b' \\in {$B, $B}", "b' = (i' < $I)"},
    {"i' = $I % 3", "i' \\in $T \\cap 0..2", "\\E &I \\in 0..1 : ^i' = $I % 3"},
    {"n' = $N", "n' \\in $S", "IF $B THEN n' = $N ELSE n' = n"},
    {"o' = $O", "o' \\in $S \\cup {Nil}", "o' = n'"},
    {"s' = $S", "s' \\in SUBSET $S", "\\E &M \\in $X : ^s' = $S"},
    {"t' = $T \\cap 0..2", "t' = {x % 3 : x \\in $T}", "($B /\\ t' = {}) \\/ t' = {i}"},
    {"LET z == $Q IN Len(z) <= 2 /\\ q' = [y \\in DOMAIN z |-> z[y] % 3]", "q' = Rest(q)",
     "Len(q) < 2 /\\ q' = Append(q, $I % 3)"},
    {"f' = [y \\in Node |-> $F[y] % 3]", "f' = [f EXCEPT ![$N] = $I % 3]",
     "f' \\in [Node -> $T \\cap {0, 1}]"},
    {"r' = [$R EXCEPT !.val = @ % 3]", "r' \\in [key : $S, val : {0, 2}]",
     "CASE $B -> r' = r [] OTHER -> r' = [r EXCEPT !.key = $N]"},
    {"m' = $X", "m' = m \\cup {$M}", "\\E &M \\in $X : ^m' = m \\cup {$M}"},
    {"LET z == $D IN d' = [y \\in DOMAIN z |-> z[y] % 3]", "d' = ($N :> $I % 3) @@ d",
     "d' = [d EXCEPT ![$N] = 2]"},
    {"u' = $U", "u' \\in Quorum", "\\E &U \\in Quorum : ^$B /\\ u' = $U"},
};

static const char VARIABLES[] = "binostqfrmdu";

enum {
  MOST_NAMES = 32,
  ACTION_COUNT = 4
};

typedef struct {
  Text out;
  Random random;
  char types[MOST_NAMES]; // of the names in scope; name k is `v<ids[k]>`
  size_t ids[MOST_NAMES], name_count, next_id;
} Generator;

static void write_form(Generator *generator, const char *form, int depth);

static bool write_name(Generator *generator, char type) {
  for (size_t i = generator->name_count; i-- > 0;)
    if (generator->types[i] == type && random_below(&generator->random, 3)) {
      text_printf(&generator->out, "v%zu", generator->ids[i]);
      return true;
    }
  return false;
}

static void write_expression(Generator *generator, char type, int depth) {
  bool is_leaf = depth <= 0 || random_below(&generator->random, 4) == 0;
  if (is_leaf && write_name(generator, type))
    return;
  size_t first = 0, count = 0;
  while (FORMS[first][0] != type)
    first++;
  while (first + count < COUNT_OF(FORMS) && FORMS[first + count][0] == type)
    count++;
  text_add(&generator->out, "(");
  write_form(generator, FORMS[first + (is_leaf ? 0 : random_below(&generator->random, count))] + 1,
             depth - 1);
  text_add(&generator->out, ")");
}

static void write_form(Generator *generator, const char *form, int depth) {
  size_t outer = generator->name_count, id = 0;
  char type = 0;
  for (; *form; form++) {
    if (*form == '$') {
      write_expression(generator, *++form, depth);
    } else if (*form == '&') {
      type = *++form;
      text_printf(&generator->out, "v%zu", id = generator->next_id++);
    } else if (*form == '^') {
      generator->types[generator->name_count] = type;
      generator->ids[generator->name_count++] = id;
    } else {
      text_add_char(&generator->out, *form);
    }
  }
  generator->name_count = outer;
}

// i and n come first, as other conjuncts read their next values.
static void write_action(Generator *generator, size_t index) {
  static const size_t ORDER[] = {1, 2, 0, 3, 4, 5, 6, 7, 8, 9, 10, 11};
  text_printf(&generator->out, "Act%zu ==\n  /\\ ", index);
  write_form(generator, index % 2 ? "$B" : "TRUE", 2);
  for (size_t i = 0; i < COUNT_OF(ORDER); i++) {
    text_add(&generator->out, "\n  /\\ ");
    if (random_below(&generator->random, 4))
      text_printf(&generator->out, "UNCHANGED %c", VARIABLES[ORDER[i]]);
    else
      write_form(generator, ASSIGNMENTS[ORDER[i]][random_below(&generator->random, 3)], 3);
  }
  text_add(&generator->out, "\n");
}

const char *random_spec(Arena *arena, uint64_t seed, bool is_total) {
  static const char *const INVARIANTS[] = {"First", "Second", "Third"};
  Generator generator = {.out.arena = arena, .random = {seed}};
  text_printf(&generator.out, "%s%s", PREAMBLE, is_total ? TOTAL : PARTIAL);
  for (size_t i = 0; i < ACTION_COUNT; i++)
    write_action(&generator, i);
  text_add(&generator.out, "Next == Act0 \\/ Act1 \\/ Act2 \\/ Act3\n");
  for (size_t i = 0; i < COUNT_OF(INVARIANTS); i++) {
    text_printf(&generator.out, "%s == ", INVARIANTS[i]);
    write_form(&generator, "$B\n", 4);
  }
  return text_string(&generator.out);
}
