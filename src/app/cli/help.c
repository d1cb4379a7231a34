#include "app/cli/help.h"

#include <stdio.h>

#include "app/driver/options.h"
#include "app/emit/text/tuning_text.h"

static const struct {
  const char *operands, *summary;
} COMMANDS[] = {
    [VIADUCT_PROVE] = {"Spec.tla", "infer an inductive invariant, and prove it for every size"},
    [VIADUCT_CHECK] = {"Spec.tla --with Inv", "check your own invariant, or a plan's BY clauses"},
    [VIADUCT_EXPLORE] = {"Spec.tla", "model-check the configured instance, as TLC does"},
    [VIADUCT_SPLIT] = {"Spec.tla", "decompose the spec, and print the components as a plan"},
    [VIADUCT_TRACE] = {"Spec.tla --plan P --formula F FILE",
                       "evaluate a temporal formula on a trace of actions"},
    [VIADUCT_PARSE] = {"Spec.tla", "read the spec, and report its errors"},
};

static void print_option(const char *name, const char *placeholder, const char *help) {
  int width = printf("  --%s %s", name, placeholder ? placeholder : "");
  printf("%*s%s\n", 22 - width, "", help);
}

void print_help(int command) {
  puts("Viaduct proves TLA+ specifications safe for every size of system.\n\nUsage:");
  for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
    if (command < 0 || (size_t)command == i)
      printf("  viaduct %s %s\n      %s\n", command_name(i), COMMANDS[i].operands,
             COMMANDS[i].summary);
  puts("\nOptions:");
  const OptionInfo *option;
  for (size_t i = 0; (option = option_at(i)); i++)
    if (command < 0 || option->commands & (1U << command))
      print_option(option->name, option->placeholder, option->help);
  print_option("json", NULL, "print one JSON object, also on errors");
  print_option("quiet", NULL, "show no progress");
  print_option("help", NULL, "show this text");
  print_option("version", NULL, "show the version");
  puts("\nExit codes:\n"
       "  0 proved or ok, 3 finite, 4 unknown, 5 not-inductive, 6 contract-broken, 7 vacuous,\n"
       "  11 deadlock, 12 violated; errors: 2 usage, 10 false ASSUME, 75 cannot evaluate or\n"
       "  unsupported, 150 spec, 151 .cfg, plan or trace file, 255 internal");
}

void print_parameters(void) {
  Text text = {.arena = arena_new()};
  parameters_print(&text);
  fputs(text_string(&text), stdout);
  arena_free(text.arena);
}
