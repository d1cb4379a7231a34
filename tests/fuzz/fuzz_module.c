// Any bytes as a spec: alone, and with a .cfg that has its Next taken apart.
#include "fuzz_input.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  FuzzInput input = fuzz_begin(data, size);
  ModelRequest request = {.spec_path = input.path, .without_config = true};
  const Model *model = model_load(&input.work, &request);
  fuzz_check(&input, model);
  if (model) {
    request = (ModelRequest){.spec_path = input.path,
                             .config_path = PROJECT_DIR "/tests/fuzz/seeds/Sampler.cfg"};
    fuzz_check(&input, model_load(&input.work, &request));
  }
  fuzz_end(&input);
  return 0;
}
