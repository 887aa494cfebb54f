/* The peer for recordings: libzvbi takes T42 from a file into its page cache, and this prints its own peak memory. */
#include <libzvbi.h>
#include <stdio.h>

static void on_page(vbi_event *event, void *context) { (void)event, (void)context; }

int main(int argc, char **argv) {
  FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
  if (!file) return 1;
  vbi_decoder *set = vbi_decoder_new();
  /* Without a handler it decodes nothing. */
  vbi_event_handler_register(set, VBI_EVENT_TTX_PAGE, on_page, NULL);
  vbi_sliced lines[32];
  int count = 32;
  for (double time = 1; count == 32; time += 0.04) {
    for (count = 0; count < 32 && fread(lines[count].data, 42, 1, file) == 1; count++) {
      lines[count].id = VBI_SLICED_TELETEXT_B;
      lines[count].line = count < 16 ? 7 + count : 304 + count;
    }
    vbi_decode(set, lines, count, time);
  }
  FILE *status = fopen("/proc/self/status", "r");
  for (char line[256]; fgets(line, sizeof line, status);) fputs(line, stderr);
  return 0;
}
