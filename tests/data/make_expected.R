# Exports gstat's data sets, and writes what gstat computes from them into expected/.
# The files are committed, so the tests need no R. To remake them: Rscript make_expected.R
suppressMessages({library(sp); library(gstat)})
data(walker); data(jura); data(meuse); data(meuse.grid)
dir.create("expected", showWarnings = FALSE)
save_table <- function(table, path) {
  numeric <- sapply(table, is.numeric)
  table[numeric] <- lapply(table[numeric], function(v) ifelse(is.na(v), "", sprintf("%.13g", v)))
  write.csv(table, path, row.names = FALSE, quote = FALSE)
}
named_xy <- function(table, x, y, columns) data.frame(x = table[[x]], y = table[[y]], table[columns])
metals <- c("Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn")
sets <- list(walker = named_xy(as.data.frame(walker), "X", "Y", c("V", "U")),
             jura = named_xy(jura.pred, "Xloc", "Yloc", metals),
             meuse = named_xy(meuse, "x", "y", c("zinc", "lead", "copper")))
save_table(sets$walker, "../../plugin/data/walker_lake.csv")
save_table(sets$jura, "jura.csv")
save_table(sets$meuse, "meuse.csv")
validation <- named_xy(jura.val, "Xloc", "Yloc", metals)
save_table(validation, "jura_validation.csv")
for (name in c("V", "U")) {  # 300 rows from the top, 260 columns
  truth <- gzfile(if (name == "V") "walker_truth.txt.gz" else "walker_truth_u.txt.gz", "w")
  write(round(walker.exh[[name]], 2), truth, ncolumns = 260)
  close(truth)
}

# Random targets have no tied neighbours.
set.seed(1)
targets <- lapply(sets, function(d) data.frame(x = round(runif(40, min(d$x), max(d$x)), 5),
                                               y = round(runif(40, min(d$y), max(d$y)), 5)))
midpoints <- function(side) expand.grid(x = (1:4 - 2.5) * side / 4, y = (1:4 - 2.5) * side / 4)
points_of <- function(table) { coordinates(table) <- ~x + y; table }

# Each model in our text and in gstat's terms, which take a/3 and a/sqrt(3) for practical ranges.
cases <- list(
  list("walker", "V", 10, "nugget(22000) + spherical(70000, 35)", vgm(70000, "Sph", 35, 22000)),
  list("walker", "V", 10, "nugget(20000) + spherical(40000, 30, 20, 160) + exponential(35000, 120, 48, 20)",
       vgm(35000, "Exp", 40, anis = c(20, 0.4),
           add.to = vgm(40000, "Sph", 30, 20000, anis = c(160, 2 / 3)))),
  list("walker", "V", 10, "nugget(30000) + power(slope=4000, exponent=0.7)", vgm(4000, "Pow", 0.7, 30000)),
  list("walker", "V", 10, "nugget(30000) + hole(60000, 25)", vgm(60000, "Wav", 25, 30000)),
  list("jura", "Ni", 0.25, "nugget(11) + spherical(71, 1.3)", vgm(71, "Sph", 1.3, 11)),
  list("jura", "Co", 0.25, "nugget(1.5) + gaussian(4, 0.6) + spherical(9, 2, 1, 60)",
       vgm(9, "Sph", 2, anis = c(60, 0.5), add.to = vgm(4, "Gau", 0.6 / sqrt(3), 1.5))),
  list("meuse", "zinc", 40, "nugget(9000) + exponential(160000, 1200)", vgm(160000, "Exp", 400, 9000)),
  list("meuse", "zinc", 40, "nugget(20000) + linear(150)", vgm(150, "Lin", 0, 20000)),
  list("meuse", "lead", 40, "spherical(15000, 1400, 560, 35)", vgm(15000, "Sph", 1400, anis = c(35, 0.4))))
rows <- list()
for (case in cases) {
  samples <- points_of(sets[[case[[1]]]])
  formula <- as.formula(paste(case[[2]], "~ 1"))
  has_sill <- !any(case[[5]]$model %in% c("Pow", "Lin"))
  methods <- c("ordinary", if (has_sill) "simple", if (length(rows) == 0 || case[[1]] != "walker") c("linear", "quadratic"))
  for (method in methods) for (side in c(0, case[[3]])) for (nmax in c(0, 16)) {
    at <- targets[[case[[1]]]][1:12, ]
    mean <- signif(mean(samples[[case[[2]]]]), 2)
    arguments <- list(formula, samples, points_of(at), case[[5]], nmax = if (nmax) nmax else Inf, debug.level = 0)
    if (method == "simple") arguments$beta <- mean
    if (side) arguments$block <- midpoints(side)
    if (method %in% c("linear", "quadratic")) arguments$degree <- if (method == "linear") 1 else 2
    k <- do.call(krige, arguments)
    rows[[length(rows) + 1]] <- data.frame(data = case[[1]], field = case[[2]],
      model = paste0('"', case[[4]], '"'), method, mean, side, nmax, at,
      estimate = k$var1.pred, variance = k$var1.var)
  }
}
save_table(do.call(rbind, rows), "expected/kriging.csv")

