\name{mnm_fit}
\alias{mnm_fit}
\alias{mnm_compare}
\alias{mnm_check}
\alias{mnm_help}
\alias{mnm-package}
\title{Estimate a Moderated Network Model, or Compare Two Groups}
\description{
\code{mnm_fit} estimates pairwise and moderation effects by nodewise lasso regressions. \code{mnm_compare} runs the
Network Comparison Test or the Fused Graphical Lasso on two groups of rows. \code{mnm_check} fits nothing, but prints
how the data are read, what may mislead, and what a fit needs. \code{mnm_help} prints the options of a command.
}
\usage{
mnm_fit(data, ..., weights = NULL, file = NULL, ranks = NULL)
mnm_compare(data, ..., file = NULL, ranks = NULL)
mnm_check(data, ..., weights = NULL)
mnm_help(command = NULL)
}
\arguments{
\item{data}{A data frame, a matrix, or the name of a data file. Factors are categorical, with the first level as the
reference; \code{ordered = c("q1", "q2")} makes scores of ordered ones, and \code{answers =} of words.
Rows with missing values are dropped, unless \code{impute = TRUE}. \code{mnm_fit} also
takes a \code{mids} object of the package mice, and pools its imputations.}
\item{...}{Options of the command, as \code{mnm_help("fit")} lists them, with \code{_} in place of \code{-}:
\code{moderators = c("age", "sex")}, \code{gamma = 0.25}, \code{sequential = TRUE}, \code{split = "age"}. A list
repeats an option, and names say which variable is meant: \code{triple = list(1:3, 2:4)},
\code{transform = c(income = "log")}. As in mgm, \code{moderators = NULL} is the pairwise model and a matrix lists
triples; without the argument, all variables moderate. For repeated measures, give \code{person}, \code{day},
\code{beep} and \code{lags}, or \code{bandwidth} for a time-varying model.}
\item{command}{A name such as \code{"fit"} or \code{"plot"}. Without it, the commands are listed.}
\item{weights}{The name of a column of row weights, or one number for each row.}
\item{file}{Where to keep the result as an HDF5 file. A long run that has one resumes after an interruption.}
\item{ranks}{The number of processes to start with \command{mpirun}. By default one process uses all cores.}
}
\details{
The program is the one named by the option \code{mnm.program}, or else by the environment variable \env{MNM}, or else
\command{mnm} on the search path. Its notes, warnings and errors become R's. Random numbers come from the option
\code{seed}, not from \code{set.seed}.
}
\value{A result, as \code{\link{mnm_read}} describes it. \code{mnm_check} and \code{mnm_help} return their lines
invisibly.}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  set.seed(1)
  data <- data.frame(stress = rnorm(500), support = rnorm(500), sleep = rnorm(500))
  data$mood <- with(data, 0.4 * sleep - stress * (0.5 - 0.3 * support)) + rnorm(500)
  model <- mnm_fit(data, moderators = "support")
  print(model$effects)
  if (requireNamespace("qgraph")) qgraph::qgraph(model$adjacency, edge.color = model$edge_color)
  print(mnm_compare(data, split = "support"))
}
}
