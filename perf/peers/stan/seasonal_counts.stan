data {
  int N;
  int K;
  matrix[N, K] x;
  array[N] int y;
}
parameters {
  vector[K] beta;
  real<lower=0> phi;
}
model {
  beta ~ normal(0, 2);
  phi ~ lognormal(2, 1);
  y ~ neg_binomial_2(exp(x * beta), phi);
}
