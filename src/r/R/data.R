# Handing a data frame to the program.

as_frame <- function(data) {
  if (!is.data.frame(data) && !is.matrix(data)) {
    stop("the data must be a data frame, a matrix or the name of a file.", call. = FALSE)
  }
  as.data.frame(data)
}

# The file to read and the options that say how. R's own format keeps every digit, level and label.
data_file <- function(data, folder) {
  if (is.character(data) && length(data) == 1) return(list(path = path.expand(data), options = list()))
  path <- file.path(folder, "data")
  options <- list(row_names = "no")
  if (inherits(data, "mids")) {
    if (!requireNamespace("mice", quietly = TRUE)) stop("a mids object needs the package mice.", call. = FALSE)
    data <- mice::complete(data, "long", include = TRUE)
    data <- data[order(names(data) %in% c(".imp", ".id"))]  # So that the columns keep their numbers.
    options$imputation_column <- ".imp"
  }
  saveRDS(as_frame(data), path, compress = FALSE)
  list(path = path, options = options)
}

# Runs a command on data, and reads the result that it writes.
run_on_data <- function(command, data, options, file, ranks) {
  with_folder(function(folder) {
    input <- data_file(data, folder)
    run_for_result(c(command, input$path), c(options, input$options), file, ranks, folder)
  })
}
