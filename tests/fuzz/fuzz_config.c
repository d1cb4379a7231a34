// Any bytes as the .cfg of a spec that has something of everything, and as --const and --vary.
#include "fuzz_input.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  FuzzInput input = fuzz_begin(data, size);
  ModelRequest request = {.spec_path = PROJECT_DIR "/tests/fuzz/seeds/Sampler.tla",
                          .config_path = input.path};
  fuzz_check(&input, model_load(&input.work, &request));
  request.config_path = NULL;
  const char *option = arena_strndup(input.work.arena, (const char *)data, size);
  vec_push(input.work.arena, strchr(option, '=') ? &request.constants : &request.varied, option);
  fuzz_check(&input, model_load(&input.work, &request));
  fuzz_end(&input);
  return 0;
}
