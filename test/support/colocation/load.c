// An open-loop load on Redis: requests arrive at random, whether or not earlier ones have been answered.
// Usage: load ADDRESS SEED KEYS SECONDS_PER_STEP RATE...
// Prints a line for each request: its step, its latency, and how late it was sent, in microseconds.
// In C, because Node's timers are coarser than the latencies that it measures.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <err.h>
#include <math.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/select.h>
#include <time.h>
#include <unistd.h>

enum { CONNECTIONS = 32, MOST_REQUESTS = 1 << 21, PATIENCE_SECONDS = 10 };

static struct { int step; double due, sent, answered; } requests[MOST_REQUESTS];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static int connect_to(const char *host) {
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(6379), .sin_addr = {inet_addr(host)}};
  int connection = socket(AF_INET, SOCK_STREAM, 0), on = 1;
  if (connect(connection, (struct sockaddr *)&address, sizeof address) != 0) err(1, "cannot connect to %s", host);
  setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return connection;
}

int main(int argc, char **argv) {
  if (argc < 6) errx(2, "usage: load ADDRESS SEED KEYS SECONDS_PER_STEP RATE...");
  srand48(atol(argv[2]));
  int keys = atoi(argv[3]), total = 0;
  double step_seconds = atof(argv[4]);
  for (int step = 0; step < argc - 5; step++) {
    double rate = atof(argv[5 + step]);
    for (double at = 0; (at -= log(1 - drand48()) / rate) < step_seconds; total++) {
      if (total == MOST_REQUESTS) errx(2, "more than %d requests", MOST_REQUESTS);
      requests[total].step = step;
      requests[total].due = step * step_seconds + at;
    }
  }

  // It stands for clients on other machines, so it must not queue behind the batch work.
  if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){1}) != 0) warn("no real-time priority");
  prctl(PR_SET_TIMERSLACK, 1);
  // Request n goes on connection n modulo their number, and each connection answers in order.
  int connections[CONNECTIONS], awaited[CONNECTIONS], sent = 0, answered = 0;
  for (int i = 0; i < CONNECTIONS; i++) connections[awaited[i] = i] = connect_to(argv[1]);

  double start = now(), end = (argc - 5) * step_seconds + PATIENCE_SECONDS;
  while (answered < total && now() - start < end) {
    for (; sent < total && requests[sent].due <= now() - start; sent++) {
      char text[64];
      int length = sprintf(text, "BITCOUNT key:%ld\r\n", lrand48() % keys);
      requests[sent].sent = now() - start;
      if (send(connections[sent % CONNECTIONS], text, length, MSG_NOSIGNAL) != length) goto report;
    }
    double wait = fmax(0, (sent < total ? requests[sent].due : end) - (now() - start));
    fd_set readable;
    FD_ZERO(&readable);
    for (int i = 0; i < CONNECTIONS; i++) FD_SET(connections[i], &readable);
    pselect(connections[CONNECTIONS - 1] + 1, &readable, 0, 0, &(struct timespec){wait, fmod(wait, 1) * 1e9}, 0);
    for (int i = 0; i < CONNECTIONS; i++) {
      if (!FD_ISSET(connections[i], &readable)) continue;
      char reply[4096];
      int length = read(connections[i], reply, sizeof reply);
      if (length <= 0) goto report;
      if (reply[0] == '-') errx(1, "Redis answered %.*s", length, reply);
      for (int at = 0; at < length; at++) {
        if (reply[at] != '\n') continue;
        requests[awaited[i]].answered = now() - start;
        awaited[i] += CONNECTIONS;
        answered++;
      }
    }
  }

report:
  sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){0});
  // A request that got no answer counts as having waited until the end.
  for (int n = 0; n < total; n++) {
    double due = requests[n].due, latency = (requests[n].answered > 0 ? requests[n].answered : end) - due;
    printf("%d %.0f %.0f\n", requests[n].step, latency * 1e6, fmax(0, requests[n].sent - due) * 1e6);
  }
}
