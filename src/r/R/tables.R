# A result's tables as data frames, and its estimates as vectors and matrices.

parse_lines <- function(lines) jsonlite::parse_json(paste(lines, collapse = "\n"))

# Column by column, since jsonlite's own simplification would take a variable called "NA" for a missing value.
rows_to_frame <- function(rows) {
  columns <- lapply(seq_along(rows[[1]]), function(j) {
    cells <- lapply(rows, `[[`, j)
    cells[lengths(cells) == 0] <- NA
    unlist(cells)
  })
  list2DF(stats::setNames(columns, names(rows[[1]])))
}

p_columns <- function(table) grep("(^|_)p_(value|adjusted)$", names(table))

export_table <- function(path, table, quiet, options = list()) {
  options <- c(list(table = table), options)
  rows <- parse_lines(run_program(c("export", path), c(options, format = "json"), quiet = quiet))
  if (length(rows) == 0) {
    return(utils::read.csv(text = run_program(c("export", path), options, quiet = TRUE), check.names = FALSE))
  }
  frame <- rows_to_frame(rows)
  has_p <- table != "adjacency" && !all(is.na(frame[p_columns(frame)]))
  if (has_p) class(frame) <- c("mnm_table", "data.frame")
  frame
}

# A table with p-values prints them as the program does, and holds them in full.
print.mnm_table <- function(x, ...) {
  shown <- as.data.frame(x)
  for (j in Filter(function(j) is.numeric(shown[[j]]), p_columns(shown))) {
    shown[[j]] <- ifelse(is.na(x[[j]]), "NA", ifelse(x[[j]] < 0.001, "<0.001", sprintf("%.3f", x[[j]])))
  }
  print(shown, ...)
  invisible(x)
}

mnm_table <- function(result, table = "effects", ...) {
  if (!is_name(table)) stop("'table' must be the name of one table.", call. = FALSE)
  options <- with_habits_of_qgraph(list(...), result)
  with_files_of(list(result), function(path, folder) export_table(path, table, quiet = FALSE, options))
}

# The one that export writes unless it is told otherwise.
main_table <- function(result) {
  if (result$kind == "study") return(if (result$options$design == "null") "errors" else "recovery")
  if (result$kind == "test") "tests" else if (isTRUE(result$options$drop_cases)) "stability" else "effects"
}

as.data.frame.mnm_result <- function(x, row.names = NULL, optional = FALSE, ..., table = NULL) { # nolint: object_name.
  options <- list(...)  # data.frame() and write.csv() pass R's own arguments on.
  if (is.null(table)) table <- main_table(x)
  frame <- do.call(mnm_table, c(list(x, table), options[!names(options) %in% c("stringsAsFactors", "check.names")]))
  as.data.frame(frame, row.names = row.names)
}

# As the program prints them: "a - b - c", and in a lagged model "a * b -> c".
effect_names <- function(effects) {
  lagged <- "response" %in% names(effects)
  lag <- if ("lag" %in% names(effects)) effects$lag else integer(nrow(effects))
  parts <- effects[intersect(paste0("variable_", 1:3), names(effects))]
  between <- if (lagged) " * " else ifelse(lag > 0, " -> ", " - ")
  labels <- as.character(parts[[1]])
  for (part in parts[-1]) labels <- ifelse(is.na(part), labels, paste0(labels, between, part))
  if (lagged) labels <- sprintf("%s -> %s", labels, effects$response)
  if (any(lag > 1)) sprintf("%s (lag %d)", labels, lag) else as.character(labels)
}

# A matrix with a row for each of the `rows` and a column for each of the `columns`.
spread <- function(values, rows, columns, absent, all_columns = unique(columns)) {
  result <- matrix(absent, length(unique(rows)), length(all_columns),
                   dimnames = list(unique(rows), short_labels(all_columns)))
  result[cbind(match(rows, unique(rows)), match(columns, all_columns))] <- values
  result
}

is_stacked <- function(effects) names(effects)[1] %in% c("at", "time")

coef.mnm_result <- function(object, ...) {
  if (object$kind == "study") {
    cells <- as.data.frame(object)
    return(spread(cells$value, paste(cells$effect_type, cells$measure, cells$method), cells$n, NA_real_))
  }
  effects <- if (...length() > 0) mnm_table(object, ...) else object$effects
  labels <- effect_names(effects)
  if (object$kind == "power") return(spread(effects$power, labels, effects$n, NA_real_))
  if (object$kind == "test") return(stats::setNames(effects$statistic, sprintf("%s: %s", effects$moderator, labels)))
  if (object$kind == "compare") {
    if (length(unique(effects$split)) > 1) labels <- paste0(effects$split, ": ", labels)
    weights <- matrix(c(effects$weight_1, effects$weight_2), ncol = 2, dimnames = list(labels, c("group_1", "group_2")))
    return(weights[rowSums(weights != 0) > 0, , drop = FALSE])
  }
  if (is_stacked(effects)) {
    return(spread(effects$weight, labels, effects[[1]], 0, union(attr(object, "levels"), effects[[1]])))
  }
  stats::setNames(as.double(effects$weight), labels)[effects$weight != 0]
}

confint.mnm_result <- function(object, parm, level = 0.95, ...) {
  effects <- if (...length() > 0) mnm_table(object, ...) else object$effects
  has_intervals <- switch(object$kind, model = object$options$select == "fdr", bootstrap = !object$options$drop_cases)
  if (!isTRUE(has_intervals) || is_stacked(effects)) {
    stop("this result has no intervals. Use mnm_bootstrap(), or fit with select = \"fdr\".", call. = FALSE)
  }
  if (!identical(level, 0.95)) stop("mnm gives intervals at the level 0.95 only.", call. = FALSE)
  effects <- effects[effects$weight != 0, , drop = FALSE]
  limits <- matrix(as.double(c(effects$lower, effects$upper)), ncol = 2)
  dimnames(limits) <- list(effect_names(effects), c("2.5 %", "97.5 %"))
  if (missing(parm)) limits else limits[parm, , drop = FALSE]
}
