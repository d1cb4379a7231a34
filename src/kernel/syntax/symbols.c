// The operators, punctuation and keywords of TLA+, in all their spellings.
#include "kernel/syntax/symbols.h"

#include <string.h>

// clang-format off
static const SymbolForm forms[] = {
  {"~ \\lnot \\neg ¬", FIX_PREFIX, 4, 4}, {"[] □", FIX_PREFIX, 4, 15},
  {"<> ◇ ⋄", FIX_PREFIX, 4, 15}, {"ENABLED", FIX_PREFIX, 4, 15}, {"UNCHANGED", FIX_PREFIX, 4, 15},
  {"SUBSET", FIX_PREFIX, 10, 13}, {"UNION", FIX_PREFIX, 10, 13}, {"DOMAIN", FIX_PREFIX, 10, 13},
  {"-.", FIX_PREFIX, 12, 12}, {"'", FIX_POSTFIX, 15, 15}, {"^+ ⁺", FIX_POSTFIX, 15, 15},
  {"^*", FIX_POSTFIX, 15, 15}, {"^#", FIX_POSTFIX, 15, 15}, {"=> ⇒ ⟹", FIX_INFIX, 1, 1},
  {"<=> \\equiv ≡ ⇔ ⟺", FIX_INFIX, 2, 2}, {"~> ↝ ⇝", FIX_INFIX, 2, 2},
  {"-+-> ⇸ ⥅", FIX_INFIX, 2, 2}, {"/\\ \\land ∧", FIX_CHAIN, 3, 3},
  {"\\/ \\lor ∨", FIX_CHAIN, 3, 3}, {"=", FIX_INFIX, 5, 5}, {"# /= ≠", FIX_INFIX, 5, 5},
  {"\\in ∈", FIX_INFIX, 5, 5}, {"\\notin ∉", FIX_INFIX, 5, 5}, {"<", FIX_INFIX, 5, 5},
  {">", FIX_INFIX, 5, 5}, {"<= =< \\leq ≤", FIX_INFIX, 5, 5}, {">= \\geq ≥", FIX_INFIX, 5, 5},
  {"\\subseteq ⊆", FIX_INFIX, 5, 5}, {"\\subset ⊂", FIX_INFIX, 5, 5},
  {"\\supseteq ⊇", FIX_INFIX, 5, 5}, {"\\supset ⊃", FIX_INFIX, 5, 5}, {"-| ⊣", FIX_INFIX, 5, 5},
  {"|- ⊢", FIX_INFIX, 5, 5}, {"|= ⊨", FIX_INFIX, 5, 5}, {"=| ⫤", FIX_INFIX, 5, 5},
  {"::= ⩴", FIX_INFIX, 5, 5}, {":= ≔", FIX_INFIX, 5, 5}, {"\\approx ≈", FIX_INFIX, 5, 5},
  {"\\asymp ≍", FIX_INFIX, 5, 5}, {"\\cong ≅", FIX_INFIX, 5, 5}, {"\\doteq ≐", FIX_INFIX, 5, 5},
  {"\\gg ≫", FIX_INFIX, 5, 5}, {"\\ll ≪", FIX_INFIX, 5, 5}, {"\\prec ≺", FIX_INFIX, 5, 5},
  {"\\preceq ⪯", FIX_INFIX, 5, 5}, {"\\succ ≻", FIX_INFIX, 5, 5}, {"\\succeq ⪰", FIX_INFIX, 5, 5},
  {"\\propto ∝", FIX_INFIX, 5, 5}, {"\\sim ∼", FIX_INFIX, 5, 5}, {"\\simeq ≃", FIX_INFIX, 5, 5},
  {"\\sqsubset ⊏", FIX_INFIX, 5, 5}, {"\\sqsubseteq ⊑", FIX_INFIX, 5, 5},
  {"\\sqsupset ⊐", FIX_INFIX, 5, 5}, {"\\sqsupseteq ⊒", FIX_INFIX, 5, 5},
  {"\\cdot ⋅", FIX_CHAIN, 5, 14}, {"@@", FIX_CHAIN, 6, 6}, {":>", FIX_INFIX, 7, 7},
  {"<:", FIX_INFIX, 7, 7}, {"\\cup \\union ∪", FIX_CHAIN, 8, 8},
  {"\\cap \\intersect ∩", FIX_CHAIN, 8, 8}, {"\\ \\setminus", FIX_CHAIN, 8, 8},
  {".. ‥", FIX_INFIX, 9, 9}, {"... …", FIX_INFIX, 9, 9}, {"!! ‼", FIX_INFIX, 9, 13},
  {"##", FIX_CHAIN, 9, 13}, {"$", FIX_CHAIN, 9, 13}, {"$$", FIX_CHAIN, 9, 13},
  {"?\? ⁇", FIX_CHAIN, 9, 13}, {"\\sqcap ⊓", FIX_CHAIN, 9, 13}, {"\\sqcup ⊔", FIX_CHAIN, 9, 13},
  {"\\uplus ⊎", FIX_CHAIN, 9, 13}, {"\\wr ≀", FIX_INFIX, 9, 14}, {"+", FIX_CHAIN, 10, 10},
  {"++", FIX_CHAIN, 10, 10}, {"(+) \\oplus ⊕", FIX_CHAIN, 10, 10}, {"%", FIX_INFIX, 10, 11},
  {"%%", FIX_CHAIN, 10, 11}, {"|", FIX_CHAIN, 10, 11}, {"|| ‖", FIX_CHAIN, 10, 11},
  {"\\X \\times ×", FIX_CHAIN, 10, 13}, {"-", FIX_CHAIN, 11, 11}, {"--", FIX_CHAIN, 11, 11},
  {"(-) \\ominus ⊖", FIX_CHAIN, 11, 11}, {"*", FIX_CHAIN, 13, 13}, {"**", FIX_CHAIN, 13, 13},
  {"&", FIX_CHAIN, 13, 13}, {"&&", FIX_CHAIN, 13, 13}, {"(.) \\odot ⊙", FIX_CHAIN, 13, 13},
  {"(\\X) \\otimes ⊗", FIX_CHAIN, 13, 13}, {"\\o \\circ ∘", FIX_CHAIN, 13, 13},
  {"\\bigcirc ◯", FIX_CHAIN, 13, 13}, {"\\bullet ●", FIX_CHAIN, 13, 13},
  {"\\star ⋆", FIX_CHAIN, 13, 13}, {"/", FIX_INFIX, 13, 13}, {"//", FIX_INFIX, 13, 13},
  {"(/) \\oslash ⊘", FIX_INFIX, 13, 13}, {"\\div ÷", FIX_INFIX, 13, 13}, {"^", FIX_INFIX, 14, 14},
  {"^^", FIX_INFIX, 14, 14}, {"Nat ℕ", FIX_NAME, 0, 0}, {"Int ℤ", FIX_NAME, 0, 0},
  {"Real ℝ", FIX_NAME, 0, 0}, {"== ≜", FIX_NONE, 0, 0}, {"<- ← ⟵", FIX_NONE, 0, 0},
  {"-> → ⟶", FIX_NONE, 0, 0}, {"|-> ↦ ⟼", FIX_NONE, 0, 0}, {":: ∷", FIX_NONE, 0, 0},
  {"<< ⟨ 〈", FIX_NONE, 0, 0}, {">> ⟩ 〉", FIX_NONE, 0, 0}, {">>_ ⟩_ 〉_", FIX_NONE, 0, 0},
  {"\\A \\forall ∀", FIX_NONE, 0, 0}, {"\\E \\exists ∃", FIX_NONE, 0, 0}, {"\\AA", FIX_NONE, 0, 0},
  {"\\EE", FIX_NONE, 0, 0},
};
// clang-format on

