/* A loaded BLAS: its routines, what it is, and how to keep it on the caller's thread. */
#ifndef STEINPI_LIBRARY_H
#define STEINPI_LIBRARY_H

#include "platform.h"
#include "steinpi_blas.h"

struct steinpi_blas {
    symbol routines[2][STEINPI_ROUTINES]; /* single precision, then double */
    const char *name;
    char version[32];
    char path[LONGEST_PATH];

    /* Why the managed path is the better default on any processor, or null. */
    const char *drawback;

    /* The vector width of the x86 kernels that OpenBLAS has chosen, or 0 if they are not known. */
    int kernel_bits;

    /* Thread limits: MKL's and OpenMP's belong to the calling thread, OpenBLAS's own to the process. Each may be null. */
    int (*swap_mkl_threads)(int);
    int (*get_openmp_threads)(void);
    void (*set_openmp_threads)(int);
    int (*get_process_threads)(void);
    void (*set_process_threads)(int);

    /* OpenBLAS has work buffers for only so many callers; 0 is no limit. */
    int most_callers;
    int callers;
    int process_threads;

    steinpi_blas *next;
};

/* Returns null and sets the reason unless this is a BLAS. One library yields one object, under whatever name it is opened. */
steinpi_blas *blas_open(const char *path, const char **reason);

/* Why the managed path is known to be the better default, or null. Nothing is timed, so the answer is the same on every run. */
const char *blas_drawback(const steinpi_blas *blas, const steinpi_processor *processor);

/* Between these, calls from this thread start no others. The second takes what the first returned. */
int blas_enter(steinpi_blas *blas);
void blas_leave(steinpi_blas *blas, int threads);

#endif
