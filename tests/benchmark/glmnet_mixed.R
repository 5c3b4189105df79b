# Processor seconds that glmnet needs for all regressions of a mixed model, with designs built beforehand, paths cut
# at 50 terms and no selection. Two categories use the logistic family, which is quicker than the multinomial one.
#   Rscript glmnet_mixed.R DATA MODERATOR [CATEGORIES TERMS]      (MODERATOR is a column's name, "all" or "none")
# A column is categorical if it has at most CATEGORIES values, by default three. TERMS replaces the 50.
suppressMessages(library(glmnet))
arguments <- commandArgs(trailingOnly = TRUE)
limits <- if (length(arguments) > 2) as.integer(arguments[3:4]) else c(3, 50)
data <- read.csv(arguments[1])
categories <- vapply(data, function(x) length(unique(x)), 0)
blocks <- lapply(data, function(x) {
  values <- sort(unique(x))
  if (length(values) > limits[1]) scale(x) else 1 * outer(x, values[-1], "==")
})
columns <- do.call(cbind, blocks)
owner <- rep(names(data), vapply(blocks, ncol, 0))
pairs <- combn(length(owner), 2)
first <- owner[pairs[1, ]]
second <- owner[pairs[2, ]]

seconds <- 0
for (node in names(data)) {
  moderated <- arguments[2] %in% c("all", node) | first == arguments[2] | second == arguments[2]
  used <- pairs[, moderated & first != second & first != node & second != node]
  design <- cbind(columns[, owner != node], columns[, used[1, ]] * columns[, used[2, ]])
  family <- c("binomial", "multinomial", "gaussian")[1 + sum(categories[node] > c(2, limits[1]))]
  response <- if (family == "gaussian") drop(blocks[[node]]) else factor(data[[node]])
  time <- system.time(suppressWarnings(glmnet(design, response, family = family, dfmax = limits[2])))
  seconds <- seconds + time[["user.self"]] + time[["sys.self"]]
}
cat(seconds, "\n")
