# Running the program.

find_program <- function() {
  wanted <- getOption("mnm.program", Sys.getenv("MNM", "mnm"))
  path <- unname(Sys.which(path.expand(wanted)))
  if (!nzchar(path)) {
    stop("cannot find the program '", wanted, "'. Put mnm on the PATH, or name it with ",
         "options(mnm.program = \"/path/to/mnm\").", call. = FALSE)
  }
  path
}

launcher_words <- function(ranks) {
  if (is.null(ranks)) return(character())
  if (!is.numeric(ranks) || length(ranks) != 1 || !isTRUE(ranks >= 1 && ranks == round(ranks))) {
    stop("'ranks' must be one whole number, 1 or more.", call. = FALSE)
  }
  if (!nzchar(Sys.which("mpirun"))) {
    stop("'ranks' needs mpirun on the PATH. Without 'ranks', mnm uses the cores of this machine.", call. = FALSE)
  }
  c("mpirun", "-np", as_words(ranks))
}

# The folders of with_folder() mean nothing to a user, and are gone by the time a text is read.
without_folders <- function(lines) gsub("/[^ '\"<>]*/Rtmp[[:alnum:]]{6}/mnm[[:xdigit:]]+/", "", lines)

# Passes on notes and warnings as they come, and returns the lines of the error, if any.
relay <- function(connection, quiet, given) {
  error <- character()
  line <- ""
  repeat {
    previous <- line
    line <- readLines(connection, n = 1, warn = FALSE, encoding = "UTF-8")
    if (length(line) == 0) return(error)
    line <- without_folders(in_r_terms(line, previous, given))
    if (length(error) > 0 || startsWith(line, "mnm: ")) {
      error <- c(error, sub("^mnm: ", "", line))
    } else if (!quiet && startsWith(line, "warning: ")) {
      warning(sub("^warning: ", "", line), call. = FALSE)
    } else if (!quiet) {
      message(line)
    }
  }
}

# Runs one command and returns the lines of its standard output. The shell sees every word quoted. With a function
# `show`, the lines and the options' words pass through it and are printed, also if the command fails.
run_program <- function(words, options = list(), ranks = NULL, quiet = FALSE, show = NULL) {
  if (is.data.frame(options[["codebook"]])) {
    return(with_folder(function(folder) {
      options[["codebook"]] <- data_file(options[["codebook"]], folder)$path
      run_program(words, options, ranks, quiet, show)
    }))
  }
  given <- as.character(options_words(words[1], options))
  words <- c(launcher_words(ranks), find_program(), words[1], given, if (words[1] != "help") "--", words[-1])
  output <- tempfile()
  command <- paste(c("exec", shQuote(words), "</dev/null 2>&1 >", shQuote(output)), collapse = " ")
  connection <- pipe(command, "r")
  on.exit({
    if (!is.null(connection)) close(connection)
    unlink(output)
  })
  error <- relay(connection, quiet, given)
  status <- close(connection)
  connection <- NULL
  lines <- readLines(output, warn = FALSE, encoding = "UTF-8")
  if (!is.null(show)) writeLines(lines <- without_folders(show(lines, given)))
  if (!is.null(status) && status != 0) {
    error <- error[cumsum(startsWith(error, "-----")) == 0]  # What follows is mpirun's report of the exit code.
    stop(if (length(error) > 0) paste(error, collapse = "\n") else "mnm did not finish.", call. = FALSE)
  }
  lines
}

# Calls `action` with a folder that is removed afterwards, since it may hold the user's data.
with_folder <- function(action) {
  folder <- tempfile("mnm")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  action(folder)
}
