# Runs one job in gstat, prints its seconds, and writes its answers as doubles.
# Usage: Rscript peers.R JOB FOLDER. Only gstat's own call is timed, not its reading or writing.
suppressMessages({library(sp); library(gstat)})
arguments <- commandArgs(TRUE)
job <- arguments[1]
setwd(arguments[2])
points_in <- function(file) { d <- read.csv(file); coordinates(d) <- ~x + y; d }
cells <- function(columns, rows, size) {
  g <- expand.grid(x = (1:columns - 0.5) * size, y = (rows:1 - 0.5) * size)
  coordinates(g) <- ~x + y
  g
}
d <- points_in(if (job == "global") "few.csv" else "samples.csv")
model <- vgm(0.8, "Sph", 120, 0.2)
g <- switch(job, blocks = cells(400, 250, 2.5), global = cells(200, 100, 5), simulation = cells(260, 300, 3),
            points = , idw = cells(1000, 1000, 1), cells(500, 500, 2))
near <- function(formula, ...) krige(formula, d, g, model, nmax = 24, debug.level = 0, ...)
joint <- gstat(gstat(NULL, "z", z ~ 1, d, nmax = 12), "s", s ~ 1, d, nmax = 12)
joint <- gstat(gstat(joint, "z", model = model), "s", model = model)
joint <- gstat(joint, c("z", "s"), model = vgm(0.4, "Sph", 120, 0.1))
offsets <- (1:4 - 2.5) * 2.5 / 4

seconds <- system.time(answer <- switch(job,
  points = near(z ~ 1)$var1.pred,
  blocks = near(z ~ 1, block = expand.grid(x = offsets, y = offsets))$var1.pred,
  idw = idw(z ~ 1, d, g, nmax = 12, debug.level = 0)$var1.pred,
  variogram = variogram(z ~ 1, d, width = 30, cutoff = 450, alpha = c(0, 45, 90, 135))$gamma,
  global = krige(z ~ 1, d, g, model, debug.level = 0)$var1.pred,
  simulation = rowMeans(near(z ~ 1, beta = 5, nsim = 20)@data),
  simple = near(z ~ 1, beta = 5)$var1.pred,
  universal = near(z ~ 1, degree = 1)$var1.pred,
  cokriging = predict(joint, g, debug.level = 0)$z.pred,
  lognormal = near(log(z) ~ 1)$var1.pred,
  indicator = 1 - pmin(1, pmax(0, near(I(z <= 5) ~ 1)$var1.pred))))[["elapsed"]]
writeBin(answer, "answer.bin")
cat(seconds, "\n")
