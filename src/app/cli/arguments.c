#include "app/cli/arguments.h"

#include <string.h>

#include "app/driver/job.h"
#include "app/driver/options.h"

typedef struct {
  const char *name, *value;
} Setting;

typedef struct {
  Arena *arena;
  StringList operands;
  VEC(Setting) settings;
  const char *fault;
} Line;

static bool read_own_flag(Invocation *invocation, const char *word) {
  bool *flag = NULL;
  if (strcmp(word, "--json") == 0)
    flag = &invocation->wants_json;
  else if (strcmp(word, "--quiet") == 0 || strcmp(word, "-q") == 0)
    flag = &invocation->wants_quiet;
  else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
    flag = &invocation->wants_help;
  else if (strcmp(word, "--version") == 0)
    flag = &invocation->wants_version;
  if (flag)
    *flag = true;
  return flag != NULL;
}

// Returns whether the option used up the next word.
static bool read_option(Line *line, const char *word, const char *next) {
  Setting setting;
  if (word[1] == 'I') {
    setting = (Setting){"include", word[2] ? word + 2 : NULL};
  } else if (word[1] == '-') {
    size_t length = strcspn(word + 2, "=");
    setting = (Setting){arena_strndup(line->arena, word + 2, length),
                        word[2 + length] ? word + 3 + length : NULL};
  } else {
    line->fault = arena_printf(line->arena, "unknown option %s; see `viaduct --help`", word);
    return false;
  }
  const OptionInfo *info = option_named(setting.name);
  bool takes_next =
      info && info->placeholder && !setting.value && next && strncmp(next, "--", 2) != 0;
  if (takes_next)
    setting.value = next;
  vec_push(line->arena, &line->settings, setting);
  return takes_next;
}

static int find_command(Line *line) {
  if (!line->operands.count) {
    line->fault = "no command was given; see `viaduct --help`";
    return -1;
  }
  const char *word = line->operands.items[0];
  for (size_t i = 0; command_name(i); i++)
    if (strcmp(command_name(i), word) == 0)
      return (int)i;
  line->fault = arena_printf(
      line->arena, "unknown command `%s`: use prove, check, explore, split, trace or parse", word);
  return -1;
}

static ViaductJob *make_job(Line *line, int command) {
  const StringList *operands = &line->operands;
  ViaductJob *job = viaduct_new(command < 0 ? VIADUCT_PROVE : (ViaductCommand)command,
                                operands->count > 1 ? operands->items[1] : NULL);
  size_t expected = command == VIADUCT_TRACE ? 3 : 2;
  if (command == VIADUCT_TRACE && operands->count > 2)
    viaduct_set(job, "trace", operands->items[2]);
  if (line->fault) {
    job_refuse(job, line->fault);
    return job;
  }
  for (size_t i = 0; i < line->settings.count; i++)
    if (!viaduct_set(job, line->settings.items[i].name, line->settings.items[i].value))
      return job;
  if (operands->count > expected)
    job_refuse(job, arena_printf(line->arena, "unexpected argument `%s`: give one spec at a time",
                                 operands->items[expected]));
  return job;
}

Invocation read_arguments(int count, char **words) {
  Invocation invocation = {0};
  Line line = {.arena = arena_new()};
  bool options_ended = false;
  for (int i = 1; i < count; i++) {
    if (options_ended || words[i][0] != '-' || !words[i][1])
      vec_push(line.arena, &line.operands, words[i]);
    else if (strcmp(words[i], "--") == 0)
      options_ended = true;
    else if (!read_own_flag(&invocation, words[i]))
      i += read_option(&line, words[i], i + 1 < count ? words[i + 1] : NULL);
  }
  for (size_t i = 0; i < line.settings.count; i++) {
    const Setting *setting = &line.settings.items[i];
    invocation.wants_parameters |=
        strcmp(setting->name, "tune") == 0 && setting->value && strcmp(setting->value, "help") == 0;
  }
  invocation.command = find_command(&line);
  invocation.job = make_job(&line, invocation.command);
  arena_free(line.arena);
  return invocation;
}
