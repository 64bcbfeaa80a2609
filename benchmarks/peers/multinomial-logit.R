# The multinomial logit cause + log(t) + age, as the Poisson model that gnm fits fastest: one eliminated effect for each age and year.
suppressMessages(library(gnm))
panel <- subset(read.csv(commandArgs(TRUE)[1]), sex == "female" & age >= 40 & age < 85 & year >= 2004 & year <= 2018)
panel$cell <- interaction(panel$age, panel$year)
survivors <- panel[!duplicated(panel$cell), ]
survivors$deaths <- (survivors$exposure - 2.5 * tapply(panel$deaths, panel$cell, sum)[as.character(survivors$cell)]) / 5
outcomes <- rbind(panel, survivors)
x <- model.matrix(~ cause + log(year - 2003) + factor(age), outcomes) * rep(1:0, c(nrow(panel), nrow(survivors)))

# The quasi family spares gnm a warning for every fractional count.
fit <- function() gnm(deaths ~ x, eliminate = cell, family = quasipoisson, data = outcomes, verbose = FALSE)
result <- fit()
seconds <- replicate(9, system.time(for (i in 1:5) fit())[["elapsed"]] / 5)
cat(sprintf("seconds=%.6g\ndeviance=%.15g\ntrend=%.15g\n", median(seconds), deviance(result), coef(result)[["xlog(year - 2003)"]]))
