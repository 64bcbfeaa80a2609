# Poisson Lee-Carter by gnm. The argument is a CSV file with the columns age, year, deaths and exposure.
suppressMessages(library(gnm))
cells <- transform(read.csv(commandArgs(TRUE)[1]), age = factor(age), year = factor(year))

fit <- function(start = NULL) {
  gnm(deaths ~ Mult(age, year), eliminate = age, offset = log(exposure), family = poisson,
      data = cells, start = start, verbose = FALSE)
}

# gnm starts at random by default. An experienced user starts it from the SVD, so both ways are timed.
from_svd <- function() {
  logs <- tapply(log(pmax(cells$deaths, 0.5) / cells$exposure), cells[c("age", "year")], sum)
  first <- svd(logs - rowMeans(logs), 1, 1)
  fit(c(rowMeans(logs), first$u, first$d[1] * first$v))
}

set.seed(1)
cat("seconds=", median(replicate(3, system.time(random <<- fit())[["elapsed"]])), "\n", sep = "")
cat("secondsFromSvd=", median(replicate(3, system.time(started <<- from_svd())[["elapsed"]])), "\n", sep = "")
stopifnot(random$converged, started$converged)
cat(sprintf("deviance=%.10f\ndevianceFromSvd=%.10f\n", deviance(random), deviance(started)))
