#include "ui/results/tonnage_view.h"

#include <QGridLayout>
#include <QSlider>
#include <QVariant>

#include "qt_text.h"
#include "ui/widgets/curve_view.h"
#include "ui/widgets/named.h"

namespace orestat {

TonnageView::TonnageView(std::function<void()> onCutoff)
    : chart_(named<CurveView>("curve")),
      slider_(named<QSlider>("cutoffSlider")),
      cutoff_(named<QLabel>("cutoff")),
      spreadHeading_(new QLabel(qt(i18n("P10 to P90")))) {
  slider_->setOrientation(Qt::Horizontal);
  slider_->setPageStep(5);
  slider_->setAccessibleName(qt(i18n("Cutoff")));
  connect(slider_, &QSlider::valueChanged, this, [this] { showFigures(); });
  QFont bold = font();
  bold.setBold(true);
  cutoff_->setFont(bold);

  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 0);
  grid->setVerticalSpacing(2);
  grid->addWidget(chart_, 0, 0, 1, 3);
  grid->addWidget(slider_, 1, 0, 1, 3);
  grid->addWidget(cutoff_, 2, 0, 1, 2);
  grid->addWidget(spreadHeading_, 2, 2, Qt::AlignRight);
  grid->setRowStretch(0, 1);
  const std::array names{"tonnes", "grade", "metal"};
  for (int row = 0; row < 3; ++row) {
    figures_[row] = {new QLabel(), named<QLabel>(names[row]), new QLabel()};
    figures_[row][1]->setFont(bold);
    figures_[row][2]->setObjectName(names[row] + QString("Spread"));
    for (int column = 0; column < 3; ++column) {
      figures_[row][column]->setTextInteractionFlags(Qt::TextSelectableByMouse);
      grid->addWidget(figures_[row][column], 3 + row, column,
                      column == 0 ? Qt::AlignLeft : Qt::AlignRight);
    }
  }
  setCurve({});
  onCutoff_ = std::move(onCutoff);  // only now, since its owner may still be under construction
}

double TonnageView::cutoff() const {
  return curve_.rows.empty() ? kNoValue : curve_.rows.at(slider_->value()).cutoff;
}

void TonnageView::setCurve(TonnageCurve curve) {
  const double before = cutoff();
  curve_ = std::move(curve);
  const auto step = std::ranges::lower_bound(curve_.rows, before, {}, &TonnageCurve::Row::cutoff);
  {
    const QSignalBlocker quiet(slider_);
    slider_->setRange(0, std::max(0, static_cast<int>(curve_.rows.size()) - 1));
    slider_->setValue(static_cast<int>(step - curve_.rows.begin()));
  }
  slider_->setEnabled(!curve_.rows.empty());
  draw();
  showFigures();
}

void TonnageView::draw() {
  const double most = curve_.rows.empty() ? 0 : curve_.rows.front().tonnes.mean;
  const auto [unit, name] = most > 2e6   ? std::pair(1e6, "Mt")
                            : most > 2e3 ? std::pair(1e3, "kt")
                                         : std::pair(1.0, "t");
  CurveView::Series mean{CurveView::Series::kLine, {}, seriesColour(0)};
  CurveView::Series spread{CurveView::Series::kArea, {}, seriesColour(0)};
  for (const TonnageCurve::Row& row : curve_.rows) {
    mean.points.push_back({row.cutoff, row.tonnes.mean / unit});
    if (curve_.realisations == 1) continue;
    spread.points.push_back({row.cutoff, row.tonnes.p90 / unit});
    spread.points.insert(spread.points.begin(), {row.cutoff, row.tonnes.p10 / unit});
  }
  chart_->setSeries(
      {spread, mean},
      curve_.gradeUnit.empty() ? i18n("Cutoff") : i18n("Cutoff (%1)", curve_.gradeUnit),
      i18n("Ore above the cutoff (%1)", name));
}

void TonnageView::showFigures() {
  const TonnageCurve::Row row =
      curve_.rows.empty() ? TonnageCurve::Row{kNoValue, {}} : curve_.rows.at(slider_->value());
  const bool hasSpread = curve_.realisations > 1;
  chart_->mark(row.cutoff);
  cutoff_->setText(curve_.rows.empty() ? ""
                                       : qt(i18n("Above %1 %2", row.cutoff, curve_.gradeUnit)));
  cutoff_->setProperty("exact", row.cutoff);
  spreadHeading_->setVisible(hasSpread);
  const std::array names{i18n("Ore (t)"), i18n("Grade (%1)", curve_.gradeUnit),
                         i18n("Metal (%1)", curve_.metalUnit)};
  const std::array values{row.tonnes, row.grade, row.metal};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const auto& [name, mean, spread] = figures_[i];
    const Spread shown = roundedToItsSpread(values[i]);
    for (QLabel* label : figures_[i])
      label->setVisible(!curve_.rows.empty() && (i == 0 || !curve_.gradeUnit.empty()));
    name->setText(qt(names[i]));
    mean->setText(qt(groupedNumber(shown.mean)));
    mean->setToolTip(qt(groupedNumber(values[i].mean, 8)));
    spread->setText(hasSpread
                        ? qt(compose("%1 – %2", groupedNumber(shown.p10), groupedNumber(shown.p90)))
                        : "");
  }
  if (onCutoff_) onCutoff_();
}

}  // namespace orestat
