\name{mnm_power}
\alias{mnm_power}
\alias{mnm_simulate}
\alias{mnm_study}
\title{Simulate Data and Find a Sample Size}
\description{
\code{mnm_simulate} draws rows from a model. \code{mnm_power} finds the sample size that its effects need.
\code{mnm_study} runs the simulation study that compares the estimators.
}
\usage{
mnm_simulate(model, rows = NULL, ..., file = NULL, ranks = NULL)
mnm_power(model, ..., file = NULL, ranks = NULL)
mnm_study(..., file = NULL, ranks = NULL)
}
\arguments{
\item{model}{A fitted model, the name of its file, or the name of a model that is written in TOML.}
\item{rows}{The number of rows. A lagged model takes \code{people}, \code{days} and \code{beeps} instead.}
\item{...}{Options of the command, as \code{mnm_help("power")} lists them: \code{sizes = c(200, 400)},
\code{replications = 50}, \code{gaps = 0.1}, \code{seed = 2}.}
\item{file, ranks}{As in \code{\link{mnm_fit}}. With a file, \code{mnm_simulate} writes CSV there and returns its name.}
}
\value{\code{mnm_simulate} returns a data frame, and the others a result, as \code{\link{mnm_read}} describes it.}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  model <- mnm_fit(attitude[1:3], moderators = "none")
  print(mnm_simulate(model, 5))
  print(coef(mnm_power(model, sizes = c(50, 100), replications = 10)))
}
}
