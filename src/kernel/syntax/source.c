// Reading files, in whatever encoding an editor saved them.
#include "kernel/syntax/source.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/text.h"
#include "kernel/syntax/limits.h"

enum {
  BAD_CODE = 0xFFFD,
  BYTE_ORDER_MARK = 0xFEFF,
  DOS_END_OF_FILE = 0x1A
};

typedef struct {
  const unsigned char *bytes;
  size_t size, at;
  size_t width; // of a code unit: 1, 2 or 4
  bool is_big_endian;
} Decoder;

size_t source_character_length(char first) {
  unsigned char byte = (unsigned char)first;
  return byte < 0xC0 ? 1 : byte < 0xE0 ? 2 : byte < 0xF0 ? 3 : 4;
}

static bool starts_with(const Decoder *decoder, const char *mark, size_t length) {
  return decoder->size >= length && memcmp(decoder->bytes, mark, length) == 0;
}

// Without a byte-order mark, UTF-16 shows as a zero in every other byte.
static void detect_encoding(Decoder *decoder) {
  size_t zeros[2] = {0, 0}, sample = decoder->size < 512 ? decoder->size : 512;
  for (size_t i = 0; i < sample; i++)
    zeros[i % 2] += decoder->bytes[i] == 0;
  if (starts_with(decoder, "\xFF\xFE\0\0", 4) || starts_with(decoder, "\0\0\xFE\xFF", 4)) {
    decoder->width = 4;
    decoder->is_big_endian = decoder->bytes[0] == 0;
  } else if (starts_with(decoder, "\xFF\xFE", 2) || starts_with(decoder, "\xFE\xFF", 2)) {
    decoder->width = 2;
    decoder->is_big_endian = decoder->bytes[0] == 0xFE;
  } else if (zeros[0] > sample / 4 || zeros[1] > sample / 4) {
    decoder->width = 2;
    decoder->is_big_endian = zeros[0] > zeros[1];
  }
}

static uint32_t next_unit(Decoder *decoder) {
  if (decoder->size - decoder->at < decoder->width) {
    decoder->at = decoder->size;
    return BAD_CODE;
  }
  uint32_t unit = 0;
  for (size_t i = 0; i < decoder->width; i++) {
    size_t position = decoder->is_big_endian ? i : decoder->width - 1 - i;
    unit = unit << 8 | decoder->bytes[decoder->at + position];
  }
  decoder->at += decoder->width;
  return unit;
}

static uint32_t next_wide(Decoder *decoder) {
  uint32_t high = next_unit(decoder);
  if (high < 0xD800 || high > 0xDBFF)
    return high;
  size_t after_high = decoder->at;
  uint32_t low = next_unit(decoder);
  if (low >= 0xDC00 && low <= 0xDFFF)
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
  decoder->at = after_high;
  return BAD_CODE;
}

static uint32_t next_utf8(Decoder *decoder) {
  static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = decoder->bytes + decoder->at++;
  if (bytes[0] < 0x80)
    return bytes[0];
  size_t length = source_character_length((char)bytes[0]);
  if (length == 1 || bytes[0] > 0xF4 || decoder->size - decoder->at < length - 1)
    return BAD_CODE;
  uint32_t code = bytes[0] & (0x7FU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((bytes[i] & 0xC0) != 0x80)
      return BAD_CODE;
    code = code << 6 | (bytes[i] & 0x3FU);
  }
  if (code < smallest[length])
    return BAD_CODE;
  decoder->at += length - 1;
  return code;
}

static void add_character(Text *text, uint32_t code) {
  if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    code = BAD_CODE;
  if (code < 0x80) {
    text_add_char(text, (char)code);
    return;
  }
  unsigned trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text_add_char(text, (char)((0xFF80U >> trailing) | code >> (6 * trailing)));
  while (trailing--)
    text_add_char(text, (char)(0x80 | (code >> (6 * trailing) & 0x3F)));
}

const Source *source_decode(Arena *arena, const char *path, const char *bytes, size_t size) {
  Decoder decoder = {.bytes = (const unsigned char *)bytes, .size = size, .width = 1};
  detect_encoding(&decoder);
  Text text = {.arena = arena};
  for (uint32_t previous = 0; decoder.at < size;) {
    uint32_t code = decoder.width == 1 ? next_utf8(&decoder) : next_wide(&decoder);
    bool is_dropped = (code == BYTE_ORDER_MARK && !text.length) ||
                      (code == '\n' && previous == '\r') ||
                      (code == DOS_END_OF_FILE && decoder.at == size);
    if (!is_dropped)
      add_character(&text, code == '\r' ? '\n' : code);
    previous = code;
  }
  Source *source = NEW(arena, Source);
  *source = (Source){arena_strdup(arena, path), text_string(&text), text.length};
  return source;
}

Span source_start(const Source *source) {
  return (Span){.source = source, .line = 1, .column = 1};
}

bool source_exists(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

bool source_is_regular(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

// Stops soon after `limit`, since a pipe or a device has no size to ask for. Returns an errno.
static int read_bytes(const char *path, size_t limit, Text *bytes) {
  FILE *file = fopen(path, "rb");
  if (!file)
    return errno;
  char block[8192];
  for (size_t count; bytes->length <= limit && (count = fread(block, 1, sizeof block, file));)
    text_add_bytes(bytes, block, count);
  int error = ferror(file) ? errno : 0;
  fclose(file);
  return error;
}

const Source *source_read(const Work *work, const char *path, Fault fault) {
  const size_t limit = (size_t)LIMIT_FILE_MEGABYTES << 20;
  Text bytes = {.arena = arena_new()};
  int error = read_bytes(path, limit, &bytes);
  const Source *source = NULL;
  Span start = source_start(source_decode(work->arena, path, "", 0));
  char reason[128] = "";
  if (error) {
    strerror_r(error, reason, sizeof reason);
    report_error(work->diagnostics, fault, start, "cannot read %s: %s", path, reason);
  } else if (bytes.length > limit) {
    report_error(work->diagnostics, FAULT_UNSUPPORTED, start,
                 "%s is over the limit of %d MB for one file", path, LIMIT_FILE_MEGABYTES);
  } else {
    source = source_decode(work->arena, path, text_string(&bytes), bytes.length);
  }
  arena_free(bytes.arena);
  return source;
}
