# R arguments as options of the program.

is_name <- function(x) is.character(x) && length(x) == 1

# Numbers in full, whatever the options OutDec and scipen say, and with no more digits than they need.
as_words <- function(values) {
  if (!is.double(values)) return(enc2utf8(as.character(values)))
  words <- sprintf("%.15g", values)
  inexact <- which(suppressWarnings(as.numeric(words)) != values)
  words[inexact] <- sprintf("%.17g", values[inexact])
  words
}

option_flag <- function(name) paste0("--", chartr("_.", "--", name))

# One argument as words of a command line. TRUE is a flag, a vector a list with commas, and a list repeats the option.
# Names count only where the option takes them: at = c(age = 40) gives --at=age=40, but which() names its numbers too.
option_words <- function(name, value) {
  if (length(value) == 0 || identical(value, FALSE)) return(character())
  if (identical(value, TRUE)) return(option_flag(name))
  if (anyNA(value, recursive = TRUE)) stop("'", name, "' holds NA.", call. = FALSE)
  keyed <- c("answers", "at", "mean", "missing", "node_group", "node_label", "node_text", "reference",
             "rename", "transform")
  if (!name %in% keyed) value <- unname(value)
  if (name %in% c("mean", "rename", "where")) value <- as.list(value)
  if (name %in% c("rule", "select", "threshold")) value <- tolower(value)  # mgm spells them in capitals.
  items <- if (is.list(value) || !is.null(names(value))) as.list(value) else list(value)
  texts <- vapply(items, function(item) paste(as_words(item), collapse = ","), "")
  keys <- if (is.null(names(items))) "" else ifelse(nzchar(names(items)), paste0(names(items), "="), "")
  paste0(option_flag(name), "=", keys, texts)
}

# What to write in place of the arguments of mgm and its functions.
in_place_of_mgm <- list(
  fit = c(type = "factors, categorical = or count =", level = "nothing, as categories are counted",
          k = "moderators = \"none\" for k = 2, and \"all\" for k = 3", lambdaSel = "select = \"ebic\" or \"cv\"",
          lambdaGam = "gamma =", lambdaFolds = "folds =", regularize = "select = \"none\" for no penalty",
          alphaSeq = "alpha =", ruleReg = "rule =", binarySign = "nothing, as it is always on",
          scale = "nothing, as it is always on", saveData = "no_store_data = TRUE to leave the data out",
          pbar = "quiet = TRUE", verbatim = "quiet = TRUE"),
  bootstrap = c(nB = "replicates ="),
  predict = c(data = "newdata =")
)

options_words <- function(command, options) {
  given <- names(options)
  if (length(options) > 0 && (is.null(given) || !all(nzchar(given)))) {
    stop("options must be named, as in gamma = 0.25.", call. = FALSE)
  }
  advice <- in_place_of_mgm[[command]]
  foreign <- intersect(given, names(advice))
  if (length(foreign) > 0) {
    stop("mnm does not take these arguments of mgm:", paste0("\n  for ", foreign, ", give ", advice[foreign]),
         call. = FALSE)
  }
  # The program never sees a flag that is FALSE, so a mistyped one must be caught here.
  for (name in given[vapply(options, identical, TRUE, FALSE)]) {
    if (!any(grepl(paste0("^ +", option_flag(name), "(  |$)"), run_program(command, list(help = TRUE))))) {
      stop("'", name, "' is no option of ", command, " that is TRUE or FALSE.", call. = FALSE)
    }
  }
  paths <- given %in% c("codebook", "data", "save_layout") & vapply(options, is_name, TRUE)
  options[paths] <- lapply(options[paths], path.expand)
  unlist(Map(option_words, given, options), use.names = FALSE)
}

# As in mgm, no moderators make the pairwise model, and each row of a matrix is one moderation effect.
with_moderators_as_in_mgm <- function(options) {
  if (is.matrix(options[["moderators"]])) names(options)[names(options) == "moderators"] <- "triple"
  if (is.matrix(options[["triple"]])) options[["triple"]] <- asplit(options[["triple"]], 1)
  if ("moderators" %in% names(options) && length(options[["moderators"]]) == 0) options[["moderators"]] <- "none"
  options
}
