// Batch work of one kind, for ever. It counts its finished units in a file, which outlives its pod: 8 bytes, which
// read 1 once it is ready. It starts to work at the first SIGCONT.
// Usage: batch cpu|cache|memory|disk COUNT_FILE THREADS MOST_UNITS_PER_SECOND, with 0 for no limit
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum { MIB = 1 << 20, STEPS = 10000, CACHE_MIB = 128, FILE_MIB = 256, SYNC_MIB = 16 };

static _Thread_local volatile uint64_t state;
static char *scattered;
static void (*unit)(void);
static double pace;
// Mapped, because a system call for each unit would give the kernel chances to switch that real work does not.
static _Atomic uint64_t *count;

static uint64_t next_random(void) { return (state = state * 6364136223846793005u + 1) >> 32; }

static char *touched(size_t mib) {
  // Static, or the compiler sees that nothing reads the memory, and leaves it untouched.
  static char *volatile memory;
  memory = malloc(mib * MIB);
  if (!memory) err(1, "cannot allocate");
  return memset(memory, 1, mib * MIB);
}

/** Steps of arithmetic. */
static void burn_cpu(void) {
  for (int i = 0; i < STEPS; i++) next_random();
}

/** Writes, scattered over more than a cache holds. */
static void thrash_cache(void) {
  for (int i = 0; i < STEPS; i++) scattered[next_random() % (CACHE_MIB * MIB)]++;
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

static void *work(void *seed) {
  state = (uintptr_t)seed;
  double start = now();
  for (;;) {
    unit();
    uint64_t done = ++*count;
    // Counted from the start, so that it catches up after a wait for the CPU.
    double ahead = pace > 0 ? start + done / pace - now() : 0;
    if (ahead > 0) usleep(ahead * 1e6);
  }
  return 0;
}

int main(int argc, char **argv) {
  const struct { const char *name; void (*unit)(void); } kinds[] = {
      {"cpu", burn_cpu}, {"cache", thrash_cache}, {"memory", grow_memory}, {"disk", write_disk}};
  for (int kind = 0; argc == 5 && kind < 4; kind++)
    if (strcmp(argv[1], kinds[kind].name) == 0) unit = kinds[kind].unit;
  if (!unit) errx(2, "usage: batch cpu|cache|memory|disk COUNT_FILE THREADS MOST_UNITS_PER_SECOND");
  pace = atof(argv[4]);

  int file = open(argv[2], O_RDWR | O_CREAT | O_TRUNC, 0644);
  if (ftruncate(file, sizeof *count) != 0) err(1, "cannot write %s", argv[2]);
  count = mmap(0, sizeof *count, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  if (count == MAP_FAILED) err(1, "cannot map %s", argv[2]);
  if (unit == thrash_cache) scattered = touched(CACHE_MIB);

  sigset_t start;
  sigemptyset(&start);
  sigaddset(&start, SIGCONT);
  sigprocmask(SIG_BLOCK, &start, 0);
  *count = 1;
  sigwait(&start, &(int){0});
  for (uintptr_t thread = 1; thread < (uintptr_t)atoi(argv[3]); thread++)
    if (pthread_create(&(pthread_t){0}, 0, work, (void *)thread) != 0) errx(1, "cannot start a thread");
  work(0);
}
