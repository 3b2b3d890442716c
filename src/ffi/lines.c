// Measures a text file's lines, so that R can refuse what would not fit before
// it reads any of them.

#include <stdio.h>
#include <string.h>

#include "ffi/ffi.h"

typedef struct {
  int64_t count;    // of lines so far
  int64_t start;    // of the line that is being read, in bytes
  int64_t longest;  // the length of the longest line
  int64_t longest_start;
  int64_t longest_number;
  bool is_ascii;
} line_tally;

static void end_line(line_tally* tally, int64_t end) {
  ++tally->count;
  if (end - tally->start > tally->longest) {
    tally->longest = end - tally->start;
    tally->longest_start = tally->start;
    tally->longest_number = tally->count;
  }
  tally->start = end + 1;
}

static bool is_ascii(const char* bytes, size_t size) {
  uint64_t seen = 0;
  size_t i = 0;
  for (; i + sizeof seen <= size; i += sizeof seen) {
    uint64_t word = 0;
    memcpy(&word, bytes + i, sizeof word);
    seen |= word;
  }
  for (; i < size; ++i) seen |= (unsigned char)bytes[i];
  return (seen & UINT64_C(0x8080808080808080)) == 0;
}

static fb_status tally_lines(const fb_context* context, FILE* file, char ending,
                             line_tally* tally) {
  char block[1 << 15];
  int64_t offset = 0;
  size_t size = 0;
  do {
    FB_TRY(fb_check_in(context));
    size = fread(block, 1, sizeof block, file);
    const char* const end = block + size;
    const char* next = memchr(block, ending, size);
    while (next != NULL) {
      end_line(tally, offset + (next - block));
      next = memchr(next + 1, ending, (size_t)(end - next - 1));
    }
    tally->is_ascii = tally->is_ascii && is_ascii(block, size);
    offset += (int64_t)size;
  } while (size == sizeof block);
  if (offset > tally->start) end_line(tally, offset);
  return FB_OK;
}

// A file that cannot be opened has no lines: R says why when it tries.
SEXP ffi_measure_lines(fb_context* context, SEXP args) {
  const char ending = ffi_string(args, "ending")[0];
  line_tally tally = {.is_ascii = true};
  FILE* const file = fopen(ffi_string(args, "path"), "rb");
  if (file != NULL) {
    const fb_status status = tally_lines(context, file, ending, &tally);
    (void)fclose(file);
    ffi_check(context, status);
  }

  const char* names[] = {"lines", "length", "offset", "number", "ascii", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  *ffi_new_doubles(result, 0, 1) = (double)tally.count;
  *ffi_new_doubles(result, 1, 1) = (double)tally.longest;
  *ffi_new_doubles(result, 2, 1) = (double)tally.longest_start;
  *ffi_new_doubles(result, 3, 1) = (double)tally.longest_number;
  SET_VECTOR_ELT(result, 4, Rf_ScalarLogical(tally.is_ascii));
  UNPROTECT(1);
  return result;
}
