#include "ui/editor/editor_tables.h"

#include <QComboBox>
#include <QHeaderView>

#include "geostat/variogram/model_text.h"
#include "qt_text.h"
#include "ui/axis.h"
#include "ui/report/variogram_section.h"

namespace orestat {
namespace {

enum StructureColumn { kShape, kSill, kRange, kMinor, kAzimuth, kExponent };

void setUp(QTableWidget& table, const char* name, const std::vector<std::string>& headings) {
  table.setObjectName(name);
  table.setColumnCount(static_cast<int>(headings.size()));
  table.setHorizontalHeaderLabels(qt(join(headings, "|")).split('|'));
  table.horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
  table.verticalHeader()->hide();
  table.setSelectionMode(QAbstractItemView::SingleSelection);
  table.setTabKeyNavigation(false);  // or Tab could never leave the table
}

void setCell(QTableWidget& table, int row, int column, const std::string& text, bool editable) {
  if (table.item(row, column) == nullptr) table.setItem(row, column, new QTableWidgetItem());
  QTableWidgetItem& item = *table.item(row, column);
  item.setText(qt(text));
  item.setTextAlignment(Qt::AlignRight | Qt::AlignVCenter);
  item.setFlags(item.flags().setFlag(Qt::ItemIsEditable, editable));
}

}  // namespace

std::optional<double> typedNumber(QString text) {
  return parseNumber(text.replace(',', '.').toStdString());
}

StructureTable::StructureTable(EditorSession& session) : session_(session) {
  setUp(*this, "structures",
        {i18n("Structure"), i18n("Sill"), i18n("Range"), i18n("Minor"), i18n("Azimuth"),
         i18n("Exponent")});
  horizontalHeader()->setSectionResizeMode(kShape, QHeaderView::Fixed);
  setColumnWidth(kShape, fontMetrics().horizontalAdvance("exponential") + 40);
  connect(this, &QTableWidget::itemChanged, this,
          [this](QTableWidgetItem* item) { takeNumber(*item); });
}

void StructureTable::refresh() {
  const QSignalBlocker quiet(this);
  const std::vector<Structure>& structures = session_.state().model.structures;
  setRowCount(static_cast<int>(structures.size()));
  for (int row = 0; row < rowCount(); ++row) {
    const Structure& part = structures[row];
    if (cellWidget(row, kShape) == nullptr) {
      auto* shapes = new QComboBox();
      for (int i = 0; i <= static_cast<int>(Shape::kDeWijs); ++i)
        shapes->addItem(qt(nameOf(static_cast<Shape>(i))));
      connect(shapes, qOverload<int>(&QComboBox::activated), this,
              [this, row](int index) { takeShape(row, static_cast<Shape>(index)); });
      setCellWidget(row, kShape, shapes);
    }
    static_cast<QComboBox*>(cellWidget(row, kShape))->setCurrentIndex(static_cast<int>(part.shape));
    const std::array values{part.sill(), part.range, part.minor, part.azimuth, part.exponent};
    for (int column = kSill; column <= kExponent; ++column) {
      const bool applies = column == kExponent ? part.shape == Shape::kPower
                                               : column == kSill || part.shape != Shape::kNugget;
      setCell(*this, row, column, applies ? exactNumber(values[column - kSill]) : "", applies);
    }
  }
}

void StructureTable::takeNumber(const QTableWidgetItem& item) {
  const std::optional<double> value = typedNumber(item.text());
  VariogramModel model = session_.state().model;
  Structure& part = model.structures.at(item.row());
  const bool isotropic = part.minor == part.range;
  *std::array{part.sills.data(), &part.range, &part.minor, &part.azimuth, &part.exponent}.at(
      item.column() - kSill) = value.value_or(kNoValue);
  if (item.column() == kRange)
    part.minor = isotropic ? part.range : std::min(part.minor, part.range);
  try {
    model = parseModel(printModel(model));  // the parser knows what a valid model is
    session_.edit([&](EditorState& state) { state.model = model; });
  } catch (const Error& failure) {
    session_.complain(failure.what());
  }
}

void StructureTable::takeShape(int row, Shape shape) {
  session_.edit([&](EditorState& state) {
    Structure& part = state.model.structures.at(row);
    const double reach = state.lags.width * real(state.lags.count);
    if (shape == Shape::kNugget || part.shape == Shape::kNugget) part = {shape, part.sills};
    if (shape != Shape::kNugget && part.range == 1 && part.minor == 1)
      part.range = part.minor = roundToDigits(reach / 2, 3);
    part.shape = shape;
    part.exponent = 1;
  });
}

void StructureTable::addStructure() {
  session_.edit([](EditorState& state) {
    const double sill = state.model.sill();
    const double range =
        roundToDigits(state.model.range() > 0 ? 1.5 * state.model.range()
                                              : state.lags.width * real(state.lags.count) / 2,
                      3);
    state.model.structures.push_back(
        {Shape::kSpherical, {sill > 0 ? roundToDigits(sill / 10, 2) : 1}, range, range});
  });
}

void StructureTable::removeStructure() {
  if (rowCount() < 2) return;
  const int row = currentRow() >= 0 ? currentRow() : rowCount() - 1;
  session_.edit([&](EditorState& state) {
    state.model.structures.erase(state.model.structures.begin() + row);
  });
}

LagTable::LagTable(EditorSession& session) : session_(session) {
  setUp(*this, "lags",
        {i18n("Direction"), i18n("Distance"), i18n("Semivariance"), i18n("Pairs"), i18n("Weight")});
  horizontalHeaderItem(4)->setToolTip(
      qt(i18n("Multiplies the lag's weight in the fit. 0 drops it.")));
  connect(this, &QTableWidget::itemChanged, this, [this](QTableWidgetItem* item) {
    const double emphasis = typedNumber(item->text()).value_or(-1);
    if (emphasis < 0) {
      session_.complain(i18n("A weight is a number of 0 or more."));
      return;
    }
    session_.edit([&, place = places_.at(item->row())](EditorState& state) {
      state.emphasis[place] = emphasis;
    });
  });
}

void LagTable::refresh() {
  const QSignalBlocker quiet(this);
  const ExperimentalVariogram& variogram = session_.variogram();
  places_.clear();
  for (std::size_t d = 0; d < variogram.size(); ++d) {
    for (const Lag& lag : variogram[d].lags) {
      const int row = static_cast<int>(places_.size());
      places_.emplace_back(d, lag.number);
      setRowCount(std::max(rowCount(), row + 1));
      int column = 0;
      for (const std::string& text : {directionName(variogram[d]), groupedNumber(lag.distance),
                                      groupedNumber(lag.gamma), groupedNumber(real(lag.pairs))}) {
        setCell(*this, row, column++, text, false);
      }
      setCell(*this, row, column, exactNumber(lag.emphasis), true);
    }
  }
  setRowCount(static_cast<int>(places_.size()));
}

}  // namespace orestat
