#include "library.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OPENBLAS_SERIAL, OPENBLAS_PTHREADS };

static const char *const routine_names[2][STEINPI_ROUTINES] = {
    { "sgemm_", "ssyrk_", "strsm_", "spotrf_" },
    { "dgemm_", "dsyrk_", "dtrsm_", "dpotrf_" },
};

static const struct {
    const char *name;
    int bits;
} openblas_kernels[] = {
    { "katmai", 128 },      { "prescott", 128 }, { "core2", 128 }, { "penryn", 128 },   { "nehalem", 128 },    { "barcelona", 128 },
    { "sandybridge", 256 }, { "haswell", 256 },  { "zen", 256 },   { "skylakex", 512 }, { "cooperlake", 512 }, { "sapphirerapids", 512 },
};

static monitor gate = MONITOR_INITIALIZER;
static steinpi_blas *opened;

/* MKL for Windows exports the Fortran names without their underscore. */
static symbol find_routine(void *library, const char *name)
{
    char bare[16];
    snprintf(bare, sizeof bare, "%.*s", (int)strlen(name) - 1, name);
    symbol routine = library_symbol(library, name);
    return routine ? routine : library_symbol(library, bare);
}

static void read_version(steinpi_blas *blas, const char *banner)
{
    sscanf(banner + strcspn(banner, "0123456789"), "%31[0-9.]", blas->version);
}

static bool recognize_mkl(steinpi_blas *blas, void *library)
{
    void (*get_banner)(char *, int) = (void (*)(char *, int))library_symbol(library, "MKL_Get_Version_String");
    if (!get_banner) {
        return false;
    }

    char banner[256] = "";
    get_banner(banner, sizeof banner - 1);
    read_version(blas, banner);
    blas->name = "mkl";
    blas->swap_mkl_threads = (int (*)(int))library_symbol(library, "MKL_Set_Num_Threads_Local");
    return true;
}

static void read_kernel(steinpi_blas *blas, const char *core)
{
    char name[32] = "";
    for (size_t i = 0; core[i] && i < sizeof name - 1; i++) {
        name[i] = (char)tolower((unsigned char)core[i]);
    }
    for (size_t i = 0; i < sizeof openblas_kernels / sizeof *openblas_kernels; i++) {
        if (!strcmp(name, openblas_kernels[i].name)) {
            blas->kernel_bits = openblas_kernels[i].bits;
        }
    }
}

static bool recognize_openblas(steinpi_blas *blas, void *library)
{
    const char *(*get_config)(void) = (const char *(*)(void))library_symbol(library, "openblas_get_config");
    int (*get_parallel)(void) = (int (*)(void))library_symbol(library, "openblas_get_parallel");
    const char *(*get_core)(void) = (const char *(*)(void))library_symbol(library, "openblas_get_corename");
    if (!get_config) {
        return false;
    }

    const char *config = get_config(), *limit = strstr(config, "MAX_THREADS=");
    int threading = get_parallel ? get_parallel() : OPENBLAS_SERIAL;
    read_version(blas, config);
    read_kernel(blas, get_core ? get_core() : "");
    blas->name = "openblas";
    blas->most_callers = limit ? atoi(strchr(limit, '=') + 1) : 32;
    if (threading == OPENBLAS_SERIAL && !strstr(config, "USE_LOCKING")) {
        blas->most_callers = 1;
        blas->drawback = "a serial build, which only one thread at a time may call";
    } else if (threading == OPENBLAS_PTHREADS) {
        blas->get_process_threads = (int (*)(void))library_symbol(library, "openblas_get_num_threads");
        blas->set_process_threads = (void (*)(int))library_symbol(library, "openblas_set_num_threads");
    }
    return true;
}

static void recognize(steinpi_blas *blas, void *library)
{
    if (!recognize_mkl(blas, library) && !recognize_openblas(blas, library)) {
        blas->name = "system";
        /* A variable of Netlib's C interface, which BLIS has too. */
        if (library_symbol(library, "RowMajorStrg") && !library_symbol(library, "bli_init")) {
            blas->drawback = "the unoptimised reference BLAS";
        }
    }
    blas->get_openmp_threads = (int (*)(void))library_symbol(library, "omp_get_max_threads");
    blas->set_openmp_threads = (void (*)(int))library_symbol(library, "omp_set_num_threads");
}

steinpi_blas *blas_open(const char *path, const char **reason)
{
    void *library = library_open(path, reason);
    if (!library) {
        return NULL;
    }

    symbol gemm = find_routine(library, "dgemm_");
    for (steinpi_blas *known = opened; known; known = known->next) {
        if (known->routines[1][STEINPI_GEMM] == gemm) {
            return known;
        }
    }

    steinpi_blas *blas = gemm ? calloc(1, sizeof *blas) : NULL;
    if (!blas) {
        *reason = gemm ? "out of memory" : "not a BLAS: it has no dgemm_";
        return NULL;
    }

    for (int precision = 0; precision < 2; precision++) {
        for (int routine = 0; routine < STEINPI_ROUTINES; routine++) {
            blas->routines[precision][routine] = find_routine(library, routine_names[precision][routine]);
        }
    }
    library_locate(gemm, blas->path);
    recognize(blas, library);
    blas->next = opened;
    return opened = blas;
}

const char *blas_drawback(const steinpi_blas *blas, const steinpi_processor *processor)
{
    enum { LAST_MEASURED_MKL = 2024 };
    if (blas->drawback) {
        return blas->drawback;
    }
    if (blas->kernel_bits > 0 && blas->kernel_bits < processor->vector_bits) {
        return "its kernels use narrower vectors than the managed path";
    }

    bool tuned_for_intel = blas->kernel_bits == 512 || (!strcmp(blas->name, "mkl") && atoi(blas->version) <= LAST_MEASURED_MKL);
    return tuned_for_intel && processor->is_amd && processor->vector_bits == 512 ? "tuned for Intel's processors, and slower here" : NULL;
}

static int swap_own_threads(steinpi_blas *blas, int threads)
{
    if (blas->swap_mkl_threads) {
        return blas->swap_mkl_threads(threads);
    }
    if (!blas->get_openmp_threads || !blas->set_openmp_threads) {
        return 0;
    }

    int previous = blas->get_openmp_threads();
    blas->set_openmp_threads(threads);
    return previous;
}

int blas_enter(steinpi_blas *blas)
{
    if (blas->most_callers > 0) {
        monitor_enter(&gate);
        while (blas->callers == blas->most_callers) {
            monitor_wait(&gate);
        }

        /* The host may use the same OpenBLAS with threads: the first caller in lowers its limit and the last out restores it. */
        if (blas->callers++ == 0 && blas->get_process_threads && blas->set_process_threads) {
            blas->process_threads = blas->get_process_threads();
            if (blas->process_threads > 1) {
                blas->set_process_threads(1);
            }
        }
        monitor_leave(&gate);
    }
    return swap_own_threads(blas, 1);
}

void blas_leave(steinpi_blas *blas, int threads)
{
    swap_own_threads(blas, threads);
    if (blas->most_callers > 0) {
        monitor_enter(&gate);
        if (--blas->callers == 0 && blas->process_threads > 1) {
            blas->set_process_threads(blas->process_threads);
        }
        monitor_leave(&gate);
    }
}

const char *steinpi_blas_name(const steinpi_blas *blas) { return blas->name; }

const char *steinpi_blas_version(const steinpi_blas *blas) { return blas->version; }

const char *steinpi_blas_path(const steinpi_blas *blas) { return blas->path; }
