#include "geostat/mining/hole_ranking.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <numeric>

#include "geostat/base/parallel.h"
#include "geostat/mining/error_field.h"

namespace orestat {
namespace {

/// Null if the part does not vary in that way.
std::unique_ptr<ErrorField> fieldOf(const DepositModel& model, std::size_t part, Unknown unknown,
                                    const PartPanels& own, std::vector<Point> sites,
                                    Monitor& monitor) {
  const std::vector<VariogramModel> models = variogramsOf(model, model.parts[part], unknown);
  const Samples& all = model.parts[part].samples;
  ErrorField::Ground ground{unknown == kOfThickness ? all : withoutBarren(all),
                            {},
                            own.size,
                            std::move(sites),
                            own.spacing};
  for (const InfillPanel& panel : own.panels) ground.panels.push_back(panel.at);
  if (models.empty() || ground.samples.empty() || ground.panels.empty()) return nullptr;
  Silent silent(monitor);
  return std::make_unique<ErrorField>(models, ground, silent);
}

std::optional<std::size_t> positionOf(const std::vector<std::size_t>& rising, std::size_t site) {
  const auto found = std::ranges::lower_bound(rising, site);
  if (found == rising.end() || *found != site) return std::nullopt;
  return found - rising.begin();
}

/// What holes are worth in one part. A window's gains are worked out again only when one of its
/// sites seems the best, since a hole seldom raises the worth of another.
class PartProfit {
 public:
  PartProfit(const DepositModel& model, std::size_t part, PartPanels own, const DrillSites& sites,
             Monitor& monitor)
      : sites_(sites.inPart(part)), gains_(sites_.size()), windowOf_(sites_.size()) {
    std::erase_if(own.panels, [](const InfillPanel& panel) { return panel.worth.most() <= 0; });
    for (const Unknown unknown : {kOfGrade, kOfRocks, kOfThickness}) {
      const auto matters = [&](const InfillPanel& panel) { return panel.shares.at(unknown) > 0; };
      if (sites_.empty() || std::ranges::none_of(own.panels, matters)) continue;
      if (auto field = fieldOf(model, part, unknown, own, sites.placesIn(part), monitor))
        fields_.emplace_back(unknown, std::move(field));
    }
    panels_ = std::move(own.panels);
    explained_.resize(panels_.size());
    if (fields_.empty()) return;
    for (ErrorField::Window& window : fields_.front().second->windows()) {
      for (const std::uint32_t site : window.sites) windowOf_[site] = windows_.size();
      windows_.push_back({std::move(window)});
    }
  }

  /// Adds each site's first gain to `scores`. So many covariances may be kept for later.
  void start(std::vector<double>& scores, std::size_t& room, Monitor& monitor) {
    for (Kept& kept : windows_) {
      const std::size_t size =
          kept.window.sites.size() * kept.window.panels.size() * fields_.size();
      kept.keepsCovariances = size <= room;
      if (kept.keepsCovariances) room -= size;
    }
    parallelChunks(windows_.size(), 1, monitor,
                   [&](std::size_t index, std::size_t /*end*/) { findGains(windows_[index]); });
    for (std::size_t i = 0; i < sites_.size(); ++i) scores[sites_[i]] += gains_[i];
  }

  /// Whether the site's gain was out of date.
  bool refresh(std::size_t site, std::vector<double>& scores) {
    const std::optional<std::size_t> own = positionOf(sites_, site);
    if (!own || fields_.empty() || windows_[windowOf_[*own]].drilled == drilled_) return false;
    Kept& kept = windows_[windowOf_[*own]];
    for (const std::uint32_t i : kept.window.sites) scores[sites_[i]] -= gains_[i];
    findGains(kept);
    for (const std::uint32_t i : kept.window.sites) scores[sites_[i]] += gains_[i];
    return true;
  }

  /// Returns the gain in all the panels, however far.
  double drill(std::size_t site) {
    const std::optional<std::size_t> own = positionOf(sites_, site);
    if (!own) return 0;
    ++drilled_;
    const std::vector<float> before = explained_;
    for (auto& [unknown, field] : fields_) {
      const ErrorField::Surprise& surprise = field->drill(*own);
      for (std::size_t b = 0; b < panels_.size(); ++b) {
        explained_[b] += static_cast<float>(panels_[b].shares.at(unknown) *
                                            square(surprise.panels[b]) / field->panelVariance(b));
      }
    }
    double gain = 0;
    for (std::size_t b = 0; b < panels_.size(); ++b)
      gain += panels_[b].worth.at(explained_[b]) - panels_[b].worth.at(before[b]);
    return gain;
  }

 private:
  struct Kept {
    ErrorField::Window window;
    /// For each field.
    std::vector<ErrorField::Covariances> covariances{};
    bool keepsCovariances = false;
    std::size_t drilled = 0;
  };

