# The program's commands as functions. Their options pass through `...`, so the program alone checks them.

mnm_fit <- function(data, ..., weights = NULL, file = NULL, ranks = NULL) {
  run_on_data("fit", data, with_moderators_as_in_mgm(list(...)), weights, file, ranks)
}

mnm_check <- function(data, ..., weights = NULL) {
  with_data(data, with_moderators_as_in_mgm(list(...)), weights, function(path, options, folder) {
    invisible(run_program(c("check", path), options, show = check_in_r_terms))
  })
}

mnm_convert <- function(data, file, ...) {
  with_data(data, list(...), NULL, function(path, options, folder) {
    run_program(c("convert", path), c(options, output = path.expand(file)))
  })
  invisible(file)
}

# For a command that takes a model or data.
run_on_either <- function(command, x, options, weights, file, ranks) {
  if (!inherits(x, "mnm_result")) return(run_on_data(command, x, options, weights, file, ranks))
  if (!is.null(weights)) stop("a model comes with its own weights.", call. = FALSE)
  run_on_result(command, x, options, file, ranks)
}

mnm_test <- function(data, ..., weights = NULL, file = NULL, ranks = NULL) {
  if (inherits(data, "mids")) stop("the test cannot use imputed values. Give it the original rows.", call. = FALSE)
  run_on_either("test", data, list(...), weights, file, ranks)
}

mnm_compare <- function(data, ..., file = NULL, ranks = NULL) {
  run_on_data("compare", data, list(...), NULL, file, ranks)
}

mnm_bootstrap <- function(model, ..., weights = NULL, file = NULL, ranks = NULL) {
  options <- with_habits_of_qgraph(with_moderators_as_in_mgm(list(...)), model)
  run_on_either("bootstrap", model, options, weights, file, ranks)
}

mnm_condition <- function(model, at = NULL, by = NULL, file = NULL, ...) {
  run_on_result("condition", model, list(at = at, by = by, ...), file, NULL)
}

mnm_predict <- function(models, newdata = NULL, ..., ranks = NULL) {
  if (inherits(models, "mnm_result")) models <- list(models)
  labels <- if (is.null(names(models))) paste0("model", seq_along(models)) else make.unique(names(models))
  with_files_of(models, function(paths, folder) {
    input <- if (!is.null(newdata)) data_file(newdata, folder)
    output <- file.path(folder, "predicted.json")
    options <- c(list(..., format = "json", output = output), input$options)
    figures <- rows_to_frame(parse_lines(run_program(c("predict", paths, input$path), options, ranks)))
    predicted <- rows_to_frame(jsonlite::read_json(output))
    figures$model <- if (length(paths) > 1) labels[match(figures$model, paths)]
    if (length(paths) > 1) names(predicted) <- paste0(figures$model, ":", figures$variable)
    list(predicted = predicted, predictability = figures)
  })
}

predict.mnm_model <- function(object, newdata = NULL, ..., ranks = NULL) {
  mnm_predict(object, newdata, ..., ranks = ranks)
}

mnm_simulate <- function(model, rows = NULL, ..., file = NULL, ranks = NULL) {
  with_files_of(list(model), function(path, folder) {
    output <- if (is.null(file)) file.path(folder, "rows.csv") else path.expand(file)
    run_program(c("simulate", path), list(rows = rows, ..., output = output), ranks)
    if (is.null(file)) read_simulated(output, attr(model, "categories")) else invisible(file)
  })
}

mnm_power <- function(model, ..., file = NULL, ranks = NULL) {
  run_on_result("power", model, with_moderators_as_in_mgm(list(...)), file, ranks)
}

mnm_study <- function(..., file = NULL, ranks = NULL) {
  with_folder(function(folder) run_for_result("study", list(...), file, ranks, folder))
}

mnm_run <- function(job, ..., ranks = NULL) {
  options <- list(...)
  if (!is_name(job) || (!is.null(options[["data"]]) && !is_name(options[["data"]]))) {
    stop("a job works on files, so 'job' and 'data' must be their names. saveRDS() writes a data frame.", call. = FALSE)
  }
  invisible(run_program(c("run", path.expand(job)), options, ranks, show = function(lines, given) lines))
}

mnm_help <- function(command = NULL) invisible(run_program(c("help", command), show = function(lines, given) lines))
