library(mnm)

set.seed(1)
rows <- 600
data <- data.frame(stress = rnorm(rows, 20, 4), sleep = rnorm(rows), noise = rnorm(rows),
                   arm = factor(sample(c("waitlist", "therapy"), rows, TRUE), c("unused", "waitlist", "therapy")))
data$mood <- 0.5 * data$sleep - 0.2 * (data$stress - 20) * (data$arm == "waitlist") + rnorm(rows)
quietly <- suppressMessages
model <- quietly(mnm_fit(data, moderators = "arm"))

test_that("a fit gives data frames and a signed matrix", {
  expect_equal(model$variables, names(data))
  expect_gt(model$adjacency["sleep", "mood"], 0.2)
  expect_lt(model$adjacency["stress", "mood"], -0.2)
  expect_true(isSymmetric(model$adjacency))
  triples <- model$effects[!is.na(model$effects$variable_3), ]
  expect_equal(unlist(triples[1, 1:3], use.names = FALSE), c("stress", "arm", "mood"))
  expect_equal(mnm_table(model, "centrality")$strength, unname(rowSums(abs(model$adjacency))))
  expect_identical(mnm_table(model), model$effects)
  expect_output(print(model), "Moderation effects")
  grDevices::pdf(NULL)
  drawn <- qgraph::qgraph(model$adjacency, edge.color = model$edge_color)
  grDevices::dev.off()
  expect_equal(unname(qgraph::getWmat(drawn)), unname(model$adjacency))
})

test_that("gaps are imputed, by the program or by mice", {
  gappy <- data
  gappy$mood[1:60] <- NA
  gappy$arm[61:90] <- NA
  own <- quietly(mnm_fit(gappy, moderators = "arm", impute = TRUE, imputations = 4))
  expect_equal(own$effects$imputations[!is.na(own$effects$variable_3)], 4)
  expect_false(anyNA(predict(own)$predicted))
  imputed <- mice::mice(droplevels(gappy), m = 3, maxit = 2, seed = 1, printFlag = FALSE)
  pooled <- quietly(mnm_fit(imputed, moderators = 4))
  each <- sapply(mice::complete(imputed, "all"), function(one) {
    quietly(mnm_fit(one, moderators = 4))$adjacency["sleep", "mood"]
  })
  expect_equal(pooled$variables, names(data))
  expect_equal(pooled$adjacency["sleep", "mood"], mean(each))
  expect_output(print(pooled), "90 of 3000 values")
})

test_that("factors are categorical, with their first level as the reference", {
  coded <- transform(data, noise = factor(sample(c(3, 10, 2), rows, TRUE), c(10, 2, 3)))
  variables <- mnm_table(quietly(mnm_fit(coded, reference = c(arm = "therapy"))), "variables")
  expect_equal(variables$categories[3:4], c("10|2|3", "therapy|waitlist"))
  expect_equal(mnm_table(model, "variables")$categories[4], "waitlist|therapy")
  expect_equal(quietly(mnm_fit(data, exclude = "arm"))$variables, names(data)[-4])
  flowers <- suppressWarnings(quietly(mnm_fit(iris, moderators = "none")))
  expect_equal(unique(flowers$edge_color["Species", flowers$adjacency["Species", ] != 0]), "darkgrey")
})

test_that("levels and labels arrive as they are", {
  categories <- function(column, ...) {
    mnm_table(quietly(mnm_fit(replace(data, "noise", list(column)), ...)), "variables")$categories[3]
  }
  expect_equal(categories(gl(3, 1, rows, c("low", "mid", "high"))), "low|mid|high")
  expect_equal(categories(gl(3, 1, rows, c("01", "1.0", "0,5"))), "01|1.0|0,5")
  labelled <- structure(c(99, rep_len(1:2, rows - 1)), labels = c(no = 1, yes = 2), na_values = 99)
  expect_equal(categories(labelled, categorical = "noise"), "no|yes")
  expect_equal(quietly(mnm_fit(replace(data, "noise", list(as.list(1:rows))), exclude = 3))$variables, names(data)[-3])
})

test_that("the habits of mgm work, or get advice", {
  expect_equal(quietly(mnm_fit(data, moderators = NULL))$options$moderation, "none")
  expect_equal(quietly(mnm_fit(data, moderators = rbind(c(1, 4, 5), 1:3)))$options,
               quietly(mnm_fit(data, triple = list(c(1, 4, 5), 1:3)))$options)
  same <- quietly(mnm_fit(data, moderators = which(sapply(data, is.factor)), rule = "AND", select = "EBIC"))
  expect_identical(same$effects, model$effects)
  expect_error(mnm_fit(data, lambdaGam = 0.25, scale = FALSE), "for lambdaGam, give gamma =.*always on")
  expect_error(predict(model, data = data), "give newdata")
  expect_output(print(summary(model)), "model of data\n")
})

test_that("numbers arrive whole, whatever R prints", {
  previous <- options(OutDec = ",", scipen = -5, digits = 3)
  on.exit(options(previous))
  other <- quietly(mnm_fit(data, moderators = 4, gamma = 0.5, seed = 100000))
  expect_identical(other$effects, model$effects)
  expect_equal(mnm_table(other, "variables")$mean[1], mean(data$stress), tolerance = 1e-14)
})

test_that("names and paths are data, not shell code", {
  odd <- stats::setNames(data, c("it's \"a\", b", "$(touch made)", "NA", "gr\u00fcppe; `touch made`", "-x=y"))
  file <- "a b'; touch made; '.h5"
  fitted <- quietly(mnm_fit(odd, moderators = names(odd)[4], file = file))
  expect_false(file.exists("made"))
  expect_equal(rownames(fitted$adjacency), names(odd))
  expect_equal(unname(mnm_read(file)$adjacency), unname(model$adjacency))
  expect_s3_class(mnm_condition(fitted, at = stats::setNames(list("therapy"), names(odd)[4])), "mnm_model")
})

