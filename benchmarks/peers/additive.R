# Maximum likelihood for the additive model by optim's BFGS with an analytic gradient, from the regression start.
# Arguments: the Australian panel, then the chapters that have a factor.
arguments <- commandArgs(trailingOnly = TRUE)
chapters <- arguments[-1]
panel <- subset(read.csv(arguments[1]), sex == "female" & age >= 50 & year >= 1987 & year <= 2011)
panel$group <- factor(ifelse(panel$cause %in% chapters, panel$cause, "other"), c("other", chapters))
counts <- tapply(panel$deaths, panel[c("age", "year", "group")], sum)
ages <- dim(counts)[1]
years <- dim(counts)[2]
K <- length(chapters)

# A row is an age and a year; a column is a cause. Time is centred and scaled, which helps BFGS.
n <- matrix(counts, ages * years)
exposure <- as.vector(tapply(panel$exposure, panel[c("age", "year")], max))
age <- rep(seq_len(ages), years)
year <- rep(seq_len(years), each = ages)
time <- as.vector(scale(150 * atan((year - 1) / 150)))
yearly <- rowsum(n, year)[, -1]
constant <- sum(lgamma(n + 1))
size <- ages * (K + 1)

# optim asks for the value and the gradient at the same point, so the last evaluation is kept.
last <- NULL
evaluate <- function(p) {
  if (!identical(p, last$p)) {
    x <- matrix(p[1:size], ages)[age, ] + matrix(p[size + 1:size], ages)[age, ] * time
    m <- ifelse(x[, 1] <= 0, exp(x[, 1]) / 2, 1 - exp(-x[, 1]) / 2)
    w <- cbind(1, exp(x[, -1]))
    w <- w / rowSums(w)
    rho <- exposure * m * w
    last <<- list(p = p, m = m, w = w, rho = rho, total = rowsum(rho, year, reorder = FALSE), r = rep(exp(-2 * p[2 * size + 1:K]), each = years))
  }
  last
}

# Outside these standard deviations the differences of lgamma are rounding noise, which a long first step would take for a peak.
objective <- function(p) if (any(abs(p[2 * size + 1:K]) > 8)) Inf else with(evaluate(p), constant - sum(n * log(rho)) + sum(total[, 1]) -
  sum(lgamma(r + yearly) - lgamma(r) + r * log(r) - (r + yearly) * log(r + total[, -1])))

gradient <- function(p) with(evaluate(p), {
  factors <- (r + yearly) / (r + total[, -1])
  residual <- n - rho * cbind(1, factors)[year, ]
  all <- rowSums(residual)
  score <- residual - all * w
  score[, 1] <- all * pmin(1, (1 - m) / m)
  spread <- -2 * colSums(r * (digamma(r + yearly) - digamma(r) + log(r / (r + total[, -1])) + 1 - factors))
  -c(rowsum(score, age, reorder = FALSE), rowsum(score * time, age, reorder = FALSE), spread)
})

fit <- function(scaled) {
  y <- cbind(log(2 * rowSums(n) / exposure), log(pmax(n[, -1], 0.5) / n[, 1]))
  p <- c(rowsum(y, age) / years, rowsum(y * time, age) / sum(time[age == 1]^2), rep(0, K))
  total <- evaluate(p)$total[, -1]
  p[2 * size + 1:K] <- log(pmax(colMeans((yearly / total - 1)^2 - 1 / total), 1e-6)) / 2
  errors <- 1 / sqrt(rowsum(cbind(rowSums(n), n[, -1]), age))
  scales <- if (scaled) c(errors, errors, rep(1 / sqrt(2 * years), K)) else rep(1, length(p))
  optim(p, objective, gradient, method = "BFGS", control = list(maxit = 10000, reltol = 1e-10, parscale = scales))
}

for (scaled in c(FALSE, TRUE)) {
  result <- suppressWarnings(fit(scaled))
  seconds <- median(replicate(5, system.time(for (i in 1:5) suppressWarnings(fit(scaled)))[["elapsed"]])) / 5
  name <- if (scaled) "scaled" else "plain"
  cat(sprintf("%s.seconds=%.6f\n%s.logLikelihood=%.6f\n%s.gradients=%d\n", name, seconds, name, -result$value, name, result$counts[2]))
}
