data {
  int N;
  int K;
  matrix[N, K] x;
  array[N] int y;
}
parameters {
  vector[K] beta;
}
model {
  beta ~ normal(0, 2);
  y ~ bernoulli_logit(x * beta);
}
