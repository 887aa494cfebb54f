/* Stands in for raspi-teletext's `teletext -`, which needs a Pi, and takes packets as that does. One thread fills a queue
 * of 63 from stdin, and sleeps for 20 ms whenever it is full. Another draws 50 fields a second, of 16 lines (288 with -f)
 * less those that are masked, with filler where the queue is empty.
 *
 * Into the folder OUT it writes each run's arguments, and every line that it draws. RATE scales its clock, and at 0 it
 * draws nothing, as when there is no video. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { QUEUE = 63, PACKET = 42 };

static unsigned char queue[QUEUE][PACKET];
static atomic_long queued, drawn;
static long masks[2] = {-1, -1};
static int height = 16;
static double rate;
static FILE *out;

static void *draw(void *unused) {
  unsigned char filler[PACKET] = {0xd0, 0xa1};
  memset(filler + 2, ' ', PACKET - 2);
  long period = 20e6 / rate;
  for (long field = 0;; field++) {
    long ready = queued;
    for (int line = 0; line < height; line++) {
      if (line < 16 && masks[field & 1] >> line & 1) continue;
      int isStarved = drawn == ready;
      fwrite(isStarved ? filler : queue[drawn % QUEUE], PACKET, 1, out);
      if (!isStarved) drawn++;
    }
    fflush(out);
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    usleep((period - (now.tv_sec * 1000000000L + now.tv_nsec) % period) / 1000 + 1);
  }
  return unused;
}

static FILE *create(const char *name, const char *mode) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", getenv("OUT"), name);
  return fopen(path, mode);
}

int main(int argc, char **argv) {
  char name[32];
  snprintf(name, sizeof name, "%d.t42", getpid());
  out = create(name, "w");
  FILE *runs = create("runs", "a");
  fprintf(runs, "{\"pid\":%d,\"hasToken\":%s,\"args\":\"", getpid(), getenv("EDGEFAX_TOKEN") ? "true" : "false");
  for (int index = 1; index < argc; index++) fprintf(runs, "%s%s", index > 1 ? " " : "", argv[index]);
  fputs("\"}\n", runs);
  fclose(runs);

  for (int flag; (flag = getopt(argc, argv, "fl:m:o:")) != -1;) {
    if (flag == 'f') height = 288;
    if (flag == 'm' || flag == 'o') masks[flag == 'o'] = strtol(optarg, NULL, 0);
  }
  for (int field = 0; field < 2; field++)
    if (masks[field] < 0) masks[field] = masks[!field] < 0 ? 0 : masks[!field];
  rate = getenv("RATE") ? atof(getenv("RATE")) : 1;
  pthread_t thread;
  if (rate > 0) pthread_create(&thread, NULL, draw, NULL);
  for (;;) {
    if (queued - drawn == QUEUE) usleep(20000);
    else if (fread(queue[queued % QUEUE], PACKET, 1, stdin) == 1) queued++;
    else _exit(0);
  }
}
