data {
  int N;
  vector[N] dose;
  vector[N] y;
}
parameters {
  real bottom;
  real top;
  real<lower=0> ec50;
  real<lower=0> hill;
  real<lower=0> sigma;
}
model {
  bottom ~ normal(0, 0.5);
  top ~ normal(1, 0.5);
  ec50 ~ lognormal(1, 1);
  hill ~ lognormal(0, 0.5);
  sigma ~ lognormal(-2, 1);
  for (i in 1:N) {
    y[i] ~ normal(bottom + (top - bottom) / (1 + pow(ec50 / dose[i], hill)), sigma);
  }
}
