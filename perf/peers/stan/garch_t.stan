data {
  int N;
  vector[N] y;
}
parameters {
  real<lower=0> omega;
  real<lower=0, upper=1> a;
  real<lower=0, upper=1> b;
  real<lower=2> nu;
}
model {
  real v = 1;
  omega ~ lognormal(-1.5, 0.7);
  a ~ beta(2, 8);
  b ~ beta(6, 4);
  nu ~ gamma(4, 0.5);
  for (t in 2:N) {
    v = omega + a * y[t - 1] * y[t - 1] + b * v;
    y[t] ~ student_t(nu, 0, sqrt(v));
  }
}
