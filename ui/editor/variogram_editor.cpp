#include "ui/editor/variogram_editor.h"

#include <QAction>
#include <QBoxLayout>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSaveFile>
#include <QSpinBox>
#include <QTabBar>
#include <QTabWidget>

#include "geostat/variogram/model_text.h"
#include "io/destinations/staging.h"
#include "io/tables/text_file.h"
#include "qt_text.h"
#include "ui/editor/editor_tables.h"
#include "ui/editor/map_view.h"
#include "ui/editor/variogram_plot.h"
#include "ui/report/variogram_section.h"
#include "ui/widgets/named.h"

namespace orestat {
namespace {

QString fileFilter() { return qt(i18n("Variogram models")) + " (*.txt *.vgm)"; }

}  // namespace

QStringList variableNames() {
  return qt(i18n("Grades|Logarithms|Normal scores|Indicator|Residuals from the drift")).split('|');
}

VariogramEditor::VariogramEditor(QWidget* parent)
    : QDialog(parent),
      session_([this] { refresh(); }),
      directions_(named<QTabBar>("directions")),
      plot_(new VariogramPlot(session_)),
      map_(new MapView(session_)),
      structures_(new StructureTable(session_)),
      lagTable_(new LagTable(session_)),
      lagWidth_(named<QLineEdit>("lagWidth")),
      lagCount_(named<QSpinBox>("lagCount")),
      azimuths_(named<QLineEdit>("azimuths")),
      tolerance_(named<QDoubleSpinBox>("tolerance")),
      text_(named<QLineEdit>("modelText")),
      status_(newNote("status")),
      verdict_(new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel)) {
  setObjectName("orestatVariogramEditor");
  setWindowTitle(qt(i18n("Variogram Editor")));
  resize(1060, 620);
  directions_->setExpanding(false);
  connect(directions_, &QTabBar::currentChanged, this, [this](int tab) {
    plot_->showOnly(tab > 0 ? std::optional<std::size_t>(tab - 1) : std::nullopt);
  });
  text_->setAccessibleName(qt(i18n("Model")));
  connect(text_, &QLineEdit::editingFinished, this, [this] {
    if (text_->isModified()) setModel(text_->text());
  });
  connect(verdict_, &QDialogButtonBox::accepted, this, &QDialog::accept);
  connect(verdict_, &QDialogButtonBox::rejected, this, &QDialog::reject);

  auto* tables = new QTabWidget();
  tables->addTab(structures_, qt(i18n("&Structures")));
  tables->addTab(lagTable_, qt(i18n("Lag &weights")));
  auto* upper = new QHBoxLayout();
  upper->addWidget(map_, 1);
  upper->addLayout(makeLagControls());
  auto* side = new QVBoxLayout();
  side->addLayout(upper, 3);
  side->addWidget(tables, 2);
  auto* plots = new QVBoxLayout();
  plots->setSpacing(0);
  plots->addWidget(directions_);
  plots->addWidget(plot_, 1);
  auto* middle = new QHBoxLayout();
  middle->addLayout(plots, 6);
  middle->addLayout(side, 5);
  auto* bottom = new QHBoxLayout();
  bottom->addWidget(status_, 1);
  bottom->addWidget(verdict_);
  auto* all = new QVBoxLayout(this);
  all->addLayout(middle, 1);
  all->addLayout(makeButtons());
  all->addWidget(text_);
  all->addLayout(bottom);
  refresh();
}

QLayout* VariogramEditor::makeLagControls() {
  auto* form = new QFormLayout();
  form->addRow(qt(i18n("&Lag width")), lagWidth_);
  form->addRow(qt(i18n("&Number of lags")), lagCount_);
  form->addRow(qt(i18n("&Directions")), azimuths_);
  form->addRow(qt(i18n("&Tolerance")), tolerance_);
  azimuths_->setPlaceholderText(qt(i18n("All, or 0,90")));
  lagCount_->setRange(1, 100);
  tolerance_->setRange(1, 90);
  tolerance_->setDecimals(1);
  tolerance_->setSuffix("°");
  for (QLineEdit* line : {lagWidth_, azimuths_})
    connect(line, &QLineEdit::editingFinished, this, [this] { takeLags(); });
  lagCount_->setKeyboardTracking(false);
  tolerance_->setKeyboardTracking(false);
  connect(lagCount_, qOverload<int>(&QSpinBox::valueChanged), this, [this] { takeLags(); });
  connect(tolerance_, qOverload<double>(&QDoubleSpinBox::valueChanged), this,
          [this] { takeLags(); });
  needSamples_.insert(needSamples_.end(), {lagWidth_, lagCount_, azimuths_, tolerance_});
  return form;
}