test_that("options of every shape pass through", {
  listed <- quietly(mnm_fit(data, triple = list(c("stress", "arm", "mood"), 1:3), overparameterize = TRUE,
                            sequential = FALSE, transform = c(stress = "log")))
  expect_length(listed$options$triples, 2)
  expect_true(listed$options$overparameterize)
  expect_equal(mnm_table(listed, "variables")$transform[1], "log")
  weights <- runif(rows)
  expect_equal(quietly(mnm_fit(data, weights = weights))$effects,
               quietly(mnm_fit(cbind(data, w = weights), weights = "w"))$effects)
})

test_that("ranks give the same model, and the same errors", {
  skip_if(Sys.getenv("MNM_MPI") == "0", "this build has no MPI")
  expect_identical(quietly(mnm_fit(data, moderators = "arm", ranks = 2))$effects, model$effects)
  expect_error(quietly(mnm_fit(data, moderators = "army", ranks = 2)), "Did you mean 'arm'\\?$")
  expect_error(mnm_fit(data, ranks = 0.5), "whole number")
})

test_that("a result outlives its file and the session", {
  saveRDS(model, "model.rds")
  boot <- quietly(mnm_bootstrap(readRDS("model.rds"), replicates = 20))
  expect_equal(boot$effects$share[boot$effects$variable_1 == "sleep" & boot$effects$variable_2 == "mood"][1], 1)
  expect_length(list.files(tempdir(), "^mnm"), 0)
})

test_that("conditioning gives a network for each group", {
  groups <- mnm_condition(model, by = "arm")$adjacency
  expect_named(groups, c("waitlist", "therapy"))
  expect_lt(groups$waitlist["stress", "mood"], groups$therapy["stress", "mood"] - 0.2)
  expect_equal(mnm_condition(model, at = list(arm = "therapy"))$adjacency, groups$therapy)
  expect_match(names(suppressWarnings(mnm_condition(model, by = "stress"))$adjacency), "^[0-9]{2}\\.[0-9]{3}$")
})

test_that("predictions line up with their rows", {
  own <- predict(model)
  expect_equal(1 - var(data$mood - own$predicted$mood) / var(data$mood), own$predictability$r2[5])
  new <- data[1:4, 5:1]
  new[2, ] <- NA
  predicted <- suppressWarnings(quietly(predict(model, new)))$predicted
  expect_equal(predicted$mood, replace(own$predicted$mood[1:4], 2, NA))
})

test_that("pictures go to a file or to the device", {
  quietly(plot(model, by = "arm", file = "groups.svg"))
  expect_match(paste(readLines("groups.svg", warn = FALSE), collapse = ""), "therapy")
  grDevices::pdf("device.pdf", compress = FALSE)
  drawn <- try(quietly(plot(model, dpi = 40)), silent = TRUE)
  grDevices::dev.off()
  skip_if(inherits(drawn, "try-error") && grepl("MNM_OPTIONAL|librsvg", drawn), "this build draws no PNG")
  expect_true(any(grepl("/Subtype /Image", readLines("device.pdf", warn = FALSE), useBytes = TRUE)))
})

test_that("a moderator is tested, from data or from a model", {
  tested <- quietly(mnm_test(data, moderators = "arm", permutations = 99))
  expect_equal(tested$tests$p_value, 0.01)
  expect_equal(unlist(tested$effects[1, 1:3], use.names = FALSE), c("arm", "stress", "mood"))
  expect_equal(quietly(mnm_test(model, permutations = 99))$tests, tested$tests)
  expect_output(print(quietly(mnm_test(data, moderators = "arm", weights = runif(rows)))), "weighted")
})

test_that("groups are compared", {
  compared <- suppressWarnings(quietly(mnm_compare(data, group = "arm", permutations = 99)))
  expect_named(compared$adjacency, c("arm.1", "arm.2"))
  expect_lt(compared$adjacency$arm.1["stress", "mood"], -0.3)
  expect_true(with(compared$effects, differs[variable_1 == "stress" & variable_2 == "mood"]))
})

test_that("a model without effects has an empty table with its columns", {
  empty <- quietly(mnm_fit(data[1:3]))
  expect_equal(dim(empty$effects), c(0, ncol(model$effects)))
  expect_true(all(empty$adjacency == 0))
})

test_that("the program's warnings and errors become R's", {
  expect_warning(quietly(mnm_fit(transform(data, sleep = replace(sleep, 1:100, NA)))), "dropped for missing values")
  expect_error(quietly(mnm_fit(transform(data, noise = 1))), "^data: column 'noise' is constant")
  expect_error(mnm_fit(data, sequentail = FALSE), "'sequentail' is no option")
  expect_error(mnm_fit(data, threshold = FALSE), "TRUE or FALSE")
  expect_error(mnm_fit(data, gama = 0.25), "--gamma")
  expect_error(mnm_fit(data, 0.25), "must be named")
  expect_error(mnm_fit(list(1)), "data frame")
  expect_error(mnm_read("absent.h5"), "absent.h5")
  expect_error(mnm_table(model, NULL), "one table")
  expect_error(mnm_table(model, "edges"), "Its tables are")
  previous <- options(mnm.program = "absent")
  on.exit(options(previous))
  expect_error(mnm_fit(data), "cannot find the program")
})
