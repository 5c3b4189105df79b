library(mnm)

set.seed(1)
rows <- 300
quietly <- suppressMessages

test_that("a questionnaire is prepared by arguments, and advice comes as arguments", {
  scale <- c("Never", "Sometimes", "Often")
  answers <- data.frame(q1 = sample(scale, rows, TRUE), q2 = sample(scale, rows, TRUE), age = sample(10:60, rows, TRUE),
                        sleep = structure(rnorm(rows), label = "Hours slept"), note = paste("text", seq_len(rows)))
  prepared <- quietly(mnm_fit(answers, answers = scale, mean = list(worry = c("q1", "-q2")), exclude = "note",
                              where = c("age>=18", "age<50"), rename = c(sleep = "rest"),
                              codebook = data.frame(name = "age", text = "Age, in years", group = "person")))
  variables <- mnm_table(prepared, "variables")
  adult <- answers[answers$age >= 18 & answers$age < 50, ]
  expect_equal(variables$name, c("age", "rest", "worry"))
  expect_equal(variables$text, c("Age, in years", "Hours slept", NA))
  expect_equal(variables$mean[3], mean(match(adult$q1, scale) + 4 - match(adult$q2, scale)) / 2)
  expect_equal(nrow(quietly(predict(prepared, answers))$predicted), rows)

  answers$q1[1:3] <- "Can't say"
  refusal <- tryCatch(suppressWarnings(quietly(mnm_fit(answers, gamma = 0.25, threads = 1))), error = conditionMessage)
  advised <- sub(".*set these arguments:\\s*", "", refusal)
  expect_false(grepl("gamma", advised))
  followed <- quietly(eval(str2lang(paste0("mnm_fit(answers, ", advised, ")"))))
  expect_equal(mnm_table(followed, "variables")$type, rep("gaussian", 4))
})