rows <- list()
for (case in list(list("walker", "V", 10), list("jura", "Ni", 0.1537), list("meuse", "zinc", 100))) {
  for (measure in 0:2) for (directed in c(FALSE, TRUE)) {
    if (measure == 2 && case[[1]] == "walker") next  # gstat has no value for a pair of zeros
    arguments <- list(as.formula(paste(case[[2]], "~ 1")), points_of(sets[[case[[1]]]]), width = case[[3]],
                      cutoff = 10 * case[[3]], cressie = measure == 1, PR = measure == 2)
    if (directed) arguments <- c(arguments, list(alpha = c(0, 45, 90, 135), tol.hor = 22.5))
    v <- do.call(variogram, arguments)
    rows[[length(rows) + 1]] <- data.frame(data = case[[1]], field = case[[2]], lag = case[[3]], measure,
      directed = as.numeric(directed), azimuth = v$dir.hor, distance = v$dist, gamma = v$gamma, pairs = v$np)
  }
}
save_table(do.call(rbind, rows), "expected/variograms.csv")

m <- points_of(sets$meuse)
rows <- list()
for (power in c(1, 2, 3.5)) for (nmax in c(0, 8)) {
  k <- idw(zinc ~ 1, m, points_of(targets$meuse), idp = power, nmax = if (nmax) nmax else Inf, debug.level = 0)
  rows[[length(rows) + 1]] <- data.frame(power, nmax, targets$meuse, estimate = k$var1.pred)
}
save_table(do.call(rbind, rows), "expected/idw.csv")

model <- vgm(160000, "Exp", 400, 9000)
holes <- (seq_len(nrow(m)) - 1) %/% 5 + 1
cv <- function(...) krige.cv(zinc ~ 1, m, ..., verbose = FALSE, debug.level = 0)
table <- data.frame(sets$meuse[c("x", "y")], idw = cv(nmax = 8, set = list(idp = 2))$var1.pred)
runs <- list(all = cv(model), near = cv(model, nmax = 16), holes_all = cv(model, nfold = holes),
             holes_near = cv(model, nmax = 16, nfold = holes))
for (name in names(runs)) table[paste0(name, c("", "_variance"))] <- runs[[name]]@data[1:2]
save_table(table, "expected/cross_validation.csv")

# External drift: the distance to the river, on Meuse's own 40 m grid.
river <- meuse.grid[c("x", "y", "dist")]
save_table(river, "meuse_river.csv")
gridded <- points_of(river); gridded(gridded) <- TRUE
m$dist <- over(points_of(transform(sets$meuse, x = x + 1e-3, y = y - 1e-3)), gridded)$dist
at <- river[sample(nrow(river), 40), ]
at <- transform(at, x = x + round(runif(40, -15, 15), 3), y = y + round(runif(40, -15, 15), 3))
rows <- lapply(c(0, 20), function(nmax) {
  k <- krige(zinc ~ dist, m, points_of(at), vgm(60000, "Sph", 800, 25000), nmax = if (nmax) nmax else Inf, debug.level = 0)
  data.frame(nmax, at[c("x", "y")], estimate = k$var1.pred, variance = k$var1.var)
})
save_table(do.call(rbind, rows), "expected/external_drift.csv")

# Cokriging of Cd with Ni and Zn, whose samples are the same, the validation set, or both.
nuggets <- c(0.3, 0.6, 6, 11, 20, 270); sills <- c(0.5, 3.4, 9, 71, 150, 600)
pairs <- list(c("Cd"), c("Cd", "Ni"), c("Cd", "Zn"), c("Ni"), c("Ni", "Zn"), c("Zn"))
secondaries <- list(shared = sets$jura, separate = validation, both = rbind(sets$jura, validation))
rows <- list()
for (where in names(secondaries)) for (side in c(0, 0.25)) for (nmax in c(0, 12)) {
  g <- NULL
  for (name in c("Cd", "Ni", "Zn")) {
    g <- gstat(g, name, as.formula(paste(name, "~ 1")),
               points_of(if (name == "Cd") sets$jura else secondaries[[where]]), nmax = if (nmax) nmax else Inf)
  }
  for (i in 1:6) g <- gstat(g, pairs[[i]], model = vgm(sills[i], "Sph", 1.3, nuggets[i]))
  at <- targets$jura[1:12, ]
  k <- predict(g, points_of(at), block = if (side) midpoints(side) else numeric(0), debug.level = 0)
  rows[[length(rows) + 1]] <- data.frame(where, side, nmax, at, estimate = k$Cd.pred, variance = k$Cd.var)
}
save_table(do.call(rbind, rows), "expected/cokriging.csv")
g <- gstat(gstat(NULL, "Cd", Cd ~ 1, points_of(sets$jura)), "Ni", Ni ~ 1, points_of(sets$jura))
v <- subset(variogram(g, width = 0.1537, cutoff = 1.537), id == "Cd.Ni" & dist > 0)
save_table(data.frame(distance = v$dist, gamma = v$gamma), "expected/cross_variogram.csv")

table <- targets$walker
for (threshold in c(100, 300, 500)) {
  table[paste0("below_", threshold)] <- krige(I(V <= threshold) ~ 1, points_of(sets$walker), points_of(targets$walker),
    vgm(0.15, "Sph", threshold / 10 + 10, 0.05), nmax = 16, debug.level = 0)$var1.pred
}
save_table(table, "expected/indicator.csv")
