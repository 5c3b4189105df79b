# Handing a data frame to the program, and taking one back.

as_frame <- function(data) {
  if (!is.data.frame(data) && !is.matrix(data)) {
    stop("the data must be a data frame, a matrix or the name of a file.", call. = FALSE)
  }
  as.data.frame(data)
}

# The file to read and the options that say how. R's own format keeps every digit, level and label.
data_file <- function(data, folder) {
  if (is_name(data)) return(list(path = path.expand(data), options = list()))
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

# Calls `action` with the data's file, all options, and a folder. Weights that are given as numbers become a column.
with_data <- function(data, options, weights, action) {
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
  with_folder(function(folder) {
    input <- data_file(data, folder)
    action(input$path, c(options, list(weights = weights), input$options), folder)
  })
}

# Runs a command on data, and reads the result that it writes.
run_on_data <- function(command, data, options, weights, file, ranks) {
  with_data(data, options, weights, function(path, options, folder) {
    run_for_result(c(command, path), options, file, ranks, folder)
  })
}

# CSV keeps no types, so the factors of a fitted model come from its `categories`.
read_simulated <- function(path, categories) {
  rows <- utils::read.csv(path, check.names = FALSE, colClasses = "character", na.strings = "", encoding = "UTF-8")
  unguarded <- function(text) sub("^'( *[=+@-])", "\\1", text)  # The apostrophe keeps a spreadsheet from running it.
  names(rows) <- unguarded(names(rows))
  rows[] <- Map(function(column, labels) {
    if (is.null(labels)) utils::type.convert(column, as.is = FALSE) else factor(unguarded(column), labels)
  }, rows, lapply(names(rows), function(name) categories[[name]]))
  rows
}
