# Deaths and exposure by single age and calendar year with Epi, from a file of birth, entry, exit and death.
suppressMessages(library(Epi))
arguments <- commandArgs(trailingOnly = TRUE)
lives <- read.csv(arguments[1], colClasses = c("Date", "Date", "Date", "integer"))
start <- as.Date(arguments[2])
end <- as.Date(arguments[3])

tabulate_lives <- function(lives) {
  lives$death[is.na(lives$exit) | lives$exit >= end] <- 0L
  lives$entry <- pmax(lives$entry, start)
  lives$exit <- pmin(lives$exit, end, na.rm = TRUE)
  lives <- cal.yr(lives[lives$exit > lives$entry, ])
  followed <- Lexis(entry = list(year = entry, age = entry - birth), exit = list(year = exit),
                    entry.status = 0L, exit.status = death, data = lives, notes = FALSE)
  split <- splitLexis(splitLexis(followed, 0:121, "age"), as.integer(format(start, "%Y")):as.integer(format(end, "%Y")), "year")
  # timeBand refuses intervals that rounding has pushed over a break, so each takes the band of its middle.
  cell <- list(as.integer(split$age + dur(split) / 2), as.integer(split$year + dur(split) / 2))
  list(exposure = tapply(dur(split), cell, sum, default = 0), deaths = tapply(status(split, "exit"), cell, sum, default = 0))
}

invisible(tabulate_lives(head(lives, 1000)))
seconds <- system.time(result <- tabulate_lives(lives))[["elapsed"]]
cat(sprintf("seconds=%.6f\ndeaths=%d\nexposure=%.6f\ncell=%.6f\n",
            seconds, sum(result$deaths), sum(result$exposure), result$exposure["70", "2017"]))
