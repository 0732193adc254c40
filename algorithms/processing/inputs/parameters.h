#pragma once

#include "processing/inputs/number_rules.h"

// Parameters and results that several algorithms share. Users' models hold these names.
namespace orestat {

using P = Parameter;

// Samples
inline constexpr auto kInput = P{P::kPointLayer, "INPUT", Tr("Samples"),
                                 Tr("A point layer of assays, on a plan or a section.")};
inline constexpr auto kField =
    P{P::kField, "FIELD", Tr("Grade"),
      Tr("The field to study. Numbers stored as text work, and <0.01 becomes half the limit.")}
        .of("INPUT");
inline constexpr auto kThicknessField = P{P::kField, "THICKNESS_FIELD", Tr("Thickness"),
                                          Tr("Estimates thickness and grade x thickness with the "
                                             "same weights; the grade is their ratio.")}
                                            .of("INPUT")
                                            .optional()
                                            .advanced();
inline constexpr auto kWeightField =
    P{P::kField, "WEIGHT_FIELD", Tr("Declustering weight"),
      Tr("A weight for each sample. Empty: the samples are declustered by polygons.")}
        .of("INPUT")
        .optional()
        .advanced();
inline constexpr auto kPlainWeightField =
    kWeightField.explained(Tr("A weight for each sample; see Decluster. Empty: all count alike."));
inline constexpr auto kHoleField =
    P{P::kField, "HOLE_FIELD", Tr("Hole id"),
      Tr("Needed to limit the samples from one hole, and to validate by leaving out whole holes.")}
        .of("INPUT")
        .optional()
        .advanced();
inline constexpr auto kSecondaryFields =
    P{P::kFields, "SECONDARY_FIELDS", Tr("Secondary variables"),
      Tr("Other fields that vary with the grade.")}
        .of("INPUT")
        .optional();
inline constexpr auto kDuplicates = P{P::kChoice, "DUPLICATES", Tr("Samples at one location"),
                                      Tr("How samples with the same coordinates become one.")}
                                        .among(Tr("Average|Keep highest|Keep lowest|Stop"))
                                        .advanced();
inline constexpr auto kTargetCrs = P{P::kCrs, "TARGET_CRS", Tr("Working CRS"),
                                     Tr("Where distances are measured and output is written. "
                                        "Empty: the input's, or the local UTM zone for degrees.")}
                                       .optional()
                                       .advanced();

// Where to estimate
inline constexpr auto kExtent = P{P::kExtent, "EXTENT", Tr("Extent"),
                                  Tr("The grid starts at its lower-left corner and grows to whole "
                                     "cells. Empty: around the boundary or the samples.")}
                                    .optional();
inline constexpr auto kCellSize =
    P{P::kNumber, "CELL_SIZE", Tr("Cell size"),
      Tr("The width of a block, in the working CRS's units. Empty: chosen from the drill spacing.")}
        .positive()
        .optional();
inline constexpr auto kCellHeight = P{P::kNumber, "CELL_HEIGHT", Tr("Cell height"),
                                      Tr("For blocks that are not square. Empty: the cell size.")}
                                        .positive()
                                        .optional()
                                        .advanced();
inline constexpr auto kTargets =
    P{P::kAnyLayer, "TARGETS", Tr("Target points or blocks"),
      Tr("Estimates these in place of a grid. The result is a layer, with their attributes.")}
        .optional()
        .advanced();
inline constexpr auto kParentEstimates =
    P{P::kFlag, "PARENT_ESTIMATES", Tr("Sub-blocks take their parent's estimate"),
      Tr("For targets from Block grid. Small blocks estimate badly.")}
        .byDefault(1)
        .advanced();
inline constexpr auto kBoundary =
    P{P::kPolygonLayer, "BOUNDARY", Tr("Boundary"),
      Tr("Cells whose centres lie outside these polygons stay empty.")}
        .optional();
inline constexpr auto kDomainField =
    P{P::kField, "DOMAIN_FIELD", Tr("Domain"),
      Tr("A field of the boundary. Each domain is estimated from its own samples alone.")}
        .of("BOUNDARY")
        .optional()
        .advanced();
inline constexpr auto kDiscretisation =
    P{P::kInteger, "DISCRETISATION", Tr("Points across a block"),
      Tr("A block is stood for by n x n points. 1 estimates the point at its centre.")}
        .byDefault(4)
        .atLeast(1)
        .atMost(50)
        .advanced();

// Search
inline constexpr auto kMaxSamples = P{P::kInteger, "MAX_SAMPLES", Tr("Most samples"),
                                      Tr("The nearest samples that a target uses. 0 means all.")}
                                        .byDefault(24)
                                        .atLeast(0);
inline constexpr auto kMinSamples = P{P::kInteger, "MIN_SAMPLES", Tr("Fewest samples"),
                                      Tr("A target that finds fewer stays empty.")}
                                        .byDefault(1)
                                        .atLeast(0)
                                        .advanced();
inline constexpr auto kSearchRadius =
    P{P::kNumber, "SEARCH_RADIUS", Tr("Search radius"),
      Tr("Along the major axis of the search ellipse. Empty: no limit.")}
        .positive()
        .optional()
        .advanced();
inline constexpr auto kSearchRatio =
    P{P::kNumber, "SEARCH_RATIO", Tr("Search ratio"),
      Tr("Minor over major radius; 1 is a circle. Empty: the kriging model's own, else a circle.")}
        .positive()
        .atMost(1)
        .optional()
        .advanced();
inline constexpr auto kSearchAzimuth =
    P{P::kNumber, "SEARCH_AZIMUTH", Tr("Search azimuth"),
      Tr("Of the major axis, in degrees clockwise from north (or from up, on a section).")}
        .atLeast(-360)
        .atMost(360)
        .optional()
        .advanced();
inline constexpr auto kSectors =
    P{P::kInteger, "SECTORS", Tr("Sectors"),
      Tr("Cuts the ellipse into equal slices, so that samples come from all sides. 1 is none.")}
        .byDefault(1)
        .atLeast(0)
        .atMost(64)
        .advanced();
inline constexpr auto kMaxPerSector =
    P{P::kInteger, "MAX_PER_SECTOR", Tr("Most samples in a sector"),
      Tr("0 shares the samples out evenly.")}
        .byDefault(0)
        .atLeast(0)
        .advanced();
inline constexpr auto kMaxPerHole =
    P{P::kInteger, "MAX_PER_HOLE", Tr("Most samples from a hole"), Tr("0 means no limit.")}
        .byDefault(0)
        .atLeast(0)
        .advanced();
inline constexpr auto kSearchPasses =
    P{P::kNumbers, "SEARCH_PASSES", Tr("Further passes"),
      Tr("Multiples of the radius, such as 2,3, tried in turn where there are too few samples.")}
        .atLeast(1)
        .optional()
        .advanced();

// What to estimate
inline constexpr auto kModel = P{P::kModel, "MODEL", Tr("Variogram model"),
                                 Tr("Text such as nugget(1) + spherical(4, 50), or a model file. "
                                    "Empty: fitted automatically.")}
                                   .optional();
inline constexpr auto kScoreModel = kModel.of("scores").explained(
    Tr("Of the normal scores; it is rescaled to a sill of 1. Empty: fitted automatically."));
inline constexpr auto kShift =
    P{P::kNumber, "SHIFT", Tr("Shift"), Tr("Added to each grade before its logarithm is taken.")}
        .byDefault(0);
inline constexpr auto kCutoffs =
    P{P::kNumbers, "CUTOFFS", Tr("Cutoffs"),
      Tr("Grades such as 0.5,1,2. Each adds the probability of being above it.")}
        .optional();
inline constexpr auto kQuantiles = P{P::kNumbers, "QUANTILES", Tr("Quantiles"),
                                     Tr("Percentages such as 10,50,90. Each adds a band.")}
                                       .positive()
                                       .atMost(99.999)
                                       .optional()
                                       .advanced();
inline constexpr auto kQuantileRule =
    P{P::kChoice, "QUANTILE_RULE", Tr("Quantile rule"),
      Tr("Step always returns a sample's grade; interpolated runs smoothly between them.")}
        .among(Tr("Interpolated|Step"))
        .advanced();
inline constexpr auto kSeed =
    P{P::kInteger, "SEED", Tr("Random seed"),
      Tr("The same seed gives the same result, on any number of threads.")}
        .byDefault(1)
        .atLeast(0)
        .advanced();
inline constexpr auto kRealisations = P{P::kInteger, "REALISATIONS", Tr("Realisations"),
                                        Tr("How many equally likely deposits to simulate.")}
                                          .byDefault(100)
                                          .atLeast(1)
                                          .atMost(10000);
inline constexpr auto kPolynomials =
    P{P::kInteger, "POLYNOMIALS", Tr("Highest Hermite order"),
      Tr("More polynomials follow a skewed histogram more closely.")}
        .byDefault(30)
        .atLeast(1)
        .atMost(100)
        .advanced();
inline constexpr auto kClusterRadius =
    P{P::kNumber, "CLUSTER_RADIUS", Tr("Cluster radius"),
      Tr("How far a sample's crowd reaches. Empty: the variogram's range.")}
        .positive()
        .optional()
        .advanced();
inline constexpr auto kDiagnostics = P{P::kFlag, "DIAGNOSTICS", Tr("Add diagnostic bands"),
                                       Tr("Sample count, mean distance and pass; for kriging also "
                                          "slope, efficiency and negative weights.")}
                                         .advanced();
inline constexpr auto kLeaveOut =
    P{P::kChoice, "LEAVE_OUT", Tr("Validation leaves out"),
      Tr("Samples in one hole predict each other too well, so whole holes are the fairer test.")}
        .among(Tr("One hole, if there is a hole id|One sample"))
        .advanced();

// Outputs
inline constexpr auto kOutputRaster = P{P::kRasterOut, "OUTPUT", Tr("Estimate"),
                                        Tr("A raster with named bands. The first is the estimate.")}
                                          .optional();
inline constexpr auto kOutputVector =
    P{P::kLayerOut, "OUTPUT_VECTOR", Tr("Blocks"),
      Tr("The cells as polygons, or the targets, with a column for each band.")}
        .onRequest();
inline constexpr auto kOutputValidation =
    P{P::kLayerOut, "OUTPUT_VALIDATION", Tr("Cross-validation"),
      Tr("Each sample, estimated from the others, with its error.")}
        .onRequest();
inline constexpr auto kOutputReport =
    P{P::kFileOut, "OUTPUT_REPORT", Tr("Report"), Tr("One self-contained page, with charts.")}
        .of("HTML files (*.html);;PDF files (*.pdf)")
        .onRequest();

inline constexpr Result kModelUsed{"MODEL_USED", Tr("Model used"), true};
inline constexpr Result kSamplesUsed{"SAMPLES_USED", Tr("Samples used")};
inline constexpr Result kSamplesSkipped{"SAMPLES_SKIPPED", Tr("Samples skipped")};
inline constexpr Result kCvRmse{"CV_RMSE", Tr("Cross-validation RMSE")};
inline constexpr Result kCvMae{"CV_MAE", Tr("Cross-validation mean absolute error")};
inline constexpr Result kCvBias{"CV_BIAS", Tr("Cross-validation bias")};

/// How a point layer becomes samples.
inline Parameters sampleRules() {
  return Parameters{kDuplicates} + numberParameters() + Parameters{kTargetCrs};
}
/// The same, where every row counts.
inline Parameters rowRules() { return numberParameters() + Parameters{kTargetCrs}; }
inline Parameters ellipseParameters() { return {kSearchRadius, kSearchRatio, kSearchAzimuth}; }

}  // namespace orestat
