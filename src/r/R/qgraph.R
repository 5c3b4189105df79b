# The arguments of qgraph as options of the program.

variables_of <- function(x) {
  if (is_name(x)) x <- mnm_read(x)
  if (inherits(x, "mnm_result")) x$variables else colnames(x)
}

# A value for each variable, or for those that it names.
by_variable <- function(values, variables, argument) {
  if (!is.null(names(values))) return(stats::setNames(as.character(values), names(values)))
  if (length(values) != length(variables)) {
    stop("'", argument, "' has ", length(values), " values, but there are ", length(variables), " variables, ",
         "moderators included. Give one for each, or name them, as in c(", variables[1], " = \"", values[1], "\").",
         call. = FALSE)
  }
  stats::setNames(as.character(values), variables)
}

# A list of each group's names or numbers, or each variable's group; NA is none.
node_groups <- function(groups, variables) {
  if (!is.list(groups)) {
    order <- if (is.factor(groups)) levels(groups) else unique(as.character(groups))
    groups <- by_variable(groups, variables, "groups")
    groups <- split(names(groups), factor(groups, order))
  }
  if (is.null(names(groups))) names(groups) <- paste("Group", seq_along(groups))
  groups[lengths(groups) > 0]
}

layout_option <- function(layout, variables, folder) {
  if (is_name(layout)) return(switch(layout, spring = NULL, circular = , groups = "circle", path.expand(layout)))
  if (is.null(folder)) stop("'layout' applies only to plot() and mnm_report().", call. = FALSE)
  layout_file(as.matrix(if (inherits(layout, "qgraph")) layout$layout else layout), variables, folder)
}

# A matrix of x and y becomes the file of --save-layout, in which y grows downwards.
layout_file <- function(layout, variables, folder) {
  if (!is.null(rownames(layout))) variables <- rownames(layout)
  if (!identical(dim(layout), c(length(variables), 2L)) || !all(is.finite(layout))) {
    stop("'layout' must be \"spring\", \"circle\", the name of a saved layout, or a matrix of numbers with two ",
         "columns and a row for each of the ", length(variables), " variables.", call. = FALSE)
  }
  positions <- data.frame(name = variables, x = unname(layout[, 1]), y = -unname(layout[, 2]))
  path <- file.path(folder, "layout")
  jsonlite::write_json(list(positions = positions), path, digits = NA)
  path
}

# `x` is a result, the name of its file, or data. A layout needs the `folder`.
with_habits_of_qgraph <- function(options, x, folder = NULL) {
  delayedAssign("variables", variables_of(x))  # Reading a file takes time, and few arguments need it.
  known <- function(values, argument) Filter(Negate(is.na), by_variable(values, variables, argument))
  translations <- list(
    groups = function(value) list(node_group = node_groups(value, variables)),
    labels = function(value) {
      if (identical(value, FALSE)) value <- rep(" ", length(variables))
      if (!isTRUE(value)) list(node_label = known(value, "labels"))
    },
    nodeNames = function(value) list(node_text = known(value, "nodeNames")),
    layout = function(value) list(layout = layout_option(value, variables, folder)),
    minimum = function(value) list(min_weight = value),
    theme = function(value) {
      if (!value %in% c("colorblind", "gray")) stop("'theme' must be \"colorblind\" or \"gray\".", call. = FALSE)
      list(greyscale = value == "gray")
    }
  )
  for (name in intersect(names(options), names(translations))) {
    translated <- if (length(options[[name]]) > 0) translations[[name]](options[[name]])
    options <- c(options[names(options) != name], translated)
  }
  options
}
