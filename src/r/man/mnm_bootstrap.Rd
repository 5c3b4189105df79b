\name{mnm_bootstrap}
\alias{mnm_bootstrap}
\alias{mnm_condition}
\alias{mnm_predict}
\alias{predict.mnm_model}
\title{Bootstrap, Condition and Predict}
\description{
\code{mnm_bootstrap} refits a model on resampled rows, with its own data and settings. \code{mnm_condition} gives the
network at fixed values of moderators. \code{predict} predicts each variable from the others, and
\code{mnm_predict} does so for several models, on the same rows and folds.
}
\usage{
mnm_bootstrap(model, ..., weights = NULL, file = NULL, ranks = NULL)
mnm_condition(model, at = NULL, by = NULL, file = NULL, ...)
mnm_predict(models, newdata = NULL, ..., ranks = NULL)
\method{predict}{mnm_model}(object, newdata = NULL, ..., ranks = NULL)
}
\arguments{
\item{model, object}{A fitted model. \code{model} may also be the name of its file. \code{mnm_bootstrap} also
takes data, with the options of \code{\link{mnm_fit}}.}
\item{models}{A named list of fitted models.}
\item{...}{Options of the command: \code{replicates = 500}, \code{drop_cases = TRUE} or \code{seed = 2}; for
\code{predict}, \code{folds = 10} gives figures out of sample. \code{network} or \code{at_time} chooses one model of
repeated measures. \code{groups}, as in \code{\link{plot.mnm_result}}, adds bridge centralities to a bootstrap.}
\item{at}{A named list of values in the data's units, in standard deviations (\code{"-1sd"}), or category labels.}
\item{by}{A variable: one network for each of its categories, or at its mean and one standard deviation to each side.}
\item{newdata}{Rows with the model's variables; by default the rows it was fitted to.}
\item{weights, file, ranks}{As in \code{\link{mnm_fit}}.}
}
\value{
A result, as \code{\link{mnm_read}} describes it. After \code{drop_cases = TRUE} it has the table
\code{cs}, and a CS coefficient below 0.25 is a warning. \code{predict} returns two data frames: \code{predicted}, in the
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
