#include "ui/results/block_view.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QTabWidget>
#include <QTableWidget>

#include "geostat/deposit/rock_names.h"
#include "geostat/samples/distribution.h"
#include "qt_text.h"
#include "ui/bands.h"
#include "ui/widgets/curve_view.h"
#include "ui/widgets/named.h"

namespace orestat {
namespace {

using Rows = std::vector<std::vector<std::string>>;

QTableWidget* newTable(const char* name, const std::vector<std::string>& headings) {
  auto* table = named<QTableWidget>(name);
  table->setColumnCount(static_cast<int>(headings.size()));
  table->setHorizontalHeaderLabels(qt(join(headings, "|")).split('|'));
  table->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
  table->verticalHeader()->hide();
  table->verticalHeader()->setDefaultSectionSize(table->fontMetrics().height() + 4);
  table->setEditTriggers(QAbstractItemView::NoEditTriggers);
  table->setTabKeyNavigation(false);
  return table;
}

void fill(QTableWidget& table, const Rows& rows) {
  table.setRowCount(static_cast<int>(rows.size()));
  for (int row = 0; row < table.rowCount(); ++row) {
    for (int column = 0; column < table.columnCount(); ++column) {
      auto* item = new QTableWidgetItem(qt(rows[row][column]));
      if (column > 0) item->setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
      table.setItem(row, column, item);
    }
  }
}

double numberOf(const Cell& cell) {
  const auto* number = std::get_if<double>(&cell);
  return number != nullptr ? *number : kNoValue;
}

/// What the estimate made afresh says of the stored one.
std::string verdictOn(const BlockView::Bands& bands, double afresh, const std::string& band) {
  if (band.empty())
    return i18n("The bands come from realisations. The weights are those of kriging the scores.");
  const auto found = std::ranges::find(bands, band, &BlockView::Bands::value_type::first);
  const double stored = found == bands.end() ? kNoValue : numberOf(found->second);
  if (std::isnan(afresh) && std::isnan(stored))
    return i18n("The holes around this block are barren, so kriging gives it no grade.");
  // A raster holds seven figures.
  if (!(std::abs(afresh - stored) <= 1e-5 * std::abs(stored) + 1e-12)) {
    return i18n(
        "These samples give %1, but the layer holds %2. The samples or the layer have changed "
        "since the run.",
        groupedNumber(afresh, 6), groupedNumber(stored, 6));
  }
  return band == "estimate" ? i18n("They give %1, as the layer holds.", groupedNumber(afresh, 6))
                            : i18n(
                                  "Kriged, they give %1, as the layer's kriged band holds. The "
                                  "other bands come from realisations.",
                                  groupedNumber(afresh, 6));
}

}  // namespace

BlockView::BlockView()
    : summary_(newNote("blockSummary")),
      chart_(named<CurveView>("blockDistribution")),
      samples_(newTable("blockSamples",
                        {i18n("Sample"), i18n("Grade"), i18n("Distance"), i18n("Weight")})),
      bands_(newTable("blockBands", {i18n("Band"), i18n("Value")})) {
  auto* tabs = named<QTabWidget>("blockTabs");
  tabs->addTab(samples_, qt(i18n("Samples")));
  tabs->addTab(bands_, qt(i18n("Bands")));
  tabs->addTab(chart_, qt(i18n("Distribution")));
  auto* column = new QVBoxLayout(this);
  column->setContentsMargins(0, 0, 0, 0);
  column->addWidget(summary_);
  column->addWidget(tabs, 1);
}

void BlockView::say(const std::string& message) { showBands({}, message); }

void BlockView::showBands(const Bands& bands, const std::string& note) {
  summary_->setText(qt(note));
  summary_->setProperty("estimate", {});
  Rows rows;
  bool followsRock = false;
  for (const auto& [name, cell] : bands) {
    followsRock = name == kRockBand || (followsRock && name != "estimate");
    rows.push_back({bandLabel(name, followsRock), std::holds_alternative<double>(cell)
                                                      ? groupedNumber(numberOf(cell), 5)
                                                      : textOf(cell)});
  }
  fill(*bands_, rows);
  fill(*samples_, {});
  draw(bands, {});
}

void BlockView::showBlock(const Bands& bands, const BlockEstimate& estimate,
                          const Inspection& run) {
  constexpr std::size_t kMostListed = 500;
  const std::string radius = groupedNumber(roundToDigits(estimate.radius, 3));
  showBands(bands,
            (estimate.radiusIsLimit
                 ? i18n("%1 samples, in a search radius of %2.", estimate.used.size(), radius)
                 : i18n("The %1 nearest samples, out to %2.", estimate.used.size(), radius)) +
                " " + verdictOn(bands, estimate.estimate, run.estimateBand));
  summary_->setProperty("estimate", estimate.estimate);
  Rows rows;
  for (const auto& [sample, weight] :
       std::span(estimate.used).first(std::min(kMostListed, estimate.used.size()))) {
    const std::string name = sample.variable > 0 ? i18n("Secondary %1", sample.variable)
                             : run.holeOf        ? run.holeOf(sample)
                                                 : std::to_string(rows.size() + 1);
    rows.push_back({name, groupedNumber(sample.value),
                    groupedNumber(length(sample.at - estimate.centre), 3),
                    std::isnan(weight) ? "" : QString::number(weight, 'f', 4).toStdString()});
  }
  fill(*samples_, rows);
  draw(bands, estimate.used);
}

void BlockView::draw(const Bands& bands, const std::vector<BlockEstimate::Used>& used) {
  using Series = CurveView::Series;
  Series block{Series::kDots, {}, seriesColour(1), i18n("The block")};
  Distribution realisations;
  bool followsRock = false;
  for (const auto& [name, cell] : bands) {
    const double value = numberOf(cell);
    followsRock = name == kRockBand || (followsRock && name != "estimate");
    if (std::isnan(value)) continue;
    if (const auto cutoff = cutoffOfBand(name); !followsRock && cutoff && *cutoff != 0)
      block.points.push_back({*cutoff, 100 * value});
    if (const auto percent = percentOfBand(name)) block.points.push_back({value, 100 - *percent});
    if (name.starts_with("real_")) realisations.add(value, 1);
  }
  Distribution samples;
  for (const auto& [sample, weight] : used) {
    if (sample.variable == 0) samples.add(sample.value, weight * sample.thickness);
  }
  const auto steps = [](Distribution& grades, Colour colour, std::string name) {
    Series line{Series::kLine, {}, colour, std::move(name)};
    if (!grades.empty()) grades.finish();
    double above = 100;
    for (const auto& [grade, probability] : grades.atoms()) {
      line.points.push_back({grade, above});
      above = std::max(0.0, above - 100 * probability);
      line.points.push_back({grade, above});
    }
    return line;
  };
  std::vector all{steps(samples, seriesColour(0), i18n("Its samples, by weight")),
                  steps(realisations, seriesColour(1), i18n("The block")), block};
  std::erase_if(all, [](const Series& one) { return one.points.empty(); });
  chart_->setSeries(std::move(all), i18n("Grade"), i18n("Chance of a higher grade (%)"));
}

}  // namespace orestat
