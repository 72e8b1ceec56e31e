/* BridgeStan's C ABI over one small model, for tests:
 *
 *     data { real location; }
 *     parameters { real mu; real<lower=0> sigma; simplex[2] share; }
 *     transformed parameters { real variance = sigma^2; }
 *     model { mu ~ normal(location, 1); sigma ~ lognormal(0, 0.5); share ~ dirichlet([3, 5]'); }
 *     generated quantities { real noise = uniform_rng(0, 1); }
 *
 * Optional data make it misbehave where mu exceeds them: reject_above, index_error_above, nan_hessian_above and hessian_error_above.
 * With "print": 1 it prints once for each gradient, and with "empty": 1 it has no parameters.
 *
 * -DMAJOR and -DMINOR give the version. Without -DSTAN_THREADS, overlapping calls give NaN and are counted;
 * "linger": 1 makes every call sleep a moment, so that they would overlap even on one core. */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    double location, reject_above, index_error_above, nan_hessian_above, hessian_error_above;
    bool print, empty;
    char info[160];
} bs_model;

/* What the tests read. */
atomic_int mock_live_models, mock_live_messages, mock_live_generators, mock_overlaps, mock_redirected_prints;

#if MAJOR == 1

void *bs_construct(void) { abort(); }
const char *bs_model_info(void) { abort(); }
int bs_log_density_gradient(void) { abort(); }

#else

const int bs_major_version = MAJOR, bs_minor_version = MINOR, bs_patch_version = 0;

#ifdef STAN_THREADS
static const bool threads = true;
#else
static const bool threads = false;
#endif

static atomic_int callers;
static atomic_bool callers_linger;
static void (*print_callback)(const char *, size_t);

/* Stands for a turn on Stan's global tape. Returns what that adds to a result. */
static double use_tape(void)
{
    if (threads) {
        return 0;
    }

    bool overlapped = atomic_fetch_add(&callers, 1) > 0;
    if (callers_linger) {
        nanosleep(&(struct timespec){ .tv_nsec = 1000 }, NULL);
    }
    overlapped |= atomic_fetch_sub(&callers, 1) > 1;
    mock_overlaps += overlapped;
    return overlapped ? NAN : 0;
}

static int fail(char **error, const char *function, const char *what)
{
    if (error) {
        *error = malloc(256);
        snprintf(*error, 256, "%s%s failed with exception: %s\n", function, strchr(function, '(') ? "" : "()", what);
        mock_live_messages++;
    }
    return MINOR == 0 ? 1 : -1;
}

static double read_number(const char *json, const char *quoted_key, double otherwise)
{
    const char *key = json ? strstr(json, quoted_key) : NULL;
    const char *colon = key ? strchr(key, ':') : NULL;
    return colon ? strtod(colon + 1, NULL) : otherwise;
}

static double logistic(double x) { return 1 / (1 + exp(-x)); }

bs_model *bs_model_construct(const char *data, unsigned int seed, char **error)
{
    bs_model model = {
        .location = read_number(data, "\"location\"", NAN) + use_tape(),
        .reject_above = read_number(data, "\"reject_above\"", INFINITY),
        .index_error_above = read_number(data, "\"index_error_above\"", INFINITY),
        .nan_hessian_above = read_number(data, "\"nan_hessian_above\"", INFINITY),
        .hessian_error_above = read_number(data, "\"hessian_error_above\"", INFINITY),
        .print = read_number(data, "\"print\"", 0) != 0,
        .empty = read_number(data, "\"empty\"", 0) != 0,
    };
    if (isnan(model.location) || data[0] != '{') {
        /* Older versions quote their arguments. */
        char call[100];
        snprintf(call, sizeof call, "construct(%.60s, %u)", data, seed);
        fail(error, MINOR == 0 ? call : "construct",
             "variable does not exist; processing stage=data initialization; variable name=location");
        return NULL;
    }

    snprintf(model.info, sizeof model.info, "BridgeStan version: %d.%d.0\nStan C++ Defines:\n\tSTAN_THREADS=%s\nseed=%u\n",
             MAJOR, MINOR, threads ? "true" : "false", seed);
    callers_linger = read_number(data, "\"linger\"", 0) != 0;
    mock_live_models++;
    return memcpy(malloc(sizeof model), &model, sizeof model);
}

void bs_model_destruct(bs_model *model)
{
    use_tape();
    mock_live_models--;
    free(model);
}