QLayout* VariogramEditor::makeButtons() {
  auto* row = new QHBoxLayout();
  const auto add = [&](const char* name, const std::string& text, const QKeySequence& keys,
                       std::function<void()> action) {
    auto* button = named<QPushButton>(name);
    button->setText(qt(text));
    button->setAutoDefault(false);
    if (!keys.isEmpty()) button->setShortcut(keys);
    connect(button, &QPushButton::clicked, this, std::move(action));
    row->addWidget(button);
    return button;
  };
  add("open", i18n("Open…"), QKeySequence::Open, [this] { openFile(); });
  add("save", i18n("Save…"), QKeySequence::Save, [this] { saveFile(); });
  QPushButton* undo =
      add("undo", i18n("Undo"), QKeySequence::Undo, [this] { session_.history().undo(); });
  QPushButton* redo =
      add("redo", i18n("Redo"), QKeySequence::Redo, [this] { session_.history().redo(); });
  for (QPushButton* button : {undo, redo}) button->setEnabled(false);
  connect(&session_.history(), &QUndoStack::canUndoChanged, undo, &QWidget::setEnabled);
  connect(&session_.history(), &QUndoStack::canRedoChanged, redo, &QWidget::setEnabled);
  row->addStretch();
  add("add", i18n("&Add structure"), {}, [this] { structures_->addStructure(); });
  add("remove", i18n("&Remove structure"), {}, [this] { structures_->removeStructure(); });
  needSamples_.push_back(
      add("fit", i18n("&Fit"), {}, [this] { session_.fit(session_.hasModel()); }));
  needSamples_.push_back(
      add("choose", i18n("C&hoose for me"), {}, [this] { session_.fit(false); }));
  return row;
}

void VariogramEditor::setSourceBar(QWidget* bar, std::function<void(const EditorSource&)> show) {
  showSource_ = std::move(show);
  static_cast<QVBoxLayout*>(layout())->insertWidget(0, bar);
}

void VariogramEditor::takeLags() {
  LagOptions lags = session_.state().lags;
  lags.width = typedNumber(lagWidth_->text()).value_or(0);
  lags.count = static_cast<std::size_t>(lagCount_->value());
  lags.tolerance = tolerance_->value();
  lags.azimuths.clear();
  for (const QString& word :
       azimuths_->text().replace(',', ' ').replace(';', ' ').split(' ', Qt::SkipEmptyParts)) {
    lags.azimuths.push_back(typedNumber(word).value_or(kNoValue));
  }
  if (!(lags.width > 0) || !std::ranges::all_of(lags.azimuths, [](double azimuth) {
        return std::abs(azimuth) <= 360;
      })) {
    session_.complain(
        i18n("The lag width is a number above 0, and directions are azimuths such as 0,45,90."));
  } else if (lags != session_.state().lags) {
    session_.edit([&](EditorState& state) { state.lags = lags; });
  }
}

void VariogramEditor::setModel(const QString& textOrPath) {
  const std::string given = textOrPath.trimmed().toStdString();
  if (given.empty()) return;
  try {
    const ModelBook book = parseModelBook(isFile(given) ? readSmallText(given) : given);
    holdsTooLittle_ = std::ranges::any_of(book, [](const auto& domain) {
      return domain.second.size() != 1 || domain.second.front().variables() != 1;
    });
    if (holdsTooLittle_ || book.empty()) {
      refresh();
      return;
    }
    session_.edit([&](EditorState& state) {
      // A single model is for the domain that is shown. A list of domains replaces them all.
      const bool isSingle = book.size() == 1 && book.contains("");
      if (!isSingle) state.others = book;
      const auto own =
          book.find(isSingle || !book.contains(state.source.domain) ? "" : state.source.domain);
      state.model = own != book.end() ? own->second.front() : VariogramModel();
      state.others.erase(state.source.domain);
    });
  } catch (const Error& failure) {
    session_.complain(failure.what());
    text_->setText(textOrPath);  // so that it can be mended
  }
}

