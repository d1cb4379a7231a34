// What a TLAPS proof needs to know of Cardinality and of majorities, proved from TLAPS's library.
#include "app/emit/tlaps/script.h"
#include "kernel/model/inspect.h"
#include "kernel/model/rewrite.h"
#include "kernel/types/type.h"

// In these patterns, $C is the carrier, $M its majorities, $D their definitions, $F the
// assumptions, $A and $B are subsets, $x and $y are members, and $S, $N and $G are the lemmas on
// sizes, meeting and growth.
static const char SIZES[] = "/\\ Cardinality($C) \\in Nat\n"
                            "  /\\ \\A $A \\in SUBSET $C : Cardinality($A) \\in Nat\n"
                            "  BY $F, FS_Subset, FS_CardinalityType\n";
static const char MEET[] =
    "\\A $A, $B \\in SUBSET $C :\n"
    "    Cardinality($A) + Cardinality($B) > Cardinality($C) => \\E $x \\in $A : $x \\in $B\n"
    "  BY $F, FS_MajoritiesIntersect\n";
static const char GROW[] =
    "\\A $A, $B \\in SUBSET $C : $A \\subseteq $B => Cardinality($A) <= Cardinality($B)\n"
    "  BY $F, FS_Subset\n";
static const char FEW[] =
    "\\A $A \\in SUBSET $C :\n"
    "    /\\ Cardinality($A) = 0 <=> $A = {}\n"
    "    /\\ Cardinality($A) <= 1 <=> \\A $x, $y \\in $A : $x = $y\n"
    "<1> TAKE $A \\in SUBSET $C\n"
    "<1>1. IsFiniteSet($A) /\\ Cardinality($A) \\in Nat\n"
    "  BY $F, FS_Subset, FS_CardinalityType\n"
    "<1>2. Cardinality($A) = 0 <=> $A = {}\n"
    "  BY <1>1, FS_EmptySet\n"
    "<1>3. Cardinality($A) = 1 <=> \\E $x : $A = {$x}\n"
    "  BY <1>1, FS_Singleton\n"
    "<1>4. \\A $x \\in $A : (\\A $y \\in $A : $x = $y) => $A = {$x}\n"
    "  OBVIOUS\n"
    "<1>5. Cardinality($A) <= 1 <=> Cardinality($A) = 0 \\/ Cardinality($A) = 1\n"
    "  BY <1>1\n"
    "<1> QED\n"
    "  BY <1>2, <1>3, <1>4, <1>5, Zenon\n";
static const char MAJORITIES_MEET[] =
    "/\\ \\A $A \\in $M : \\A $x \\in $A : $x \\in $C\n"
    "  /\\ \\A $A, $B \\in $M : \\E $x \\in $A : $x \\in $B\n"
    "<1>1. $M \\subseteq SUBSET $C\n"
    "  BY DEF $D\n"
    "<1>2. ASSUME NEW $A \\in $M, NEW $B \\in $M\n"
    "      PROVE  Cardinality($A) + Cardinality($B) > Cardinality($C)\n"
    "  BY $S DEF $D\n"
    "<1> QED\n"
    "  BY <1>1, <1>2, $N, Zenon\n";
static const char MAJORITIES_ALL[] = "$C \\in $M\n"
                                     "<1>1. Cardinality($C) # 0\n"
                                     "  BY $F, FS_EmptySet\n"
                                     "<1> QED\n"
                                     "  BY <1>1, $S DEF $D\n";
static const char MAJORITIES_GROW[] =
    "\\A $A \\in $M, $B \\in SUBSET $C : $A \\subseteq $B => $B \\in $M\n"
    "<1>1. SUFFICES ASSUME NEW $A \\in $M, NEW $B \\in SUBSET $C, $A \\subseteq $B PROVE $B \\in "
    "$M\n"
    "  OBVIOUS\n"
    "<1>2. Cardinality($A) <= Cardinality($B)\n"
    "  BY <1>1, $G\n"
    "<1> QED\n"
    "  BY <1>2, $S DEF $D\n";

typedef struct {
  Script *script;
  const char *subject;    // for the lemmas' names
  const char *words[128]; // by the letter after `$`
} Filling;

static const char *add_lemma(const Filling *filling, const char *title, const char *pattern) {
  Script *script = filling->script;
  const char *wish = arena_printf(script->arena, "%s %s", filling->subject, title);
  const char *name = script_lemma(script, "LEMMA", wish);
  for (; *pattern; pattern++) {
    script->step_count += pattern[0] == '\n' && pattern[1] == '<';
    if (*pattern == '$')
      text_add(&script->text, filling->words[(unsigned char)*++pattern]);
    else
      text_add_char(&script->text, *pattern);
  }
  return name;
}

