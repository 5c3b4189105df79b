\name{mnm_table}
\alias{mnm_table}
\alias{mnm_export}
\alias{as.data.frame.mnm_result}
\alias{coef.mnm_result}
\alias{confint.mnm_result}
\alias{print.mnm_table}
\title{Tables and Estimates of a Result}
\description{
\code{mnm_table} and \code{as.data.frame} return a table of any kind of result. \code{mnm_export} writes it as CSV or
JSON, or for Word in APA style. \code{coef} and \code{confint} return the estimates and their intervals by name.
}
\usage{
mnm_table(result, table = "effects", ...)
mnm_export(result, file, table = NULL, ...)
\method{as.data.frame}{mnm_result}(x, row.names = NULL, optional = FALSE, ..., table = NULL)
\method{coef}{mnm_result}(object, ...)
\method{confint}{mnm_result}(object, parm, level = 0.95, ...)
}
\arguments{
\item{result, x, object}{A result. \code{result} may also be the name of its file.}
\item{table}{A name such as \code{"centrality"}, \code{"coefficients"} or \code{"cs"}; \code{NULL} is the result's main
table. The error for an unknown name lists them.}
\item{file}{A name that ends in \file{.docx}, \file{.csv} or \file{.json}.}
\item{...}{\code{groups}, as in \code{\link{plot.mnm_result}}, adds bridge strength and bridge expected influence to the
centralities. \code{network} or \code{at_time} chooses one model of repeated measures.}
\item{row.names, optional}{As in \code{\link{as.data.frame}}.}
\item{parm}{The names or numbers of some effects.}
\item{level}{Only 0.95.}
}
\value{
A data frame; that of \code{mnm_table} prints a small p-value as \code{<0.001}, but holds it in full. \code{mnm_export}
returns the file's name invisibly.

For a model or a bootstrap, \code{coef} returns the weights of the effects that are not zero, with names such as
\code{"stress - mood"}. For networks by level, by time or of two groups, it returns a matrix with a column for each.
For a test it returns the statistic of each edge, for a power analysis the power of each effect by sample size, and
for a study its figures by sample size.

\code{confint} returns the intervals of a model fitted with \code{select = "fdr"}, or those of a bootstrap. The latter
show how stable an estimate is; they are no tests against zero.
}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  model <- mnm_fit(mtcars[c("mpg", "hp", "wt", "qsec")])
  print(coef(model))
  print(mnm_table(model, "centrality", groups = c("use", "build", "build", "use")))
  mnm_export(model, tempfile(fileext = ".docx"))
}
}
