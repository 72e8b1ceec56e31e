/* A plain double-precision BLAS that counts how it is misused, for tests. It always has dgemm; -DSYRK, -DTRSM and -DPOTRF add those.
 * It poses as MKL with -DMKL, as a serial or a threaded OpenBLAS with -DOPENBLAS=0 or 1, and as an OpenMP library with -DOPENMP.
 * -DCORE=Haswell names OpenBLAS's kernels. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>

/* What the tests read: calls, those that would have started threads, those that overlapped, and the process's thread limit. */
atomic_int mock_calls, mock_threaded_calls, mock_overlaps, mock_threads = 8;

static _Thread_local int own_threads;
static atomic_int callers;

#ifdef MKL
void MKL_Get_Version_String(char *text, int capacity)
{
    snprintf(text, capacity, "Intel(R) oneAPI Math Kernel Library Version 2031.4-Product");
}

int MKL_Set_Num_Threads_Local(int threads)
{
    int previous = own_threads;
    own_threads = threads;
    return previous;
}
#endif

#ifdef OPENBLAS
const char *openblas_get_config(void) { return OPENBLAS ? "OpenBLAS 0.3.99 MAX_THREADS=64" : "OpenBLAS 0.3.99 SINGLE_THREADED"; }
int openblas_get_parallel(void) { return OPENBLAS; }
int openblas_get_num_threads(void) { return mock_threads; }
void openblas_set_num_threads(int threads) { mock_threads = threads; }
#endif

#ifdef CORE
#define QUOTE(word) #word
#define NAME(word) QUOTE(word)
const char *openblas_get_corename(void) { return NAME(CORE); }
#endif

#ifdef OPENMP
int omp_get_max_threads(void) { return own_threads ? own_threads : mock_threads; }
void omp_set_num_threads(int threads) { own_threads = threads; }
#endif

static void count_call(void)
{
    mock_calls++;
    mock_overlaps += atomic_fetch_add(&callers, 1) > 0;
    nanosleep(&(struct timespec){ .tv_nsec = 200000 }, NULL);
    mock_threaded_calls += (own_threads ? own_threads : mock_threads) > 1;
    callers--;
}

static double *at(double *a, const int *stride, int transposed, int i, int j)
{
    return a + (transposed ? j + i * *stride : i + j * *stride);
}

static void multiply(int lower, int ta, int tb, int m, int n, int k, double alpha, double *a, int *lda, double *b, int *ldb,
                     double beta, double *c, int *ldc)
{
    count_call();
    for (int j = 0; j < n; j++) {
        for (int i = lower ? j : 0; i < m; i++) {
            double sum = 0;
            for (int l = 0; l < k; l++) {
                sum += *at(a, lda, ta, i, l) * *at(b, ldb, tb, l, j);
            }
            c[i + j * *ldc] = alpha * sum + beta * c[i + j * *ldc];
        }
    }
}

void dgemm_(char *ta, char *tb, int *m, int *n, int *k, double *alpha, double *a, int *lda, double *b, int *ldb, double *beta,
            double *c, int *ldc)
{
    multiply(0, *ta == 'T', *tb == 'T', *m, *n, *k, *alpha, a, lda, b, ldb, *beta, c, ldc);
}

#ifdef SYRK
void dsyrk_(char *uplo, char *trans, int *n, int *k, double *alpha, double *a, int *lda, double *beta, double *c, int *ldc)
{
    multiply(*uplo == 'L', *trans == 'T', *trans != 'T', *n, *n, *k, *alpha, a, lda, a, lda, *beta, c, ldc);
}
#endif

#ifdef TRSM
void dtrsm_(char *side, char *uplo, char *trans, char *diag, int *m, int *n, double *alpha, double *a, int *lda, double *b, int *ldb)
{
    /* A solve from the right is one from the left with both matrices transposed. */
    int right = *side == 'R', backward = right != (*trans == 'T'), size = right ? *n : *m;
    count_call();
    for (int j = 0; j < (right ? *m : *n) && *uplo == 'L' && *diag == 'N'; j++) {
        for (int step = 0; step < size; step++) {
            int i = backward ? size - 1 - step : step;
            double sum = *alpha * *at(b, ldb, right, i, j);
            for (int l = backward ? i + 1 : 0; l < (backward ? size : i); l++) {
                sum -= *at(a, lda, backward, i, l) * *at(b, ldb, right, l, j);
            }
            *at(b, ldb, right, i, j) = sum / a[i + i * *lda];
        }
    }
}
#endif

#ifdef POTRF
void dpotrf_(char *uplo, int *n, double *a, int *lda, int *info)
{
    int upper = *uplo != 'L';
    count_call();
    *info = 0;
    for (int j = 0; j < *n && *info == 0; j++) {
        for (int i = j; i < *n; i++) {
            double sum = *at(a, lda, upper, i, j);
            for (int l = 0; l < j; l++) {
                sum -= *at(a, lda, upper, i, l) * *at(a, lda, upper, j, l);
            }
            *at(a, lda, upper, i, j) = i == j ? sqrt(sum) : sum / a[j + j * *lda];
        }
        *info = a[j + j * *lda] > 0 ? 0 : j + 1;
    }
}
#endif
