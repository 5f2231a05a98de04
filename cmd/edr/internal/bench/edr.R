# Rscript edr.R METHOD TABLE STUDIES OUT: the EDR and MR of each study at each time.
# METHOD is one of:
#   survexp     the survival package's expected curves, one for each weighted age and sex row
#   matrix      plain matrix arithmetic
args <- commandArgs(trailingOnly = TRUE)
table <- read.csv(args[2])
studies <- read.csv(args[3])
times <- c(1, 3, 5, 10)
ages <- 0:110
rates <- cbind(male = table$mx[table$sex == "male"], female = table$mx[table$sex == "female"])

# Weights proportional to exp(a*z + b*z^2) with the stated mean and SD, by Newton's method.
matched <- function(mean, sd) {
  z <- (ages - mean) / sd
  x <- cbind(z, z^2)
  theta <- c(0, -0.5)
  repeat {
    p <- as.vector(exp(x %*% theta))
    p <- p / sum(p)
    moments <- colSums(p * x)
    gap <- moments - c(0, 1)
    if (max(abs(gap)) < 1e-10) return(p)
    theta <- theta - solve(crossprod(x, p * x) - tcrossprod(moments), gap)
  }
}

# Each returns cumulative hazards, with a row for each age and sex and a column for each time.
if (args[1] == "survexp") {
  library(survival)
  daily <- array(rates / 365.25, dim(rates), list(age = seq_len(nrow(rates)) - 1, sex = colnames(rates)))
  attr(daily, "type") <- c(2, 1)
  attr(daily, "cutpoints") <- list((seq_len(nrow(rates)) - 1) * 365.25, NULL)
  class(daily) <- "ratetable"
  rows <- expand.grid(age = ages * 365.25, sex = colnames(rates))
  rows$id <- seq_len(nrow(rows))
  hazards <- function() -log(t(survexp(~id, data = rows, ratetable = daily, times = times * 365.25)$surv))
} else {
  hazards <- function() {
    attained <- pmin(outer(ages, seq_len(max(times)), "+"), nrow(rates))
    yearly <- rbind(matrix(rates[attained, 1], nrow(attained)), matrix(rates[attained, 2], nrow(attained)))
    yearly %*% outer(seq_len(max(times)), times, "<=")
  }
}

results <- t(sapply(seq_len(nrow(studies)), function(i) {
  p <- matched(studies$mean[i], studies$sd[i])
  weights <- c(studies$male[i] * p, (1 - studies$male[i]) * p)
  observed <- c(studies$s1[i], studies$s2[i], studies$s3[i], studies$s4[i])
  h <- hazards()
  edr <- -log(observed / colSums(weights * exp(-h))) / times
  mr <- sapply(seq_along(times), function(k) {
    uniroot(function(r) sum(weights * exp(-r * h[, k])) - observed[k], c(0, 200), tol = 1e-9)$root
  })
  c(edr, mr)
}))
write.table(results, args[4], sep = ",", row.names = FALSE, col.names = FALSE)
