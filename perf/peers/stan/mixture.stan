data {
  int N;
  vector[N] y;
}
parameters {
  ordered[2] mu;
  vector<lower=0>[2] sigma;
  real<lower=0, upper=1> w;
}
model {
  mu ~ normal(0, 3);
  sigma ~ lognormal(0, 0.5);
  w ~ beta(3, 3);
  for (i in 1:N) {
    target += log_mix(w, normal_lpdf(y[i] | mu[1], sigma[1]), normal_lpdf(y[i] | mu[2], sigma[2]));
  }
}
