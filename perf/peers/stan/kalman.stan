data {
  int N;
  vector[N] y;
}
parameters {
  real drift;
  real<lower=0> q;
  real<lower=0> r;
}
model {
  real level = 0;
  real v = 4;
  drift ~ normal(0, 1);
  q ~ lognormal(-1, 1);
  r ~ lognormal(-1, 1);
  for (t in 1:N) {
    level += drift;
    v += q * q;
    real total = v + r * r;
    real gain = v / total;
    y[t] ~ normal(level, sqrt(total));
    level += gain * (y[t] - level);
    v *= 1 - gain;
  }
}