  void findGains(Kept& kept) {
    const auto& [sites, panels] = kept.window;
    kept.drilled = drilled_;
    kept.covariances.resize(fields_.size());
    std::vector<float> more(panels.size() * sites.size());
    std::vector<float> precisions(sites.size());
    for (std::size_t f = 0; f < fields_.size(); ++f) {
      const auto& [unknown, field] = fields_[f];
      field->update(kept.window, kept.covariances[f]);
      for (std::size_t c = 0; c < sites.size(); ++c)
        precisions[c] = static_cast<float>(1 / field->assayVariance(sites[c]));
      const std::vector<float>& values = kept.covariances[f].values;
      for (std::size_t r = 0; r < panels.size(); ++r) {
        const auto weight = static_cast<float>(panels_[panels[r]].shares.at(unknown) /
                                               field->panelVariance(panels[r]));
        for (std::size_t c = 0, at = r * sites.size(); c < sites.size(); ++c, ++at)
          more[at] += weight * precisions[c] * values[at] * values[at];
      }
    }
    if (!kept.keepsCovariances) kept.covariances.clear();
    for (const std::uint32_t site : sites) gains_[site] = 0;
    for (std::size_t r = 0; r < panels.size(); ++r) {
      const KnowledgeWorth& worth = panels_[panels[r]].worth;
      const float explained = explained_[panels[r]];
      const float before = worth.at(explained);
      for (std::size_t c = 0; c < sites.size(); ++c)
        gains_[sites[c]] += worth.at(explained + more[r * sites.size() + c]) - before;
    }
  }

  const std::vector<std::size_t>& sites_;
  std::vector<double> gains_;
  std::vector<std::size_t> windowOf_;
  std::vector<Kept> windows_;
  std::vector<std::pair<Unknown, std::unique_ptr<ErrorField>>> fields_;
  std::vector<InfillPanel> panels_;
  /// The share of each panel's variance that the new holes explain.
  std::vector<float> explained_;
  std::size_t drilled_ = 0;
};

/// What one unknown of one part adds to the error of the total metal.
struct TotalError {
  const std::vector<std::size_t>& sites;
  std::unique_ptr<ErrorField> field;
  std::vector<double> weights{};
  ErrorField::Total total{};

  void addGains(std::vector<double>& scores) const {
    for (std::size_t i = 0; i < sites.size(); ++i)
      scores[sites[i]] += square(total.withSites[i]) / field->assayVariance(i);
  }

  void drill(std::size_t site) {
    const std::optional<std::size_t> own = positionOf(sites, site);
    if (!own) return;
    const double shift = total.withSites[*own] / std::sqrt(field->assayVariance(*own));
    const ErrorField::Surprise& surprise = field->drill(*own);
    for (std::size_t i = 0; i < sites.size(); ++i) total.withSites[i] -= shift * surprise.sites[i];
  }
};

void addHole(HoleRanking& ranking, DrillSites& sites, std::size_t site, double gain) {
  ranking.totals.push_back(gain + (ranking.totals.empty() ? 0 : ranking.totals.back()));
  ranking.sites.push_back(site);
  sites.take(site);
}

}  // namespace

HoleRanking rankForProfit(const DepositModel& model, const InfillPanels& panels, DrillSites sites,
                          std::size_t count, Monitor& monitor) {
  std::size_t room = 25000000;
  std::vector<double> scores(sites.all().size());
  std::deque<PartProfit> parts;
  for (std::size_t p = 0; p < model.parts.size(); ++p) {
    Stage stage(monitor, share(p, 2 * model.parts.size()), share(p + 1, 2 * model.parts.size()));
    parts.emplace_back(model, p, panels.parts[p], sites, stage).start(scores, room, stage);
  }
  HoleRanking ranking{.alone = scores};
  while (ranking.sites.size() < count) {
    monitor.stopIfCancelled();
    const std::optional<std::size_t> best = sites.best(scores);
    if (!best) break;
    bool wasStale = false;
    for (PartProfit& part : parts) wasStale = part.refresh(*best, scores) || wasStale;
    if (wasStale) continue;
    double gain = 0;
    for (PartProfit& part : parts) gain += part.drill(*best);
    addHole(ranking, sites, *best, gain);
    monitor.progress(0.5 + share(ranking.sites.size(), 2 * count));
  }
  return ranking;
}

HoleRanking rankForTotal(const DepositModel& model, const InfillPanels& panels, DrillSites sites,
                         std::size_t count, Monitor& monitor) {
  std::deque<TotalError> errors;
  double variance = 0;
  for (std::size_t p = 0; p < model.parts.size(); ++p) {
    for (const Unknown unknown : {kOfThickness, kOfRocks, kOfGrade}) {
      const std::size_t done = p * kUnknowns + unknown;
      const std::size_t all = model.parts.size() * kUnknowns;
      Stage stage(monitor, 0.7 * share(done, all), 0.7 * share(done + 1, all));
      auto field = fieldOf(model, p, unknown, panels.parts[p], sites.placesIn(p), stage);
      if (!field) continue;
      TotalError& error = errors.emplace_back(TotalError{sites.inPart(p), std::move(field)});
      for (const InfillPanel& panel : panels.parts[p].panels) {
        error.weights.push_back(panel.slopes.at(unknown) /
                                std::sqrt(error.field->panelVariance(error.weights.size())));
      }
      error.total = error.field->totalOf(error.weights, stage);
      variance += error.total.variance;
    }
  }
  HoleRanking ranking;
  while (ranking.sites.size() < count) {
    monitor.stopIfCancelled();
    std::vector<double> scores(sites.all().size());
    for (const TotalError& error : errors) error.addGains(scores);
    for (double& score : scores) score = variance > 0 ? score / variance : 0;
    if (ranking.sites.empty()) ranking.alone = scores;
    const std::optional<std::size_t> best = sites.best(scores);
    if (!best) break;
    for (TotalError& error : errors) error.drill(*best);
    addHole(ranking, sites, *best, scores[*best]);
    monitor.progress(0.7 + 0.3 * share(ranking.sites.size(), count));
  }
  return ranking;
}

}  // namespace orestat
