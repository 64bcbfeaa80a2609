# APC and M7 by glm, and Renshaw-Haberman by gnm. The argument is a CSV file with the columns age, year, deaths and exposure.
suppressMessages(library(gnm))
cells <- transform(read.csv(commandArgs(TRUE)[1]), cohort = year - age)
cells <- subset(cells, ave(age, cohort, FUN = length) > 3)
cells <- transform(cells, u = age - mean(unique(age)), age = factor(age), year = factor(year), cohort = factor(cohort))

report <- function(name, fit, times) {
  seconds <- replicate(times, system.time(result <<- suppressWarnings(fit()))[["elapsed"]])
  stopifnot(result$converged)
  cat(sprintf("%sSeconds=%.4f\n%sDeviance=%.8f\n", name, median(seconds), name, deviance(result)))
}

# The aliased columns are dropped beforehand and untimed, which makes glm faster and surer.
by_glm <- function(formula) {
  design <- model.matrix(formula, cells)
  pivoted <- qr(design)
  design <- design[, pivoted$pivot[seq_len(pivoted$rank)]]
  function() glm(cells$deaths ~ design - 1, offset = log(cells$exposure), family = quasipoisson)
}

# gnm has no Hunt-Villegas constraint, but a cohort basis that is orthogonal to a line imposes it.
births <- as.numeric(levels(cells$cohort))
cohorts <- qr.Q(qr(cbind(1, births)), complete = TRUE)[as.integer(cells$cohort), -(1:2)]

# Each starts from Lee-Carter's SVD, as an experienced user would.
logs <- tapply(log(cells$deaths / cells$exposure), cells[c("age", "year")], sum)
level <- rowMeans(logs, na.rm = TRUE)
first <- svd(ifelse(is.na(logs), 0, logs - level), 1, 1)
by_gnm <- function() {
  gnm(deaths ~ cohorts + Mult(age, year), eliminate = age, offset = log(exposure), family = quasipoisson, data = cells,
      start = c(level, rep(0, ncol(cohorts)), first$u, first$d[1] * first$v), verbose = FALSE)
}

# gnm as StMoMo calls it: the cohort is a factor with no constraint.
by_gnm_free <- function() {
  gnm(deaths ~ cohort + Mult(age, year), eliminate = age, offset = log(exposure), family = quasipoisson, data = cells,
      start = c(level, rep(0, length(births) - 1), first$u, first$d[1] * first$v), verbose = FALSE)
}

report("apc", by_glm(~ age + year + cohort), 5)
report("m7", by_glm(~ year + year:u + year:I(u^2) + cohort), 5)
report("rh", by_gnm, 3)
report("free", by_gnm_free, 1)
