data {
  int N;
  int J;
  array[N] int g;
  vector[N] x;
  vector[N] y;
}
parameters {
  real mu;
  real slope;
  real<lower=0> tau;
  real<lower=0> sigma;
  vector[J] z;
}
model {
  vector[J] effect = mu + tau * z;
  mu ~ normal(0, 5);
  slope ~ normal(0, 5);
  tau ~ normal(0, 1);
  sigma ~ normal(0, 2);
  z ~ normal(0, 1);
  y ~ normal(effect[g] + slope * x, sigma);
}
