\name{mnm_test}
\alias{mnm_test}
\title{Test Whether the Network Changes with a Moderator}
\description{
Gives one permutation p-value for each moderator, continuous or of any number of groups, and the edges that contribute
most. Nodes are Gaussian or binary.
}
\usage{
mnm_test(data, ..., weights = NULL, file = NULL, ranks = NULL)
}
\arguments{
\item{data}{A data frame, a matrix, a fitted model, or the name of a file with data or a model.}
\item{...}{Options of the command, as \code{mnm_help("test")} lists them: \code{moderators = c("age", "sex")},
\code{covariates = "site"}, \code{person = "id"}, \code{permutations = 5000}.}
\item{weights, file, ranks}{As in \code{\link{mnm_fit}}.}
}
\value{
A result, as \code{\link{mnm_read}} describes it. Its data frame \code{tests} has each \code{moderator} with its
\code{p_value} and \code{p_adjusted}, and \code{effects} has the edges.
}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  set.seed(1)
  data <- data.frame(stress = rnorm(300), support = rnorm(300), sleep = rnorm(300))
  data$mood <- with(data, 0.4 * sleep - stress * (0.5 - 0.3 * support)) + rnorm(300)
  print(mnm_test(data, moderators = "support")$tests)
}
}
