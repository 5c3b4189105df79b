library(mnm)

stored <- function(name) mnm_read(file.path(Sys.getenv("STORE"), paste0(name, ".h5")))
quietly <- function(code) suppressWarnings(suppressMessages(code))
model <- stored("format1/model")
picture <- function(...) {
  quietly(plot(model, ..., file = "picture.svg"))
  paste(readLines("picture.svg", warn = FALSE), collapse = "")
}

test_that("every command has a function", {
  commands <- sub("^  (\\w+)  .*", "\\1", grep("^  \\w+  ", capture.output(mnm_help()), value = TRUE))
  expect_setequal(setdiff(commands, sub("mnm_", "", getNamespaceExports("mnm"))), "plot")
})

test_that("every kind of result has coef, summary and as.data.frame", {
  expect_equal(coef(model)[["stress - sleep"]], model$adjacency["stress", "sleep"])
  expect_equal(quietly(as.data.frame(model)), model$effects)
  expect_output(print(summary(model, top = 1)), "the 1 strongest")
  levels <- stored("format1/levels")
  expect_equal(coef(levels)["stress - mood", ], sapply(levels$adjacency, `[`, "stress", "mood"))
  series <- stored("format2/series")
  expect_equal(coef(series)["worry -> worry", ], sapply(series$adjacency, `[`, "worry", "worry"))
  compared <- stored("format1/nct")
  expect_equal(coef(compared)["stress - sleep", 2], compared$adjacency[[2]]["stress", "sleep"])
  test <- stored("format2/test")
  expect_equal(as.data.frame(test)$p_value, test$tests$p_value)
  expect_equal(names(coef(test))[1], "sleep: stress - worry")
  boot <- stored("format1/bootstrap")
  expect_equal(rownames(confint(boot)), names(coef(model)))
  expect_error(confint(model), "no intervals")
})

test_that("a small p is printed as such, and held in full", {
  tested <- stored("format2/tested")
  expect_output(print(tested$effects), "<0.001")
  expect_lt(min(tested$effects$p_value), 1e-6)
})

test_that("the arguments of qgraph work", {
  placed <- function(layout) {
    picture(layout = layout, save_layout = "saved.json")
    as.matrix(jsonlite::read_json("saved.json", simplifyVector = TRUE)$positions[c("x", "y")])
  }
  wanted <- cbind(c(-1, 0, 1, 1, -1), c(1, 0.2, 1, -1, -1))
  expect_equal(diag(cor(placed(wanted), wanted)), c(1, -1), tolerance = 1e-3, ignore_attr = TRUE)
  radii <- sqrt(rowSums(scale(placed("circle"), scale = FALSE)^2))
  expect_lt(sd(radii) / mean(radii), 0.01)
  expect_identical(picture(layout = "spring", labels = TRUE), picture())
  expect_error(picture(layout = "cirlce"), "'cirlce' is neither")
  expect_error(picture(layout = wanted[1:2, ]), "each of the 5 variables")
  expect_match(picture(labels = paste0("L", 1:5), nodeNames = c(mood = "How are you?")), "L3.*How are you")
  groups <- c("inner", "inner", "inner", "outer", NA)
  expect_identical(picture(groups = groups), picture(groups = list(inner = 1:3, outer = model$variables[4])))
  expect_match(picture(groups = groups, minimum = 0.1, theme = "gray"), "outer")
  expect_equal(quietly(mnm_table(model, "centrality", groups = groups))$bridge_strength[4],
               sum(abs(model$adjacency[4, 1:3])))
})

test_that("reports and tables are written, and a low CS is a warning", {
  expect_warning(stability <- suppressMessages(mnm_bootstrap(attitude, drop_cases = TRUE, replicates = 100)), "CS")
  expect_lt(min(stability$cs$cs[!stability$cs$constant]), 0.25)
  page <- readLines(mnm_report(stability, "report.html", title = "Attitudes"))
  expect_true(any(grepl("<h1>Attitudes", page)) && !any(grepl(tempdir(), page, fixed = TRUE)))
  expect_true(any(grepl("Which effects differ", readLines(quietly(mnm_report(model, stored("format1/bootstrap")))))))
  expect_true("word/document.xml" %in% unzip(quietly(mnm_export(model, "table.docx")), list = TRUE)$Name)
  expect_output(mnm_show(model, c("stress", "sleep")), "Pairwise effect")
})

test_that("data are simulated, checked, converted and run as a job", {
  rows <- quietly(mnm_simulate(model, 200))
  expect_equal(levels(rows$group), c("control", "patient"))
  expect_output(quietly(mnm_check(replace(rows, cbind(1:40, 1), NA))), "impute = TRUE")
  expect_output(expect_error(quietly(mnm_check(cbind(rows, same = 1))), "constant"), "same")
  writeLines(c("[[step]]", "command = 'fit'", "data = '{data}'", "output = '{name}.job.h5'"), "job.toml")
  expect_output(quietly(mnm_run("job.toml", data = mnm_convert(rows, "rows.h5"))), "Saved")
  pairwise <- quietly(mnm_fit(rows, moderators = "none"))
  both <- mnm_predict(list(job = "rows.job.h5", pairwise = pairwise))
  expect_equal(both$predicted[["pairwise:mood"]], predict(pairwise)$predicted$mood)
  power <- quietly(mnm_power(model, sizes = c(50, 100), replications = 2))
  expect_equal(as.vector(t(coef(power))), as.data.frame(power)$power)
  study <- quietly(mnm_study(design = "null", methods = "MNM1", sizes = 50, replications = 1))
  expect_equal(unname(coef(study)[, "50"]), as.data.frame(study)$value)
})
