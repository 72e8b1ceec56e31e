data {
  int J;
  int T;
  array[J, T] real y;
}
parameters {
  real mu;
  real<lower=0> tau;
  real<lower=0> rate;
  real middle;
  real<lower=0> sigma;
  vector[J] log_top;
}
model {
  mu ~ normal(2, 1);
  tau ~ normal(0, 1);
  rate ~ lognormal(0, 1);
  middle ~ normal(5, 3);
  sigma ~ lognormal(0, 1);
  for (j in 1:J) {
    log_top[j] ~ normal(mu, tau);
    for (t in 1:T) {
      y[j, t] ~ normal(exp(log_top[j]) * inv_logit(rate * (t - 1 - middle)), sigma);
    }
  }
}
