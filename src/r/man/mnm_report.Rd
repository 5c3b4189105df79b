\name{mnm_report}
\alias{mnm_report}
\alias{plot.mnm_result}
\title{Pictures and Reports}
\description{
\code{plot} draws any kind of result. \code{mnm_report} writes it as one web page, which works offline and holds no
rows of the data.
}
\usage{
\method{plot}{mnm_result}(x, ..., file = NULL)
mnm_report(result, ..., file = NULL)
}
\arguments{
\item{x, result}{A result. \code{result} may also be the name of its file.}
\item{...}{Without a name, the model's bootstraps and tests. With a name, the options that \code{mnm_help("plot")} or
\code{mnm_help("report")} lists, such as \code{by = "age"} or \code{kind = "differences"}, and those of qgraph below.}
\item{file}{The picture (\file{.svg}, \file{.png} or \file{.pdf}), which otherwise appears on the current device; or the
page (\file{.html}), which otherwise is a temporary file and opens in the browser.}
}
\section{Arguments of qgraph}{
A vector has a value for each variable, moderators included, or names the variables that it is for.
\describe{
\item{\code{groups}}{A named list of the variables' names or numbers, or a vector of each variable's group.}
\item{\code{labels}}{A vector of what the nodes say.}
\item{\code{nodeNames}}{A vector of texts for the legend.}
\item{\code{layout}}{\code{"spring"}, which is the default; \code{"circle"}; a matrix with a row of x and y for each
variable; a qgraph object; or a file that \code{save_layout} wrote.}
\item{\code{minimum}}{Weaker edges are left out.}
\item{\code{edge.labels}}{\code{TRUE} writes the weights on the edges of a picture.}
\item{\code{theme}}{\code{"gray"} draws a picture without colour.}
}
}
\value{\code{plot} returns \code{x}, and \code{mnm_report} the name of the page, both invisibly.}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  model <- mnm_fit(mtcars[c("mpg", "hp", "wt", "qsec")])
  plot(model, groups = list(use = c("mpg", "qsec"), build = 2:3), file = tempfile(fileext = ".svg"))
  mnm_report(model, file = tempfile(fileext = ".html"))
}
}
