/* A television for the tests: T42 on stdin goes into libzvbi, which prints a line of JSON for each page at the moment
 * it is complete, and for each 8/30 packet. Cells are [unicode, fg, bg, size, flash, conceal, opacity].
 * `navigation` is row 24 as Fastext or TOP fills it. */
#include <libzvbi.h>
#include <stdio.h>
#include <string.h>

static vbi_decoder *set;
static long line_count;
static const char *only = "";
static int level, wanted_once;
static unsigned char printed[0x900][0x400];

static void on_page(vbi_event *event, void *context) {
  (void)context;
  vbi_page page;
  int number = event->ev.ttx_page.pgno, subcode = event->ev.ttx_page.subno;
  char name[8];
  sprintf(name, "%X", number & 0xfff);
  if (strncmp(name, only, strlen(only))) return;
  if (wanted_once && printed[number][subcode & 0x3ff]++) {
    printed[number][subcode & 0x3ff] = 1;
    return;
  }
  if (!vbi_fetch_vt_page(set, &page, number, subcode, level, 25, FALSE)) return;
  printf("{\"at\":%ld,\"page\":\"%X\",\"subcode\":%d,\"cells\":[", line_count, number, subcode);
  for (int i = 0; i < 1000; i++) {
    vbi_char c = page.text[i / 40 * page.columns + i % 40];
    printf("%s[%d,%d,%d,%d,%d,%d,%d]", i ? "," : "", c.unicode, c.foreground, c.background, c.size, c.flash, c.conceal, c.opacity);
  }
  vbi_unref_page(&page);
  vbi_fetch_vt_page(set, &page, number, subcode, level, 25, TRUE);
  printf("],\"links\":[");
  for (int i = 0; i < 6; i++) printf("%s\"%X\"", i ? "," : "", page.nav_link[i].pgno);
  printf("],\"navigation\":[");
  for (int i = 0; i < 40; i++) printf("%s%d", i ? "," : "", page.text[24 * page.columns + i].unicode);
  puts("]}");
  vbi_unref_page(&page);
}

static void on_service_data(const uint8_t *packet) {
  unsigned int network;
  time_t time;
  int east;
  vbi_program_id label;
  if (vbi_unham8(packet[2]) < 2) {
    if (vbi_decode_teletext_8301_cni(&network, packet) && vbi_decode_teletext_8301_local_time(&time, &east, packet))
      printf("{\"network\":%u,\"time\":%ld,\"east\":%d}\n", network, (long)time, east);
  } else if (vbi_decode_teletext_8302_pdc(&label, packet)) {
    printf("{\"cni\":%u,\"label\":[%d,%d,%d,%d]}\n", label.cni, VBI_PIL_DAY(label.pil), VBI_PIL_MONTH(label.pil),
           VBI_PIL_HOUR(label.pil), VBI_PIL_MINUTE(label.pil));
  }
}

int main(int argc, char **argv) {
  level = argc > 1 && !strcmp(argv[1], "2.5") ? VBI_WST_LEVEL_2p5 : VBI_WST_LEVEL_1p5;
  wanted_once = argc > 2 && !strcmp(argv[2], "once");
  if (argc > 3) only = argv[3];
  set = vbi_decoder_new();
  vbi_teletext_set_default_region(set, 0);
  vbi_event_handler_register(set, VBI_EVENT_TTX_PAGE, on_page, NULL);
  vbi_sliced line = {.id = VBI_SLICED_TELETEXT_B, .line = 7};
  while (fread(line.data, 42, 1, stdin) == 1) {
    if (vbi_unham16p(line.data) == 30 << 3) on_service_data(line.data);
    vbi_decode(set, &line, 1, 1 + 0.04 * line_count++);
  }
  return 0;
}
