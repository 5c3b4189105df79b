\name{mnm_run}
\alias{mnm_run}
\alias{mnm_convert}
\title{Run a Job File, or Convert Data for a Cluster}
\description{
\code{mnm_run} runs the steps of a job file, and skips those that are finished. \code{mnm_convert} writes data as HDF5,
which every build of the program reads.
}
\usage{
mnm_run(job, ..., ranks = NULL)
mnm_convert(data, file, ...)
}
\arguments{
\item{job}{The name of a job file. \code{\link{mnm_read}} reads the results that it writes.}
\item{data}{A data frame, a matrix, or the name of a data file.}
\item{file}{A name that ends in \file{.h5}.}
\item{...}{Options of the command, such as \code{dry_run = TRUE} or \code{data = "survey.csv"} for a job.}
\item{ranks}{As in \code{\link{mnm_fit}}.}
}
\value{What the job printed, or the name of the file, both invisibly.}
\examples{
if (nzchar(Sys.which(Sys.getenv("MNM", "mnm")))) {
  data <- mnm_convert(attitude, tempfile(fileext = ".h5"))
  job <- tempfile(fileext = ".toml")
  writeLines(c("[[step]]", "command = 'check'", "data = '{data}'"), job)
  mnm_run(job, data = data, dry_run = TRUE)
}
}
