data {
  int N;
  vector[N] y;
}
parameters {
  real<lower=0, upper=1> alpha;
  real<lower=0, upper=1> beta;
  real<lower=0> sigma;
  real level0;
  real trend0;
}
model {
  real level = level0;
  real trend = trend0;
  alpha ~ beta(2, 2);
  beta ~ beta(2, 4);
  sigma ~ lognormal(0, 1);
  level0 ~ normal(10, 5);
  trend0 ~ normal(0, 1);
  for (t in 1:N) {
    real forecast = level + trend;
    y[t] ~ normal(forecast, sigma);
    level = forecast + alpha * (y[t] - forecast);
    trend += alpha * beta * (y[t] - forecast);
  }
}
