#include "kernel/model/proof_names.h"

// The proof libraries are built in without their theorems, provers and operators, so a name that
// could be one of theirs is let through. This walks the syntax, as such a name has no meaning to
// resolve to.

// An INSTANCE step declares this, in place of the names that it brings.
#define ANY_NAME "INSTANCE"

typedef enum {
  ROLE_VALUE,
  ROLE_ARGUMENT, // may be an operator, without its arguments
  ROLE_FACT,
} Role;

static void check_expression(Resolver *resolver, const Meanings *names, const Node *node,
                             Role role);

static void declare(Resolver *resolver, Meanings *names, const Node *name, MeaningKind kind,
                    size_t arity) {
  Meaning meaning = {.kind = kind, .name = name->text, .span = name->span, .arity = arity};
  resolve_declare(resolver, names, name, meaning_new(resolver->arena, meaning));
}

static void declare_all(Resolver *resolver, Meanings *names, const NodeList *declarations) {
  for (size_t i = 0; i < declarations->count; i++) {
    const Node *name = declarations->items[i];
    declare(resolver, names, name, name->arity ? MEANING_OPERATOR : MEANING_VALUE, name->arity);
  }
}

static void check_parts(Resolver *resolver, const Meanings *names, const NodeList *parts,
                        Role role) {
  for (size_t i = 0; i < parts->count; i++)
    check_expression(resolver, names, parts->items[i], role);
}

// `<02>a.` is the step <2>a. NULL for a step without a name, or with a relative level.
static const char *step_name(Arena *arena, const char *number) {
  char *end;
  unsigned long level = strtoul(number + 1, &end, 10);
  int length = (int)strcspn(end + 1, ".");
  return *end == '>' && length ? arena_printf(arena, "<%lu>%.*s", level, length, end + 1) : NULL;
}

static bool is_step(const Node *name) {
  return name->text[0] == '<' && name->text[1] && strchr("0123456789*+", name->text[1]);
}

// NULL for a step, and for a name that may come from where we cannot see.
static const Meaning *look_up(Resolver *resolver, const Meanings *names, const Node *name,
                              bool may_be_of_library) {
  const char *step = is_step(name) ? step_name(resolver->arena, name->text) : NULL;
  if (step && !meanings_find(names, step))
    resolver_fail(resolver, name->span, "there is no step %s in scope here", step);
  bool is_excused = meanings_find(names, ANY_NAME) ||
                    (may_be_of_library && resolver->library->has_yielding_module);
  if (is_step(name) || (is_excused && !meanings_find(names, name->text)))
    return NULL;
  return resolve_lookup(resolver, names, name);
}

static void check_name(Resolver *resolver, const Meanings *names, const Node *node, Role role) {
  size_t given = node->parts.count;
  // In a proof, @ also stands for the right side of the step before.
  const Meaning *meaning =
      node_is_named(node, "@") ? NULL : look_up(resolver, names, node, given || role == ROLE_FACT);
  bool is_chain = given > 2 && !is_identifier(node->text);
  if (meaning && meaning->arity != given && !is_chain && (given || role == ROLE_VALUE))
    resolver_fail(resolver, node->span, "`%s` takes %zu argument%s, but is given %zu", node->text,
                  meaning->arity, meaning->arity == 1 ? "" : "s", given);
  check_parts(resolver, names, &node->parts,
              is_identifier(node->text) ? ROLE_ARGUMENT : ROLE_VALUE);
}

static void check_path(Resolver *resolver, const Meanings *names, const Node *path) {
  look_up(resolver, names, path->parts.items[0], true);
  for (size_t i = 0; i < path->parts.count; i++)
    check_parts(resolver, names, &path->parts.items[i]->parts, ROLE_ARGUMENT);
}

// Bounds, and perhaps a body. No set sees a name of its own list.
static Meanings *check_binding(Resolver *resolver, const Meanings *names, const NodeList *parts) {
  Meanings *inner = meanings_new(resolver->arena, names);
  for (size_t i = 0; i < parts->count; i++) {
    const Node *part = parts->items[i];
    if (part->kind != NODE_BOUND && part->kind != NODE_TUPLE_BOUND) {
      check_expression(resolver, inner, part, ROLE_VALUE);
      continue;
    }
    if (part->detail)
      check_expression(resolver, names, part->detail, ROLE_VALUE);
    declare_all(resolver, inner, &part->parts);
  }
  return inner;
}

static void check_under_parameters(Resolver *resolver, const Meanings *names, const Node *node) {
  Meanings *inner = meanings_new(resolver->arena, names);
  declare_all(resolver, inner, &node->parts);
  check_expression(resolver, inner, node->detail, ROLE_VALUE);
}

static void check_definition(Resolver *resolver, Meanings *names, const Node *node) {
  for (size_t i = 0; node->kind == NODE_RECURSIVE && i < node->parts.count; i++) {
    declare(resolver, names, node->parts.items[i], MEANING_DEFINITION, node->parts.items[i]->arity);
    vec_last(&names->entries).meaning->is_pending = true;
  }
  if (node->kind == NODE_RECURSIVE)
    return;
  const NameEntry *promised = meanings_own(names, node->text);
  bool is_declared = promised && promised->meaning->is_pending;
  if (is_declared)
    promised->meaning->is_pending = false;
  else if (node->kind == NODE_FUNCTION_DEFINITION)
    declare(resolver, names, node, MEANING_DEFINITION, 0);
  check_under_parameters(resolver, names, node);
  if (!is_declared && node->kind != NODE_FUNCTION_DEFINITION)
    declare(resolver, names, node, MEANING_DEFINITION, node->parts.count);
}

