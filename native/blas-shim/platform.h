/* What the shim needs of the operating system: loading libraries, and a lock to wait on. */
#ifndef STEINPI_PLATFORM_H
#define STEINPI_PLATFORM_H

#include <stdbool.h>
#include <stddef.h>

#ifdef _WIN32
#include <windows.h>
typedef struct { SRWLOCK lock; CONDITION_VARIABLE changed; } monitor;
#define MONITOR_INITIALIZER { SRWLOCK_INIT, CONDITION_VARIABLE_INIT }
#else
#include <pthread.h>
typedef struct { pthread_mutex_t lock; pthread_cond_t changed; } monitor;
#define MONITOR_INITIALIZER { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER }
#endif

enum { LONGEST_PATH = 4096 };

/* A function of any signature, to be cast to its own. */
typedef void (*symbol)(void);

/* The reason when there is no such file. */
extern const char not_found[];

/* Returns null and sets the reason if the library does not load. A bare name is left to the system's search. */
void *library_open(const char *path, const char **reason);

symbol library_symbol(void *library, const char *name);

/* Writes the path of the file that holds a symbol, if the system knows it. */
void library_locate(symbol inside, char path[LONGEST_PATH]);

void monitor_enter(monitor *m);
void monitor_wait(monitor *m);

/* Leaves, and wakes whoever waits. */
void monitor_leave(monitor *m);

#endif