void bs_free_error_msg(char *message)
{
    mock_live_messages--;
    free(message);
}

const char *bs_name(const bs_model *model) { return model->empty ? "empty_model" : "mock_model"; }

const char *bs_model_info(const bs_model *model) { return model->info; }

const char *bs_param_names(const bs_model *model, bool transformed, bool generated)
{
    return model->empty ? "" : transformed && generated ? "mu,sigma,share.1,share.2,variance,noise" : "mu,sigma,share.1,share.2";
}

const char *bs_param_unc_names(const bs_model *model) { return model->empty ? "" : "mu,sigma,share.1"; }

int bs_param_num(const bs_model *model, bool transformed, bool generated) { return model->empty ? 0 : 4 + transformed + generated; }

int bs_param_unc_num(const bs_model *model) { return model->empty ? 0 : 3; }

void *bs_rng_construct(unsigned int seed, char **error)
{
    (void)error;
    mock_live_generators++;
    return memcpy(malloc(sizeof seed), &seed, sizeof seed);
}

void bs_rng_destruct(void *rng)
{
    mock_live_generators--;
    free(rng);
}

int bs_param_constrain(const bs_model *model, bool transformed, bool generated, const double *x, double *values, void *rng, char **error)
{
    if (transformed != generated || generated != (rng != NULL) || x[0] > model->index_error_above) {
        return fail(error, "param_constrain", "the mock cannot write these values");
    }

    if (generated && x[0] > model->reject_above) {
        return fail(error, "param_constrain", "uniform_rng: mu is out of range");
    }

    if (generated) {
        values[4] = exp(2 * x[1]);
        values[5] = *(unsigned int *)rng / 4294967296.0;
    }
    values[0] = x[0] + use_tape();
    values[1] = exp(x[1]);
    values[2] = logistic(x[2]);
    values[3] = logistic(-x[2]);
    return 0;
}

int bs_param_unconstrain(const bs_model *model, const double *values, double *x, char **error)
{
    (void)model;
    if (values[1] < 0) {
        return fail(error, "param_unconstrain", "lb_free: Lower bounded variable is negative, but must be at least 0");
    }

    x[0] = values[0] + use_tape();
    x[1] = log(values[1]);
    x[2] = log(values[2] / values[3]);
    return 0;
}

/* The real one crashes on a fresh thread in some versions, so this one always does. */
int bs_log_density(void) { abort(); }

int bs_log_density_gradient(const bs_model *model, bool propto, bool jacobian, const double *x, double *value, double *gradient,
                            char **error)
{
    if (model->print) {
        const char line[] = "printed by the model\n";
        mock_redirected_prints += print_callback != NULL;
        print_callback ? print_callback(line, strlen(line)) : (void)fputs(line, stdout);
    }
    if (x[0] > model->index_error_above) {
        return fail(error, "log_density_gradient", "vector[uni] indexing: accessing element out of range. index 3 out of range");
    }
    if (x[0] > model->reject_above) {
        return fail(error, "log_density_gradient", "Exception: mu is out of range (in 'mock.stan', line 3)");
    }

    double offset = x[0] - model->location, share = logistic(x[2]), a = 2 + jacobian, b = 4 + jacobian;
    *value = -offset * offset / 2 - 2 * x[1] * x[1] - !jacobian * x[1] + a * log(share) + b * log(logistic(-x[2])) + use_tape();
    *value += propto ? 0 : log(105 / acos(-1));
    gradient[0] = -offset;
    gradient[1] = -4 * x[1] - !jacobian;
    gradient[2] = a - (a + b) * share;
    return 0;
}

#if MINOR >= 2
int bs_log_density_hessian_vector_product(const bs_model *model, bool propto, bool jacobian, const double *x, const double *vector,
                                          double *value, double *product, char **error)
{
    if (x[0] > model->hessian_error_above) {
        return fail(error, "log_density_hessian_vector_product", "no second derivative here");
    }

    int status = bs_log_density_gradient(model, propto, jacobian, x, value, product, error);
    product[0] = -vector[0];
    product[1] = x[0] > model->nan_hessian_above ? NAN : -4 * vector[1];
    product[2] = -(6 + 2 * jacobian) * logistic(x[2]) * logistic(-x[2]) * vector[2];
    return status;
}
#endif

int bs_set_print_callback(void (*callback)(const char *, size_t), char **error)
{
    (void)error;
    print_callback = callback;
    return 0;
}

#endif
