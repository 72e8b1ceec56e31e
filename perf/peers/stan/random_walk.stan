data {
  int N;
  array[N] int y;
}
parameters {
  real<lower=0> sigma;
  vector[N] x;
}
model {
  sigma ~ normal(0, 0.5);
  x[1] ~ normal(2, 1);
  x[2:N] ~ normal(x[1:(N - 1)], sigma);
  y ~ poisson_log(x);
}
