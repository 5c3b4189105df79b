# The program's ready command as R arguments.

# The words of a command line, as the program quotes them.
shell_words <- function(line) {
  words <- regmatches(line, gregexpr("('[^']*'|\\\\'|[^ '])+", line))[[1]]
  gsub("'([^']*)'|\\\\(')", "\\1\\2", words)
}

# The values of each option in words such as --exclude=id. That of a flag is "".
values_by_option <- function(words) split(sub("^[^=]*=?", "", words), sub("^--([^=]*).*", "\\1", words))

r_value_text <- function(values) {
  if (identical(values, "")) return("TRUE")
  texts <- encodeString(values, quote = '"')
  if (length(texts) == 0) "NULL" else if (length(texts) == 1) texts else paste0("list(", toString(texts), ")")
}

# The arguments in which a command differs from the options that were `given`.
changed_arguments <- function(line, given) {
  words <- shell_words(line)
  words <- words[cumsum(words == "-o") == 0]
  flags <- which(startsWith(words, "--"))
  valued <- flags < length(words) & !(flags + 1) %in% flags
  advised <- values_by_option(paste0(words[flags], ifelse(valued, paste0("=", words[flags + 1]), "")))
  given <- values_by_option(given)
  options <- setdiff(union(names(advised), names(given)), c("output", "threads", "time-limit", "restart", "quiet"))
  same <- vapply(options, function(name) identical(advised[[name]], given[[name]]), TRUE)
  texts <- vapply(options[!same], function(name) r_value_text(as.character(advised[[name]])), "")
  paste(chartr("-", "_", options[!same]), "=", texts, collapse = ", ")
}

# A line of the program's messages, with the ready command and its heading put in R's terms.
in_r_terms <- function(line, previous, given) {
  if (startsWith(line, "This command follows the advice")) return("To follow the advice, set these arguments:")
  if (startsWith(previous, "To follow the advice")) paste0("  ", changed_arguments(line, given)) else line
}

# The same for the end of what check prints.
check_in_r_terms <- function(lines, given) {
  heading <- which(startsWith(lines, "To fit"))
  if (length(heading) == 0) return(lines)
  c(lines[seq_len(heading - 1)],
    if (lines[heading] == "To fit:") "To fit, give mnm_fit() the same arguments." else
      c("To follow the advice, set these arguments:", paste0("  ", changed_arguments(lines[heading + 1], given))))
}
