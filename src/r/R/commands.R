# The program's commands as functions. Their options pass through `...`, so the program alone checks them.

# Weights that are given as numbers become a column of the data.
run_with_weights <- function(command, data, options, weights, file, ranks) {
  if (is.numeric(weights)) {
    if (inherits(data, "mids")) stop("with a mids object, 'weights' must be the name of a column.", call. = FALSE)
    data <- as_frame(data)
    if (length(weights) != nrow(data)) {
      stop("'weights' must be the name of a column, or one number for each row.", call. = FALSE)
    }
    name <- utils::tail(make.unique(c(names(data), "weights")), 1)
    data[[name]] <- weights
    weights <- name
  }
  run_on_data(command, data, c(options, list(weights = weights)), file, ranks)
}

mnm_fit <- function(data, ..., weights = NULL, file = NULL, ranks = NULL) {
  run_with_weights("fit", data, with_moderators_as_in_mgm(list(...)), weights, file, ranks)
}

mnm_test <- function(data, ..., weights = NULL, file = NULL, ranks = NULL) {
  if (inherits(data, "mids")) stop("the test cannot use imputed values. Give it the original rows.", call. = FALSE)
  if (!inherits(data, "mnm_result")) return(run_with_weights("test", data, list(...), weights, file, ranks))
  if (!is.null(weights)) stop("a model is tested with its own weights.", call. = FALSE)
  with_file_of(data, function(path, folder) run_for_result(c("test", path), list(...), file, ranks, folder))
}

mnm_compare <- function(data, ..., file = NULL, ranks = NULL) {
  run_on_data("compare", data, list(...), file, ranks)
}

mnm_bootstrap <- function(model, ..., file = NULL, ranks = NULL) {
  with_file_of(model, function(path, folder) run_for_result(c("bootstrap", path), list(...), file, ranks, folder))
}

mnm_condition <- function(model, at = NULL, by = NULL, file = NULL, ...) {
  options <- list(at = at, by = by, ...)
  with_file_of(model, function(path, folder) run_for_result(c("condition", path), options, file, NULL, folder))
}

predict.mnm_model <- function(object, newdata = NULL, ..., ranks = NULL) {
  with_file_of(object, function(path, folder) {
    input <- if (!is.null(newdata)) data_file(newdata, folder)
    output <- file.path(folder, "predicted.json")
    options <- c(list(..., format = "json", output = output), input$options)
    figures <- rows_to_frame(parse_lines(run_program(c("predict", path, input$path), options, ranks)))
    list(predicted = rows_to_frame(jsonlite::read_json(output)), predictability = figures[names(figures) != "model"])
  })
}

plot.mnm_result <- function(x, ..., file = NULL) {
  if (is.null(file) && !requireNamespace("png", quietly = TRUE)) {
    stop("drawing on screen needs the package png. Install it, or give file = \"network.pdf\".", call. = FALSE)
  }
  with_file_of(x, function(path, folder) {
    output <- if (is.null(file)) file.path(folder, "picture.png") else path.expand(file)
    run_program(c("plot", path), list(..., output = output))
    if (is.null(file)) draw_image(png::readPNG(output, native = TRUE))
  })
  invisible(x)
}

draw_image <- function(image) {
  previous <- graphics::par(mar = rep(0, 4))
  on.exit(graphics::par(previous))
  graphics::plot.new()
  graphics::plot.window(c(0, ncol(image)), c(0, nrow(image)), xaxs = "i", yaxs = "i", asp = 1)
  graphics::rasterImage(image, 0, 0, ncol(image), nrow(image))
}
