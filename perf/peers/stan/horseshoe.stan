data {
  int N;
  int K;
  matrix[N, K] x;
  vector[N] y;
}
parameters {
  real<lower=0> tau;
  real<lower=0> sigma;
  vector<lower=0>[K] lambda;
  vector[K] z;
}
model {
  tau ~ normal(0, 0.3);
  sigma ~ lognormal(0, 1);
  lambda ~ student_t(3, 0, 1);
  z ~ normal(0, 1);
  y ~ normal(x * (tau * lambda .* z), sigma);
}
