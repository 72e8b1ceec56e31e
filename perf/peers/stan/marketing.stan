data {
  int N;
  array[N, 2] real spend;
  vector[N] y;
}
parameters {
  real baseline;
  real<lower=0> sigma;
  vector<lower=0, upper=1>[2] decay;
  vector<lower=0>[2] half;
  vector<lower=0>[2] effect;
}
model {
  array[2] real stock = {0, 0};
  baseline ~ normal(3, 2);
  sigma ~ lognormal(-1, 1);
  decay ~ beta(2, 2);
  half ~ lognormal(0, 0.5);
  effect ~ normal(0, 3);
  for (t in 1:N) {
    real m = baseline;
    for (c in 1:2) {
      stock[c] = spend[t, c] + decay[c] * stock[c];
      m += effect[c] * stock[c] / (half[c] + stock[c]);
    }
    y[t] ~ normal(m, sigma);
  }
}
