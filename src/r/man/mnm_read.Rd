\name{mnm_read}
\alias{mnm_read}
\alias{mnm_table}
\alias{print.mnm_result}
\alias{summary.mnm_result}
\alias{plot.mnm_result}
\title{Read, Tabulate, Print and Plot Results}
\description{
\code{mnm_read} reads a result file of any kind, such as one made on a cluster. \code{mnm_table} returns one of its
tables. \code{print} and \code{summary} show the same summary.
}
\usage{
mnm_read(file)
mnm_table(result, table = "effects", ...)
\method{print}{mnm_result}(x, ...)
\method{summary}{mnm_result}(object, ...)
\method{plot}{mnm_result}(x, ..., file = NULL)
}
\arguments{
\item{file}{The result file to read; or the picture to write (\file{.svg}, \file{.png} or \file{.pdf}), which
otherwise appears on the current device.}
\item{result, x, object}{A result. \code{mnm_table} also takes the name of its file.}
\item{table}{A table of \command{mnm export}, such as \code{"nodes"}, \code{"coefficients"} or \code{"centrality"}.
The error for an unknown name lists them.}
\item{...}{For \code{plot}, options of \command{mnm plot}, such as \code{by = "support"}. For
\code{mnm_table}, \code{network} or \code{at_time} chooses one model of repeated measures.}
}
\value{
\code{mnm_table} returns a data frame. \code{mnm_read} returns a list of class \code{mnm_result} that carries the whole
file, so that \code{saveRDS} keeps it usable. A fitted model thus includes its data, unless it was fitted with
\code{no_store_data = TRUE}.
\item{kind}{\code{"model"}, \code{"series"} (time-varying), \code{"bootstrap"}, \code{"compare"}, \code{"study"} or \code{"power"}.}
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
  mnm_fit(iris, file = file)
  model <- mnm_read(file)
  print(mnm_table(model, "centrality"))
  plot(model, file = tempfile(fileext = ".svg"))
}
}
