// Parsing modules and lone expressions.
#pragma once

#include "kernel/syntax/lexer.h"
#include "kernel/syntax/tree.h"

// The module whose header starts here. Text after its end is not looked at.
const Node *syntax_parse_module(Reader *reader, Span header);
const Node *syntax_parse_expression(Reader *reader, const Source *source);
