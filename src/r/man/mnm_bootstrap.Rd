\name{mnm_bootstrap}
\alias{mnm_bootstrap}
\alias{mnm_condition}
\alias{predict.mnm_model}
\title{Bootstrap, Condition and Predict}
\description{
\code{mnm_bootstrap} refits a model on resampled rows, with its own data and settings. \code{mnm_condition} gives the
network at fixed values of moderators. \code{predict} predicts each variable from the others.
}
\usage{
mnm_bootstrap(model, ..., file = NULL, ranks = NULL)
mnm_condition(model, at = NULL, by = NULL, file = NULL, ...)
\method{predict}{mnm_model}(object, newdata = NULL, ..., ranks = NULL)
}
\arguments{
\item{model, object}{A fitted model. \code{model} may also be the name of its file.}
\item{...}{Options of the command: \code{replicates = 500}, \code{drop_cases = TRUE} or \code{seed = 2}; for
\code{predict}, \code{folds = 10} gives figures out of sample. \code{network} or \code{at_time} chooses one model of
repeated measures.}
\item{at}{A named list of values in the data's units, in standard deviations (\code{"-1sd"}), or category labels.}
\item{by}{A variable: one network for each of its categories, or at its mean and one standard deviation to each side.}
\item{newdata}{Rows with the model's variables; by default the rows it was fitted to.}
\item{file, ranks}{As in \code{\link{mnm_fit}}.}
}
\value{
A result, as \code{\link{mnm_read}} describes it. \code{predict} returns two data frames: \code{predicted}, in the
data's units and with \code{NA} in incomplete new rows, and \code{predictability}.
}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  model <- mnm_fit(mtcars[c("mpg", "hp", "wt", "qsec")])
  print(mnm_bootstrap(model, replicates = 50)$effects)
  print(mnm_condition(model, at = list(wt = 3))$adjacency)
  print(predict(model)$predictability)
}
}
