library(mnm)

set.seed(2)
diary <- expand.grid(beep = 1:6, day = 1:8, id = sprintf("p%02d", 1:25))
rows <- nrow(diary)
diary$age <- rep(rnorm(25), each = 48)
diary$stress <- rnorm(rows) + diary$age
diary$from <- rnorm(rows)
diary$sad <- 0.5 * c(0, head(diary$stress, -1)) + 0.4 * diary$from + rnorm(rows)
fit <- function(...) suppressMessages(mnm_fit(diary, person = "id", day = "day", beep = "beep", threads = 1, ...))

test_that("rows of a lagged model predict its columns", {
  model <- fit(lags = 1)
  expect_equal(dimnames(model$adjacency), list(model$variables, model$variables))
  expect_gt(model$adjacency["stress", "sad"], 0.2)
  expect_equal(model$adjacency["sad", "stress"], 0)
  expect_gt(model$contemporaneous["from", "sad"], 0.2)
  expect_true(isSymmetric(model$between))
  expect_equal(mnm_table(model, network = "contemporaneous")$weight[1], model$contemporaneous["from", "sad"])
  grDevices::pdf(NULL)
  drawn <- qgraph::qgraph(model$adjacency, edge.color = model$edge_color, diag = TRUE)
  grDevices::dev.off()
  expect_true(all(drawn$Edgelist$directed))
})

test_that("each lag and each time has a matrix", {
  expect_named(fit(lags = 1:2)$adjacency, c("lag1", "lag2"))
  series <- fit(lags = 1, time = "day", bandwidth = 0.5, points = 3)
  expect_named(series$adjacency, c("0", "0.5", "1"))
  middle <- mnm_table(series, at_time = 0.5)
  expect_equal(series$adjacency[["0.5"]]["stress", "sad"],
               middle$weight[middle$variable_1 == "stress" & middle$response == "sad" & is.na(middle$variable_2)])
})
