#include "ui/report/check_sections.h"

#include "ui/axis.h"

namespace orestat {

void addSwath(Report& report, const Swath& swath, const std::string& field) {
  for (const std::size_t axis : {0, 1}) {
    Chart chart{axis == 0 ? "x" : "y",
                field,
                {{Series::kLine, {}, i18n("Blocks")},
                 {Series::kLineAndDots, {}, i18n("Declustered"), 1},
                 {Series::kDashes, {}, i18n("As sampled"), 2}},
                kFromZeroY};
    for (const auto& [position, slice] : swath.along(axis)) {
      chart.series[0].points.push_back({position, slice.blocks.value()});
      chart.series[1].points.push_back({position, slice.declustered.value()});
      chart.series[2].points.push_back({position, slice.plain.value()});
    }
    report.chart(chart, i18n("Means of %1 in slices along %2.", field, chart.xTitle),
                 i18n("The blocks should follow the declustered samples, more smoothly."));
  }
}

void addNeighbourhoods(Report& report, const std::vector<std::vector<NeighbourhoodScore>>& bySize) {
  const auto add = [&](double NeighbourhoodScore::*measure, const std::string& name,
                       const std::string& caption) {
    Chart chart{i18n("Samples"), name};
    for (const std::vector<NeighbourhoodScore>& scores : bySize) {
      Series line{Series::kLineAndDots,
                  {},
                  i18n("Block %1", scores.front().blockSize),
                  chart.series.size()};
      for (const NeighbourhoodScore& score : scores)
        line.points.push_back({real(score.samples), score.*measure});
      chart.series.push_back(line);
    }
    report.chart(chart, caption);
  };
  add(&NeighbourhoodScore::slope, i18n("Slope of regression"),
      i18n("Below 1, high estimates are too high and low ones too low."));
  add(&NeighbourhoodScore::efficiency, i18n("Kriging efficiency"),
      i18n("The share of the blocks' variance that the estimates explain."));
  add(&NeighbourhoodScore::negativeWeights, i18n("Sum of negative weights"),
      i18n("Large negative weights can give impossible grades."));
}

}  // namespace orestat
