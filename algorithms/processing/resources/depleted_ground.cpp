#include "processing/resources/depleted_ground.h"

#include <set>

#include "geostat/counting/selected_ground.h"
#include "geostat/geometry/shapes.h"
#include "processing/resources/drawn_areas.h"
#include "ui/report/finding_text.h"

namespace orestat {
namespace {

/// Of a block's area.
constexpr double kRounding = 1e-6;

}  // namespace

DepletedGround::DepletedGround(Run& run, const Frame& frame, const BlockModel& blocks,
                               const Domains& domains)
    : monitor_(run), domains_(domains), given_(run.has(kDepletion)) {
  std::set<std::string> groups;
  if (given_ && blocks.layer() != nullptr) groupColumn_ = blocks.layer()->findColumn("group");
  if (groupColumn_) {
    Silent silent(run);
    blocks.layer()->readingOnly({*groupColumn_}).forEach({}, silent, [&](const Feature& block) {
      groups.insert(textOf(block.cell(*groupColumn_)));
    });
  }
  areas_ = readAreas(run, kDepletion, frame, {{groups.begin(), groups.end()}});
  const bool namesNone = std::ranges::count(areas_, "", &DrawnArea::group) == std::ssize(areas_);
  if (groups.size() > 1 && !areas_.empty() && namesNone)
    run.info(i18n("DEPLETION has no column named group, so it applies to every group."));
}

const DepletedGround::Mined& DepletedGround::ofGroup(const std::string& group) {
  if (const auto found = byGroup_.find(group); found != byGroup_.end()) return found->second;
  Mined mined{uniteFor(group, areas_, monitor_), std::vector<Domains>(domains_.count())};
  for (std::size_t d = 0; d < mined.parts.size() && !mined.polygon.empty(); ++d) {
    const Polygon part =
        domains_.bounded() ? intersect(domains_.areas()[d].polygon, mined.polygon) : mined.polygon;
    if (!part.empty()) mined.parts[d] = Domains({{"", part}});
  }
  return byGroup_.emplace(group, std::move(mined)).first->second;
}

double DepletedGround::areaLeft(const Block& block, std::size_t domain) {
  const double counted = block.areas[domain];
  if (counted == 0 || areas_.empty()) return counted;
  const Domains& part =
      ofGroup(groupColumn_ ? textOf(block.feature->cell(*groupColumn_)) : "").parts[domain];
  if (!part.bounded()) return counted;
  const Polygon shape = block.polygon != nullptr ? *block.polygon : Polygon::of(block.box);
  const double mined = part.overlap(0, shape);
  if (mined == 0) return counted;
  const double inside = domains_.overlap(domain, shape);
  const double left = inside - mined;
  if (left < kRounding * inside) return 0;
  // A block's fraction may already leave the mined ground out, so the lesser holds.
  if (domains_.bounded()) return std::min(counted, left);
  if (counted < inside * (1 - kRounding) && mined > kRounding * inside) ++doubtful_;
  return counted * left / inside;
}

void DepletedGround::report(double tonnes, Monitor& monitor) const {
  if (!given_) return;
  if (tonnes > 0) {
    monitor.info(i18n("DEPLETION takes out %1 t, at all grades.", groupedNumber(tonnes)));
  } else {
    logFindings({{Finding::kTakesNothing, {}, kDepletion.name}}, monitor);
  }
  if (doubtful_ == 0) return;
  monitor.warn(
      i18n("DEPLETION cuts %1 blocks that count only by a fraction, and each loses its share. "
           "For exact tonnes, set BOUNDARY to the orebody.",
           doubtful_));
}

}  // namespace orestat
