\name{mnm_read}
\alias{mnm_read}
\alias{mnm_show}
\alias{print.mnm_result}
\alias{summary.mnm_result}
\alias{print.summary.mnm_result}
\title{Read and Summarise Results}
\description{
\code{mnm_read} reads a result file of any kind, such as one made on a cluster. \code{print}, \code{summary} and
\code{mnm_show} give its summary. With \code{variables}, \code{mnm_show} explains one effect in words.
}
\usage{
mnm_read(file)
mnm_show(result, variables = NULL, ...)
\method{print}{mnm_result}(x, ...)
\method{summary}{mnm_result}(object, ...)
}
\arguments{
\item{file}{The result file to read.}
\item{result, x, object}{A result. \code{mnm_show} also takes the name of its file.}
\item{variables}{The two or three variables of an effect. In a lagged model the last is the response.}
\item{...}{\code{top = 50} lengthens the lists, and \code{network} or \code{at_time} chooses one model of repeated
measures. \code{groups} adds bridge centralities to the summary of a bootstrap.}
}
\value{
\code{mnm_show} returns its lines invisibly, and \code{summary} returns the result with its text.
\code{mnm_read} returns a list of class \code{mnm_result} that carries the whole
file, so that \code{saveRDS} keeps it usable. A fitted model thus includes its data, unless it was fitted with
\code{no_store_data = TRUE}.
\item{kind}{\code{"model"}, \code{"series"} (time-varying), \code{"bootstrap"}, \code{"test"},
\code{"compare"}, \code{"study"} or \code{"power"}.}
\item{command, options, warnings}{How it was made.}
\item{variables}{The names of the nodes.}
\item{effects}{A data frame with a row for each effect; \code{variable_3} is \code{NA} for a pair. \code{slope_1} to
\code{slope_3} take each variable in turn as the moderator, and \code{doubtful} marks the findings of
\code{select = "fdr"} that a curved relation can explain.}
\item{adjacency}{The signed matrix of pairwise weights; a list of them for several levels or groups. Edges
of categorical variables and counts are on another scale than the others.}
\item{contemporaneous, between}{The matrices of these networks of repeated measures. In a lagged model the rows of
\code{adjacency} predict its columns, with a matrix for each lag and time, and \code{effects} has \code{response} and
\code{lag}.}
\item{edge_color}{Beside a single matrix, for \code{qgraph}: green, red, or grey where a weight has no sign.}
}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  file <- tempfile(fileext = ".h5")
  mnm_fit(mtcars[c("mpg", "hp", "wt", "qsec")], file = file)
  model <- mnm_read(file)
  print(summary(model, top = 3))
  mnm_show(model, c("mpg", "wt"))
}
}