// Whether any two sets with  weight * |Q| + offset >= share * n  meet, for every n from 1 up.
static bool members_meet(const Family *family) {
  return family->kind == FAMILY_THRESHOLD && 2 * family->share >= family->weight &&
         2 * (family->share - family->offset) > family->weight;
}

typedef struct {
  Script *script;
  const Expr *wanted; // inlined
  bool counts;        // some Cardinality lies outside the majorities
} Search;

static bool is_majorities(const Script *script, const Definition *definition) {
  for (size_t i = 0; i < script->majorities.count; i++)
    if (script->majorities.items[i].definition == definition)
      return true;
  return false;
}

static bool find_majorities(void *context, const Expr *expr) {
  Search *search = context;
  Arena *arena = search->script->arena;
  if (expr->kind != EXPR_CALL || expr->count || expr->definition->is_local ||
      expr->definition->body->kind != EXPR_FILTER)
    return true;
  if (!is_majorities(search->script, expr->definition) &&
      expr_equal(expr_inline(arena, expr), search->wanted))
    vec_push(arena, &search->script->majorities, (Majorities){.definition = expr->definition});
  return true;
}

static bool find_counting(void *context, const Expr *expr) {
  Search *search = context;
  search->counts |= expr->kind == EXPR_CARDINALITY;
  return expr->kind != EXPR_CALL || !is_majorities(search->script, expr->definition);
}

static bool list_definition(void *context, const Expr *expr) {
  Text *names = context;
  if (expr->kind == EXPR_CALL && !expr->definition->is_local)
    text_printf(names, "%s%s", names->length ? ", " : "", expr->definition->name);
  return true;
}

static void prove_majorities(Filling filling, Majorities *majorities) {
  Text unfolded = {.arena = filling.script->arena};
  expr_visit(script_call(filling.script, majorities->definition), list_definition, &unfolded);
  filling.subject = filling.words['M'] = majorities->definition->name;
  filling.words['D'] = text_string(&unfolded);
  majorities->meet = add_lemma(&filling, "Meet", MAJORITIES_MEET);
  majorities->all = add_lemma(&filling, "All", MAJORITIES_ALL);
  majorities->grow = add_lemma(&filling, "Grow", MAJORITIES_GROW);
}

static Filling filling_for(Script *script, const Carrier *carrier) {
  const Names *names = script->restater->names;
  const Expr *set = restate(script->restater, carrier->set);
  Filling filling = {script, carrier->name, {0}};
  const char *text = expr_text(script->arena, set, NULL);
  filling.words['C'] = set->count ? arena_printf(script->arena, "(%s)", text) : text;
  filling.words['F'] = script->module->assumed ? script->module->assumed : "TRUE";
  filling.words['A'] = names_suggest(names, "S1");
  filling.words['B'] = names_suggest(names, "S2");
  filling.words['x'] = names_suggest(names, "e1");
  filling.words['y'] = names_suggest(names, "e2");
  return filling;
}

static void find_majorities_of(Script *script, size_t carrier, const Expr *all) {
  const Typing *typing = script->module->result->typing;
  for (size_t i = 0; i < typing_family_count(typing); i++) {
    const Family *family = typing_family(typing, i);
    if (family->carrier == carrier && members_meet(family))
      expr_visit(all, find_majorities,
                 &(Search){script, .wanted = expr_inline(script->arena, family->set)});
  }
}

void script_counting(Script *script, const ExprList *uses) {
  const Scope *scope = script->module->result->scope;
  const Expr *all = expr_junction(script->arena, EXPR_AND, uses);
  size_t *starts = NEW_ARRAY(script->arena, size_t, scope->carriers.count + 1);
  for (size_t i = 0; i < scope->carriers.count; i++) {
    find_majorities_of(script, i, all);
    starts[i + 1] = script->majorities.count;
  }
  Search search = {.script = script};
  expr_visit(all, find_counting, &search);
  for (size_t i = 0; i < scope->carriers.count; i++) {
    if (scope->carriers.items[i].is_fixed || (!search.counts && starts[i] == starts[i + 1]))
      continue;
    Filling filling = filling_for(script, &scope->carriers.items[i]);
    filling.words['S'] = add_lemma(&filling, "Sizes", SIZES);
    filling.words['N'] = add_lemma(&filling, "Meet", MEET);
    filling.words['G'] = add_lemma(&filling, "Grow", GROW);
    for (size_t k = starts[i]; k < starts[i + 1]; k++)
      prove_majorities(filling, &script->majorities.items[k]);
    if (!search.counts)
      continue;
    filling.words['W'] = add_lemma(&filling, "Few", FEW);
    for (const char *letter = "SNGW"; *letter; letter++)
      vec_push(script->arena, &script->counting, filling.words[(unsigned char)*letter]);
  }
}
