#pragma once

#include <optional>
#include <vector>

#include "geostat/mining/infill_panels.h"

namespace orestat {

struct DrillSite {
  Point at;
  /// Nothing for a hole through all the groups.
  std::optional<std::size_t> group{};

  [[nodiscard]] bool meets(std::size_t other) const { return !group || *group == other; }
};

/// The places where a hole could go, and which of them are still free.
class DrillSites {
 public:
  struct Rules {
    /// Empty: wherever the selection counts ground.
    DrawnAreas allowed{};
    /// From any other hole.
    double leastSpacing = 0;
    /// The sites are close enough to hold so many holes, and to resolve that length.
    std::size_t count = 1;
    double finest = kInfinity;
  };

  /// On a lattice in the ground that is allowed and not mined out. Throws an Error if there is
  /// none.
  DrillSites(const DepositModel& model, const Selection& selection, const InfillPanels& panels,
             const Rules& rules, const Monitor& monitor);
  /// Those that the user drew. One that is far from every block lies in no part.
  DrillSites(const DepositModel& model, const InfillPanels& panels, std::vector<DrillSite> planned);

  [[nodiscard]] const std::vector<DrillSite>& all() const { return sites_; }
  /// The sites at which a hole would sample a part, rising.
  [[nodiscard]] const std::vector<std::size_t>& inPart(std::size_t part) const {
    return inPart_[part];
  }
  [[nodiscard]] std::vector<Point> placesIn(std::size_t part) const;
  /// Of the lattice.
  [[nodiscard]] double step() const { return step_; }

  [[nodiscard]] bool isFree(std::size_t site) const { return blockers_[site] == 0; }
  /// A hole keeps others from its site, and from those within the least spacing.
  void take(std::size_t site) { block(site, 1); }
  void release(std::size_t site) { block(site, -1); }
  /// Whether so many holes fit, when they are packed row by row.
  [[nodiscard]] bool hasRoomFor(std::size_t count) const;
  /// The free site of the highest score; nothing if none is free.
  [[nodiscard]] std::optional<std::size_t> best(const std::vector<double>& scores) const;

 private:
  void addLattice(const DepositModel& model, const Polygon& ground,
                  std::optional<std::size_t> group);
  void findParts(const DepositModel& model);
  void block(std::size_t site, int change);

  std::vector<DrillSite> sites_;
  std::vector<std::vector<std::size_t>> inPart_;
  std::vector<int> blockers_;
  double leastSpacing_ = 0;
  double step_ = 0;
};

/// Whether a hole passes through all of a model's groups, as it does through seams or benches. The
/// holes that exist show it.
bool holesPierceAllGroups(const DepositModel& model);

}  // namespace orestat
