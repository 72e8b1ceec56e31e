/* The Fortran calling convention: everything by address, then the length of each character argument. */
#include "library.h"

/* On a little-endian machine a library with 32-bit integers reads the low half of these, and one with 64-bit integers the whole. */
typedef int64_t integer;
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "integers are passed low half first");

typedef const char *flag;
typedef const integer *count;
typedef const void *input;
typedef void gemm(flag, flag, count, count, count, input, input, count, input, count, input, void *, count, size_t, size_t);
typedef void syrk(flag, flag, count, count, input, input, count, input, void *, count, size_t, size_t);
typedef void trsm(flag, flag, flag, flag, count, count, input, input, count, void *, count, size_t, size_t, size_t, size_t);
typedef void potrf(flag, count, void *, count, integer *, size_t);

#define INTEGER(value) (&(integer){ value })
#define REAL(size, value) ((size) == sizeof(double) ? (input) &(double){ value } : (input) &(float){ (float)(value) })

static symbol routine_of(const steinpi_blas *blas, int32_t size, int32_t routine)
{
    return blas->routines[size == sizeof(double)][routine];
}

int32_t steinpi_blas_has(const steinpi_blas *blas, int32_t size, int32_t routine) { return routine_of(blas, size, routine) != NULL; }

void steinpi_blas_gemm(steinpi_blas *blas, int32_t size, int32_t transpose_a, int32_t transpose_b, int32_t m, int32_t n,
                       int32_t k, double alpha, const void *a, int32_t lda, const void *b, int32_t ldb, void *c, int32_t ldc)
{
    int threads = blas_enter(blas);
    ((gemm *)routine_of(blas, size, STEINPI_GEMM))(transpose_a ? "T" : "N", transpose_b ? "T" : "N", INTEGER(m), INTEGER(n), INTEGER(k),
                                                   REAL(size, alpha), a, INTEGER(lda), b, INTEGER(ldb),
                                                   REAL(size, 1), c, INTEGER(ldc), 1, 1);
    blas_leave(blas, threads);
}

void steinpi_blas_syrk(steinpi_blas *blas, int32_t size, int32_t transpose, int32_t n, int32_t k, double alpha,
                       const void *a, int32_t lda, void *c, int32_t ldc)
{
    int threads = blas_enter(blas);
    ((syrk *)routine_of(blas, size, STEINPI_SYRK))("L", transpose ? "T" : "N", INTEGER(n), INTEGER(k),
                                                   REAL(size, alpha), a, INTEGER(lda), REAL(size, 1), c, INTEGER(ldc), 1, 1);
    blas_leave(blas, threads);
}

void steinpi_blas_trsm(steinpi_blas *blas, int32_t size, int32_t left, int32_t transpose, int32_t m, int32_t n,
                       const void *lower, int32_t ldl, void *b, int32_t ldb)
{
    int threads = blas_enter(blas);
    ((trsm *)routine_of(blas, size, STEINPI_TRSM))(left ? "L" : "R", "L", transpose ? "T" : "N", "N", INTEGER(m), INTEGER(n),
                                                   REAL(size, 1), lower, INTEGER(ldl), b, INTEGER(ldb), 1, 1, 1, 1);
    blas_leave(blas, threads);
}

int32_t steinpi_blas_potrf(steinpi_blas *blas, int32_t size, int32_t n, void *a, int32_t lda)
{
    integer info = 0;
    int threads = blas_enter(blas);
    ((potrf *)routine_of(blas, size, STEINPI_POTRF))("L", INTEGER(n), a, INTEGER(lda), &info, 1);
    blas_leave(blas, threads);
    return (int32_t)info - 1;
}
