# glmnet on the explicit design of a within-person model at lag 1 with all products. The argument is a CSV file whose
# first columns are person, day and beep. Prints the seconds with the advantages that glmnet_paths.R gives it, the
# seconds for whole paths at the tolerance of the reference results, and the largest difference between the two.
suppressPackageStartupMessages(library(glmnet))
data <- na.omit(read.csv(commandArgs(trailingOnly = TRUE)[1]))
z <- scale(sapply(data[-(1:3)], function(x) x - ave(x, data$person)))
weights <- 1 - 1 / ave(data$beep, data$person, FUN = length)
before <- match(paste(data$person, data$day, data$beep - 1), paste(data$person, data$day, data$beep))
now <- which(!is.na(before))

past <- z[before[now], ]
pairs <- combn(ncol(z), 2)
design <- cbind(past, past[, pairs[1, ]] * past[, pairs[2, ]])
paths <- function(...) {
  lapply(seq_len(ncol(z)), function(node) glmnet(design, z[now, node], weights = weights[now], ...)$beta)
}
quick_time <- system.time(quick <- paths(dfmax = 50))
exact_time <- system.time(exact <- paths(thresh = 1e-14))
error <- max(mapply(function(a, b) max(abs(a - b[, seq_len(ncol(a))])), quick, exact))
cat(quick_time[["elapsed"]], exact_time[["elapsed"]], error, "\n")
