/* BridgeStan's C ABI over a model whose parameters have shapes and constraints, named, stored and checked as Stan does it:
 *
 *     parameters {
 *         array[2] vector[3] av; matrix[2, 3] m; array[2] simplex[3] s; sum_to_zero_vector[3] z;
 *         cholesky_factor_corr[2] L; corr_matrix[2] R; ordered[2] o; real<lower=0, upper=1> q;
 *     }
 *
 * av[i, j] ~ normal(10i + j, 1), m[i, j] ~ normal(-10i - j, 1), and every other unconstrained coordinate is standard normal. */
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define ARRAYS "av.1.1,av.2.1,av.1.2,av.2.2,av.1.3,av.2.3,m.1.1,m.2.1,m.1.2,m.2.2,m.1.3,m.2.3,s.1.1,s.2.1,s.1.2,s.2.2,"

/* Where each variable starts, unconstrained and constrained. */
enum { X_S = 12, X_Z = 16, X_L = 18, X_R, X_O, X_Q = 22, DIMENSION };
enum { V_S = 12, V_Z = 18, V_L = 21, V_R = 25, V_O = 29, V_Q = 31, COUNT };

static const double means[DIMENSION] = { 11, 12, 13, 21, 22, 23, -11, -21, -12, -22, -13, -23 };

static bool differs(double a, double b) { return !(fabs(a - b) <= 1e-8); }

/* An argument that the mock has no use for is cast to void. */
void *bs_model_construct(const char *data, unsigned int seed, char **error) { return (void)data, (void)seed, (void)error, malloc(1); }
void bs_model_destruct(void *model) { free(model); }
void bs_free_error_msg(char *message) { free(message); }
const char *bs_name(const void *model) { return (void)model, "shapes_model"; }
const char *bs_model_info(const void *model) { return (void)model, "STAN_THREADS=true"; }
int bs_param_num(const void *model, bool transformed, bool generated) { return (void)model, (void)transformed, (void)generated, COUNT; }
int bs_param_unc_num(const void *model) { return (void)model, DIMENSION; }
const char *bs_param_unc_names(const void *model) { return (void)model, ARRAYS "z.1,z.2,L.1,R.1,o.1,o.2,q"; }

const char *bs_param_names(const void *model, bool transformed, bool generated)
{
    (void)model, (void)transformed, (void)generated;
    return ARRAYS "s.1.3,s.2.3,z.1,z.2,z.3,L.1.1,L.2.1,L.1.2,L.2.2,R.1.1,R.2.1,R.1.2,R.2.2,o.1,o.2,q";
}

int bs_param_constrain(const void *model, bool transformed, bool generated, const double *x, double *v, void *rng, char **error)
{
    (void)model, (void)transformed, (void)generated, (void)rng, (void)error;
    for (int i = 0; i < 2; i++) {
        double odds[] = { exp(x[X_S + 2 * i]), exp(x[X_S + 2 * i + 1]), 1 };
        for (int j = 0; j < 3; j++) {
            v[i + 2 * j] = x[3 * i + j];
            v[6 + i + 2 * j] = x[6 + i + 2 * j];
            v[V_S + i + 2 * j] = odds[j] / (odds[0] + odds[1] + 1);
        }
    }

    double l = tanh(x[X_L]), r = tanh(x[X_R]);
    double rest[] = { x[X_Z], x[X_Z + 1], -x[X_Z] - x[X_Z + 1], 1, l, 0, sqrt(1 - l * l), 1, r, r, 1,
                      x[X_O], x[X_O] + exp(x[X_O + 1]), 1 / (1 + exp(-x[X_Q])) };
    memcpy(v + V_Z, rest, sizeof rest);
    return 0;
}

int bs_param_unconstrain(const void *model, const double *v, double *x, char **error)
{
    (void)model;
    const char *fault = differs(v[V_S] + v[V_S + 2] + v[V_S + 4], 1) || differs(v[V_S + 1] + v[V_S + 3] + v[V_S + 5], 1) ? "not a simplex"
        : differs(v[V_Z] + v[V_Z + 1] + v[V_Z + 2], 0) ? "does not sum to zero"
        : differs(hypot(v[V_L + 1], v[V_L + 3]), 1) ? "not a unit vector"
        : differs(v[V_R + 1], v[V_R + 2]) || fabs(v[V_R + 1]) >= 1 ? "not a correlation matrix"
        : v[V_O + 1] <= v[V_O] ? "not ordered"
        : NULL;
    if (fault) {
        *error = strcpy(malloc(strlen(fault) + 1), fault);
        return -1;
    }

    for (int i = 0; i < 2; i++) {
        for (int j = 0; j < 3; j++) {
            x[3 * i + j] = v[i + 2 * j];
            x[6 + i + 2 * j] = v[6 + i + 2 * j];
        }
        x[X_S + 2 * i] = log(v[V_S + i] / v[V_S + i + 4]);
        x[X_S + 2 * i + 1] = log(v[V_S + i + 2] / v[V_S + i + 4]);
    }

    double rest[] = { v[V_Z], v[V_Z + 1], atanh(v[V_L + 1]), atanh(v[V_R + 1]),
                      v[V_O], log(v[V_O + 1] - v[V_O]), log(v[V_Q] / (1 - v[V_Q])) };
    memcpy(x + X_Z, rest, sizeof rest);
    return 0;
}

int bs_log_density_gradient(const void *model, bool propto, bool jacobian, const double *x, double *value, double *gradient, char **error)
{
    (void)model, (void)propto, (void)jacobian, (void)error;
    *value = 0;
    for (int i = 0; i < DIMENSION; i++) {
        gradient[i] = means[i] - x[i];
        *value -= gradient[i] * gradient[i] / 2;
    }
    return 0;
}
