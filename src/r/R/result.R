# Result files as R objects. An object holds its whole file, so it outlives the session and the file.

# Calls `action` with the paths of the results' files, and a folder for any others.
with_files_of <- function(results, action) {
  with_folder(function(folder) {
    stems <- make.unique(vapply(results, function(result) if (is.list(result)) toString(result$kind) else "", ""), "")
    action(unlist(Map(file_of, results, file.path(folder, paste0(stems, ".h5"))), use.names = FALSE), folder)
  })
}

file_of <- function(result, path) {
  if (is_name(result)) return(path.expand(result))
  if (!inherits(result, "mnm_result")) {
    stop("this needs a result of mnm, such as mnm_fit() returns, or the name of a result file.", call. = FALSE)
  }
  writeBin(attr(result, "content"), path)
  path
}

run_on_result <- function(command, result, options, file, ranks) {
  with_files_of(list(result), function(path, folder) run_for_result(c(command, path), options, file, ranks, folder))
}

run_for_result <- function(words, options, file, ranks, folder) {
  file <- if (is.null(file)) file.path(folder, "result.h5") else path.expand(file)
  run_program(words, c(options, output = file), ranks)
  mnm_read(file)
}

# Fractions with three decimals, where that keeps them apart.
short_labels <- function(labels) {
  long <- grepl("^-?[0-9]+\\.[0-9]{7,}$", labels)
  short <- replace(as.character(labels), long, sprintf("%.3f", as.numeric(labels[long])))
  if (length(unique(short)) == length(unique(labels))) short else labels
}

# One matrix, or a named list where the table stacks several: one for each level, or each split and group.
adjacency_of <- function(path, variables, ...) {
  table <- export_table(path, "adjacency", quiet = TRUE, list(...))
  labels <- ncol(table) - length(variables)
  weights <- matrix(as.double(as.matrix(table[-seq_len(labels)])), nrow(table))
  starts <- seq(1, nrow(table), by = length(variables))
  matrices <- lapply(starts, function(start) {
    structure(weights[start - 1 + seq_along(variables), ], dimnames = list(variables, variables))
  })
  if (labels == 1) return(matrices[[1]])
  keys <- lapply(unname(table[starts, seq_len(labels - 1), drop = FALSE]), short_labels)
  stats::setNames(matrices, do.call(paste, c(keys, sep = ".")))
}

# The same for a lagged model: rows predict columns, as qgraph reads them, and each of several lags has a matrix.
arrows_of <- function(path, variables) {
  table <- export_table(path, "adjacency", quiet = TRUE)
  lag <- which(grepl("^_*lag$", names(table)) & c(FALSE, utils::head(grepl("^_*from$", names(table)), -1)))[1]
  keys <- lapply(unname(table[seq_len(lag - 2)]), short_labels)
  if (length(unique(table[[lag]])) > 1) keys <- c(keys, list(paste0("lag", table[[lag]])))
  matrix_of <- function(rows) {
    weights <- matrix(0, length(variables), length(variables), dimnames = list(variables, variables))
    weights[match(rows[[lag - 1]], variables), match(names(rows)[-seq_len(lag)], variables)] <-
      as.matrix(rows[-seq_len(lag)])
    weights
  }
  if (length(keys) == 0) return(matrix_of(table))
  keys <- do.call(paste, c(keys, sep = "."))
  lapply(split(table, factor(keys, unique(keys))), matrix_of)
}

# For qgraph's edge.color: an edge without a sign has a positive size, and must not look positive.
edge_colors <- function(adjacency, effects) {
  colors <- ifelse(adjacency < 0, "red", "darkgreen")
  lagged <- "response" %in% names(effects)
  unsigned <- effects[effects$sign == 0 & is.na(effects[[if (lagged) "variable_2" else "variable_3"]]), ]
  ends <- cbind(match(unsigned$variable_1, rownames(colors)),
                match(unsigned[[if (lagged) "response" else "variable_2"]], rownames(colors)))
  colors[if (lagged) ends else rbind(ends, ends[, 2:1])] <- "darkgrey"
  colors
}

mnm_read <- function(file) {
  if (!is_name(file)) stop("'file' must be the name of one result file.", call. = FALSE)
  path <- path.expand(file)
  whole <- parse_lines(run_program(c("export", path), list(format = "json"), quiet = TRUE))
  result <- list(kind = whole[["kind"]], command = whole[["command"]], options = whole[["options"]],
                 warnings = as.character(whole[["warnings"]]))
  result$variables <- unlist(whole[["variables"]])
  if (result$kind != "study") result$effects <- export_table(path, "effects", quiet = TRUE)
  for (name in intersect(c("tests", "cs"), names(whole))) result[[name]] <- export_table(path, name, quiet = TRUE)
  if (result$kind %in% c("model", "series", "compare")) {
    result$adjacency <- (if ("response" %in% names(result$effects)) arrows_of else adjacency_of)(path, result$variables)
  }
  for (name in intersect(c("contemporaneous", "between"), names(whole))) {
    result[[name]] <- adjacency_of(path, unlist(whole[[name]][["variables"]]), network = name)
  }
  if (is.matrix(result$adjacency)) result$edge_color <- edge_colors(result$adjacency, result$effects)
  details <- whole[["variable_details"]]
  structure(result, content = readBin(path, "raw", file.size(path)),
            levels = c(unlist(lapply(whole[["levels"]], `[[`, "at")), unlist(lapply(whole[["series"]], `[[`, "time"))),
            categories = stats::setNames(lapply(details, function(one) unlist(one$categories)),
                                         vapply(details, `[[`, "", "name")),
            class = c(paste0("mnm_", result$kind), if (result$kind == "series") "mnm_model", "mnm_result"))
}
