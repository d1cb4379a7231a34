// The text of --help.
#pragma once

// For one command, or for all if `command` is -1.
void print_help(int command);
// The text of `--tune help`.
void print_parameters(void);
