// Any bytes as a PlusCal algorithm whose translation has a checksum.
#include "fuzz_input.h"

#include <assert.h>

#include "app/pluscal/pluscal.h"
#include "kernel/syntax/source.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  FuzzInput input = fuzz_begin(data, size);
  Text text = {.arena = input.work.arena};
  text_add_bytes(&text, (const char *)data, size);
  text_add(&text, "\n\\* BEGIN TRANSLATION (chksum(pcal) = \"1\" /\\ chksum(tla) = \"2\")\n"
                  "Init == TRUE\n\\* END TRANSLATION\n");
  const Source *source = source_decode(text.arena, "Input.tla", text.bytes, text.length);
  PlusCalStatus status = pluscal_inspect(&input.work, source);
  assert(!input.work.diagnostics->errors.count);
  assert(status.state < PLUSCAL_UNTRANSLATED ||
         (status.message && status.span.offset <= source->length));
  fuzz_end(&input);
  return 0;
}
