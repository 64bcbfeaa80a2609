# A sample of the Lee-Carter refits behind a one-year capital, by gnm. The argument is a CSV file of age, year, deaths and exposure.
suppressMessages(library(gnm))
cells <- read.csv(commandArgs(TRUE)[1])

fit <- function(cells, start = NULL) {
  cells <- transform(cells, age = factor(age), year = factor(year))
  result <- gnm(deaths ~ Mult(age, year), eliminate = age, offset = log(exposure), family = poisson,
                data = cells, start = start, verbose = FALSE)
  stopifnot(result$converged)
  result
}

set.seed(1)
first <- suppressWarnings(fit(cells))
ages <- length(unique(cells$age))
a <- attr(coef(first), "eliminated")
b <- coef(first)[seq_len(ages)]
k <- coef(first)[-seq_len(ages)]

# Draws next year on last year's exposure, and times the refit from gnm's own start and from the first fit.
refit <- function() {
  k_next <- tail(k, 1) + rnorm(1, mean(diff(k)), sd(diff(k)))
  next_year <- transform(tail(cells, ages), year = year + 1)
  next_year$deaths <- rpois(ages, next_year$exposure * exp(a + b * k_next))
  longer <- rbind(cells, next_year)
  c(system.time(fit(longer))[["elapsed"]], system.time(fit(longer, c(a, b, k, k_next)))[["elapsed"]])
}

seconds <- rowMeans(suppressWarnings(replicate(5, refit())))
cat(sprintf("seconds=%f\nsecondsWarm=%f\ndeviance=%.10f\n", seconds[1], seconds[2], deviance(first)))