static void check_let(Resolver *resolver, const Meanings *names, const Node *let) {
  Meanings *inner = meanings_new(resolver->arena, names);
  for (size_t i = 0; i + 1 < let->parts.count; i++)
    check_definition(resolver, inner, let->parts.items[i]);
  check_expression(resolver, inner, vec_last(&let->parts), ROLE_VALUE);
}

// Returns the names with those that the statement declares NEW.
static Meanings *check_statement(Resolver *resolver, const Meanings *names, const Node *statement) {
  Meanings *inner = meanings_new(resolver->arena, names);
  if (statement->kind != NODE_SEQUENT)
    check_expression(resolver, inner, statement, ROLE_FACT);
  for (size_t i = 0; statement->kind == NODE_SEQUENT && i < statement->parts.count; i++) {
    const Node *part = statement->parts.items[i];
    if (part->kind != NODE_BOUND) {
      check_expression(resolver, inner, part, ROLE_VALUE);
      continue;
    }
    if (part->detail)
      check_expression(resolver, inner, part->detail, ROLE_VALUE);
    declare_all(resolver, inner, &part->parts);
  }
  return inner;
}

static void check_expression(Resolver *resolver, const Meanings *names, const Node *node,
                             Role role) {
  reader_step(&resolver->reader, node->span);
  switch (node->kind) {
  case NODE_NAME: check_name(resolver, names, node, role); break;
  case NODE_PATH: check_path(resolver, names, node); break;
  case NODE_LET: check_let(resolver, names, node); break;
  case NODE_BINDING:
  case NODE_FILTER:
  case NODE_MAP:
  case NODE_FUNCTION: check_binding(resolver, names, &node->parts); break;
  case NODE_LAMBDA: check_under_parameters(resolver, names, node); break;
  case NODE_SEQUENT: check_statement(resolver, names, node); break;
  case NODE_SUBSTITUTION: check_expression(resolver, names, node->detail, ROLE_ARGUMENT); break;
  default:
    check_parts(resolver, names, &node->parts, ROLE_VALUE);
    if (node->detail)
      check_expression(resolver, names, node->detail, ROLE_VALUE);
  }
}

static void check_citations(Resolver *resolver, const Meanings *names, const ProofStep *step) {
  check_parts(resolver, names, &step->parts, ROLE_FACT);
  for (size_t i = 0; i < step->expanded.count; i++) {
    const Node *name = step->expanded.items[i];
    check_expression(resolver, names, name, ROLE_FACT);
    const Meaning *meaning = name->kind == NODE_NAME ? meanings_find(names, name->text) : NULL;
    if (meaning && meaning->kind == MEANING_VALUE && !meaning->is_yielding &&
        !node_is_named(name, "TRUE") && !node_is_named(name, "FALSE"))
      resolver_fail(resolver, name->span, "`%s` has no definition to expand", name->text);
  }
}

static void declare_step(Resolver *resolver, Meanings *names, const Node *number) {
  const char *name = number ? step_name(resolver->arena, number->text) : NULL;
  if (!name)
    return;
  if (meanings_own(names, name))
    report_warning(resolver->reader.work->diagnostics, number->span,
                   "this proof has a step %s already", name);
  meanings_add(names, (NameEntry){.name = name, .meaning = NEW(resolver->arena, Meaning)});
}

// Returns the names that the step declares, over `names`.
static const Meanings *check_step(Resolver *resolver, Meanings *names, const ProofStep *step) {
  switch (step->kind) {
  case PROOF_CITE: check_citations(resolver, names, step); return NULL;
  case PROOF_TAKE:
  case PROOF_PICK: return check_binding(resolver, names, &step->parts);
  case PROOF_DEFINE:
    for (size_t i = 0; i < step->parts.count; i++)
      check_definition(resolver, names, step->parts.items[i]);
    return NULL;
  case PROOF_INSTANCE:
    check_parts(resolver, names, &step->parts, ROLE_VALUE);
    meanings_add(names, (NameEntry){.name = ANY_NAME, .meaning = NEW(resolver->arena, Meaning)});
    return NULL;
  default:
    if (step->parts.count == 1)
      return check_statement(resolver, names, step->parts.items[0]);
    check_parts(resolver, names, &step->parts, ROLE_VALUE);
    return NULL;
  }
}

static void adopt(Meanings *names, const Meanings *declared) {
  for (size_t i = 0; declared && i < declared->entries.count; i++)
    meanings_add(names, declared->entries.items[i]);
}

// What a claim declares is for its own proof. What the other steps declare is for those after them.
static void check_proof(Resolver *resolver, const Meanings *outer, const Proof *proof) {
  Meanings *names = meanings_new(resolver->arena, outer);
  for (size_t i = 0; proof && i < proof->steps.count; i++) {
    const ProofStep *step = &proof->steps.items[i];
    const Meanings *declared = check_step(resolver, names, step);
    declare_step(resolver, names, step->number);
    Meanings *below = meanings_new(resolver->arena, names);
    adopt(step->kind == PROOF_CLAIM ? below : names, declared);
    check_proof(resolver, below, step->proof);
  }
}

void proof_check_names(Resolver *resolver, const Meanings *names, const Node *statement,
                       const Proof *proof) {
  check_proof(resolver, statement ? check_statement(resolver, names, statement) : names, proof);
}
