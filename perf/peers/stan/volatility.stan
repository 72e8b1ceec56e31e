data {
  int N;
  vector[N] y;
}
parameters {
  real mu;
  real<lower=0, upper=1> phi;
  real<lower=0> sigma;
  vector[N] z;
}
model {
  real h = 0;
  mu ~ normal(0, 2);
  phi ~ beta(10, 2);
  sigma ~ lognormal(-1, 0.5);
  z ~ normal(0, 1);
  for (t in 1:N) {
    h = phi * h + sigma * z[t];
    y[t] ~ normal(0, exp((mu + h) / 2));
  }
}