QString VariogramEditor::modelText() const { return qt(printModelBook(session_.state().book())); }

void VariogramEditor::openFile() {
  setModel(QFileDialog::getOpenFileName(this, {}, {}, fileFilter()));
}

void VariogramEditor::saveFile() {
  if (!session_.hasModel()) return;
  QString path = QFileDialog::getSaveFileName(this, {}, {}, fileFilter());
  if (path.isEmpty()) return;
  if (QFileInfo(path).suffix().isEmpty() && !QFileInfo::exists(path + ".txt")) path += ".txt";
  const EditorState& state = session_.state();
  const std::string text =
      state.others.empty() && state.source.domain.empty()
          ? modelFileText(state.model,
                          variableNames().at(static_cast<int>(state.source.variable)).toStdString())
          : printModelBook(state.book()) + "\n";
  QSaveFile file(path);
  if (!file.open(QIODevice::WriteOnly) || file.write(text.c_str()) < 0 || !file.commit()) {
    session_.complain(writeFailure(path.toStdString(), file.errorString().toStdString()).what());
  }
}

// Enter ends an entry; it must not also close the window.
void VariogramEditor::keyPressEvent(QKeyEvent* event) {
  const bool isEnter = event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter;
  if (!isEnter) QDialog::keyPressEvent(event);
}

void VariogramEditor::showDirections() {
  const ExperimentalVariogram& variogram = session_.variogram();
  const int tabs = variogram.size() > 1 ? static_cast<int>(variogram.size()) + 1 : 1;
  while (directions_->count() > tabs) directions_->removeTab(tabs);
  while (directions_->count() < tabs) directions_->addTab(qt(i18n("All directions")));
  for (int tab = 1; tab < tabs; ++tab)
    directions_->setTabText(tab, qt(directionName(variogram[tab - 1])));
}

std::string VariogramEditor::objection() const {
  if (holdsTooLittle_)
    return i18n(
        "The editor takes one model of one variable for each domain. Edit this one as text.");
  const Variable shown = session_.state().source.variable;
  if (!required_ || shown == *required_ || session_.isLoading() || !session_.hasSamples())
    return {};
  const auto name = [](Variable one) {
    return variableNames().at(static_cast<int>(one)).toStdString();
  };
  return i18n(
      "This is a model of '%1', and the algorithm needs one of '%2'. Undo, or choose that "
      "variable, before you press OK.",
      name(shown), name(*required_));
}

void VariogramEditor::refresh() {
  const LagOptions& lags = session_.state().lags;
  const auto show = [](QLineEdit& line,
                       const QString& text) {  // without spoiling what is being typed
    if (!line.hasFocus() || !line.isModified()) line.setText(text);
  };
  const QSignalBlocker quietCount(lagCount_);
  const QSignalBlocker quietTolerance(tolerance_);
  show(*lagWidth_, qt(exactNumber(lags.width)));
  show(*azimuths_, qt(joinNumbers(lags.azimuths, ",")));
  show(*text_, qt(printModel(session_.state().model)));
  lagCount_->setValue(static_cast<int>(lags.count));
  tolerance_->setValue(lags.tolerance);
  status_->setText(qt(objection().empty() ? session_.status() : objection()));
  setProperty("busy", session_.busy());
  for (QWidget* widget : needSamples_) widget->setEnabled(session_.hasSamples());
  verdict_->button(QDialogButtonBox::Ok)
      ->setEnabled(session_.hasModel() && !session_.isLoading() && objection().empty());
  if (showSource_ && !session_.isLoading() && !session_.hasComplaint())
    showSource_(session_.state().source);
  showDirections();
  structures_->refresh();
  lagTable_->refresh();
  plot_->refresh();
  map_->update();
}

}  // namespace orestat
