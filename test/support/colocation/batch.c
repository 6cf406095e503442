// Batch work of one kind, for ever. It keeps the count of its finished units in a file, which outlives its pod.
// Usage: batch cpu|cache|memory|disk COUNT_FILE MOST_UNITS_PER_SECOND, with 0 for no limit
#include <err.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MIB = 1 << 20, CACHE_MIB = 128, FILE_MIB = 256, SYNC_MIB = 16 };

static volatile uint64_t state = 1;

static uint64_t next_random(void) { return (state = state * 6364136223846793005u + 1) >> 32; }

static char *touched(size_t mib) {
  // Static, or the compiler sees that nothing reads the memory, and leaves it untouched.
  static char *volatile memory;
  memory = malloc(mib * MIB);
  if (!memory) err(1, "cannot allocate");
  return memset(memory, 1, mib * MIB);
}

/** A million steps of arithmetic. */
static void burn_cpu(void) {
  for (int i = 0; i < 1000000; i++) next_random();
}

/** A million writes, scattered over more than a cache holds. */
static void thrash_cache(void) {
  static char *memory;
  if (!memory) memory = touched(CACHE_MIB);
  for (int i = 0; i < 1000000; i++) memory[next_random() % (CACHE_MIB * MIB)]++;
}

/** One more MiB, never given back. */
static void grow_memory(void) { touched(1); }

/** One MiB written. */
static void write_disk(void) {
  static char *block;
  static int file, written;
  if (!block) block = touched(1), file = open("/scratch/file", O_WRONLY | O_CREAT, 0600);
  if (pwrite(file, block, MIB, (off_t)(written++ % FILE_MIB) * MIB) != MIB) err(1, "cannot write");
  if (written % SYNC_MIB == 0) fdatasync(file);
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  const struct { const char *name; void (*unit)(void); } kinds[] = {
      {"cpu", burn_cpu}, {"cache", thrash_cache}, {"memory", grow_memory}, {"disk", write_disk}};
  for (int kind = 0; argc == 4 && kind < 4; kind++) {
    if (strcmp(argv[1], kinds[kind].name) != 0) continue;
    int count = open(argv[2], O_WRONLY | O_CREAT | O_TRUNC, 0644);
    double pace = atof(argv[3]), start = now();
    for (long done = 0;; done++) {
      char text[32];
      if (pwrite(count, text, sprintf(text, "%ld", done), 0) < 0) err(1, "cannot write %s", argv[2]);
      kinds[kind].unit();
      // Counted from the start, so that it catches up after a wait for the CPU.
      double ahead = pace > 0 ? start + done / pace - now() : 0;
      if (ahead > 0) usleep(ahead * 1e6);
    }
  }
  errx(2, "usage: batch cpu|cache|memory|disk COUNT_FILE MOST_UNITS_PER_SECOND");
}
