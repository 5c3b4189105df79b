# glmnet on the explicit design of a within-person model at lag 1 with all products, with the advantages that
# glmnet_paths.R gives it. The argument is a CSV file whose first columns are person, day and beep. Prints the seconds.
suppressPackageStartupMessages(library(glmnet))
data <- na.omit(read.csv(commandArgs(trailingOnly = TRUE)[1]))
z <- scale(sapply(data[-(1:3)], function(x) x - ave(x, data$person)))
weights <- 1 - 1 / ave(data$beep, data$person, FUN = length)
before <- match(paste(data$person, data$day, data$beep - 1), paste(data$person, data$day, data$beep))
now <- which(!is.na(before))

past <- z[before[now], ]
pairs <- combn(ncol(z), 2)
design <- cbind(past, past[, pairs[1, ]] * past[, pairs[2, ]])
seconds <- system.time(for (node in seq_len(ncol(z))) glmnet(design, z[now, node], weights = weights[now], dfmax = 50))
cat(seconds[["elapsed"]], "\n")