// Each of these has one spelling.
static const SymbolForm plain = {
    .spellings = "( ) [ ] ]_ { } , : . ! @ _ WF_ SF_ ACTION ASSUME ASSUMPTION AXIOM BY CASE CHOOSE "
                 "CONSTANT CONSTANTS COROLLARY DEF DEFINE DEFS ELSE EXCEPT EXTENDS HAVE HIDE IF IN "
                 "INSTANCE LAMBDA LEMMA LET LOCAL MODULE NEW OBVIOUS OMITTED ONLY OTHER PICK PROOF "
                 "PROPOSITION PROVE QED RECURSIVE STATE SUFFICES TAKE TEMPORAL THEN THEOREM USE "
                 "VARIABLE VARIABLES WITH WITNESS"};

static void add_spellings(Table *table, const SymbolForm *form) {
  SyntaxSymbol *symbol = NULL;
  for (const char *at = form->spellings; *at; at += *at == ' ') {
    size_t length = strcspn(at, " ");
    const char *spelling = arena_strndup(table->arena, at, length);
    if (!symbol || form == &plain) {
      symbol = NEW(table->arena, SyntaxSymbol);
      *symbol = (SyntaxSymbol){spelling, form};
    }
    table_set_name(table, spelling, symbol);
    at += length;
  }
}

const Table *symbols_table(Arena *arena) {
  Table *table = NEW(arena, Table);
  table->arena = arena;
  for (size_t i = 0; i < COUNT_OF(forms); i++)
    add_spellings(table, &forms[i]);
  add_spellings(table, &plain);
  return table;
}
