/* One fixed ABI over MKL, OpenBLAS or a system BLAS/LAPACK, found at run time.
 *
 * Every routine runs on the calling thread alone, and any number of threads may call at once. Matrices are column-major.
 * `size` is the size of an element: 8 for double, 4 for float. Libraries are never unloaded. */
#ifndef STEINPI_BLAS_H
#define STEINPI_BLAS_H

#include <stdint.h>

#ifdef _WIN32
#define STEINPI_API __declspec(dllexport)
#else
#define STEINPI_API __attribute__((visibility("default")))
#endif

typedef struct steinpi_blas steinpi_blas;

enum steinpi_routine { STEINPI_GEMM, STEINPI_SYRK, STEINPI_TRSM, STEINPI_POTRF, STEINPI_ROUTINES };

/* What the managed path, which a library has to beat, runs on. */
typedef struct {
    int32_t vector_bits;
    int32_t is_amd;
} steinpi_processor;

/* Loads a library, or returns null. Not for two threads at once.
 *   choice    "auto", "mkl", "openblas", "system" or a library's path, in UTF-8 like all text here
 *   folders   the application's own folders, one a line; they are searched first
 *   mkl_root  a oneAPI installation of MKL, or null
 *   processor "auto" passes over a library that is known to be slower on it than the managed path
 *   tried     receives a line for each candidate that was passed over, with the reason */
STEINPI_API steinpi_blas *steinpi_blas_find(const char *choice, const char *folders, const char *mkl_root,
                                            const steinpi_processor *processor, char *tried, int32_t capacity);

/* "mkl", "openblas" or "system". */
STEINPI_API const char *steinpi_blas_name(const steinpi_blas *blas);

/* Empty if the library does not say. */
STEINPI_API const char *steinpi_blas_version(const steinpi_blas *blas);

STEINPI_API const char *steinpi_blas_path(const steinpi_blas *blas);

/* Whether the library has a routine. Call none that it lacks. */
STEINPI_API int32_t steinpi_blas_has(const steinpi_blas *blas, int32_t size, int32_t routine);

/* C += alpha op(A) op(B), where C is m by n. */
STEINPI_API void steinpi_blas_gemm(steinpi_blas *blas, int32_t size, int32_t transpose_a, int32_t transpose_b, int32_t m, int32_t n,
                                   int32_t k, double alpha, const void *a, int32_t lda, const void *b, int32_t ldb, void *c, int32_t ldc);

/* C += alpha op(A) op(A)', on the lower triangle of C. */
STEINPI_API void steinpi_blas_syrk(steinpi_blas *blas, int32_t size, int32_t transpose, int32_t n, int32_t k, double alpha,
                                   const void *a, int32_t lda, void *c, int32_t ldc);

/* Divides B, which is m by n, by op(L) from the left or the right. */
STEINPI_API void steinpi_blas_trsm(steinpi_blas *blas, int32_t size, int32_t left, int32_t transpose, int32_t m, int32_t n,
                                   const void *lower, int32_t ldl, void *b, int32_t ldb);

/* Lower Cholesky factorisation in place. Returns the column, from 0, at which it failed, or -1. */
STEINPI_API int32_t steinpi_blas_potrf(steinpi_blas *blas, int32_t size, int32_t n, void *a, int32_t lda);

#endif
