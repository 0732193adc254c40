#pragma once

#include <span>
#include <string>
#include <vector>

#include "geostat/counting/finding.h"
#include "geostat/counting/selection.h"
#include "geostat/deposit/deposit_model.h"

namespace orestat {

/// The polygons that apply to a group, as one.
Polygon uniteFor(const std::string& group, const DrawnAreas& areas, const Monitor& monitor);

/// What a selection's polygons make of each block. Every share is of a whole cell, and is exact.
class SelectedGround {
 public:
  /// Ground of one block that is not mined out, and has one shape and one drawn class.
  struct Piece {
    std::size_t block;
    double share;
    /// An index into shapeNames(); kNone outside every shape.
    int shape;
    /// kNone where none was drawn.
    int drawnClass;
  };

  SelectedGround(const DepositModel& model, const Selection& selection, const Monitor& monitor);

  /// Inside the boundary, whether or not it is mined out.
  [[nodiscard]] double shareInside(std::size_t block) const { return inside_[block]; }
  [[nodiscard]] std::span<const Piece> piecesOf(std::size_t block) const {
    return std::span(pieces_).subspan(firstPiece_[block],
                                      firstPiece_[block + 1] - firstPiece_[block]);
  }
  /// With shapes, only the pieces inside them are.
  [[nodiscard]] bool isCounted(const Piece& piece) const {
    return shapeNames_.empty() || piece.shape != kNone;
  }
  [[nodiscard]] double shareCounted(std::size_t block) const;
  /// Each once, in the order in which they were given.
  [[nodiscard]] const std::vector<std::string>& shapeNames() const { return shapeNames_; }
  /// For each group, the area of its blocks that is mined out.
  [[nodiscard]] const std::vector<double>& minedAreas() const { return minedAreas_; }
  [[nodiscard]] const Findings& findings() const { return findings_; }

 private:
  class Splitter;

  std::vector<double> inside_;
  /// In the order of their blocks.
  std::vector<Piece> pieces_;
  std::vector<std::size_t> firstPiece_;
  std::vector<std::string> shapeNames_;
  std::vector<double> minedAreas_;
  Findings findings_;
};

}  // namespace orestat
