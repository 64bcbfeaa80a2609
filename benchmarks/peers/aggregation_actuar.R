# The compound case by actuar's recursion, with the tail cut at 1e-10.
suppressPackageStartupMessages(library(actuar))

j <- 0:1000
severity <- j * exp(-12 * j / 1000)
severity <- severity / sum(severity)

run <- function() {
  total <- aggregateDist("recursive", model.freq = "negative binomial", model.sev = severity,
                         size = 10, prob = 10 / 510, tol = 1e-10, maxit = 1e7)
  list(total = total, quantile = unname(quantile(total, 0.995)))
}

seconds <- numeric(3)
for (i in seq_along(seconds)) seconds[i] <- system.time(result <- run())[["elapsed"]]
cat(sprintf("seconds=%.6f\nquantile=%.0f\nprobability=%.17g\npoints=%d\n",
            median(seconds), result$quantile, diff(result$total)[80497], length(knots(result$total))))
