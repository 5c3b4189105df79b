# Saves items.csv in the current folder with labels, orders and types.
items <- read.csv("items.csv")
each <- function(change) list2DF(Map(change, items, seq_along(items)))

texts <- each(function(item, k) structure(item, label = paste("Question", k)))
haven::write_sav(texts, "texts.sav")
haven::write_dta(texts, "texts.dta")
haven::write_xpt(texts, "texts.xpt")
saveRDS(texts, "texts.rds")
saveRDS(foreign::read.spss("texts.sav", to.data.frame = TRUE), "foreign.rds")

words <- c("nil", "bit", "some", "lots", "tons")
saveRDS(each(function(item, k) ordered(words[item], words)), "ordered.rds")
saveRDS(each(function(item, k) factor(words[item])), "alphabetical.rds")

unsure <- items
unsure$q1 <- haven::labelled(replace(items$q1, 1, 6L), c("Can't choose" = 6L))
unsure$q2 <- haven::labelled(replace(items$q2, 2, 0L), c("0. Kann ich nicht beurteilen" = 0L))
unsure$q3 <- haven::labelled(items$q3, c("Does not apply at all" = 1L, "No opinion" = 3L))
haven::write_sav(unsure, "unsure.sav")

mixed <- list(data = unname(as.matrix(transform(items, q2 = as.numeric(q2 > 3)))), type = c("g", "c", "p", "g"),
              level = c(1, 2, 1, 1), names = c("calm", "tense", "tired", "glad"), layout = diag(2))
save(mixed, file = "mgm.RData")
saveRDS(c(mixed, list(colnames = letters[1:4])), "two_names.rds")

formats <- c(d1 = "MMDDYYS10", d2 = "YYMMDDN8", d3 = "YYQC6", own = "TIMEPT")
for (name in names(formats)) {
  items[[name]] <- structure(sin(seq_len(nrow(items)) * nchar(name)), format.sas = formats[[name]])
}
haven::write_xpt(items, "dates.xpt")
