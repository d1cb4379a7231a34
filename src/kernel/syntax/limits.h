// How large an input may be. All are far above real specs; docs/language.md lists them.
#pragma once

enum {
  LIMIT_FILE_MEGABYTES = 16,
  LIMIT_TOKENS = 2000000,   // of one module, .cfg, plan or trace
  LIMIT_NESTING = 1000,     // brackets, quantifiers and proofs inside each other
  LIMIT_HEIGHT = 5000,      // of one expression; each link of `a + b + ...` is a level
  LIMIT_DEPTH = 20000,      // of an expression with its definitions unfolded
  LIMIT_PARAMETERS = 1000,  // of one operator
  LIMIT_MODULE_DEPTH = 200, // EXTENDS and INSTANCE inside each other
  LIMIT_INSTANCES = 100000, // of modules, each with other arguments
  LIMIT_NODES = 4000000,    // of all expressions, counting each INSTANCE anew
  LIMIT_DISJUNCTS = 100000, // of the next-state relation
};
