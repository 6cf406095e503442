// An open-loop load on a service: requests arrive at random, whether or not earlier ones have been answered.
// Usage: load ADDRESS PORT SEED RATE SECONDS REQUEST KEYS REPLY_START REPLY_END
// REQUEST is a format, which is given a number below KEYS. Each reply must start and end as the last two say.
// Prints a line for each request: its latency, and how late it was sent, in microseconds.
// In C, because Node's timers are coarser than the latencies that it measures.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <err.h>
#include <math.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/select.h>
#include <time.h>
#include <unistd.h>

enum { CONNECTIONS = 32, FIRST_PORT = 20000, MOST_REQUESTS = 1 << 21, PATIENCE_SECONDS = 10 };

static struct { double due, sent, answered; } requests[MOST_REQUESTS];

/** Request n goes on connection n modulo their number, and each connection answers in order. */
static struct connection { int socket, awaited; size_t read, of_end; } connections[CONNECTIONS];

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

/** Always from the same ports, by which nginx's workers share out the connections. */
static int connect_to(const char *host, int port, int own_port) {
  struct sockaddr_in own = {.sin_family = AF_INET, .sin_port = htons(own_port)};
  struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {inet_addr(host)}};
  int connection = socket(AF_INET, SOCK_STREAM, 0), on = 1;
  setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  // A reset frees the port at once.
  setsockopt(connection, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0}, sizeof(struct linger));
  if (bind(connection, (struct sockaddr *)&own, sizeof own) != 0) err(1, "cannot bind port %d", own_port);
  if (connect(connection, (struct sockaddr *)&address, sizeof address) != 0) err(1, "cannot connect to %s", host);
  return connection;
}

/** Gives the number of replies that ended, or -1 once the service has gone. */
static int read_replies(struct connection *from, const char *start, const char *end, double began) {
  static char text[1 << 16];
  int length = read(from->socket, text, sizeof text), ended = 0;
  size_t start_length = strlen(start);
  for (int at = 0; at < length; at++) {
    if (from->read < start_length && text[at] != start[from->read]) errx(1, "the service answered %.*s", length, text);
    from->read++;
    from->of_end = text[at] == end[from->of_end] ? from->of_end + 1 : text[at] == end[0];
    if (end[from->of_end]) continue;
    requests[from->awaited].answered = now() - began;
    *from = (struct connection){from->socket, from->awaited + CONNECTIONS};
    ended++;
  }
  return length > 0 ? ended : -1;
}

int main(int argc, char **argv) {
  if (argc != 10) errx(2, "usage: load ADDRESS PORT SEED RATE SECONDS REQUEST KEYS REPLY_START REPLY_END");
  srand48(atol(argv[3]));
  double rate = atof(argv[4]), seconds = atof(argv[5]);
  int keys = atoi(argv[7]), total = 0, sent = 0, answered = 0;
  for (double at = 0; (at -= log(1 - drand48()) / rate) < seconds; total++) {
    if (total == MOST_REQUESTS) errx(2, "more than %d requests", MOST_REQUESTS);
    requests[total].due = at;
  }

  // It stands for clients on other machines, so it must not queue behind the batch work.
  if (sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){1}) != 0) warn("no real-time priority");
  prctl(PR_SET_TIMERSLACK, 1);
  for (int i = 0; i < CONNECTIONS; i++)
    connections[i] = (struct connection){connect_to(argv[1], atoi(argv[2]), FIRST_PORT + i), i};
  // The service accepts them meanwhile.
  usleep(10000);

  double start = now(), end = seconds + PATIENCE_SECONDS;
  while (answered < total && now() - start < end) {
    for (; sent < total && requests[sent].due <= now() - start; sent++) {
      char text[256];
      snprintf(text, sizeof text, argv[6], (int)(lrand48() % keys));
      requests[sent].sent = now() - start;
      if (send(connections[sent % CONNECTIONS].socket, text, strlen(text), MSG_NOSIGNAL) < 0) goto report;
    }
    double wait = fmax(0, (sent < total ? requests[sent].due : end) - (now() - start));
    fd_set readable;
    FD_ZERO(&readable);
    for (int i = 0; i < CONNECTIONS; i++) FD_SET(connections[i].socket, &readable);
    struct timespec timeout = {wait, fmod(wait, 1) * 1e9};
    if (pselect(connections[CONNECTIONS - 1].socket + 1, &readable, 0, 0, &timeout, 0) <= 0) continue;
    for (int i = 0; i < CONNECTIONS; i++) {
      if (!FD_ISSET(connections[i].socket, &readable)) continue;
      int ended = read_replies(&connections[i], argv[8], argv[9], start);
      if (ended < 0) goto report;
      answered += ended;
    }
  }

report:
  sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){0});
  // A request that got no answer counts as having waited until the end.
  for (int n = 0; n < total; n++) {
    double due = requests[n].due, latency = (requests[n].answered > 0 ? requests[n].answered : end) - due;
    printf("%.0f %.0f\n", latency * 1e6, fmax(0, requests[n].sent - due) * 1e6);
  }
}
