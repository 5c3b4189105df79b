# Results as text, pictures, pages and tables.

mnm_show <- function(result, variables = NULL, ...) {
  lines <- shown_lines(result, variables, ...)
  writeLines(lines)
  invisible(lines)
}

shown_lines <- function(result, variables, ...) {
  options <- with_habits_of_qgraph(list(...), result)
  without_folders(with_files_of(list(result), function(path, folder) {
    run_program(c("show", path, as_words(variables)), options)
  }))
}

print.mnm_result <- function(x, ...) {
  options <- list(...)  # Printing a list passes R's own arguments on.
  do.call(mnm_show, c(list(x), options[names(options) %in% c("top", "network", "at_time", "groups", "node_group")]))
  invisible(x)
}

summary.mnm_result <- function(object, ...) {
  structure(object, text = shown_lines(object, NULL, ...), class = union("summary.mnm_result", class(object)))
}

print.summary.mnm_result <- function(x, ...) {
  writeLines(attr(x, "text"))
  invisible(x)
}

mnm_export <- function(result, file, table = NULL, ...) {
  options <- with_habits_of_qgraph(list(table = table, ..., output = path.expand(file)), result)
  with_files_of(list(result), function(path, folder) run_program(c("export", path), options))
  invisible(file)
}

is_unnamed <- function(arguments) {
  if (is.null(names(arguments))) rep(TRUE, length(arguments)) else !nzchar(names(arguments))
}

# For plot and report. Arguments without a name are further results, such as a model's bootstrap.
run_on_results <- function(command, result, arguments, output) {
  unnamed <- is_unnamed(arguments)
  with_files_of(c(list(result), arguments[unnamed]), function(paths, folder) {
    options <- with_habits_of_qgraph(arguments[!unnamed], result, folder)
    run_program(c(command, paths), c(options, output = path.expand(output)))
  })
}

mnm_report <- function(result, ..., file = NULL) {
  arguments <- list(...)
  page <- which(is_unnamed(arguments) & vapply(arguments, function(x) is_name(x) && grepl("\\.html?$", x), TRUE))
  if (is.null(file) && length(page) == 1) {
    file <- arguments[[page]]
    arguments <- arguments[-page]
  }
  output <- if (is.null(file)) tempfile("report", fileext = ".html") else path.expand(file)
  run_on_results("report", result, arguments, output)
  writeLines(without_folders(readLines(output, warn = FALSE, encoding = "UTF-8")), output, useBytes = TRUE)
  if (is.null(file)) message("The report is in ", output, " until R ends. Give file = \"report.html\" to keep it.")
  if (is.null(file) && interactive()) utils::browseURL(output)
  invisible(output)
}

plot.mnm_result <- function(x, ..., file = NULL) {
  if (is.null(file) && !requireNamespace("png", quietly = TRUE)) {
    stop("drawing on screen needs the package png. Install it, or give file = \"network.pdf\".", call. = FALSE)
  }
  with_folder(function(folder) {
    output <- if (is.null(file)) file.path(folder, "picture.png") else file
    run_on_results("plot", x, list(...), output)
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
